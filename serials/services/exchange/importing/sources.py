"""Name the source that an entry of a file comes from.

A source is whatever sends the same list again and again: a library's spreadsheet, another
catalogue, or a publisher's package of online journals. Each is remembered apart from the others.

    --source "Fondo antico"                       fondo antico
    Wiley_Global_Backfile_2026-01-10.txt (KBART)  wiley_global_backfile
    elenco 2025.xlsx                              #table
    export.mrc                                    #marc

Only a KBART file is named after itself, since its standard puts the package in the file's name.
People rename their other files freely, so all of a library's unnamed spreadsheets are one source.
"""

import re
from pathlib import PureWindowsPath
from typing import Final

from serials.cataloguing.text import one_line
from serials.errors import InvalidError
from serials.formats.records import FileEntry, ReadOptions

MAX_NAME: Final = 200

_UNNAMED: Final = "#"
EXPORT: Final = "#export"
"""A file that this service wrote, which people may have edited."""
EARLIER: Final = "#earlier"
"""What was imported before sources were remembered, or what a source no longer says."""

# `2026-01-10`, `20260110`, `2026_01`, `10-01-2026`, and the ` (1)` that a browser adds.
_DATE_OR_COPY_NUMBER = re.compile(
    r"(?<!\d)(?:(?:19|20)\d\d[-_.]?[01]\d[-_.]?[0-3]\d|(?:19|20)\d\d[-_.][01]\d"
    r"|[0-3]\d[-_.][01]\d[-_.](?:19|20)\d\d)(?:T[\d:_.-]+)?(?!\d)| ?\(\d+\)$"
)
_EXTENSION = re.compile(r"\.[A-Za-z]{3,4}$")


def source_of(entry: FileEntry, options: ReadOptions) -> str:
    """Return the name under which what an entry says is remembered."""
    if options.source:
        return _normal_name(options.source)
    if is_own_export(entry):
        return EXPORT
    if entry.is_online:
        return _package_name(options.file_name or "") or "#kbart"
    return "#marc" if entry.from_other_catalogue else "#table"


def is_own_export(entry: FileEntry) -> bool:
    """Whether an entry is a record that this service has exported, or a line of its union list."""
    if entry.from_other_catalogue:
        return entry.origin is not None
    return any(incoming.summary for incoming in entry.holdings)


def is_named(source: str) -> bool:
    """Whether a person or a file's name has said which source this is."""
    return not source.startswith(_UNNAMED)


def validate_name(name: str) -> None:
    """Refuse a name for a source that is empty or too long."""
    if not _normal_name(name) or len(name) > MAX_NAME:
        raise InvalidError("invalid-source", limit=MAX_NAME)


def _package_name(file_name: str) -> str:
    stem = _EXTENSION.sub("", PureWindowsPath(file_name).name)  # it takes both kinds of slash
    return _normal_name(_DATE_OR_COPY_NUMBER.sub("", stem).strip(" _-."))


def _normal_name(name: str) -> str:
    return one_line(name).casefold().lstrip(f"{_UNNAMED} ")[:MAX_NAME]
