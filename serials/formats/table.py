"""Turn the rows of a table into entries, whatever file they came from."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from datetime import date
from itertools import chain, islice
from typing import Any, Final

from serials.cataloguing.frequency import frequency_code
from serials.cataloguing.identifiers import ISSN, ISSN_L, KINDS, SOURCE, Identifier
from serials.cataloguing.record import SerialRecord
from serials.cataloguing.text import clean, fold, one_line, words
from serials.errors import InvalidError
from serials.formats.columns import IGNORE, REPEATABLE, Columns, header_key
from serials.formats.decoding import repaired
from serials.formats.delimited import LINES_BEFORE_HEADER, Row, unguarded
from serials.formats.records import (
    FileEntry,
    HoldingRecord,
    IncomingHolding,
    LibraryRecord,
    Problem,
    Reading,
    ReadOptions,
    Verdict,
)
from serials.formats.statement_text import with_doubt, with_gaps, with_unread_gaps
from serials.holding_fields import PUBLIC_DETAILS, STAFF_DETAILS
from serials.holdings import Severity, parse
from serials.messages import Message

SEVERAL: Final = " | "
"""What parts several values in one cell."""


_TEXT_FIELDS: Final = (
    "title",
    "dependent_title",
    "other_title_information",
    "responsibility",
    "edition",
    "numbering",
    "nature",
    "country",
    "url",
)
NOTHING: Final = frozenset(
    ("", "-", "--", "/", "n/a", "n.a.", "n.d.", "nd", "null", "none", "#n/a", "#n/d")
)
_NONE: Final = NOTHING | {"no", "nessuna", "0"}
_STATUSES: Final = {
    **dict.fromkeys(("corrente", "in corso", "attivo", "aperto", "a"), "current"),
    **dict.fromkeys(("cessato", "cessata", "spento", "spenta", "chiuso", "b"), "ceased"),
    **dict.fromkeys(("sconosciuto", "ignoto"), "unknown"),
}
_WHOLE_NUMBER = re.compile(r"([0-9]+)[.,]0+")
_FURNITURE = re.compile(r"(?:Totale?|TOTALE?|totale?):?|[-=_`~]{3,}")
_YEAR = re.compile(r"(\d)[.,\s]?(\d{3})")
_MONTH = "(?:gen|feb|mar|apr|ma[gy]|giu|lug|ago|se[tp]|ott|nov|d[ie]c|jan|ju[nl]|aug|oct)[a-z]*"
_SPREADSHEET_DATE = re.compile(
    rf"(?:\d\d?[/.-]\d\d?[/.-](?:\d\d)?\d\d|\d{{4}}-\d\d-\d\d|\d{{5}}"
    rf"|\d\d?[-/ ]{_MONTH}(?:-\d+)?|{_MONTH}-\d\d)(?:[ T][\d:.]+)?",
    re.IGNORECASE,
)
_SPREADSHEET_NUMBER = re.compile(r"\d{4}\.\d{1,3}")
_ISSN_IN_CELL = re.compile(r"\b[0-9]{4}\W?[0-9]{3}[0-9Xx]\b")

Place = Callable[[int], Message]
Cells = dict[str, str]


def in_file(number: int) -> Message:
    return Message("where/row", number=number)


def read_table(rows: Iterable[Row], options: ReadOptions, place: Place = in_file) -> Reading:
    """Find the header among the first rows, and read every row after it that is not empty."""
    columns = Columns(options.columns)
    filled = (row for row in rows if any(cell.strip() for cell in row.cells))
    head = list(islice(filled, LINES_BEFORE_HEADER))
    header = max(head, key=lambda row: columns.score(row.cells), default=None)
    if header is None:
        raise InvalidError("empty-file")
    if not columns.score(header.cells):
        widest = max(head, key=lambda row: len(row.cells))
        raise InvalidError("no-header", found=one_line(", ".join(widest.cells))[:200])
    fields = columns.fields(header.cells)
    yield from _header_problems(header, fields, columns, place)
    body = head[head.index(header) + 1 :]
    # Some programs end every row but the header with a separator.
    lengths = Counter(len(row.cells) for row in body)
    width = next(iter(lengths)) if len(lengths) == 1 and len(body) > 1 else len(fields)
    for row in chain(body, filled):
        entry = FileEntry(place(row.number))
        if row.broken:
            yield entry.reject(Message("unclosed-quote"))
        elif row.cells == header.cells:
            entry.verdict = Verdict.SKIPPED
            yield entry
        elif len(row.cells) > max(width, len(fields)) or any(
            cell.strip() for cell in row.cells[len(fields) :]
        ):
            yield entry.reject(
                Message("too-many-cells", count=len(row.cells), expected=len(fields))
            )
        else:
            yield _fill(entry, _cells(entry, fields, row, header), options, fields)


def _header_problems(
    header: Row, fields: list[str | None], columns: Columns, place: Place
) -> Iterator[Problem]:
    present = set(map(header_key, header.cells))
    for name in columns.mapping:
        if header_key(name) not in present and columns.fields([name]) != [IGNORE]:
            raise InvalidError("no-such-column", column=name)
    mapped = {
        field
        for cell, field in zip(header.cells, fields, strict=True)
        if header_key(cell) in map(header_key, columns.mapping)
    }
    seen: dict[str, str] = {}
    for index, (cell, field) in enumerate(zip(header.cells, list(fields), strict=True)):
        if field in mapped and header_key(cell) not in map(header_key, columns.mapping):
            field = fields[index] = None  # the user has named another column for it
        if field in seen and field not in REPEATABLE:
            raise InvalidError("ambiguous-columns", first=seen[field], second=cell.strip())
        if field:
            seen[field] = cell.strip()
        elif cell.strip():
            yield Problem(
                place(header.number),
                Message("ignored-column", column=cell.strip()),
                Severity.WARNING,
            )


def is_furniture(title: str) -> bool:
    """Whether a title cell is really a table's last line of totals, or a rule across it."""
    return bool(_FURNITURE.fullmatch(title))


def cell_text(cell: str) -> str:
    return unguarded(clean(repaired(cell)))


def _cells(entry: FileEntry, fields: list[str | None], row: Row, header: Row) -> Cells:
    cells: Cells = {}
    for field, raw, heading in zip(fields, row.cells, header.cells, strict=False):
        text = cell_text(raw)
        if not text or field == IGNORE:
            continue
        if field is None:
            if not heading.strip():
                entry.warn(Message("ignored-cell", value=text[:80]))
            continue
        if number := _WHOLE_NUMBER.fullmatch(text):
            text = text if field in ("shelfmark", "title") else number[1]
        cells[field] = f"{cells[field]}{SEVERAL}{text}" if field in cells else text
    return cells


def _fill(
    entry: FileEntry, cells: Cells, options: ReadOptions, fields: list[str | None]
) -> FileEntry:
    withdrawn = fold(cells.get("change", "")) == "ritirato"
    if withdrawn or (
        is_furniture(cells.get("title", "")) and cells.keys().isdisjoint((*KINDS, "library"))
    ):
        entry.warn(
            Message(
                "withdrawal-not-applied" if withdrawn else "not-a-title", value=cells.get("title")
            )
        )
        entry.verdict = Verdict.SKIPPED
        return entry
    code = (
        cells.get("library")
        or options.library
        or cells.get("library_acnp")
        or cells.get("library_name")
    )
    record = SerialRecord(
        **_serial_fields(entry, cells), identifiers=tuple(_identifiers(cells, code))
    )
    entry.serial = (
        record.separated() if " / " in record.title and "responsibility" not in fields else record
    )
    statement = _with_its_mark(
        _statement(entry, cells, options.today), cells.get("to_verify", ""), options.today
    )
    details = {name: cells.get(name) for name in PUBLIC_DETAILS}
    staff_details = {name: cells[name] for name in STAFF_DETAILS if name in cells}
    if (
        statement
        or cells.get("library")
        or cells.get("shelfmark")
        or (code and any(details.values()))
    ):
        library = (
            LibraryRecord(code, cells.get("library_name"), acnp_code=cells.get("library_acnp"))
            if code
            else None
        )
        summary = "statement" in cells and "held" in cells
        entry.holdings.append(
            IncomingHolding(
                HoldingRecord(library, statement, **details), staff_details, summary=summary
            )
        )
    elif any(details.values()) or staff_details:
        entry.warn(
            Message(
                "ignored-cell",
                value=next(filter(None, [*details.values(), *staff_details.values()]))[:80],
            )
        )
    return entry


def _serial_fields(entry: FileEntry, cells: Cells) -> dict[str, Any]:
    values: dict[str, Any] = {name: cells[name] for name in _TEXT_FIELDS if name in cells}
    for name in ("places", "publishers"):
        if name in cells:
            values[name] = tuple(cells[name].split(SEVERAL))
    if "languages" in cells:
        values["languages"] = tuple(words(cells["languages"]))
    if status := cells.get("status"):
        values["status"] = _STATUSES.get(fold(status), status)
    if text := cells.get("frequency"):
        values["frequency"] = frequency_code(text)
        if values["frequency"] is None:
            values["notes"] = (text,)
            entry.warn(Message("unknown-frequency", value=text))
    for name in ("first_year", "last_year"):
        text = cells.get(name, "")
        if year := _YEAR.fullmatch(text):
            values[name] = None if text == "9999" else int(year[1] + year[2])
        elif text.lower() not in NOTHING:
            entry.flag(Message("invalid-year/text", field=name, value=text))
    return values


def _identifiers(cells: Cells, library: str | None) -> Iterator[Identifier]:
    for kind in KINDS:
        text = cells.get(kind, "")
        if text.lower() in NOTHING:
            continue
        several = _ISSN_IN_CELL.findall(text) if kind in (ISSN, ISSN_L) and len(text) > 14 else None
        for value in several or text.split(SEVERAL):
            # A spreadsheet takes `00358118` for a number, and drops its zeros.
            shortened = kind in (ISSN, ISSN_L) and value.isdigit() and 5 <= len(value) < 8
            yield Identifier(kind, value.zfill(8) if shortened else value)
    if number := cells.get("record_id"):
        yield Identifier(SOURCE, f"{(library or '').upper()}:{number}")
    if number := cells.get("oclc"):
        yield Identifier(SOURCE, f"oclc:{number}")


def _with_its_mark(statement: str, to_verify: str, today: date) -> str:
    """Keep a row that a union list marks doubtful, even if its statement has lost the doubt."""
    if fold(to_verify) in _NONE:
        return statement
    result = parse(statement, today)
    return with_doubt(statement, to_verify) if result.valid and not result.doubtful else statement


def _statement(entry: FileEntry, cells: Cells, today: date) -> str:
    """Return the statement of a row.

    An ACNP-style list repeats it in years, with its gaps apart.
    """
    if "statement" in cells and "held" in cells:
        return cells["statement"]
    text, gaps = cells.get("statement") or cells.get("held", ""), cells.get("gaps", "")
    for cell in (text, gaps):
        if _SPREADSHEET_DATE.fullmatch(cell):
            entry.flag(Message("spreadsheet-date", value=cell))
    if not text or fold(gaps) in _NONE or (text.endswith(gaps) and " lac" in text.lower()):
        return text
    if _SPREADSHEET_NUMBER.fullmatch(gaps):
        entry.flag(Message("spreadsheet-date/number", value=gaps))
        return with_unread_gaps(text, gaps)
    if fold(gaps) in ("si", "yes", "x"):
        return f"{text} lac"
    return with_gaps(text, gaps, today)
