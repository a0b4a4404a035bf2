"""What a number without a caption is: a year, a volume or an issue.

Each function looks ahead and moves nothing. `draft` is the unit as read so far, and `start` the
other end of the run, when this unit ends it. `joint` is the mark before the number, or "".
"""

from typing import Final

from serials.holdings.codes import Severity
from serials.holdings.grammar.reader import Reader
from serials.holdings.grammar.runs.dates import year_after_months
from serials.holdings.grammar.runs.issues import LOOKS_LIKE_A_YEAR, is_year_of_issue, past_own_date
from serials.holdings.grammar.runs.typed_unit import RunHistory, TypedUnit
from serials.holdings.vocabulary import kinds as k

LATE_PUBLICATION: Final = 5
"""By how many years a volume may come out after the year that it is for."""
_LONGEST_ISSUE_LIST: Final = 24


def opens_with_year(reader: Reader, start: TypedUnit | None, counts_issues: bool) -> bool:
    """Whether a unit's first number, of four digits or more, is a year, be it an implausible one."""
    value, is_plausible = reader.current.value, reader.is_year(0)
    is_dated = reader.peek(1).kind == "(" and reader.is_year(2)
    if start and not start.is_numbered:
        return is_plausible or not is_dated
    if is_dated:
        # `1997(1998)` is a year that came out late; `1705(1933)` is a number.
        return bool(0 <= reader.peek(2).value - value <= LATE_PUBLICATION)
    if start is None:
        return is_plausible or (reader.last_year < value < 10_000 and not counts_issues)
    return is_plausible and _may_end_in_a_year(start)


def _may_end_in_a_year(start: TypedUnit) -> bool:
    """`1(1950)-1960` ends in a year, but `n.1500-1960` and `v.5-1960` do not."""
    number = start.issues[-1].last if start.continuous and start.issues else start.volume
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
    """`1(1950)-5, 1960-1970` and `1-27. 1950 rilegato` do not date the volume."""
    if not reader.is_year(ahead):
        return False
    if separator == "." and not reader.is_spaced(ahead):
        return True  # as Germans write it: `5.1964`
    if _is_dated(reader, ahead, "("):
        return False
    if unit.caption or start is None or separator not in (",", "."):
        return True
    # The end of a run is dated in the way that its start is.
    if separator == ".":
        return start.year is not None and not start.enclosed
    return start.year is None or (start.volume is not None and not start.enclosed)


def _is_dated(reader: Reader, ahead: int, *marks: str) -> bool:
    """Whether a number is followed by one of some marks, and then a year."""
    return reader.peek(ahead + 1).kind in marks and reader.is_year(ahead + 2)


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
    last = ahead + 2 if reader.check(ahead + 1, "-", k.NUMERAL) and start else ahead
    if past_own_date(reader, last) or _is_dated(reader, ahead, "."):
        return True
    if start and start.year and not start.enclosed:
        return _is_dated(reader, ahead, ",")  # `a. 5, 1954 - a. 19, 2, 1968`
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
    """Tell the issue in `1989, 1` from the year in `1955, 57`. `2005, 12` could be either."""
    if unit.year is None or _starts_next_unit(reader, ahead):
        return False
    if unit.enclosed:
        return _is_issue_after_brackets(reader, unit, separator, ahead)
    if separator != ",":
        return False
    if unit.volume is not None or (start and start.issues and not reader.is_spaced(ahead)):
        return True
    token = reader.peek(ahead)
    if history.short_year(reader, ahead, unit.year.last) is None:
        reader.report(
            Severity.WARNING if token.has_two_digits else Severity.INFO,
            "assumed-issue",
            reader.extent_at(ahead),
        )
        return True
    if not 10 <= token.value <= 12:
        return False
    reader.report_doubt("assumed-issue", reader.extent_at(ahead), reader.extent_at(-1, ahead + 2))
    return True


def _is_issue_after_brackets(reader: Reader, unit: TypedUnit, separator: str, ahead: int) -> bool:
    """`9(1979),3` and `9(1979) 12` have an issue. In `1(1950),3` it is another volume."""
    if unit.volume is None or separator not in ("", ",") or reader.peek(ahead + 1).kind == "/":
        return False
    falls = reader.peek(ahead).value <= unit.volume.last
    if separator == ",":
        # The two ends of `2(1950),3-9(1957),4` are written alike.
        is_mirrored = reader.check(ahead + 1, "-", k.NUMERAL, "(", k.NUMERAL, ")", ",", k.NUMERAL)
        is_mirrored = is_mirrored and not _is_dated(reader, ahead + 7, "(")
        is_tight = not reader.is_spaced(ahead)
        is_extra_volume = reader.peek(ahead + 1).kind == k.BIS and not is_tight
        is_issue = (falls and not is_extra_volume) or (is_mirrored and is_tight)
    else:
        is_issue = falls or not reader.is_spaced(ahead) or reader.peek(ahead + 1).kind != "-"
    if is_issue:
        reader.report(Severity.INFO, "assumed-issue/volume", reader.extent_at(ahead))
    return bool(is_issue)


def _starts_next_unit(reader: Reader, ahead: int) -> bool:
    """Whether a number has a date or issues of its own: `3(1990)`, `3/1990`, `3:1`, `3, n. 1`."""
    if reader.peek(ahead + 1).kind == ":" or is_year_of_issue(reader, ahead + 1):
        return True
    if year_after_months(reader, ahead):
        return True  # it is the day of another date
    return _is_dated(reader, ahead, "(", ".") or reader.check(ahead + 1, ",", k.ISSUE_CAPTION)


def is_its_volume(
    reader: Reader, unit: TypedUnit, start: TypedUnit | None, separator: str, ahead: int
) -> bool:
    """Tell the volume of `2004. v.129` from the next run of `2004, v.130(2005)`."""
    if unit.continuous:
        return separator == k.OF
    last = ahead + 3 if reader.check(ahead + 2, "-", k.NUMERAL) else ahead + 1
    if _is_dated(reader, last, "("):
        return unit.year is not None and reader.peek(last + 2).value == unit.year.first
    if separator in (",", "."):
        return not unit.enclosed and (reader.peek(last + 1).kind != "-" or start is None)
    return True
