"""Read KBART title lists. Rows of one title that follow each other are the runs of one copy."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from itertools import groupby
from typing import Final

from serials.cataloguing.identifiers import ISSN, ORIGIN, SOURCE, Identifier, is_origin
from serials.cataloguing.links import LinkCode
from serials.cataloguing.record import SerialRecord
from serials.formats.delimited import Row
from serials.formats.records import (
    FileEntry,
    HoldingRecord,
    IncomingHolding,
    IncomingLink,
    LibraryRecord,
    Reading,
    ReadOptions,
    Verdict,
)
from serials.formats.statement_text import joined
from serials.formats.table import NOTHING, Place, cell_text, in_file, is_furniture
from serials.holdings import NOTATIONS, parse
from serials.messages import Message

COLUMNS: Final = tuple(
    """publication_title print_identifier online_identifier date_first_issue_online
    num_first_vol_online num_first_issue_online date_last_issue_online num_last_vol_online
    num_last_issue_online title_url first_author title_id embargo_info coverage_depth notes
    publisher_name publication_type date_monograph_published_print date_monograph_published_online
    monograph_volume monograph_edition first_editor parent_publication_title_id
    preceding_publication_title_id access_type""".split()
)
IN_PART: Final = "selected articles"
"""The `coverage_depth` of a row that does not promise every issue."""

_NAMING: Final = ("publication_title", "title_id", "print_identifier", "online_identifier")
_YEAR = re.compile(r"(?<![0-9])[12][0-9]{3}")
_NUMBER = re.compile(r"(\d{1,6})(?:[/_-](\d{1,6}))*(?:[.,]0+| \(.*\))?")
_HOST = re.compile(r"https?://(?:www\.)?([\w.-]{1,60})")
_EMBARGO = re.compile(r"([PR])([0-9]{1,4})([DMY])")
_DOUBT = re.compile(rf"\[{NOTATIONS['z3971'].to_verify}[^\[\]:]*:[^\[\]]*\]")
_IN_A_YEAR: Final = {"D": 365, "M": 12, "Y": 1}

Cells = dict[str, str]


def header_score(cells: Sequence[str]) -> int:
    names = {cell.strip().lower() for cell in cells}
    return len(names.intersection(COLUMNS)) if "publication_title" in names else 0


def read_rows(
    header: Row, rows: Iterable[Row], options: ReadOptions, place: Place = in_file
) -> Reading:
    names = [cell.strip().lower().replace("coverage_notes", "notes") for cell in header.cells]
    filled = (
        (
            row,
            {
                name: text
                for name, cell in zip(names, row.cells, strict=False)
                if (text := cell_text(cell))
            },
        )
        for row in rows
    )
    system = ""
    for _, grouped in groupby(
        (pair for pair in filled if pair[1]),
        key=lambda pair: [pair[1].get(name) for name in _NAMING],
    ):
        group = list(grouped)
        entry = FileEntry(place(group[0][0].number), from_other_catalogue=True, rows=len(group))
        if (
            group[0][1].get("publication_type", "").lower() == "monograph"
            or group[0][0].cells == header.cells
        ):
            entry.verdict = Verdict.SKIPPED
        elif is_furniture(group[0][1].get("publication_title", "")):
            entry.warn(Message("not-a-title", value=group[0][1]["publication_title"]))
            entry.verdict = Verdict.SKIPPED
        elif any(row.broken for row, _ in group):
            entry.reject(Message("unclosed-quote"))
        else:
            # Every provider numbers its titles from 1, so the first address names the system.
            host = _HOST.match(group[0][1].get("title_url", ""))
            system = system or (f"kbart-{host[1].lower()}" if host else "kbart")
            _fill(entry, [cells for _, cells in group], options, system)
        yield entry


def _fill(entry: FileEntry, rows: list[Cells], options: ReadOptions, system: str) -> None:
    first = rows[0]

    def number(title_id: str) -> Identifier:
        return (
            Identifier(ORIGIN, title_id)
            if is_origin(title_id)
            else Identifier(SOURCE, f"{system}:{title_id}")
        )

    issns = [
        Identifier(ISSN, first[name])
        for name in _NAMING[2:]
        if first.get(name, "").lower() not in NOTHING
    ]
    own = [number(first["title_id"])] if "title_id" in first else []
    entry.origin = next((value for kind, value in own if kind == ORIGIN), None)
    entry.serial = SerialRecord(
        title=first.get("publication_title", ""),
        identifiers=(*issns, *(each for each in own if each.kind != ORIGIN)),
        publishers=(first["publisher_name"],) if "publisher_name" in first else (),
        url=first.get("title_url"),
    )
    preceding = (
        first.get("preceding_publication_title_id", "").replace(";", " ").replace(",", " ").split()
    )
    entry.links = [
        IncomingLink(LinkCode.CONTINUES, True, SerialRecord(identifiers=(number(each),)))
        for each in preceding
        if each != first.get("title_id")
    ]
    runs = list(filter(None, (_run(entry, cells, options.today) for cells in rows)))
    if not runs:
        entry.warn(Message("no-coverage"))
        return
    notes = dict.fromkeys(text for cells in rows for text in _notes(cells))
    library = LibraryRecord(options.library) if options.library else None
    source_id = f"{system}:{first.get('title_id') or first.get('title_url', '')}"[:200]
    statement, _ = joined(runs, options.today, compact=True)
    # Our own export has the doubts of a statement in its notes.
    doubts = dict.fromkeys(doubt for note in notes for doubt in _DOUBT.findall(note))
    copy = HoldingRecord(
        library,
        " ".join([statement, *doubts]),
        public_note="; ".join(notes),
        source_id=source_id,
    )
    entry.holdings = [IncomingHolding(copy, summary=bool(entry.origin), is_online=True)]


def _notes(cells: Cells) -> Iterator[str]:
    yield from [cells["notes"]] if "notes" in cells else ()
    yield from [f"Embargo: {cells['embargo_info']}"] if "embargo_info" in cells else ()
    yield from (
        [cells["coverage_depth"]]
        if cells.get("coverage_depth", "fulltext").lower() not in ("fulltext", "print")
        else ()
    )


def _run(entry: FileEntry, cells: Cells, today: date) -> str:
    """Write a row's coverage as fully as makes sense: with issues, with volumes, or in years."""
    depth = cells.get("coverage_depth", "").lower()
    if depth == "abstracts":
        return ""
    walls = {
        kind: int(count) // _IN_A_YEAR[unit]
        for kind, count, unit in _EMBARGO.findall(cells.get("embargo_info", ""))
    }
    is_open = not any(
        f"{kind}_last_{part}_online" in cells
        for kind, part in (("date", "issue"), ("num", "vol"), ("num", "issue"))
    )
    if "R" in walls and "P" not in walls and is_open:
        return f"ultimi {max(1, walls['R'])} anni"
    first, last = (_end(entry, cells, side) for side in ("first", "last"))
    if is_open and walls.get("P") and first[0]:
        is_open, last = False, (str(today.year - walls["P"]), None, None)
        if last[0] < first[0]:
            return ""
    ending = " lac" if depth.startswith("selected") else ""
    texts = []
    for detail in (3, 2, 1):
        start, end = (_unit(*each[:detail]) for each in (first, last))
        texts.append((f"{start}-" if is_open else f"{start}-{end}") + ending if start else "")
        result = parse(texts[-1], today)
        if result.valid and not result.diagnostics and (is_open or end):
            if texts[-1] != texts[0]:
                entry.warn(Message("coverage-simplified", given=texts[0], kept=result.canonical))
            return result.canonical or ""
    return texts[0]


def _end(entry: FileEntry, cells: Cells, side: str) -> tuple[str, str | None, str | None]:
    """Return the year, volume and issue of one end."""
    when = cells.get(f"date_{side}_issue_online", "")
    numbers = []
    for part in ("vol", "issue"):
        text = cells.get(f"num_{side}_{part}_online", "")
        found = _NUMBER.fullmatch(text)
        if text and not found:
            entry.warn(Message("coverage-not-a-number", value=text))
        numbers.append(found and "/".join(str(int(each)) for each in found.groups() if each))
    return (year[0] if (year := _YEAR.search(when)) else when), numbers[0], numbers[1]


def _unit(year: str | None, volume: str | None = None, issue: str | None = None) -> str:
    parts = [volume and f"v.{volume}", issue and f"no.{issue}", year and f"({year})"]
    return " ".join(filter(None, parts))
