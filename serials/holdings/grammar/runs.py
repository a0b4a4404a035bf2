"""Read one run. A unit that lists several issues yields a run for each."""

from typing import Final

from serials.holdings.grammar.cursor import Cursor, UnreadableError
from serials.holdings.grammar.dates import check_year, complete_year, is_short_year
from serials.holdings.grammar.units import Draft, read_unit, starts_unit
from serials.holdings.model import NUMBER, VOLUME, YEAR, Run, Span, Unit, run_between
from serials.holdings.vocabulary import kinds as k

_AFTER_SERIES: Final = frozenset((",", ":", "."))
_DASH_TAIL: Final = frozenset(("-", "."))
_ARTICLES: Final = frozenset((k.FILLER,))
_RUN_IS_OVER: Final = frozenset((k.END, ";", ","))
_LONG_JUMP: Final = 25

Piece = tuple[Unit, Unit]


def starts_run(cursor: Cursor, index: int) -> bool:
    if cursor.kinds[index] == k.SERIES:
        index = cursor.skip(index + 1, _AFTER_SERIES)
    if cursor.kinds[index] == k.FROM:
        index += 1
    return starts_unit(cursor, index)


def continues_issues(previous: Run | None, number: int) -> bool:
    """Whether a bare number goes on counting issues, as the 30 of `n.25-28;30` does."""
    return (
        previous is not None and previous.end.number is not None and number > previous.end.number[1]
    )


class RunReader:
    """Reads the runs of one list, and remembers what each hands down to the next."""

    __slots__ = ("cursor", "cut_years", "previous", "series")

    def __init__(self, cursor: Cursor) -> None:
        self.cursor = cursor
        self.series = ""
        self.previous: Run | None = None
        self.cut_years: tuple[Span, ...] = ()
        """The years that the run just read holds only some months of."""

    def read(self) -> list[Run]:
        cursor = self.cursor
        kinds, first = cursor.kinds, cursor.at
        if kinds[first] == k.SERIES:
            self.series, self.previous = cursor.values[first], None
            cursor.at = cursor.skip(first + 1, _AFTER_SERIES)
        since = kinds[cursor.at] == k.FROM
        cursor.at += since
        start = self._read_start() if self.previous else read_unit(cursor, None, False)
        end, is_open = self._read_end(start)
        is_open = is_open or (since and end is None and not _is_range(start)) or (end or start).open
        runs = self._assemble(start, end, is_open, first)
        self.cut_years = (
            _cut_years(start, end, is_open) if start.months or (end and end.months) else ()
        )
        self.previous = runs[-1]
        return runs

    def _read_start(self) -> Draft:
        """Read a first unit, where a bare number may go on from the run before."""
        cursor, index = self.cursor, self.cursor.at
        if cursor.kinds[index] != k.NUMERAL or self.previous is None:
            return read_unit(cursor, None, False)
        last = self.previous.end
        if last.year and not any(last[1:]) and is_short_year(cursor, index, last.year[1]):
            start = Draft()
            year = complete_year(cursor, index, last.year[1])
            start.year = year, year
            cursor.report("warning", "assumed-year", index, replacement=str(year), year=year)
            cursor.at += 1
            return start
        return read_unit(cursor, None, continues_issues(self.previous, cursor.values[index]))

    def _read_end(self, start: Draft) -> tuple[Draft | None, bool]:
        """Read what follows the first unit: the last, if any, and whether the run is open."""
        cursor = self.cursor
        kinds, dash = cursor.kinds, cursor.at
        if kinds[dash] in _RUN_IS_OVER:
            return None, False
        if kinds[dash] == "-":
            index = cursor.skip(dash + 1, _DASH_TAIL)
        elif kinds[dash] == k.TO:
            index = cursor.skip(dash + 1, _ARTICLES)
        else:
            return None, self._read_opening()
        if kinds[index] == k.SERIES and starts_run(cursor, index):
            raise cursor.refuse("syntax/series-in-run", index)
        if kinds[index] != k.NUMERAL and not starts_unit(cursor, index):
            return None, self._read_opening()
        reported, cursor.at = len(cursor.diagnostics), index
        end = None if start.volume or start.issues else self._short_year(start)
        end = end or read_unit(cursor, start, start.continuous)
        if kinds[cursor.at] in (k.WORD, "-", k.ON, k.ALSO) and self._stands_apart(dash, index):
            del cursor.diagnostics[reported:]
            cursor.report("warning", "ambiguous-dash", dash)
            cursor.at = index
            return None, True
        if kinds[cursor.at] in _RUN_IS_OVER:
            return end, False
        is_open = self._read_opening()
        if (
            is_open
            and kinds[cursor.at - 1] == "-"
            and starts_unit(cursor, cursor.at)
            and not cursor.spaced(cursor.at)
        ):
            raise cursor.refuse("syntax/third-end", cursor.at - 1)
        return end, is_open

    def _stands_apart(self, dash: int, index: int) -> bool:
        """Whether a dash opens a run although a unit follows: `1980- 1985 danneggiato`."""
        cursor = self.cursor
        if cursor.kinds[dash] != "-" or cursor.spaced(dash) or not cursor.spaced(index):
            return False
        return cursor.kinds[cursor.at] != "-" or starts_unit(cursor, cursor.at + 1)

    def _read_opening(self) -> bool:
        """Read what leaves a run open: `-`, `-....`, `- in corso`, `ad oggi`."""
        cursor = self.cursor
        kinds, index = cursor.kinds, cursor.at
        dashed = kinds[index] == "-"
        if dashed:
            index = cursor.skip(index, _DASH_TAIL)
        elif kinds[index] == k.TO:
            index += 1
        elif kinds[index : index + 2] == ("+", k.END):
            dashed, index = True, index + 1
        elif kinds[index : index + 3] == (".", ".", "."):
            dashed, index = True, cursor.skip(index, _DASH_TAIL)
        reaches_today = kinds[index] == k.ONWARD or (
            index > cursor.at and kinds[index] == k.WALL and cursor.values[index] == 1
        )
        if reaches_today and kinds[index + 1] not in (k.WORD, k.OF, k.ON, k.FILLER, ":"):
            cursor.at = index + 1
            return True
        if dashed:
            cursor.at = index
        return dashed

    def _short_year(self, start: Draft) -> Draft | None:
        """Read the end of `1950-60` or `1950/51-59/60`."""
        cursor = self.cursor
        index = cursor.at
        if not start.year or cursor.kinds[index] != k.NUMERAL:
            return None
        last = index + 2 if cursor.kinds[index + 1 : index + 3] == ("/", k.NUMERAL) else index
        spellings = cursor.spellings[index], cursor.spellings[last]
        if cursor.kinds[last + 1] in ("(", k.MONTH) or not all(
            len(s) == 2 and s.isdigit() for s in spellings
        ):
            return None
        if (
            cursor.kinds[last + 1] == "."
            and cursor.is_year(last + 2)
            and not cursor.spaced(last + 2)
        ):
            return None
        year = complete_year(cursor, index, start.year[0])
        end = Draft()
        end.year = (year, complete_year(cursor, last, year))
        check_year(cursor, index, year)
        if end.year[1] < year:
            cursor.report("error", "reversed-range", index, last + 1)
        elif year // 100 > start.year[0] // 100 and year - start.year[0] > _LONG_JUMP:
            cursor.report("warning", "assumed-year", index, year=year)
        cursor.at = last + 1
        return end

    def _assemble(self, start: Draft, end: Draft | None, is_open: bool, first: int) -> list[Run]:
        series = self.series
        if end is not None and start.year is None and end.year is not None:
            end = _share_date(start, end)
        pieces = _pieces(start, end is None and not is_open)
        if end is not None:
            later = _pieces(end, True)
            later[0] = self._span(pieces.pop()[0], later[0][1], end, first)
            pieces += later
        if not any(pieces[0][0]) or not any(pieces[-1][1]):
            raise self.cursor.refuse("syntax/no-year", first, self.cursor.at)
        pieces = [tuple(Unit(*(s and Span(*s) for s in u)) for u in piece) for piece in pieces]
        last = run_between(*pieces.pop(), is_open, series)
        return (
            [*(run_between(*piece, False, series) for piece in pieces), last] if pieces else [last]
        )

    def _span(self, opening: Unit, closing: Unit, end: Draft, first: int) -> Piece:
        """Check that two units can be the ends of a run, and return them in common terms."""
        cursor = self.cursor
        if closing.number and opening.issue and closing.year in (opening.year, None):
            closing = opening._replace(issue=closing.number)  # `v.3:no.1(1950)-no.4(1950)`
        elif (
            opening.number and closing.number and end.caption and _restarts_yearly(opening, closing)
        ):
            cursor.report("warning", "assumed-yearly-issues", first, cursor.at)
            opening = Unit(opening.year, issue=opening.number)
            closing = Unit(closing.year, issue=closing.number)
        comparable, backwards = False, 0
        for axis in (YEAR, VOLUME, NUMBER):
            low, high = opening[axis], closing[axis]
            if low and high:
                comparable = True
                backwards += high[0] < low[0] or high[1] < low[1]
        if not comparable:
            raise self._refuse_mixed(first)
        same_unit = opening.whole == closing.whole if opening.issue else False
        if (
            opening.issue
            and closing.issue
            and (same_unit or (opening.volume and opening.volume == closing.volume))
        ):
            backwards += closing.issue[1] < opening.issue[0]
        if backwards and not any(d.code == "implausible-year" for d in cursor.diagnostics[-2:]):
            cursor.report(
                "error", "reversed-range", first, cursor.at, self._swapped(first, opening, closing)
            )
        return opening, closing

    def _refuse_mixed(self, first: int) -> UnreadableError:
        """Blame the number in `1950-196` or `19500-1960`, and otherwise the whole run."""
        cursor = self.cursor
        if cursor.kinds[first : cursor.at] == (k.NUMERAL, "-", k.NUMERAL):
            for index in (first, first + 2):
                if len(cursor.spellings[index]) > 2 and not cursor.is_year(index):
                    check_year(cursor, index, cursor.values[index])
                    return UnreadableError()
        return cursor.refuse("mixed-range", first, cursor.at)

    def _swapped(self, first: int, opening: Unit, closing: Unit) -> str | None:
        """Return the run with its ends exchanged, if that puts every axis right."""
        cursor = self.cursor
        dashes = [at for at in range(first, cursor.at) if cursor.kinds[at] == "-"]
        pairs = [
            (low, high) for low, high in zip(opening[:3], closing[:3], strict=True) if low and high
        ]
        if len(dashes) != 1 or dashes[0] == cursor.at - 1 or any(low < high for low, high in pairs):
            return None
        left, right = cursor.source(first, dashes[0]), cursor.source(dashes[0] + 1, cursor.at)
        alike = cursor.kinds[first : dashes[0]] == cursor.kinds[dashes[0] + 1 : cursor.at]
        if left.isdigit() and len(right) == 4 != len(left):  # a mistyped year, as in `19500-1960`
            return None
        return f"{right}-{left}" if alike and (opening.volume or len(left) == len(right)) else None


def _is_range(draft: Draft) -> bool:
    """Whether a unit already has two ends, as in `dal n. 1 al 5`."""
    return draft.issues is not None and draft.issues[-1][0] != draft.issues[-1][1]


def _restarts_yearly(opening: Unit, closing: Unit) -> bool:
    """Whether issue numbers fall while the years rise: `no. 3 (1946)-no. 2 (1960)`."""
    if not (opening.year and closing.year and opening.number and closing.number):
        return False
    return closing.number < opening.number and closing.year > opening.year


def _share_date(start: Draft, end: Draft) -> Draft | None:
    """Hand the start its part of a date given once, at the end: `v.1-5(2010-2014)`."""
    if end.open and not (end.volume or end.issues):
        start.year = end.year  # `v.1- (1990- )`
        return None
    if end.until:
        start.year, end.year, end.until = end.year, end.until, None
    elif start.caption and start.volume and end.volume and not (end.caption or end.issues):
        start.year = end.year
    return end


def _pieces(draft: Draft, alone: bool) -> list[Piece]:
    """Return the first and last unit of each stretch that a draft names."""
    year, until = draft.year, draft.until
    if draft.issues is None:
        if year and until and not draft.volume:
            return [(Unit(year), Unit(until))]
        unit = Unit((year[0], until[1]) if year and until else year, draft.volume)
        return [(unit, unit)]
    last_year = until or year
    if len(draft.issues) > 1 or draft.issues[0][0] == draft.issues[0][1] or not draft.continuous:
        year = last_year = (year[0], until[1]) if year and until else year
    if draft.continuous:
        pieces = [
            (Unit(year, None, first), Unit(last_year, None, last)) for first, last in draft.issues
        ]
        if not alone:  # in `n.1-5, 7(1990)-9(1992)` the year is that of n.7 only
            pieces[:-1] = [(Unit(number=a.number), Unit(number=b.number)) for a, b in pieces[:-1]]
        return pieces
    volume = draft.volume
    return [
        (Unit(year, volume, None, first), Unit(year, volume, None, last))
        for first, last in draft.issues
    ]


def _cut_years(start: Draft, end: Draft | None, is_open: bool) -> tuple[Span, ...]:
    """Return the years that a run given only in dates enters late or leaves early."""
    years = []
    for draft, late_start in ((start, True), (end or start, False)):
        year = draft.year if late_start else draft.until or draft.year
        if draft.volume or draft.issues or not draft.months or not year or year[0] != year[1]:
            continue
        if draft.months[0] > 1 if late_start else draft.months[1] < 12 and not is_open:
            years.append(Span(*year))
    return tuple(years)
