"""The time and memory of the long jobs, on a full catalogue and on one a tenth of its size.

A job that grows linearly takes about ten times as long on the full one. The jobs are the checks,
three exports, and an import of each catalogue's own `csv` export into an empty database.

It writes to all four databases. Fill the first two with `benchmarks.generate`.
"""

from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.command_line import argument_parser
from benchmarks.measuring import Measured, measure

EXPORTS = ("acnp", "pdf", "csv")
"""Each overwrites the file of the one before. `csv` is last, because the import reads it."""


def report(job: str, tenth: Measured, full: Measured) -> None:
    """Print how one job fared at the two sizes."""
    ratio = full.seconds / tenth.seconds
    print(f"{job}: {tenth}; at full size {full}: {ratio:.1f}× the time", flush=True)


def main() -> None:
    """Run each job at both sizes."""
    parser = argument_parser("growth", __doc__)
    parser.add_argument("tenth", metavar="TENTH_URL")
    parser.add_argument("full", metavar="FULL_URL")
    parser.add_argument("empty", metavar="EMPTY_URL")
    parser.add_argument("other_empty", metavar="OTHER_EMPTY_URL")
    urls = parser.parse_args()
    report("checks", measure(urls.tenth, "check"), measure(urls.full, "check"))
    with TemporaryDirectory() as folder:
        tenth_file, full_file = Path(folder, "tenth"), Path(folder, "full")
        for name in EXPORTS:
            tenth = measure(urls.tenth, "export", name, "-o", tenth_file)
            full = measure(urls.full, "export", name, "-o", full_file)
            report(f"export {name}", tenth, full)
        tenth = measure(urls.empty, "import", tenth_file)
        full = measure(urls.other_empty, "import", full_file)
        report("import", tenth, full)


if __name__ == "__main__":
    main()
