"""The time and memory of importing a list again, and of undoing an import, against that import.

It makes up a spreadsheet in which each title has four copies, in different libraries.
"""

import random
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.command_line import argument_parser
from benchmarks.measuring import measure

LIBRARIES = 40
COPIES_OF_A_TITLE = 4


def write_sheet(path: Path, rows: int) -> None:
    """Write a seeded spreadsheet of about so many rows."""
    chance = random.Random(1)
    with path.open("w", encoding="utf-8") as file:
        file.write("titolo;biblioteca;consistenza;collocazione\n")
        for number in range(rows // COPIES_OF_A_TITLE):
            for library in chance.sample(range(LIBRARIES), COPIES_OF_A_TITLE):
                first = chance.randint(1900, 2000)
                years = f"{first}-{first + chance.randint(1, 20)}"
                file.write(f"Studi storici {number};L{library};{years};PER {number}\n")


def main() -> None:
    """Import the spreadsheet twice, and then undo the first import."""
    parser = argument_parser("undo", __doc__)
    parser.add_argument("url", metavar="EMPTY_URL")
    parser.add_argument("--rows", type=int, default=100_000, help="(default: %(default)s)")
    arguments = parser.parse_args()
    with TemporaryDirectory() as folder:
        sheet = Path(folder) / "sheet.csv"
        write_sheet(sheet, arguments.rows)
        first = measure(arguments.url, "import", sheet)
        print(f"import: {first}")
        jobs = {
            "import again": ("import", sheet),
            "preview the undo": ("undo", 1, "--dry-run"),
            "undo": ("undo", 1),
        }
        for name, command in jobs.items():
            measured = measure(arguments.url, *command)
            print(f"{name}: {measured}, {measured.seconds / first.seconds:.2f}× the import")


if __name__ == "__main__":
    main()
