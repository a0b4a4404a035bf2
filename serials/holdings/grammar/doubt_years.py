"""Find the years that a doubtful passage may change.

In `1950-1960; 1970-1980 (xyz 1975); 1990-` the words may take anything from the run that they are
about, or carry it on to the next: they touch 1970 to 1989. Wherever it is not clear which run a
passage is about, it touches every year.
"""

from bisect import bisect_left, bisect_right

from serials.holdings.grammar.phrase import INCOMPLETENESS, Phrase
from serials.holdings.grammar.reader import Extent, Reader
from serials.holdings.grammar.runs import TypedRun
from serials.holdings.grammar.segments import Segment
from serials.holdings.grammar.state import LocatedRun, ParserState, Role
from serials.holdings.grammar.stated_doubts import doubt_words
from serials.holdings.lexer import Token
from serials.holdings.model import ALL_YEARS, FIRST_YEAR, YEAR, Doubt, Run
from serials.holdings.positions import stated_values
from serials.holdings.ranges import ENDLESS, Range, union
from serials.holdings.vocabulary import kinds as k


def doubts_of(reader: Reader, segments: list[Segment], state: ParserState) -> list[Doubt]:
    """Return a doubt for each passage that cast one."""
    finder = _YearFinder(reader, segments, state)
    doubts = []
    for passage in dict.fromkeys(reader.doubts):
        words = doubt_words(reader.source(passage.extent))
        doubts.append(Doubt(words, passage.years or finder.years_touched(passage.extent)))
    return doubts


class _YearFinder:
    """Finds the years of each doubt of one statement."""

    def __init__(self, reader: Reader, segments: list[Segment], state: ParserState) -> None:
        self._reader = reader
        self._segments = segments
        self._starts = [segment.extent.first for segment in segments]
        self._held = sorted(state.held, key=lambda item: item.extent)
        runs = [*(item.run for item in self._held), *(copy.run for copy in state.reproductions)]
        self._is_in_order = all(run.states(YEAR) for run in runs) and _years_rise(self._held)
        years = stated_values(runs, YEAR)
        self._first_years = [first for first, _ in years]
        """Where each unbroken stretch of the holdings starts. `_last_years` has where it ends."""
        self._last_years = [last for _, last in years]
        self._first_held = min(self._first_years, default=0)
        holes = (*state.lists.get(Role.GAP, ()), *state.lists.get(Role.MISSING, ()))
        self._has_open_hole = any(item.run.open for item in holes)
        self._clause_starts = _clause_starts(segments)
        self._ends_incomplete = any(remark.has(*INCOMPLETENESS) for remark in segments[-1].remarks)
        """Whether a final `lac`, which a doubt has kept from the other runs, may be theirs too."""

    def years_touched(self, extent: Extent) -> tuple[Range, ...]:
        """Return the years that a doubtful passage may change."""
        index = bisect_right(self._starts, extent.first) - 1
        if not self._is_in_order or index < 0:
            return ALL_YEARS
        segment = self._segments[index]
        host = self._host(segment)
        tokens = self._reader.tokens(extent)
        if host is None or segment.typed is None or _may_name_other_years(segment, extent, tokens):
            return ALL_YEARS
        named = _years_named(segment.typed, tokens) + _years_of(host.run)
        last = self._last_year(index, extent, max(named))
        first = self._first_year(index, host, extent, min(named))
        if self._may_speak_of_all(segment, extent) or (last == ENDLESS and self._ends_incomplete):
            first = min(first, self._first_held)
        if _may_name_earlier_years(segment, extent):
            return tuple(union([(0, self._first_held - 1), (first, last)]))
        return ((first, last),)

    def _host(self, segment: Segment) -> LocatedRun | None:
        """Return the held run that a segment is, or else the one before it."""
        index = bisect_left(self._held, segment.extent.stop, key=lambda item: item.extent.first)
        return self._held[index - 1] if index else None

    def _first_year(self, index: int, host: LocatedRun, extent: Extent, earliest: int) -> int:
        """Return where a doubt starts: at its run, or in the break before it."""
        segment = self._segments[index]
        assert segment.typed
        is_remark = extent.first >= segment.typed.extent.stop
        if not is_remark and self._clause_starts[index] < index:
            # With no `;` between them, the words may as well be about the runs before.
            opening = self._host(self._segments[self._clause_starts[index]])
            earliest = min([earliest, *_years_of(opening.run)]) if opening else 0
        stretch = bisect_left(self._last_years, earliest)
        is_inside = stretch < len(self._first_years) and self._first_years[stretch] <= earliest
        if is_inside and not _may_mean_until(segment, host, extent):
            return self._first_years[stretch]
        return self._last_years[stretch - 1] + 1 if stretch else 0

    def _may_speak_of_all(self, segment: Segment, extent: Extent) -> bool:
        """Whether words may be about every run, as a final `lac` is."""
        assert segment.typed
        tokens = self._reader.tokens(extent)
        if any(token.kind == k.NUMERAL and token.value < FIRST_YEAR for token in tokens):
            return True  # it may name a volume of any run
        if segment.typed.first_run.start.year is None:
            return True
        remark = _remark_at(segment, extent)
        return (
            remark is not None
            and remark.bracket != "("
            and not any(map(_looks_like_a_year, tokens))
        )

    def _last_year(self, index: int, extent: Extent, latest: int) -> int:
        """Return where a doubt ends: before the next run, if a `;` ends the passage.

        Otherwise it has no end, since a label may govern all that follows.
        """
        segment = self._segments[index]
        assert segment.typed
        is_closed_off = segment.closes_bracket or extent.first >= segment.typed.extent.stop
        is_last = index + 1 == len(self._segments)
        if is_last or not is_closed_off or self._segments[index + 1].separator != ";":
            return ENDLESS
        next_stretch = bisect_right(self._first_years, latest)
        if next_stretch == len(self._first_years) or self._has_open_hole:
            return ENDLESS
        return self._first_years[next_stretch] - 1


def _clause_starts(segments: list[Segment]) -> list[int]:
    """Return, for each segment, the index of the first since the last `;` or full stop."""
    starts = []
    start = 0
    for index, segment in enumerate(segments):
        if segment.separator in (";", "."):
            start = index
        starts.append(start)
    return starts


def _may_mean_until(segment: Segment, host: LocatedRun, extent: Extent) -> bool:
    """Whether words before one unit, or inside a run, may join it to the run before."""
    assert segment.typed
    run, typed = segment.typed.first_run, segment.typed.extent
    if host.extent != typed or extent.first >= typed.stop:
        return False
    return run.start == run.end or extent.stop > typed.first


def _remark_at(segment: Segment, extent: Extent) -> Phrase | None:
    """Return the remark that a passage starts with, if it starts with one."""
    return next((remark for remark in segment.remarks if remark.extent.first == extent.first), None)


def _years_rise(held: list[LocatedRun]) -> bool:
    """Whether each run starts after the one before, so that a place in the text is one in time."""
    starts = [min(_years_of(item.run)) for item in held]
    return bool(starts) and starts == sorted(starts)


def _may_name_other_years(segment: Segment, extent: Extent, tokens: list[Token]) -> bool:
    """Whether words add to the runs, as `e le annate ottocentesche` does, or look back."""
    if any(token.kind in (k.PREVIOUS, k.UNTIL, k.WALL) for token in tokens):
        return True
    remark = _remark_at(segment, extent)
    if remark is None:
        return False
    return remark.adds or (remark.names_units and remark.has(k.WORD) and remark.separator == ",")


def _may_name_earlier_years(segment: Segment, extent: Extent) -> bool:
    """Whether unknown words may be a thing that is kept somewhere: `pregresso in deposito`."""
    remark = _remark_at(segment, extent)
    if remark is None or not remark.has(k.WORD):
        return False
    return remark.names_units or remark.has(k.PLACE, k.HELD)


def _looks_like_a_year(token: Token) -> bool:
    return token.kind == k.NUMERAL and FIRST_YEAR <= token.value < 10_000


def _years_named(typed: TypedRun, tokens: list[Token]) -> list[int]:
    """Return the years among the tokens of a passage, and those of the run that it is beside."""
    years = [token.value for token in tokens if _looks_like_a_year(token)]
    for run in typed.runs:
        years += _years_of(run)
    return years


def _years_of(run: Run) -> list[int]:
    return [year for unit in (run.start, run.end) for year in unit.year or ()]
