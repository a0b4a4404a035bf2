"""Decide what a number without a caption is: a year, a volume or an issue.

The 4 of `10, 4(1959)` is an issue of volume 10, but the 35 of `33, 35(1990)` is the next volume.
`units` asks these questions as it reads. They look ahead and consume nothing, though some warn of
what they have assumed. Their arguments are:

    unit        the unit as it has been read so far
    start       the other end of the run, if this unit ends it
    separator   the mark before the number, or ""
    ahead       how far ahead of the reader the number lies
"""

from typing import Final

from serials.holdings.codes import Severity
from serials.holdings.grammar.reader import Reader
from serials.holdings.grammar.runs.dates import LOOKS_LIKE_A_YEAR
from serials.holdings.grammar.runs.history import RunHistory
from serials.holdings.grammar.runs.issues import is_year_of_issue, past_own_date
from serials.holdings.grammar.runs.months import year_after_months
from serials.holdings.grammar.runs.typed_unit import TypedUnit
from serials.holdings.vocabulary import kinds as k

LATE_PUBLICATION: Final = 5
"""By how many years a volume may come out after the year that it is for."""
_LONGEST_ISSUE_LIST: Final = 24


def opens_with_year(reader: Reader, start: TypedUnit | None, counts_issues: bool) -> bool:
    """Whether a unit's first number, of four digits or more, is meant as a year.

    It may be an implausible one, as in `2050-`, which is then reported.
    """
    number: int = reader.current.value
    is_plausible = reader.is_year(0)
    is_dated = reader.is_dated(0, "(")
    if start and not start.is_numbered:
        return is_plausible or not is_dated
    if is_dated:
        # `1997(1998)` is a year that came out late; `1705(1933)` is a number.
        return bool(0 <= reader.peek(2).value - number <= LATE_PUBLICATION)
    if start is None:
        is_future = reader.last_year < number < 10_000
        return is_plausible or (is_future and not counts_issues)
    return is_plausible and _may_end_in_a_year(start)


def _may_end_in_a_year(start: TypedUnit) -> bool:
    """Whether a numbered run may end in a year: `1(1950)-1960`, but not `n.1500-1960`, `v.5-1960`."""
    number = start.last_number
    if number and number.last >= LOOKS_LIKE_A_YEAR:
        return False
    return bool(start.year or not start.caption)


def is_issue_over_year(reader: Reader) -> bool:
    """Whether `3/1975`, `3 bis/1975` or `1-6/1976` comes here."""
    ahead = reader.peek_past((k.BIS,), 1)
    while ahead < _LONGEST_ISSUE_LIST and reader.peek(ahead).kind in ("-", ","):
        if reader.peek(ahead + 1).kind != k.NUMERAL or reader.is_year(ahead + 1):
            return False
        ahead += 2
    return reader.peek(ahead).kind == "/" and reader.is_year(ahead + 1)


def is_its_year(
    reader: Reader, unit: TypedUnit, start: TypedUnit | None, separator: str, ahead: int
) -> bool:
    """Whether a year dates the unit, as in `vol. 5, 1954`. In `1(1950)-5, 1960-1970` it does not."""
    if not reader.is_year(ahead):
        return False
    if separator == "." and not reader.is_spaced(ahead):
        return True  # as Germans write it: `5.1964`
    if reader.is_dated(ahead, "("):
        return False
    if unit.caption or start is None or separator not in (",", "."):
        return True
    return _is_dated_like_start(start, separator)


def _is_dated_like_start(start: TypedUnit, separator: str) -> bool:
    """Whether a year after `,` or `.` would date the end of a run in the way that its start is."""
    if start.year is None:
        return separator == ","  # `1-5, 1950-1954`, but not `1-27. 1950 rilegato`
    if start.enclosed:
        return False
    return separator == "." or start.volume is not None


def is_issue_of_volume(
    reader: Reader, unit: TypedUnit, start: TypedUnit | None, separator: str, ahead: int
) -> bool:
    """Tell the issue in `1(1950)-10, 4(1959)` from the next run of `11(1982)-33, 35(1990)`."""
    if unit.volume is None or separator not in (",", ".") or not _has_a_date(reader, start, ahead):
        return False
    is_issue = (
        not reader.is_spaced(ahead)
        or reader.peek(ahead).value <= unit.volume.last
        or _is_in_step_with_date(reader, unit.volume.first, start, ahead)
    )
    if is_issue:
        reader.report(Severity.WARNING, "assumed-issue/volume", reader.extent_at(ahead))
    return is_issue


def _has_a_date(reader: Reader, start: TypedUnit | None, ahead: int) -> bool:
    """Whether a date follows a number, or a range of them at the end of a run."""
    last = ahead
    if start and reader.check(ahead + 1, "-", k.NUMERAL):
        last += 2
    if past_own_date(reader, last) or reader.is_dated(ahead, "."):
        return True
    if start and start.year and not start.enclosed:
        return reader.is_dated(ahead, ",")  # `a. 5, 1954 - a. 19, 2, 1968`
    return False


def _is_in_step_with_date(reader: Reader, volume: int, start: TypedUnit | None, ahead: int) -> bool:
    """Whether a volume fits the next date, so that the number between is not another volume."""
    if not (start and start.volume and start.year and reader.is_year(ahead + 2)):
        return False
    years: int = reader.peek(ahead + 2).value - start.year.first
    return years == volume - start.volume.first


def is_issue_of_year(
    reader: Reader,
    unit: TypedUnit,
    start: TypedUnit | None,
    history: RunHistory,
    separator: str,
    ahead: int,
) -> bool:
    """Whether a number after a unit's year is one of its issues: `1989, 1`, `9(1979),3`."""
    if unit.year is None or _starts_next_unit(reader, ahead):
        return False
    if unit.enclosed:
        return _is_issue_after_brackets(reader, unit, separator, ahead)
    if separator != ",":
        return False
    is_written_like_start = start and start.issues and not reader.is_spaced(ahead)
    if unit.volume is not None or is_written_like_start:
        return True
    return _is_issue_rather_than_year(reader, history, unit.year.last, ahead)


def _is_issue_rather_than_year(reader: Reader, history: RunHistory, year: int, ahead: int) -> bool:
    """Tell the issue in `1989, 1` from the year in `1955, 57`. `2005, 12` could be either."""
    token, extent = reader.peek(ahead), reader.extent_at(ahead)
    if history.short_year(reader, ahead, year) is None:
        severity = Severity.WARNING if token.has_two_digits else Severity.INFO
        reader.report(severity, "assumed-issue", extent)
        return True
    if 10 <= token.value <= 12:
        reader.report_doubt("assumed-issue", extent, reader.extent_at(-1, ahead + 2))
        return True
    return False


def _is_issue_after_brackets(reader: Reader, unit: TypedUnit, separator: str, ahead: int) -> bool:
    """Tell the issue in `9(1979),3` and `9(1979) 12` from the next volume in `1(1950),3`."""
    following = reader.peek(ahead + 1).kind
    if unit.volume is None or separator not in ("", ",") or following == "/":
        return False
    falls: bool = reader.peek(ahead).value <= unit.volume.last
    if separator == ",":
        is_issue = _is_issue_after_comma(reader, ahead, falls)
    else:
        is_issue = falls or following != "-" or not reader.is_spaced(ahead)
    if is_issue:
        reader.report(Severity.INFO, "assumed-issue/volume", reader.extent_at(ahead))
    return is_issue


def _is_issue_after_comma(reader: Reader, ahead: int, falls: bool) -> bool:
    """Decide on the 3 of `9(1979),3`. `falls` says that it is too low for the next volume."""
    if reader.is_spaced(ahead):
        return falls and reader.peek(ahead + 1).kind != k.BIS  # `4(1953), 4 bis` is a volume
    # The two ends of `2(1950),3-9(1957),4` are written alike.
    is_mirrored = reader.check(ahead + 1, "-", k.NUMERAL, "(", k.NUMERAL, ")", ",", k.NUMERAL)
    return falls or (is_mirrored and not reader.is_dated(ahead + 7, "("))


def _starts_next_unit(reader: Reader, ahead: int) -> bool:
    """Whether a number has a date or issues of its own: `3(1990)`, `3/1990`, `3:1`, `3, n. 1`."""
    if reader.peek(ahead + 1).kind == ":" or is_year_of_issue(reader, ahead + 1):
        return True
    if year_after_months(reader, ahead):
        return True  # it is the day of another date
    return reader.is_dated(ahead, "(", ".") or reader.check(ahead + 1, ",", k.ISSUE_CAPTION)


def is_its_volume(
    reader: Reader, unit: TypedUnit, start: TypedUnit | None, separator: str, ahead: int
) -> bool:
    """Tell the volume of `2004. v.129` from the next run of `2004, v.130(2005)`.

    Here `ahead` is the place of the caption.
    """
    if unit.continuous:
        return separator == k.OF
    last_number = ahead + 1
    if reader.check(last_number + 1, "-", k.NUMERAL):
        last_number += 2
    if reader.is_dated(last_number, "("):
        return unit.year is not None and reader.peek(last_number + 2).value == unit.year.first
    if separator in (",", "."):
        starts_a_run = start is not None and reader.peek(last_number + 1).kind == "-"
        return not (unit.enclosed or starts_a_run)
    return True
