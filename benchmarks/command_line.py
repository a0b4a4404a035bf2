"""The command line that every benchmark starts from."""

from argparse import ArgumentParser, RawDescriptionHelpFormatter


def argument_parser(name: str, description: str | None) -> ArgumentParser:
    """Return a parser for `python -m benchmarks.NAME`, whose `--help` shows the description."""
    return ArgumentParser(
        prog=f"python -m benchmarks.{name}",
        description=description,
        formatter_class=RawDescriptionHelpFormatter,
    )
