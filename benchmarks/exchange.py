"""The speed of importing a file of catalogue records, and the memory of imports and exports.

First it imports a file in UNIMARC, a format in which libraries exchange records, against only
reading it with pymarc. Then it exports and imports two made-up catalogues, one ten times the size
of the other. A job that streams its records needs about the same memory for both.
"""

import time
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

import pymarc

from benchmarks.command_line import argument_parser
from benchmarks.generate import generate
from benchmarks.measuring import Measured, forget_cached_results, measure
from serials.formats.records import ReadOptions
from serials.services.core.actor import OPERATOR
from serials.services.core.app_context import AppContext
from serials.services.exchange.importing.import_run import import_file
from serials.settings import Settings

ROUNDS = 5
LIBRARIES = 100
FORMATS = ("unimarc", "marc21-xml", "kbart", "csv")


def seconds_to_read(path: Path) -> float:
    """The baseline: the time that pymarc takes to read the records, and do nothing with them."""
    start = time.perf_counter()
    with path.open("rb") as file:
        for _ in pymarc.MARCReader(file, force_utf8=True):
            pass
    return time.perf_counter() - start


def seconds_to_import(path: Path) -> float:
    """Return the time that an import into an empty database takes."""
    with (
        TemporaryDirectory() as folder,
        closing(AppContext.open(Settings(database_url=f"sqlite:///{folder}/db"))) as context,
        path.open("rb") as file,
    ):
        forget_cached_results()
        start = time.perf_counter()
        import_file(context, OPERATOR, file, ReadOptions(library="BIB1"))
        return time.perf_counter() - start


def report_speed(path: Path) -> None:
    """Print the fastest of a few imports, against the fastest bare reading."""
    readings, imports = [], []
    for _ in range(ROUNDS):
        readings.append(seconds_to_read(path))
        imports.append(seconds_to_import(path))
    bare, ours = min(readings), min(imports)
    print(f"{path.name}: import {ours:.2f} s, {ours / bare:.1f}× pymarc's {bare:.2f} s")


def report_memory(folder: Path, titles: int) -> None:
    """Print the time and memory of each format, for so many titles and for ten times as many."""
    urls = {size: f"sqlite:///{folder}/{size}" for size in (titles, 10 * titles)}
    for size, url in urls.items():
        generate(url, titles=size, libraries=LIBRARIES, holdings=2 * size)
    for name in FORMATS:
        exports, imports = [], []
        for size, url in urls.items():
            file = folder / f"{size}.{name}"
            exports.append(measure(url, "export", name, "-o", file))
            imports.append(measure(f"sqlite:///{file}.db", "import", file, "--library", "BIB1"))
        _print_growth(f"export {name}", *exports)
        _print_growth(f"import {name}", *imports)


def _print_growth(job: str, small: Measured, large: Measured) -> None:
    print(
        f"{job}: {small}; at ten times the size {large}, {large.megabytes / small.megabytes:.2f}×"
    )


def main() -> None:
    """Report on speed, and then on memory."""
    parser = argument_parser("exchange", __doc__)
    parser.add_argument("file", metavar="UNIMARC_FILE", type=Path)
    parser.add_argument(
        "--titles", type=int, default=5000, help="in the smaller catalogue (default: %(default)s)"
    )
    arguments = parser.parse_args()
    report_speed(arguments.file)
    with TemporaryDirectory() as folder:
        report_memory(Path(folder), arguments.titles)


if __name__ == "__main__":
    main()
