"""Read one unit of a periodical: its volume, its issues and its date, in whatever order they come.

Each of these is one *unit*, and the first four all say "volume 5, of 1954, issue 3":

    5(1954), n. 3      a. 5, n. 3 (mar. 1954)      v.5:no.3(1954)      5.1954,3      n. 3 del 1954

A *run* is a stretch from one unit to another. A *caption* is a word that says what a number counts:
`vol.`, `n.` (issue), or `anno` and `a.` (year of publication, which is a volume). A number without
one is *bare*. A *span* is a number that may be double: `57/58`. Issues are *continuous* if their
numbers run on from year to year. A *doubt* marks a guess for a person to check.

The other Italian words in the examples are `del` (of), `dal` (from), `al` (to), `solo` (only),
`voll.` (volumes), and months such as `gennaio` or `gen.`, `giu.` and `ago.`.

The reader takes the first part, and then offers each token that follows to the method for its kind,
until one declines: `_PARTS`, at the end, lists them. The module `bare_numbers` helps with the
numbers that have no caption. The rules are heuristics, except where one cites a standard.
"""

from collections.abc import Callable
from copy import copy
from typing import Final

from serials.holdings.codes import Severity
from serials.holdings.grammar.reader import Reader
from serials.holdings.grammar.runs import bare_numbers, dates
from serials.holdings.grammar.runs.dates import LOOKS_LIKE_A_YEAR
from serials.holdings.grammar.runs.history import RunHistory
from serials.holdings.grammar.runs.issues import IssueList, is_year_of_issue, read_span
from serials.holdings.grammar.runs.months import past_months, read_months, year_after_months
from serials.holdings.grammar.runs.restrictions import (
    STARTS_RESTRICTION,
    Limit,
    limit_issues,
    read_limit,
    read_limited_months,
)
from serials.holdings.grammar.runs.typed_unit import TypedUnit
from serials.holdings.vocabulary import kinds as k

_SEPARATORS: Final = frozenset((",", ":", ".", "/", "-", k.OF))
_AMONG_ISSUES: Final = frozenset((k.NUMERAL, k.AND, *"-/,"))


def starts_unit(reader: Reader, ahead: int) -> bool:
    """Whether a unit starts at a token: `5`, `vol. 5`, `(1954)`, `marzo 1954`."""
    kind = reader.peek(ahead).kind
    if kind == k.NUMERAL:
        return True
    if kind in k.CAPTIONS:
        return reader.peek(ahead + 1).kind == k.NUMERAL
    if kind == "(":
        return bool(dates.years_in_brackets(reader, ahead))
    return kind == k.MONTH and bool(year_after_months(reader, ahead))


class UnitReader:
    """Reads one unit. `start` is the other end of the run, when this unit ends it.

    Each `_accept_…` method reads one kind of part. It is given the `separator` before the part,
    or "", and how far `ahead` the part starts. It returns False, having read nothing, if what
    comes there is no part of this unit. A unit is `enclosed` if its date is in brackets.
    """

    __slots__ = ("history", "is_nested", "reader", "start", "unit")

    def __init__(self, reader: Reader, history: RunHistory, start: TypedUnit | None = None) -> None:
        self.reader = reader
        self.history = history
        self.start = start
        self.unit = TypedUnit()
        self.is_nested = False
        """Whether it is inside brackets, or after the `=` of `n. 3 = 120`. Neither nests further."""

    def read(self, counts_issues: bool) -> TypedUnit:
        """unit := (volume | issues | date) part*

        `counts_issues` says that a bare number is an issue, and not a volume.
        """
        reader, unit = self.reader, self.unit
        kind = reader.current.kind
        if kind == k.NUMERAL:
            self._read_first_number(counts_issues)  # `5`, `1954`
        elif kind == k.VOLUME_CAPTION:
            self._read_first_volume()  # `vol. 5`
        elif kind == k.ISSUE_CAPTION:  # `n. 3`
            unit.caption = reader.read().value
            self._read_continuous_issues()
        elif kind == "(":  # `(1954)`
            length = dates.past_enclosed_date(reader, 0)
            unit.set_date(dates.read_enclosed_date(reader, length, dates_one_volume=False))
            unit.enclosed = True
        else:  # `gennaio 1954`
            unit.set_date(dates.read_bare_date(reader, year_after_months(reader, 0)))
        self._read_parts()
        return self.unit

    def _read_first_volume(self) -> None:
        """first volume := caption span | "anno" year

        `anno 5` is the fifth volume, and `anno 1954` a year.
        """
        reader, unit = self.reader, self.unit
        unit.caption = caption = reader.read().value
        if caption.counts == k.ANNO and reader.current.value >= LOOKS_LIKE_A_YEAR:
            unit.set_date(dates.read_bare_date(reader))
        else:
            unit.volume = read_span(reader)

    def _read_first_number(self, counts_issues: bool) -> None:
        """first number := date | issues | span"""
        reader, unit = self.reader, self.unit
        is_long = reader.current.value >= LOOKS_LIKE_A_YEAR
        has_brackets = reader.peek(1).kind == "("
        if is_long and bare_numbers.opens_with_year(reader, self.start, counts_issues):
            unit.set_date(dates.read_bare_date(reader))  # a year: `1954`
        elif not has_brackets and year_after_months(reader, 0):  # a day: `3 gennaio 1954`
            unit.set_date(dates.read_bare_date(reader, year_after_months(reader, 0)))
        elif not has_brackets and bare_numbers.is_issue_over_year(reader):
            self._read_continuous_issues()  # an issue and its year: `3/1954`
            unit.uncaptioned = not counts_issues
        elif counts_issues and not self._has_issue_caption_next():
            self._read_continuous_issues()  # one more issue: the 30 of `n.25-28;30`
        else:
            unit.volume = read_span(reader)  # a volume: `5(1954)`

    def _has_issue_caption_next(self) -> bool:
        """Whether the current number is followed by issues, and so is a volume: `30, n. 2`."""
        reader = self.reader
        return reader.peek(reader.peek_past((",", ":"), 1)).kind == k.ISSUE_CAPTION

    def _read_continuous_issues(self) -> None:
        """Read issues that no volume or year comes before: `n. 25-28`."""
        self.unit.continuous = True
        self.unit.issues = IssueList(self.reader, self.history, dated=False, continuous=True).read()

    def _read_yearly_issues(self, dated: bool) -> None:
        """Read issues of the volume or year before them. `dated` says that it has its date."""
        issue_list = IssueList(self.reader, self.history, dated=dated, continuous=False)
        self.unit.issues = issue_list.read()

    def _read_parts(self) -> None:
        """part := [separator] (brackets | issues | volume | number | months | restriction | parallel)

        Read parts for as long as they belong to this unit.
        """
        reader = self.reader
        while True:
            separator = ""
            ahead = 0
            kind = reader.current.kind
            if kind in _SEPARATORS:
                separator = kind
                ahead = 1
                kind = reader.peek(1).kind
                # A dash leads to the other end of the run, except in `1975 - solo n. 3`.
                if separator == "-" and kind != k.ONLY:
                    return
            accept_part = _PARTS.get(kind)
            if accept_part is None or not accept_part(self, separator, ahead):
                return

    def _try(self, read: Callable[[], bool]) -> bool:
        """Try a reading. If it returns False, leave the tokens and the unit as they were."""
        checkpoint = self.reader.checkpoint()
        unit_before = self.unit
        self.unit = copy(unit_before)
        if read():
            return True
        self.reader.restore(checkpoint)
        self.unit = unit_before
        return False

    # Brackets

    def _accept_brackets(self, separator: str, ahead: int) -> bool:
        """brackets := "(" (date | issues | part+) ")"

        As in `5(1954)`, `1975 (1-3)` and `1965 (solo gennaio)`.
        """
        stop = dates.past_enclosed_date(self.reader, ahead)
        if stop:
            return self._accept_enclosed_date(separator, ahead, stop)
        if separator or self.is_nested:
            return False  # a remark, and no part of the unit: `1975, (1-3)`, `1975 (solo (n. 3))`
        return self._try(self._read_parts_in_brackets)

    def _accept_enclosed_date(self, separator: str, ahead: int, stop: int) -> bool:
        """Read the date in brackets that lies from `ahead` to `stop`."""
        reader, unit = self.reader, self.unit
        if separator == ",":
            if unit.year:
                return False  # `1965, (1968)` is a list of two years
            if not (unit.caption or unit.months):
                return False  # `5, (1954)` is a list too, though `vol. 5, (1954)` is one unit
        if unit.year:
            return self._try(lambda: self._read_second_date(ahead, stop))
        if ahead:
            reader.read()  # the separator
        # After an undated start it may be the date of the whole run: `v.1-5(2010-14)`.
        dates_one_volume = self.start is None or self.start.year is not None
        unit.set_date(dates.read_enclosed_date(reader, stop - ahead, dates_one_volume))
        unit.enclosed = True
        return True

    def _read_second_date(self, ahead: int, stop: int) -> bool:
        """Read a date in brackets after the unit's year. Return False if it is another unit."""
        reader, unit = self.reader, self.unit
        assert unit.year
        reader.read(ahead)
        first = reader.position
        date = dates.read_enclosed_date(reader, stop - ahead, dates_one_volume=True)
        if date.year is None or date.year == unit.year:
            unit.months = date.months
            # Months alone, as in `1914 (gen.-giu.)`, say what is held, and are not a cover date.
            unit.restricted = date.year is None
        else:
            # In `1978(1979)` the second is the year of printing, which is skipped with a warning.
            latest = unit.year.last + bare_numbers.LATE_PUBLICATION
            is_soon_after = unit.year.first <= date.year.first <= latest
            if unit.enclosed or date.until or not is_soon_after:
                return False  # another unit: `(1978)(1979)`, `1978(1979-1980)`, `1958/59(1995)`
            reader.report(Severity.WARNING, "ignored-text/second-year", reader.extent_since(first))
        unit.enclosed = True
        return True

    def _read_parts_in_brackets(self) -> bool:
        """Read `(n. 1-6)`, `(1, 3)`, `(voll. 1-11)` or `(solo gennaio)`."""
        reader = self.reader
        reader.read()  # the `(`
        first = reader.position
        if reader.current.kind == k.NUMERAL and not self.unit.issues:
            if not self._read_bare_issues_in_brackets():
                return False
        elif reader.accept("=") and reader.current.kind == k.NUMERAL:
            return False  # a bare number after `(=` could count anything
        self.is_nested = True
        self._read_parts()
        self.is_nested = False
        if self.unit.issues and not self.start:
            # The last words of `(from no. 3 onward)` and `(no. 4 only)` add nothing.
            reader.accept(k.ONWARD if self.unit.from_issue else k.ONLY)
        has_read_a_part = reader.position > first
        return has_read_a_part and reader.accept(")")

    def _read_bare_issues_in_brackets(self) -> bool:
        """Read the issues of `1975 (1, 3)` or `23(4) 1986`."""
        reader = self.reader
        closing = reader.peek_past(_AMONG_ISSUES)
        year_follows = reader.is_year(reader.peek_past((",",), closing + 1))
        if not (self.unit.year or year_follows):
            return False  # with no year on either side, the 61 of `12(61)` may be a short year
        self._read_yearly_issues(dated=False)
        self.unit.uncaptioned = True
        return True

    # Issues

    def _accept_issues(self, separator: str, ahead: int) -> bool:
        """issues := caption span (("-" | ",") span)*

        As in `5(1954), n. 2, 4-6`.
        """
        reader, unit = self.reader, self.unit
        if reader.peek(ahead + 1).kind != k.NUMERAL:
            return False
        if unit.issues:
            return self._accept_part_of_issue(separator, ahead)
        if separator == "." and (self.start or unit.enclosed):
            return False  # the full stop ends a sentence: `5(1954). N. 3 …`
        past_caption = ahead + 1
        if unit.year and separator != ":":
            # They may prove to be of another year. Only a colon ties them to this one for certain.
            return self._try(lambda: self._read_issues_of_this_year(past_caption))
        reader.read(past_caption)
        # In `a.1998:v.2:n.1-2(1998:ago-set)` the date in brackets is still to come.
        has_date = unit.enclosed or (unit.year is not None and unit.volume is None)
        self._read_yearly_issues(dated=has_date)
        return True

    def _accept_part_of_issue(self, separator: str, ahead: int) -> bool:
        """Skip a part of an issue, such as the `pt.2` of `v.1:no.3:pt.2`, with a warning."""
        if separator in (",", ".") or self.unit.year:
            return False  # the next unit: `v.1:no.3, no.5(1960)`, `5(1954), n. 3 n. 4`
        self.reader.report(Severity.WARNING, "ignored-text", self.reader.extent_at(ahead, 2))
        self.reader.read(ahead + 2)  # with the caption and the number
        return True

    def _read_issues_of_this_year(self, ahead: int) -> bool:
        """Read the issues `ahead`, after the unit's year. Return False if they are not of it."""
        reader, unit = self.reader, self.unit
        assert unit.year
        reader.read(ahead)
        up_to_year = (k.NUMERAL, "-", k.NUMERAL, "(")
        if self.start and reader.check(0, *up_to_year) and reader.is_year(len(up_to_year)):
            return False  # in `1950-1960, n.3-9(1994)` the issues are another run
        # The year is the unit's date in `1992, n. 3`. In `vol. 5, 1992, n. 3` another may follow.
        starts_with_year = unit.caption is None or unit.caption.counts == k.ANNO
        self._read_yearly_issues(dated=unit.enclosed or starts_with_year)
        if is_year_of_issue(reader, 0):
            return False  # they have a year of their own: `1990, n. 3/1992`
        years = dates.years_in_brackets(reader, 0)
        if not years:
            return True
        if unit.enclosed:
            return False  # a second date in brackets makes a second unit: `(1992), no.17(1994)`
        # The last issue of a year may be dated the next: `1992, n. 4 (1993)`.
        return 0 <= years[0] - unit.year.first <= 1

    # Restrictions

    def _accept_restriction(self, separator: str, ahead: int) -> bool:
        """restriction := limit (months | issues)

        As in `1965 solo gennaio` (only January) and `1978, dal n. 4` (from issue 4). It is called at
        any word that may start a limit: "only", "from", "to", "until", "held", or an article.
        """
        unit = self.unit
        if unit.issues or unit.months:
            return False  # it is narrowed down already: `1978, n. 3, solo n. 5`
        if separator in (".", "/"):
            return False  # the mark sets the words apart: `1978. Solo n. 5`
        if not (unit.year or unit.volume):
            return False  # there is nothing to narrow down
        return self._try(lambda: self._read_restriction(ahead))

    def _read_restriction(self, ahead: int) -> bool:
        """Read `solo gennaio` or `dal n. 4`. Return False if it is not about this unit."""
        reader = self.reader
        follows_from = reader.peek(-2).kind == k.FROM  # the word before the year just read
        reader.read(ahead)
        limit = read_limit(reader)
        if not self._may_limit_this_unit(limit):
            return False
        if not past_months(reader, 0):
            if follows_from and limit.until:
                # In `dal 1950 al n. 120` the issue need not be of 1950.
                reader.report_doubt("assumed-issue", reader.extent_at(0, 2))
            return self._read_limited_issues(limit)
        read_limited_months(reader, self.unit, limit)
        if self.is_nested or not limit.until:
            return True  # only a "to" outside brackets can lead to the other end of the run
        # In `from 1950 to October, 1980` the month is that of the run's other end.
        return not starts_unit(reader, reader.peek_past((",",)))

    def _may_limit_this_unit(self, limit: Limit) -> bool:
        """Whether words such as `solo n. 1` are about this unit, and not about the whole run."""
        if self.start:
            if not self.is_nested:
                return False  # `1950-1960 solo n. 1` could speak of every year
            if limit.until:
                return True  # `1950-1960 (fino al n. 6)`: "until" is about the end
            # `1950-1960 (solo n. 1)` could speak of every year, unless the start has its own limit.
            return bool(self.start.issues or self.start.restricted)
        may_lead_to_other_end = limit.until and not (limit.only or self.is_nested)
        # "To" limits a year, as in `1980 al n. 6`. After a volume with no year it leads to the end.
        return not may_lead_to_other_end or self.unit.year is not None

    def _read_limited_issues(self, limit: Limit) -> bool:
        """Read the issues of `1978 dal n. 4`."""
        reader = self.reader
        if self.unit.year is None:
            return False  # this needs a year: in `vol. 5 solo n. 3` the words stay a remark
        if reader.check(0, k.ISSUE_CAPTION, k.NUMERAL):
            number_ahead = 1  # past the caption
        elif limit.only and reader.current.kind == k.NUMERAL and not reader.is_year(0):
            number_ahead = 0  # after "only" they need no caption: `1978 solo 3`
        else:
            return False
        if not self._read_issues_of_this_year(number_ahead):
            return False
        limit_issues(self.unit, limit)
        return True

    # Volumes

    def _accept_volume(self, separator: str, ahead: int) -> bool:
        """volume := caption span ["-" span] | "anno" year

        As in `2004. v.129`, `1950-1960 voll. 1-11` and `n. 3 dell'anno 1962` (of the year 1962).
        """
        reader, unit = self.reader, self.unit
        caption, number = reader.peek(ahead).value, reader.peek(ahead + 1)
        if number.kind != k.NUMERAL:
            return False
        if caption.counts == k.ANNO and number.value >= LOOKS_LIKE_A_YEAR:
            # A year. But a repeated caption starts the next unit: `anno 5, anno 1954`.
            return caption != unit.caption and self._accept_year(separator, ahead + 1)
        if unit.volume:
            return self._accept_second_volume(separator, ahead, caption)
        if not bare_numbers.is_its_volume(reader, unit, self.start, separator, ahead):
            return False
        if caption.counts == k.TOME and unit.year and self.history.has_only_years:
            # In `1950-1980; 1981 tomo I` the tome may be one of several parts of 1981.
            reader.report_doubt("caveat-in-note", reader.extent_at(ahead, 2))
        reader.read(ahead + 1)
        self._read_volumes()
        return True

    def _read_volumes(self) -> None:
        """Read a volume, or the `1-11` of `1950-1960 voll. 1-11`."""
        reader, unit = self.reader, self.unit
        unit.volume = read_span(reader)
        unit.continuous = False
        if not reader.check(0, "-", k.NUMERAL) or reader.peek(2).kind == "(":
            return  # no range, or the number after the dash has a date and so is a unit of its own
        is_later_volume = unit.volume.last < reader.peek(1).value < LOOKS_LIKE_A_YEAR
        if is_later_volume:
            reader.read()  # the dash
            unit.last_volume = read_span(reader)

    def _accept_second_volume(self, separator: str, ahead: int, caption: k.Caption) -> bool:
        """Skip the `t. 2` (tome 2) of `a. 5, t. 2`, with a warning: only the first number counts."""
        reader, unit = self.reader, self.unit
        if unit.caption is None or unit.caption.counts == caption.counts:
            return False  # without two different captions it is the next volume: `vol. 5 vol. 6`
        if unit.issues or (unit.year and not self.is_nested) or separator == ".":
            return False  # the unit was over: `a. 5, n. 3, t. 2`, `a. 5 (1954), t. 2`, `a. 5. T. 2`
        first = reader.position + ahead
        reader.read(ahead + 1)
        read_span(reader)
        reader.report(Severity.WARNING, "ignored-text/second-numbering", reader.extent_since(first))
        return True

    # Bare numbers and dates

    def _accept_number(self, separator: str, ahead: int) -> bool:
        """number := year | day month … | issues"""
        reader, unit = self.reader, self.unit
        if reader.peek(ahead).value >= LOOKS_LIKE_A_YEAR:  # `5, 1954`
            is_its_year = bare_numbers.is_its_year(reader, unit, self.start, separator, ahead)
            return is_its_year and self._accept_year(separator, ahead)
        if self._accept_months(separator, ahead):
            return True  # a day: the 12 of `n. 7, 12 ago. 1944`
        if unit.issues or not self._is_its_issue(separator, ahead):
            return False
        reader.read(ahead)
        self._read_yearly_issues(dated=unit.year is not None)
        return True

    def _is_its_issue(self, separator: str, ahead: int) -> bool:
        """Whether a number is an issue of this unit, though it has no caption."""
        reader, unit = self.reader, self.unit
        if separator == ":":
            return True  # `124:3(1994)`
        if unit.year:  # `1989, 1`
            return bare_numbers.is_issue_of_year(
                reader, unit, self.start, self.history, separator, ahead
            )
        # `10,4(1959)`
        return bare_numbers.is_issue_of_volume(reader, unit, self.start, separator, ahead)

    def _accept_year(self, separator: str, ahead: int) -> bool:
        """year := date ["-" date]

        Only a range of volumes or issues has a second date: `v.1-5, 1950-1954`.
        """
        reader, unit = self.reader, self.unit
        if unit.year:
            return False  # a second year starts the next unit: `1950, 1960`
        reader.read(ahead)
        unit.set_date(dates.read_bare_date(reader))
        unit.of_year = unit.continuous and separator in (k.OF, "/")  # `n. 3 del 1962`, `3/1962`
        if reader.current.kind == "-" and reader.is_year(1) and self._dates_a_range():
            reader.read()
            unit.until = dates.read_bare_date(reader).year
        return True

    def _dates_a_range(self) -> bool:
        """Whether two years after the unit may date the two ends of a range."""
        if self.start and not self.start.year:
            return True  # the start has no date of its own: `v.1-5, 1950-1954`
        issues = self.unit.issues  # or the unit is a range itself: `n. 1-6, 1950-1954`
        return issues is not None and not issues[0].is_single

    def _accept_months(self, separator: str, ahead: int) -> bool:
        """months := [day] month … [year]

        As in `n. 7, 12 ago. 1944`, where they bring the year, and `2002 Nov.-Dec.`.
        """
        reader, unit = self.reader, self.unit
        if unit.year is None and year_after_months(reader, ahead):
            reader.read(ahead)
            unit.set_date(dates.read_bare_date(reader, year_after_months(reader, 0)))
            return True
        stop = past_months(reader, ahead)
        if not stop or unit.months:
            return False
        if separator == ".":
            return False  # the full stop ends a sentence: `1964. Aprile …`
        if unit.year is None and reader.peek(stop).kind != "(":
            return False  # no year comes before them or after: `12, giu.`
        reader.read(ahead)
        unit.months = read_months(reader, stop - ahead)
        # In `12, giu. (1978)` the month stands where an issue would.
        unit.restricted = unit.year is None
        return True

    def _accept_parallel(self, separator: str, ahead: int) -> bool:
        """parallel := "=" unit

        `n. 3 = 120 (1954)` numbers one issue in two ways. Only the date of the second is of use,
        since only the first numbering counts. That is rule S8.1 of the Guida SBN, the cataloguing
        guide of Italy's national library network.
        """
        reader, unit = self.reader, self.unit
        # Past the `=`, and any series after it: `= n.s., 120` (new series, 120).
        other_unit_ahead = reader.peek_past((k.SERIES, ","), 1)
        if separator or self.is_nested or not starts_unit(reader, other_unit_ahead):
            return False
        first = reader.position
        reader.read(other_unit_ahead)
        other_reader = UnitReader(reader, self.history, self.start)
        other_reader.is_nested = True
        parallel = other_reader.read(counts_issues=False)
        if unit.year is None:
            unit.year = parallel.year
            unit.months = parallel.months
            unit.enclosed = parallel.enclosed
        extent = reader.extent_since(first)
        if parallel.year in (None, unit.year):
            reader.report(Severity.INFO, "ignored-text/second-numbering", extent)
        else:  # the years disagree: `3(1954) = 120(1960)`
            reader.report_doubt("ignored-text/second-numbering", extent)
        return True


_PARTS: Final[dict[str, Callable[[UnitReader, str, int], bool]]] = {
    "(": UnitReader._accept_brackets,
    k.ISSUE_CAPTION: UnitReader._accept_issues,
    k.VOLUME_CAPTION: UnitReader._accept_volume,
    k.NUMERAL: UnitReader._accept_number,
    k.MONTH: UnitReader._accept_months,
    "=": UnitReader._accept_parallel,
    **dict.fromkeys(STARTS_RESTRICTION, UnitReader._accept_restriction),
}
"""The method that reads a part, by the kind of the part's first token."""
