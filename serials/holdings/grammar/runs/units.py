"""Read one unit: its volume, its issues and its date, in whatever order they come."""

from collections.abc import Callable
from copy import copy
from typing import Final

from serials.holdings.codes import Severity
from serials.holdings.grammar.reader import Reader
from serials.holdings.grammar.runs import bare_numbers, dates
from serials.holdings.grammar.runs.issues import (
    LOOKS_LIKE_A_YEAR,
    IssueList,
    is_year_of_issue,
    read_span,
)
from serials.holdings.grammar.runs.restrictions import (
    STARTS_RESTRICTION,
    Limit,
    limit_issues,
    limit_months,
    read_limit,
)
from serials.holdings.grammar.runs.typed_unit import RunHistory, TypedUnit
from serials.holdings.vocabulary import kinds as k

_JOINTS: Final = frozenset((",", ":", ".", "/", "-", k.OF))
_AMONG_ISSUES: Final = frozenset((k.NUMERAL, k.AND, *"-/,"))


def starts_unit(reader: Reader, ahead: int) -> bool:
    kind = reader.peek(ahead).kind
    if kind == k.NUMERAL:
        return True
    if kind in k.CAPTIONS:
        return reader.peek(ahead + 1).kind == k.NUMERAL
    if kind == "(":
        return bool(dates.years_in_brackets(reader, ahead))
    return kind == k.MONTH and bool(dates.year_after_months(reader, ahead))


class UnitReader:
    """Reads one unit. `start` is the other end of the run, when this unit ends it.

    Each method for a part is given the `joint` before it, or "", and how far `ahead` the part
    starts. It returns False, having read nothing, if what comes there is no part of this unit.
    """

    __slots__ = ("draft", "history", "nested", "reader", "start")

    def __init__(self, reader: Reader, history: RunHistory, start: TypedUnit | None = None) -> None:
        self.reader = reader
        self.history = history
        self.start = start
        self.draft = TypedUnit()
        self.nested = False
        """Whether it is inside brackets or a parallel numbering, which do not nest further."""

    def read(self, counts_issues: bool) -> TypedUnit:
        """unit := (volume | issues | date) part*

        `counts_issues` says that a bare number is an issue, and not a volume.
        """
        reader, draft = self.reader, self.draft
        kind = reader.current.kind
        if kind == k.NUMERAL:
            self._read_first_number(counts_issues)
        elif kind == k.VOLUME_CAPTION:
            self._read_first_volume()
        elif kind == k.ISSUE_CAPTION:
            draft.caption = reader.read().value
            self._read_continuous_issues()
        elif kind == "(":
            length = dates.past_enclosed_date(reader, 0)
            draft.set_date(dates.read_enclosed_date(reader, length, numbered=False))
            draft.enclosed = True
        else:
            draft.set_date(dates.read_bare_date(reader, dates.year_after_months(reader, 0)))
        self._read_parts()
        return self.draft

    def _read_continuous_issues(self) -> None:
        self.draft.continuous = True
        self.draft.issues = IssueList(
            self.reader, self.history, dated=False, continuous=True
        ).read()

    def _read_yearly_issues(self, dated: bool) -> None:
        self.draft.issues = IssueList(
            self.reader, self.history, dated=dated, continuous=False
        ).read()

    def _read_first_volume(self) -> None:
        """volume := caption span | "anno" year"""
        reader, draft = self.reader, self.draft
        draft.caption = caption = reader.read().value
        if caption.counts == k.ANNO and reader.current.value >= LOOKS_LIKE_A_YEAR:
            draft.set_date(dates.read_bare_date(reader))
        else:
            draft.volume = read_span(reader)

    def _read_first_number(self, counts_issues: bool) -> None:
        """first number := date | issues | span"""
        reader, draft = self.reader, self.draft
        is_long, following = reader.current.value >= LOOKS_LIKE_A_YEAR, reader.peek(1).kind
        if is_long and bare_numbers.opens_with_year(reader, self.start, counts_issues):
            draft.set_date(dates.read_bare_date(reader))
        elif following != "(" and (year := dates.year_after_months(reader, 0)):
            draft.set_date(dates.read_bare_date(reader, year))
        elif following != "(" and bare_numbers.is_issue_over_year(reader):
            self._read_continuous_issues()
            draft.uncaptioned = not counts_issues
        elif counts_issues and reader.peek(reader.peek_past((",", ":"), 1)).kind != k.ISSUE_CAPTION:
            self._read_continuous_issues()
        else:
            draft.volume = read_span(reader)

    def _read_parts(self) -> None:
        """part := [joint] (brackets | issues | volume | number | months | restriction | parallel)"""
        reader = self.reader
        while True:
            separator, kind, ahead = "", reader.current.kind, 0
            if kind in _JOINTS:
                separator, kind, ahead = kind, reader.peek(1).kind, 1
                if separator == "-" and kind != k.ONLY:
                    return
            read_part = _PARTS.get(kind)
            if read_part is None or not read_part(self, separator, ahead):
                return

    def _try(self, read: Callable[[], bool]) -> bool:
        """Try a reading. If it does not work out, leave the tokens and the unit as they were."""
        checkpoint, before = self.reader.checkpoint(), self.draft
        self.draft = copy(before)
        if read():
            return True
        self.reader.restore(checkpoint)
        self.draft = before
        return False

    def _brackets(self, separator: str, ahead: int) -> bool:
        """brackets := "(" (date | issues | part+) ")" """
        reader, draft = self.reader, self.draft
        stop = dates.past_enclosed_date(reader, ahead)
        if not stop:
            return not separator and not self.nested and self._try(self._read_parts_in_brackets)
        if separator == "," and (draft.year or not (draft.caption or draft.months)):
            return False
        if draft.year:
            return self._try(lambda: self._read_second_date(ahead, stop))
        if ahead:
            reader.read()
        numbered = self.start is None or self.start.year is not None
        draft.set_date(dates.read_enclosed_date(reader, stop - ahead, numbered))
        draft.enclosed = True
        return True

    def _read_second_date(self, ahead: int, stop: int) -> bool:
        """Read the months of `1914 (gen.-giu.)`, or the year of publication of `1978(1979)`."""
        reader, draft = self.reader, self.draft
        assert draft.year
        reader.read(ahead)
        first = reader.position
        date = dates.read_enclosed_date(reader, stop - ahead, numbered=True)
        if date.year is None or date.year == draft.year:
            draft.months, draft.restricted = date.months, date.year is None
        else:
            latest = draft.year.last + bare_numbers.LATE_PUBLICATION
            if draft.enclosed or date.until or not draft.year.first <= date.year.first <= latest:
                return False
            reader.report(Severity.WARNING, "ignored-text/second-year", reader.extent_since(first))
        draft.enclosed = True
        return True

    def _read_parts_in_brackets(self) -> bool:
        """Read `(n. 1-6)`, `(1, 3)`, `(voll. 1-11)` or `(solo gennaio)`."""
        reader, draft = self.reader, self.draft
        reader.read()
        first = reader.position
        if reader.current.kind == k.NUMERAL and not draft.issues:
            # Without a year before or after it, `12(61)` is likelier a mistyped date.
            after_brackets = reader.peek_past((",",), reader.peek_past(_AMONG_ISSUES) + 1)
            if not (draft.year or reader.is_year(after_brackets)):
                return False
            self._read_yearly_issues(dated=False)
            draft.uncaptioned = True
        elif reader.accept("=") and reader.current.kind == k.NUMERAL:
            return False
        self.nested = True
        self._read_parts()
        self.nested = False
        if self.draft.issues and not self.start:
            # `(dal n. 3 in poi)`, `(n° 4 seulement)`
            reader.accept(k.ONWARD if self.draft.from_issue else k.ONLY)
        return reader.position > first and reader.accept(")")

    def _issues(self, separator: str, ahead: int) -> bool:
        """issues := caption span (("-" | ",") span)*"""
        reader, draft = self.reader, self.draft
        if reader.peek(ahead + 1).kind != k.NUMERAL:
            return False
        if draft.issues:
            return self._part_of_issue(separator, ahead)
        if separator == "." and (self.start or draft.enclosed):
            return False
        if draft.year and separator != ":":
            return self._try(lambda: self._read_issues_of_this_year(ahead + 1))
        reader.read(ahead + 1)
        # In `a.1998:v.2:n.1-2(1998:ago-set)` the date in brackets is still to come.
        has_date = draft.enclosed or (draft.year is not None and draft.volume is None)
        self._read_yearly_issues(dated=has_date)
        return True

    def _part_of_issue(self, separator: str, ahead: int) -> bool:
        """Pass over a third level, as in `v.1:no.3:pt.2`."""
        if separator in (",", ".") or self.draft.year:
            return False
        self.reader.report(Severity.WARNING, "ignored-text", self.reader.extent_at(ahead, 2))
        self.reader.read(ahead + 2)
        return True

    def _read_issues_of_this_year(self, ahead: int) -> bool:
        """Read issues after a year, unless they have another: `(1992), no.17(1994)`."""
        reader, draft = self.reader, self.draft
        assert draft.year
        reader.read(ahead)
        if self.start and reader.check(1, "-", k.NUMERAL, "(") and reader.is_year(4):
            return False
        is_year_word = draft.caption is None or draft.caption.counts == k.ANNO
        self._read_yearly_issues(dated=draft.enclosed or is_year_word)
        if is_year_of_issue(reader, 0):
            return False
        years = dates.years_in_brackets(reader, 0)
        return not years or (not draft.enclosed and 0 <= years[0] - draft.year.first <= 1)

    def _restriction(self, separator: str, ahead: int) -> bool:
        """restriction := limit (months | issues)"""
        draft = self.draft
        if (
            draft.issues
            or draft.months
            or separator in (".", "/")
            or not (draft.year or draft.volume)
        ):
            return False
        return self._try(lambda: self._read_restriction(ahead))

    def _read_restriction(self, ahead: int) -> bool:
        reader = self.reader
        is_start_of_run = reader.peek(-2).kind == k.FROM
        reader.read(ahead)
        limit = read_limit(reader)
        if not self._may_limit_this_unit(limit):
            return False
        if not dates.past_months(reader, 0):
            if is_start_of_run and limit.until:  # `dal 1950 al n. 120` may end in any year
                reader.report_doubt("assumed-issue", reader.extent_at(0, 2))
            return self._read_limited_issues(limit)
        limit_months(reader, self.draft, limit)
        # In `dal 1950 a ottobre, 1980` the month is that of the other end.
        return self.nested or not limit.until or not starts_unit(reader, reader.peek_past((",",)))

    def _may_limit_this_unit(self, limit: Limit) -> bool:
        if self.start:
            # `1950-1960 (solo n. 1)` could speak of every year, unless the start has its own limit.
            is_start_limited = bool(self.start.issues or self.start.restricted)
            return self.nested and (limit.until or is_start_limited)
        return self.nested or not limit.until or limit.only or self.draft.year is not None

    def _read_limited_issues(self, limit: Limit) -> bool:
        reader = self.reader
        is_bare = limit.only and reader.current.kind == k.NUMERAL and not reader.is_year(0)
        if self.draft.year is None or not (is_bare or reader.check(0, k.ISSUE_CAPTION, k.NUMERAL)):
            return False
        if not self._read_issues_of_this_year(0 if is_bare else 1):
            return False
        limit_issues(self.draft, limit)
        return True

    def _volume(self, separator: str, ahead: int) -> bool:
        """Read the volume of `2004. v.129`, or the year of `n. 3 dell'anno 1962`."""
        reader, draft = self.reader, self.draft
        caption, number = reader.peek(ahead).value, reader.peek(ahead + 1)
        if number.kind != k.NUMERAL:
            return False
        if caption.counts == k.ANNO and number.value >= LOOKS_LIKE_A_YEAR:
            return caption != draft.caption and self._read_year(separator, ahead + 1)
        if draft.volume:
            return self._second_volume(separator, ahead, caption)
        if not bare_numbers.is_its_volume(reader, draft, self.start, separator, ahead):
            return False
        if caption.counts == k.TOME and draft.year and self.history.has_only_years:
            reader.report_doubt(
                "caveat-in-note", reader.extent_at(ahead, 2)
            )  # `1950-1980; 1981 tomo I`
        reader.read(ahead + 1)
        draft.volume, draft.continuous = read_span(reader), False
        if self._is_last_volume(draft.volume.last):
            reader.read()
            draft.last_volume = read_span(reader)
        return True

    def _is_last_volume(self, first: int) -> bool:
        """Whether the `-11` of `1950-1960 voll. 1-11` comes here."""
        reader = self.reader
        if not reader.check(0, "-", k.NUMERAL) or reader.peek(2).kind == "(":
            return False
        return bool(first < reader.peek(1).value < LOOKS_LIKE_A_YEAR)

    def _second_volume(self, separator: str, ahead: int, caption: k.Caption) -> bool:
        """Pass over the tome of `a. 5, t. 2`: only the first numbering counts."""
        reader, draft = self.reader, self.draft
        if draft.caption is None or draft.caption.counts == caption.counts:
            return False
        if draft.issues or (draft.year and not self.nested) or separator == ".":
            return False
        first = reader.position + ahead
        reader.read(ahead + 1)
        read_span(reader)
        reader.report(Severity.WARNING, "ignored-text/second-numbering", reader.extent_since(first))
        return True

    def _number(self, separator: str, ahead: int) -> bool:
        """Read a bare number after the start of a unit: its year, its day, or an issue."""
        reader, draft = self.reader, self.draft
        if reader.peek(ahead).value >= LOOKS_LIKE_A_YEAR:
            is_its_year = bare_numbers.is_its_year(reader, draft, self.start, separator, ahead)
            return is_its_year and self._read_year(separator, ahead)
        if self._months(separator, ahead):
            return True
        if draft.issues or not self._is_its_issue(separator, ahead):
            return False
        reader.read(ahead)
        self._read_yearly_issues(dated=draft.year is not None)
        return True

    def _is_its_issue(self, separator: str, ahead: int) -> bool:
        """`124:3(1994)`, `10,4(1959)` and `1989, 1` have issues without a caption."""
        reader, draft = self.reader, self.draft
        if separator == ":":
            return True
        if draft.year:
            return bare_numbers.is_issue_of_year(
                reader, draft, self.start, self.history, separator, ahead
            )
        return bare_numbers.is_issue_of_volume(reader, draft, self.start, separator, ahead)

    def _read_year(self, separator: str, ahead: int) -> bool:
        """year := date ["-" date], the second for a range of volumes or issues: `v.1-5, 1950-1954`"""
        reader, draft, start = self.reader, self.draft, self.start
        if draft.year:
            return False
        reader.read(ahead)
        draft.set_date(dates.read_bare_date(reader))
        draft.of_year = draft.continuous and separator in (k.OF, "/")
        is_range = (start and not start.year) or (draft.issues and not draft.issues[0].is_single)
        if is_range and reader.current.kind == "-" and reader.is_year(1):
            reader.read()
            draft.until = dates.read_bare_date(reader).year
        return True

    def _months(self, separator: str, ahead: int) -> bool:
        """Read the date of `n. 7, 12 ago. 1944`, or the months of `2002 nov.-dic.`."""
        reader, draft = self.reader, self.draft
        if draft.year is None and (year := dates.year_after_months(reader, ahead)):
            reader.read(ahead)
            draft.set_date(dates.read_bare_date(reader, year - ahead))
            return True
        stop = dates.past_months(reader, ahead)
        if not stop or draft.months or separator == ".":
            return False
        if draft.year is None and reader.peek(stop).kind != "(":
            return False
        reader.read(ahead)
        draft.months = dates.read_months(reader, stop - ahead)
        # In `12, giu. (1978)` the month stands where an issue would.
        draft.restricted = draft.year is None
        return True

    def _parallel(self, separator: str, ahead: int) -> bool:
        """parallel := "=" unit

        Only its date is of use, since only the first numbering counts (Guida SBN S8.1).
        """
        reader, draft = self.reader, self.draft
        unit = reader.peek_past((k.SERIES, ","), 1)
        if separator or self.nested or not starts_unit(reader, unit):
            return False
        first = reader.position
        reader.read(unit)
        other = UnitReader(reader, self.history, self.start)
        other.nested = True
        parallel = other.read(counts_issues=False)
        if draft.year is None:
            draft.year, draft.months = parallel.year, parallel.months
            draft.enclosed = parallel.enclosed
        if parallel.year in (None, draft.year):
            reader.report(
                Severity.INFO, "ignored-text/second-numbering", reader.extent_since(first)
            )
        else:
            reader.report_doubt("ignored-text/second-numbering", reader.extent_since(first))
        return True


_PARTS: Final[dict[str, Callable[[UnitReader, str, int], bool]]] = {
    "(": UnitReader._brackets,
    k.ISSUE_CAPTION: UnitReader._issues,
    k.VOLUME_CAPTION: UnitReader._volume,
    k.NUMERAL: UnitReader._number,
    k.MONTH: UnitReader._months,
    "=": UnitReader._parallel,
    **dict.fromkeys(STARTS_RESTRICTION, UnitReader._restriction),
}
