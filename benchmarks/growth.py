"""Time and memory of the long jobs on a full catalogue and on a tenth.

python -m benchmarks.growth TENTH_URL FULL_URL EMPTY_URL OTHER_EMPTY_URL

The import loads each catalogue's own `csv` export into one of the empty databases.
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measuring import measure


def main(filled: list[str], empty: list[str], folder: Path) -> None:
    files = [folder / "tenth", folder / "full"]
    jobs = {"checks": [(url, "check") for url in filled]}
    for name in ("acnp", "pdf", "csv"):
        jobs[f"export {name}"] = [
            (url, "export", name, "-o", file) for url, file in zip(filled, files, strict=True)
        ]
    jobs["import"] = [(url, "import", file) for url, file in zip(empty, files, strict=True)]
    for name, commands in jobs.items():
        tenth, full = (measure(*command) for command in commands)
        print(
            f"{name}: {tenth}; at full size {full}: {full.seconds / tenth.seconds:.1f}× the time",
            flush=True,
        )


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        main(sys.argv[1:3], sys.argv[3:5], Path(scratch))
