"""Turn the coverage in one KBART row into a holdings statement, the text that says what is held.

KBART is the table in which a publisher lists its online journals. A row is one *run*, an unbroken
stretch of issues. It gives the date, volume and issue at which access starts and, unless it goes
on, those at which it ends. From 1950, volume 1, issue 3 to 1960, volume 11, issue 2 is
`1(1950),n.3-11(1960),n.2`.

An *embargo* is a limit on access that moves with time. `P4Y` withholds the latest four years, and
`R2Y` gives only the latest two.
"""

import re
from datetime import date
from typing import Final, NamedTuple

from serials.formats.records import FileEntry
from serials.formats.rows import Cells
from serials.holdings import parse
from serials.messages import Message

_END_COLUMNS: Final = ("date_last_issue_online", "num_last_vol_online", "num_last_issue_online")
_YEAR = re.compile(r"(?<![0-9])[12][0-9]{3}")
# `12`, the double number `12-13`, a spreadsheet's `12.0`, or `12 (suppl.)`.
_NUMBER = re.compile(r"(\d{1,6})(?:[/_-](\d{1,6}))*(?:[.,]0+| \(.*\))?")
_EMBARGO = re.compile(r"([PR])([0-9]{1,4})([DMY])")  # `P4Y`: its kind, a count, and the unit
_UNITS_IN_A_YEAR: Final = {"D": 365, "M": 12, "Y": 1}


class _Embargo(NamedTuple):
    """An embargo in whole years, so one of six months is 0. None means that there is no such limit."""

    years_withheld: int | None
    years_available: int | None


class _Endpoint(NamedTuple):
    """The first or the last issue of a run."""

    year: str
    volume: str | None = None
    issue: str | None = None

    def spellings(self) -> list[str]:
        """Return three ways to write it, fullest first: `v.1 no.3 (1950)`, `v.1 (1950)`, `(1950)`."""
        year = f"({self.year})" if self.year else ""
        volume = f"v.{self.volume}" if self.volume else ""
        issue = f"no.{self.issue}" if self.issue else ""
        return [_spaced(volume, issue, year), _spaced(volume, year), year]


def read_run(entry: FileEntry, cells: Cells, today: date) -> str:
    """Return a row's coverage as a statement, or "" if it has none. Warnings go to the entry."""
    depth = cells.get("coverage_depth", "").lower()
    if depth == "abstracts":
        return ""  # summaries only, and no articles
    embargo = _embargo(cells.get("embargo_info", ""))
    is_open = cells.keys().isdisjoint(_END_COLUMNS)
    if is_open and embargo.years_available is not None and embargo.years_withheld is None:
        # `R2Y` gives `ultimi 2 anni`, "the latest 2 years". Less than a year counts as one.
        return f"ultimi {max(1, embargo.years_available)} anni"

    first = _read_endpoint(entry, cells, "first")
    last = None  # from 1950 with no end: `1950-`
    if not is_open:
        last = _read_endpoint(entry, cells, "last")
    elif embargo.years_withheld and first.year:
        # From 1950 with `P4Y`, read in 2026: `1950-2022`.
        last = _Endpoint(year=str(today.year - embargo.years_withheld))
        if last.year < first.year:
            return ""  # from 2025, everything is still withheld
    # "Selected articles" gives `1950-1960 lac`, where `lac` means "with gaps".
    return _write_run(entry, first, last, today, has_gaps=depth.startswith("selected"))


def _embargo(text: str) -> _Embargo:
    years = {
        kind: int(count) // _UNITS_IN_A_YEAR[unit] for kind, count, unit in _EMBARGO.findall(text)
    }
    return _Embargo(years_withheld=years.get("P"), years_available=years.get("R"))


def _read_endpoint(entry: FileEntry, cells: Cells, side: str) -> _Endpoint:
    """Read the three columns that have `side`, "first" or "last", in their names."""
    date_text = cells.get(f"date_{side}_issue_online", "")
    year = _YEAR.search(date_text)
    return _Endpoint(
        year=year.group() if year else date_text,  # a text with no year is kept, to be reported
        volume=_read_number(entry, cells.get(f"num_{side}_vol_online", "")),
        issue=_read_number(entry, cells.get(f"num_{side}_issue_online", "")),
    )


def _read_number(entry: FileEntry, text: str) -> str | None:
    """Return a volume or issue number as a statement has it: `12-13` is `12/13`."""
    if number := _NUMBER.fullmatch(text):
        return "/".join(str(int(part)) for part in number.groups() if part)
    if text:
        entry.warn(Message("coverage-not-a-number", value=text))
    return None


def _write_run(
    entry: FileEntry, first: _Endpoint, last: _Endpoint | None, today: date, *, has_gaps: bool
) -> str:
    """Write a run as fully as makes sense: with issues, with volumes, or in years alone.

    Publishers' numbers often contradict their dates. If no spelling parses cleanly, the fullest is
    returned, for the import to report. `last` is None for a run that goes on.
    """
    starts = first.spellings()
    ends = (last or _Endpoint(year="")).spellings()
    texts = [_run_text(start, end, has_gaps) for start, end in zip(starts, ends, strict=True)]
    fullest = texts[0]
    for text, end in zip(texts, ends, strict=True):
        if last and not end:
            continue  # with its end left blank, the run would seem to go on
        result = parse(text, today)
        if result.valid and not result.diagnostics:
            if text != fullest:
                entry.warn(Message("coverage-simplified", given=fullest, kept=result.canonical))
            return result.canonical or ""
    return fullest


def _run_text(start: str, end: str, has_gaps: bool) -> str:
    if not start:
        return ""
    return f"{start}-{end} lac" if has_gaps else f"{start}-{end}"


def _spaced(*parts: str) -> str:
    return " ".join(part for part in parts if part)
