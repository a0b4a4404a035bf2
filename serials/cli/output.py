"""Write the output of a command without putting what is already there at risk.

If tonight's backup fails halfway, last night's file of the same name must still be whole. So the
bytes go to a hidden file beside it, which takes its place only when it is complete.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, Final

from serials.errors import InvalidError

_SQLITE_SIGNATURE: Final = b"SQLite format 3"


@contextmanager
def safely_written(path: Path | None, *, private: bool = False) -> Iterator[BinaryIO]:
    """Open a destination for writing. None and `-` stand for standard output.

    A `private` file can be read only by its owner.
    """
    if path is None or str(path) == "-":
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    elif path.exists() and not path.is_file():  # a pipe or a device, which cannot be replaced
        with path.open("wb") as device:
            yield device
    else:
        _refuse_database(path)
        with _replacing(path, private=private) as file:
            yield file


def _refuse_database(path: Path) -> None:
    """Refuse to overwrite an SQLite database.

    `serials backup catalogue.sqlite3` is an easy mistake, and would destroy the catalogue.
    """
    if not path.exists():
        return
    with path.open("rb") as file:
        if file.read(len(_SQLITE_SIGNATURE)) == _SQLITE_SIGNATURE:
            raise InvalidError("over-a-database", file=path)


@contextmanager
def _replacing(path: Path, *, private: bool) -> Iterator[BinaryIO]:
    """Yield a hidden file beside `path`, and rename it to `path` if the block succeeds."""
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        partial.touch(0o600 if private else 0o666)
        with partial.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        # Name the file that was asked for, and not the hidden one.
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        partial.unlink(missing_ok=True)
