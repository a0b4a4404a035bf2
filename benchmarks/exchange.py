"""Import a MARC file against only reading it with pymarc; then memory at one and ten times a size.

python -m benchmarks.exchange UNIMARC_FILE
"""

import sys
import time
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

import pymarc

from benchmarks.generate import generate
from benchmarks.measuring import forget_cached_results, measure
from serials.formats.records import ReadOptions
from serials.services.core.actor import OPERATOR
from serials.services.core.app_context import AppContext
from serials.services.exchange.importing.import_run import import_file
from serials.settings import Settings

ROUNDS = 5
SIZES = (5_000, 50_000)
FORMATS = ("unimarc", "marc21-xml", "kbart", "csv")


def only_read(path: Path) -> float:
    start = time.perf_counter()
    with path.open("rb") as file:
        for _ in pymarc.MARCReader(file, force_utf8=True):
            pass
    return time.perf_counter() - start


def imported(path: Path) -> float:
    with (
        TemporaryDirectory() as folder,
        closing(AppContext.open(Settings(database_url=f"sqlite:///{folder}/db"))) as context,
        path.open("rb") as file,
    ):
        forget_cached_results()
        start = time.perf_counter()
        import_file(context, OPERATOR, file, ReadOptions(library="BIB1"))
        return time.perf_counter() - start


def speed(path: Path) -> None:
    rounds = [(only_read(path), imported(path)) for _ in range(ROUNDS)]
    bare, ours = map(min, zip(*rounds, strict=True))
    print(f"{path.name}: import {ours:.2f} s, {ours / bare:.1f}× pymarc's {bare:.2f} s")


def memory(folder: Path) -> None:
    for titles in SIZES:
        generate(f"sqlite:///{folder}/{titles}", titles, 100, 2 * titles)
    for name in FORMATS:
        exports, imports = [], []
        for titles in SIZES:
            file = folder / f"{titles}.{name}"
            exports.append(measure(f"sqlite:///{folder}/{titles}", "export", name, "-o", file))
            imports.append(measure(f"sqlite:///{file}.db", "import", file, "--library", "BIB1"))
        for action, (small, large) in (("export", exports), ("import", imports)):
            ratio = large.megabytes / small.megabytes
            print(f"{action} {name}: {small}; at ten times the size {large}, {ratio:.2f}×")


if __name__ == "__main__":
    speed(Path(sys.argv[1]))
    with TemporaryDirectory() as scratch:
        memory(Path(scratch))
