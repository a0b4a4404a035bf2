"""Write a file so that a failure leaves an earlier one as it was."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, Final

from serials.errors import InvalidError

_SQLITE: Final = b"SQLite format 3"


@contextmanager
def replacing(path: Path | None, *, private: bool = False) -> Iterator[BinaryIO]:
    """None and `-` stand for standard output."""
    if path is None or str(path) == "-":
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    if path.exists() and not path.is_file():
        with path.open("wb") as device:
            yield device
        return
    if path.exists():
        with path.open("rb") as earlier:
            if earlier.read(len(_SQLITE)) == _SQLITE:
                raise InvalidError("over-a-database", file=path)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        partial.touch(0o600 if private else 0o666)
        with partial.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        partial.unlink(missing_ok=True)
