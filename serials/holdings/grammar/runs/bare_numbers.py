"""Decide what a bare number is: a year, a volume or an issue.

A number is bare if it has no *caption*, a word such as `vol.` or `n.` that says what it counts. A
*unit* is a year, volume or issue (`10(1959)` is volume 10, of 1959), and a *run* is a stretch from
one unit to another. The 4 of `10, 4(1959)` is an issue of volume 10, but the 35 of `33, 35(1990)`
is another volume, and starts another run.

The module `units` asks these questions as it reads. They look ahead and consume nothing, though
some warn of what they have assumed. Their arguments are:

    unit        the unit as it has been read so far
    start       the first unit of the run if this one is its last, and otherwise None
    separator   the punctuation mark before the number, or ""
    ahead       how many tokens ahead of the reader the number lies

The rules are heuristics. A unit is `enclosed` if its date is in brackets, and `continuous` if it
starts with issues, which then run on from year to year. `is_dated(ahead, "(")` says that a `(` and
a year follow the number.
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
"""How many tokens to search for the year that ends a list such as `1,3,5/1976`."""


def opens_with_year(reader: Reader, start: TypedUnit | None, counts_issues: bool) -> bool:
    """Whether a unit's first number, of four digits or more, is meant as a year.

    An implausible year counts too, as in `2050-`, so that the caller can report it. `counts_issues`
    says that a bare number is expected to be an issue here, and so may well be that large.
    """
    number: int = reader.current.value
    is_plausible = reader.is_year(0)
    is_dated = reader.is_dated(0, "(")
    if start and not start.is_numbered:
        # A run that starts with a year ends with one, even `1950-2050`, but not `1950-1200(1960)`.
        return is_plausible or not is_dated
    if is_dated:
        # `1997(1998)` is the volume for 1997, printed late. `1705(1933)` is number 1705, of 1933.
        year_in_brackets: int = reader.peek(2).value
        return 0 <= year_in_brackets - number <= LATE_PUBLICATION
    if start is None:
        # `2050` is a mistyped year, unless it goes on from issues: `n. 2040; 2050`.
        is_future = reader.last_year < number < 10_000  # of four digits
        return is_plausible or (is_future and not counts_issues)
    return is_plausible and _may_end_in_a_year(start)


def _may_end_in_a_year(start: TypedUnit) -> bool:
    """Whether a run that starts with a volume or issue number may end in a bare year."""
    number = start.last_number
    if number and number.last >= LOOKS_LIKE_A_YEAR:
        return False  # the numbers are that large themselves: `n.1500-1960`
    if start.year:
        return True  # `1(1950)-1960`
    return not start.caption  # the caption of `v.5-1960` is taken to cover both numbers


def is_issue_over_year(reader: Reader) -> bool:
    """Whether issues, a slash and their year come here: `3/1975`, `3 bis/1975`, `1-6/1976`."""
    ahead = reader.peek_past((k.BIS,), 1)  # `3 bis` is an extra issue after 3
    while ahead < _LONGEST_ISSUE_LIST and reader.peek(ahead).kind in ("-", ","):
        if reader.peek(ahead + 1).kind != k.NUMERAL or reader.is_year(ahead + 1):
            return False  # the list ends without a slash
        ahead += 2  # past the mark and the next issue
    return reader.peek(ahead).kind == "/" and reader.is_year(ahead + 1)


def is_its_year(
    reader: Reader, unit: TypedUnit, start: TypedUnit | None, separator: str, ahead: int
) -> bool:
    """Whether the number ahead is the unit's year, as in `vol. 5, 1954`.

    In `1(1950)-5, 1960-1970` it is not: 1960 starts the next run.
    """
    if not reader.is_year(ahead):
        return False
    if separator == "." and not reader.is_spaced(ahead):
        return True  # as Germans write it: `5.1964`
    if reader.is_dated(ahead, "("):
        return False  # it has a date of its own: `1705(1933)`
    if unit.caption or start is None or separator not in (",", "."):
        return True  # `1(1950)-vol. 5, 1954`, or just `5, 1954`, or `1(1950)-5 1954`
    return _is_dated_like_start(start, separator)


def _is_dated_like_start(start: TypedUnit, separator: str) -> bool:
    """Whether a year after `,` or `.` dates the end of a run, judging by how its start is dated."""
    if start.year is None:
        return separator == ","  # `1-5, 1950-1954`, but not the new sentence in `1-27. 1950 …`
    if start.enclosed:
        return False  # after `1(1950)-`, the end would have its year in brackets too
    return separator == "." or start.volume is not None  # `1, 1950-5, 1954`


def is_issue_of_volume(
    reader: Reader, unit: TypedUnit, start: TypedUnit | None, separator: str, ahead: int
) -> bool:
    """Whether a dated number after a volume is an issue of it. If so, warn that this is a guess.

    Otherwise it starts the next run, as volume 35 does in `11(1982)-33, 35(1990)`.
    """
    if unit.volume is None or separator not in (",", ".") or not _has_a_date(reader, start, ahead):
        return False
    is_issue = (
        # No space comes before it: `1(1950)-10,14(1960)`.
        not reader.is_spaced(ahead)
        # It is too low to be a later volume: `1(1950)-10, 4(1959)`.
        or reader.peek(ahead).value <= unit.volume.last
        # At one volume a year, its year is that of the volume before: `1(1950)-10, 12(1959)`.
        or _is_in_step_with_date(reader, unit.volume.first, start, ahead)
    )
    if is_issue:
        reader.report(Severity.WARNING, "assumed-issue/volume", reader.extent_at(ahead))
    return is_issue


def _has_a_date(reader: Reader, start: TypedUnit | None, ahead: int) -> bool:
    """Whether a date follows a number, or a range of them at the end of a run."""
    last_number_ahead = ahead
    if start and reader.check(ahead + 1, "-", k.NUMERAL):
        last_number_ahead += 2  # to the 4 of `1(1950)-10, 1-4(1959)`
    if past_own_date(reader, last_number_ahead) or reader.is_dated(ahead, "."):
        return True  # `4(1959)`, `4.1959`
    if start and start.year and not start.enclosed:
        return reader.is_dated(ahead, ",")  # `v. 5, 1954 - v. 19, 2, 1968`
    return False


def _is_in_step_with_date(reader: Reader, volume: int, start: TypedUnit | None, ahead: int) -> bool:
    """Whether, at one volume a year from `start`, the year after the number is that of `volume`."""
    year_ahead = ahead + 2  # past the number and its `(`, `.` or `,`
    if not (start and start.volume and start.year and reader.is_year(year_ahead)):
        return False
    years: int = reader.peek(year_ahead).value - start.year.first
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
        return False  # only a comma ties it to a bare year: `1989 1` is two units
    if unit.volume is not None:
        return True  # volume, year, issue: `5.1989, 91`
    if start and start.issues and not reader.is_spaced(ahead):
        return True  # the start has an issue too: `1973,2-1981,85`
    return _is_issue_rather_than_year(reader, history, unit.year.last, ahead)


def _is_issue_rather_than_year(reader: Reader, history: RunHistory, year: int, ahead: int) -> bool:
    """Whether the number after `year` and a comma is an issue, and not a year without its century.

    If it is taken for an issue, report that as an assumption.
    """
    token, extent = reader.peek(ahead), reader.extent_at(ahead)
    if history.short_year(reader, ahead, year) is None:  # it makes no plausible year: `1989, 1`
        severity = Severity.WARNING if token.has_two_digits else Severity.INFO
        reader.report(severity, "assumed-issue", extent)
        return True
    if 10 <= token.value <= 12:  # `2005, 12` may be 2012, but a monthly has such an issue
        year_and_number = reader.extent_at(-1, ahead + 2)
        reader.report_doubt("assumed-issue", extent, year_and_number)
        return True
    return False  # `1955, 57` is 1955 and 1957


def _is_issue_after_brackets(reader: Reader, unit: TypedUnit, separator: str, ahead: int) -> bool:
    """Tell the issue in `9(1979),3` and `9(1979) 12` from the next volume in `1(1950),3`."""
    following = reader.peek(ahead + 1).kind
    if unit.volume is None or separator not in ("", ","):
        return False  # `(1950), 3` and `9(1979)/12` are lists
    if following == "/":
        return False  # a double number is taken for a volume: `9(1979), 10/11`
    too_low_for_volume: bool = reader.peek(ahead).value <= unit.volume.last
    if separator == ",":
        is_issue = _is_issue_after_comma(reader, ahead, too_low_for_volume)
    else:
        starts_a_run = following == "-" and reader.is_spaced(ahead)  # `9(1979) 12-15`
        is_issue = too_low_for_volume or not starts_a_run
    if is_issue:
        reader.report(Severity.INFO, "assumed-issue/volume", reader.extent_at(ahead))
    return is_issue


def _is_issue_after_comma(reader: Reader, ahead: int, too_low_for_volume: bool) -> bool:
    """Whether the 3 of `9(1979),3` is an issue.

    `too_low_for_volume` says that it is no higher than the volume before it, and so cannot be a
    later one.
    """
    if reader.is_spaced(ahead):
        # In `4(1953), 4 bis` the second 4 is an extra volume, which came out after volume 4.
        return too_low_for_volume and reader.peek(ahead + 1).kind != k.BIS
    # In `2(1950),3-9(1957),4` the two ends are written alike, so 3 and 4 are both issues.
    other_end = ("-", k.NUMERAL, "(", k.NUMERAL, ")", ",", k.NUMERAL)
    is_mirrored = reader.check(ahead + 1, *other_end)
    last_number_ahead = ahead + len(other_end)  # with a date, that 4 would be a volume
    return too_low_for_volume or (is_mirrored and not reader.is_dated(last_number_ahead, "("))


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
    """Whether a volume that comes after a unit's year or issues belongs to that unit.

    It does in `2004. v.129`. In `2004, v.130(2005)` it has another year, and starts the next run.
    Here `ahead` is the place of the caption, `v.`, and not of the number.
    """
    if unit.continuous:
        return separator == k.OF  # `n. 3 del vol. 5` (no. 3 of vol. 5)
    number_ahead = ahead + 1
    if reader.check(number_ahead + 1, "-", k.NUMERAL):
        number_ahead += 2  # to the 130 of `v.129-130`
    if reader.is_dated(number_ahead, "("):  # the years must agree: `2004, v.129(2004)`
        year_in_brackets = reader.peek(number_ahead + 2).value
        return unit.year is not None and year_in_brackets == unit.year.first
    if separator in (",", "."):
        if unit.enclosed:
            return False  # a volume would come before a date in brackets: `(2004), v. 129`
        # In `1950-1960, v. 12-` the first run has its end already, so the dash is another's.
        starts_a_run = start is not None and reader.peek(number_ahead + 1).kind == "-"
        return not starts_a_run
    return True
