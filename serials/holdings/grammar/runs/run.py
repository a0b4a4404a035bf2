"""Read one run: its series, its two ends, and whether it goes on."""

from dataclasses import dataclass
from typing import Final

from serials.holdings.codes import Severity
from serials.holdings.grammar.reader import Extent, Reader
from serials.holdings.grammar.runs.dates import check_year, complete_year, year_after_months
from serials.holdings.grammar.runs.fast_path import read_common_run
from serials.holdings.grammar.runs.issues import LOOKS_LIKE_A_YEAR
from serials.holdings.grammar.runs.partial_years import partial_years
from serials.holdings.grammar.runs.to_model import runs_between
from serials.holdings.grammar.runs.typed_unit import LONGEST_JUMP, RunHistory, TypedUnit
from serials.holdings.grammar.runs.units import UnitReader, starts_unit
from serials.holdings.lexer import Token
from serials.holdings.model import ALL_YEARS, Run, Span, single
from serials.holdings.vocabulary import kinds as k

_AFTER_SERIES: Final = frozenset((",", ":", "."))
_AFTER_PREPOSITION: Final = frozenset((k.ARTICLE, k.OF, k.FILLER, ":"))
_DASH_TAIL: Final = frozenset(("-", "."))
_PREPOSITIONS: Final = frozenset((k.FROM, k.TO, k.UNTIL))
_LEADS_TO_END: Final = frozenset(("-", k.TO, k.UNTIL))
_RUN_IS_OVER: Final = frozenset((k.END, ";", ",", ")"))
_PLAIN_WORDS: Final = frozenset((k.ONLY, k.ARTICLE, k.HELD, k.FILLER, k.OF, *k.CAPTIONS))
_LONGEST_REMARK: Final = 8
_LIKELIER_AFTER_OPEN_RUN: Final = frozenset(
    (k.GAPS, k.MISSING, k.EXCEPT, k.WITH, k.WALL, k.ONWARD, k.SUBSCRIPTION, k.QUOTED, "(")
)


@dataclass(slots=True)
class TypedRun:
    """A run as it was typed. One whose unit lists several issues has a `Run` for each."""

    runs: list[Run]
    extent: Extent
    preposition: str = ""
    """FROM for `dal 1950` and UNTIL for `fino al 1950`, when the other end is not given."""
    partial_years: tuple[Span, ...] = ()
    """The years of which it takes in only some months."""
    aside: Extent | None = None
    """The words inside the brackets of `1950 (lac.)-1960`."""

    @property
    def is_plain(self) -> bool:
        """Whether its runs are all that it says."""
        return not (self.preposition or self.partial_years or self.aside)


def starts_run(reader: Reader, ahead: int = 0) -> bool:
    kind = reader.peek(ahead).kind
    if kind == k.NUMERAL:
        return True
    if kind == k.SERIES:
        ahead = reader.peek_past(_AFTER_SERIES, ahead + 1)
        kind = reader.peek(ahead).kind
    if kind in _PREPOSITIONS:
        ahead = _past_articles(reader, ahead + 1)
    return starts_unit(reader, ahead)


def _past_articles(reader: Reader, ahead: int) -> int:
    """Pass over what lies between a preposition and its unit: `dal mese di marzo`."""
    return min(reader.peek_past(_AFTER_PREPOSITION, ahead), ahead + 3)


def read_run(reader: Reader, history: RunHistory) -> TypedRun:
    """run := [series] ["dal" | "fino al"] unit [aside] [("-" | "al") [series] unit] [opening]"""
    first = reader.position
    if common := read_common_run(reader, history):
        history.remember(common)
        return TypedRun([common], Extent(first, reader.position))
    return _read_any_run(reader, history)


def _read_any_run(reader: Reader, history: RunHistory) -> TypedRun:
    first = reader.position
    series = preposition = ""
    if reader.current.kind != k.NUMERAL:
        series = read_series(reader, history)
        preposition = _read_preposition(reader)
    start = _read_start(reader, history)
    aside = _read_aside(reader) if reader.current.kind == "(" else None
    end = None
    if reader.check(0, ".", "-") and not reader.is_spaced(1):
        reader.read()  # `21.1971.-30.1980.`
    if reader.current.kind in _LEADS_TO_END:
        end = _read_end(reader, history, start, series)
    is_open = (end or start).open
    if reader.current.kind not in _RUN_IS_OVER:
        is_open = _read_opening(reader, start, end, first) or is_open
    if preposition and (end or _has_two_ends(start)):
        preposition = ""
    is_open = is_open or preposition == k.FROM
    extent = Extent(first, reader.position)
    runs = runs_between(reader, extent, start, end, is_open, series)
    history.remember(runs[-1])
    return TypedRun(
        runs, extent, preposition, partial_years(start, end, is_open, preposition), aside
    )


def read_series(reader: Reader, history: RunHistory) -> str:
    """Return the label of the series that starts here, or "" if none does."""
    if reader.current.kind != k.SERIES:
        return ""
    history.previous = None
    label: str = reader.read(reader.peek_past(_AFTER_SERIES, 1)).value
    return label


def _read_preposition(reader: Reader) -> str:
    if reader.current.kind not in _PREPOSITIONS:
        return ""
    kind = reader.read(_past_articles(reader, 1)).kind
    return k.FROM if kind == k.FROM else k.UNTIL


def _read_start(reader: Reader, history: RunHistory) -> TypedUnit:
    """Read a first unit, where a bare number may go on from what came before."""
    if reader.current.kind != k.NUMERAL:
        return UnitReader(reader, history).read(counts_issues=False)
    if history.previous_year and (year := history.short_year(reader, 0)):
        reader.report(Severity.WARNING, "assumed-year", reader.extent_at(), str(year), year=year)
        return _read_short_year(reader, year)
    counts_issues = history.has_numbers and history.counts_issues(reader)
    return UnitReader(reader, history).read(counts_issues)


def _read_short_year(reader: Reader, year: int) -> TypedUnit:
    """short year := two digits ["/" two digits]"""
    first = reader.position
    check_year(reader, reader.extent_at(), year)
    reader.read()
    unit = TypedUnit()
    unit.year = single(year)
    if reader.current.kind == "/" and reader.peek(1).has_two_digits:
        reader.read()
        unit.year = Span(year, complete_year(reader.read(), year, reader.last_year))
        check_year(reader, reader.extent_at(-1), unit.year.last, slack=1)
        if unit.year.last < year:
            reader.report(Severity.ERROR, "reversed-range", reader.extent_since(first))
    return unit


def _read_aside(reader: Reader) -> Extent | None:
    """aside := "(" words ")", where the run goes on after it"""
    after = reader.peek_past_brackets()
    if after <= len("()") or reader.peek(after).kind not in _LEADS_TO_END:
        return None
    is_open_dash = reader.peek(after).kind == "-" and reader.peek(after + 1).kind in _RUN_IS_OVER
    if not (is_open_dash or starts_run(reader, after + 1)):
        return None
    aside = reader.extent_at(1, after - 2)
    reader.read(after)
    return aside


def _past_link(reader: Reader) -> int:
    """link := ["-"] ["al"]. Return how far ahead it ends."""
    ahead = reader.peek_past(_DASH_TAIL) if reader.current.kind == "-" else 0
    if reader.peek(ahead).kind in (k.TO, k.UNTIL):
        return _past_articles(reader, ahead + 1)
    return ahead


def _read_end(
    reader: Reader, history: RunHistory, start: TypedUnit, series: str
) -> TypedUnit | None:
    """Read the last unit. If what follows turns out to be another run, leave it unread."""
    ahead = _past_link(reader)
    if reader.peek(ahead).kind == k.SERIES:
        return _read_end_in_series(reader, history, start, series, ahead)
    if not starts_unit(reader, ahead):
        return None
    checkpoint = reader.checkpoint()
    reader.read(ahead)
    end = _read_last_unit(reader, history, start)
    if _may_end_in_its_year(reader, start, end):
        reader.report_doubt("ambiguous-list/volume", reader.extent_since(checkpoint.position - 2))
    if reader.current.kind in _RUN_IS_OVER or not _may_be_another_run(reader, checkpoint.position):
        return end
    passage = Extent(checkpoint.position, reader.position)
    dash = Extent(passage.first, passage.first + 1)
    if reader.current.kind == "-" and starts_unit(reader, 1) and not reader.is_spaced(0):
        reader.restore(checkpoint)  # `1950 - 1955-1960`
        return None
    if not (start.volume and end.volume):
        reader.report_doubt("ambiguous-dash/closed", dash, passage)  # `1980- 1985 danneggiato`
    return end


def _may_end_in_its_year(reader: Reader, start: TypedUnit, end: TypedUnit) -> bool:
    """Whether the end of `vol. 12-1965` or `n. 4-1965` may be the year of that one unit."""
    if start.year or end.year or end.caption or not reader.is_year(-1):
        return False
    number = start.issues[-1].last if start.continuous and start.issues else start.volume
    return number is not None and number.last < LOOKS_LIKE_A_YEAR


def _may_be_another_run(reader: Reader, dash: int) -> bool:
    """Whether the spacing and what comes next suggest that a dash did not join two ends."""
    if reader.current.kind in (".", "(") or reader.token_at(dash).kind != "-":
        return False
    if not reader.has_space_before(dash + 1):
        return False
    if reader.current.kind == "-":
        return starts_unit(reader, 1)
    return not reader.has_space_before(dash) and reader.current.kind not in (k.GAPS, k.MISSING)


def _read_last_unit(reader: Reader, history: RunHistory, start: TypedUnit) -> TypedUnit:
    if start.volume or start.issues or not (start.year and _is_short_end(reader)):
        return UnitReader(reader, history, start).read(start.continuous)
    year = complete_year(reader.current, start.year.first, reader.last_year)
    if year // 100 > start.year.first // 100 and year - start.year.first > LONGEST_JUMP:
        reader.report_doubt("assumed-year", reader.extent_at(), year=year)
    return _read_short_year(reader, year)


def _is_short_end(reader: Reader) -> bool:
    """Whether the end of `1950-60` or `1950/51-59/60` comes here."""
    if not reader.current.has_two_digits:
        return _is_odd_short_end(reader)
    if year_after_months(reader, 0):
        return False
    after = 3 if reader.peek(1).kind == "/" and reader.peek(2).has_two_digits else 1
    following = reader.peek(after).kind
    if following in ("(", ".", "/") and reader.is_year(after + 1):
        return following == "." and reader.is_spaced(after + 1)
    return following != k.MONTH and not reader.check(after, "(", k.MONTH)


def _is_odd_short_end(reader: Reader) -> bool:
    """Whether the end of `1951-4` or `1924-931` comes here. That of `1950-196` is a slip."""
    token, start = reader.current, reader.peek(-2)
    if token.kind != k.NUMERAL or len(token.spelling) > 3 or not reader.is_year(-2):
        return False
    year = complete_year(token, start.value, reader.last_year)
    is_soon = start.value < year <= start.value + LONGEST_JUMP
    if len(token.spelling) == 1 and year // 10 != start.value // 10:
        return False
    return bool(is_soon) and reader.peek(1).kind in _RUN_IS_OVER


def _read_end_in_series(
    reader: Reader, history: RunHistory, start: TypedUnit, series: str, ahead: int
) -> TypedUnit | None:
    """Read the end of `ser. 3, 1(1930)-ser. 5, 10(1965)`, where only the years can be compared."""
    unit = reader.peek_past(_AFTER_SERIES, ahead + 1)
    if not starts_unit(reader, unit):
        return None
    label, extent = reader.peek(ahead).value, reader.extent_at(ahead)
    reader.read(unit)
    end = UnitReader(reader, history, start).read(start.continuous)
    if label != series:
        if not (start.year and end.year):
            raise reader.refuse("syntax/series-in-run", extent)
        end.volume = None
        if end.continuous:
            end.issues, end.continuous = None, False
    return end


def _read_opening(reader: Reader, start: TypedUnit, end: TypedUnit | None, first: int) -> bool:
    """opening := "-" | "-...." | "+" | ["-" | "ad"] "oggi" """
    kind = reader.current.kind
    ahead = _past_link(reader)
    following = reader.peek(ahead)
    reaches_today = following.kind == k.ONWARD or (
        ahead > 0 and following.kind == k.WALL and following.value == 1
    )
    if reaches_today and end is None:
        reader.read(ahead + 1)
    elif reader.check(0, "+", k.END) or reader.check(0, ".", ".", "."):
        reader.read(reader.peek_past(_DASH_TAIL, 1))
    elif kind == "-" and _dash_opens(reader, start, end, first):
        reader.read(reader.peek_past(_DASH_TAIL))
    else:
        return False
    return True


def _dash_opens(reader: Reader, start: TypedUnit, end: TypedUnit | None, first: int) -> bool:
    """Tell the dash of `1950- lac 1961` from that of `1950-1960 - rilegato`, which only parts."""
    following = reader.peek(1)
    if following.kind in _RUN_IS_OVER or following.kind in _DASH_TAIL:
        return True
    if not reader.is_spaced(0):
        if end is None or reader.is_spaced(1):
            return True
        if starts_unit(reader, 1):
            raise reader.refuse("syntax/third-end", reader.extent_at())
        if following.kind != k.ONWARD:
            reader.report_doubt(
                "ambiguous-dash", reader.extent_at(), Extent(first, reader.position + 2)
            )
        return True
    if end is None:
        return _spaced_dash_opens(reader, start, first)
    if starts_run(reader, 1) and _has_spaced_dash(reader, reader.extent_since(first)):
        # In `3(1962) - 5(1964) - 9(1968)` every dash may only part the volumes.
        reader.report_doubt("ambiguous-list/years", reader.extent_since(first), reach=ALL_YEARS)
    return False


def _has_spaced_dash(reader: Reader, extent: Extent) -> bool:
    dashes = (place for place in range(*extent) if reader.token_at(place).kind == "-")
    return any(reader.has_space_before(place) for place in dashes)


def _spaced_dash_opens(reader: Reader, start: TypedUnit, first: int) -> bool:
    """Judge a dash between one unit and words: `1990 - lac 1995`, `1975 - solo 3 fascicoli`."""
    if _has_two_ends(start) or starts_run(reader, 1):
        return False
    if reader.token_at(first).kind == k.FROM or _names_a_later_hole(reader, start):
        return True
    words = reader.tokens(
        reader.extent_at(1, min(reader.peek_past(_PLAIN_WORDS, 1), _LONGEST_REMARK))
    )
    if any(_is_about_one_unit(token) for token in words) or _names_one_volume(words):
        return False
    opens = reader.peek(1).kind in _LIKELIER_AFTER_OPEN_RUN
    key = "ambiguous-dash" if opens else "ambiguous-dash/remark"
    reader.report_doubt(key, reader.extent_at(), Extent(first, reader.position + 2))
    return opens


def _names_one_volume(words: list[Token]) -> bool:
    """Whether words are such as `annata completa`."""
    return any(token.kind == k.VOLUME_CAPTION and not token.value.plural for token in words[:2])


def _is_about_one_unit(token: Token) -> bool:
    """Whether a word could hardly be said of a run that goes on to this day."""
    return token.kind in (k.COUNTED, k.MONTH) or token.value in (k.SINGLE, k.ONE_ISSUE)


def _names_a_later_hole(reader: Reader, start: TypedUnit) -> bool:
    """Whether `lac 1995` follows `1990 -`, which it can only do if the run is open."""
    keyword = reader.peek_past(("(",), 1)
    if reader.peek(keyword).kind not in k.NAMES_HOLES or start.year is None:
        return False
    ahead = reader.peek_past((k.ARTICLE, ":"), keyword + 1)
    return reader.is_year(ahead) and reader.peek(ahead).value > start.year.last


def _has_two_ends(unit: TypedUnit) -> bool:
    """Whether one unit already makes a range, as in `dal n. 1 al 5`."""
    if unit.months and unit.months.is_range:
        return True
    return unit.issues is not None and not unit.issues[-1].is_single
