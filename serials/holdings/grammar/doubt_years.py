"""Find the years that an unclear passage of a holdings statement may change.

The statement lists *runs*, the stretches of years that a library has of a periodical. A passage
that is not understood becomes a *doubt*: its words are kept for a person to check, with the years
that they may affect.

In `1950-1960; 1970-1980 (xyz 1975); 1990-` the unknown words may take anything from the run that
they are about, or extend it up to the next run. So they touch 1970 to 1989. Wherever it is not
clear which run a passage is about, it touches every year.

A *segment* is a run with the words before it (its *label*) and after it (its *remarks*). An
*extent* is a stretch of tokens. As a year, 0 means no lower limit and ENDLESS no upper one.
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
    """Return a doubt, with its years, for each passage that the reader has marked as unclear."""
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
        self._segment_starts = [segment.extent.first for segment in segments]
        self._held = sorted(state.held, key=lambda item: item.extent)
        runs = [*(item.run for item in self._held), *(copy.run for copy in state.reproductions)]
        self._is_in_order = all(run.states(YEAR) for run in runs) and _years_rise(self._held)
        years = stated_values(runs, YEAR)
        self._stretch_starts = [first for first, _ in years]
        """The year in which each unbroken stretch of the holdings starts."""
        self._stretch_ends = [last for _, last in years]
        self._first_held = min(self._stretch_starts, default=0)
        holes = (*state.lists.get(Role.GAP, ()), *state.lists.get(Role.MISSING, ()))
        self._has_open_hole = any(item.run.open for item in holes)
        """Whether something is said to be lacking from some year on, with no end."""
        self._clause_starts = _clause_starts(segments)
        self._ends_incomplete = any(remark.has(*INCOMPLETENESS) for remark in segments[-1].remarks)
        """Whether the text ends in a word such as `lac` ("gaps"), which may be about every run."""

    def years_touched(self, extent: Extent) -> tuple[Range, ...]:
        """Return the years that a doubtful passage may change."""
        index = bisect_right(self._segment_starts, extent.first) - 1
        if not self._is_in_order or index < 0:
            return ALL_YEARS
        segment = self._segments[index]
        held_run = self._held_run_at(segment)
        tokens = self._reader.tokens(extent)
        if (
            held_run is None
            or segment.typed is None
            or _may_name_other_years(segment, extent, tokens)
        ):
            return ALL_YEARS
        named = _years_named(segment.typed, tokens) + _years_of(held_run.run)
        last = self._last_year(index, extent, max(named))
        first = self._first_year(index, held_run, extent, min(named))
        if self._may_speak_of_all(segment, extent) or (last == ENDLESS and self._ends_incomplete):
            first = min(first, self._first_held)
        if _may_name_earlier_years(segment, extent):
            return tuple(union([(0, self._first_held - 1), (first, last)]))
        return ((first, last),)

    def _held_run_at(self, segment: Segment) -> LocatedRun | None:
        """Return the segment's own run if that is held, or else the last held run before it."""
        index = bisect_left(self._held, segment.extent.stop, key=lambda item: item.extent.first)
        return self._held[index - 1] if index else None

    def _first_year(self, index: int, held_run: LocatedRun, extent: Extent, earliest: int) -> int:
        """Return the first year of a doubt on the segment at `index`.

        It is the start of the unbroken stretch that has the year `earliest`. If that year is not
        held, or the words may mean "until", it is the first year of the break before: 1961 for
        `1950-1960; xyz 1970`.
        """
        segment = self._segments[index]
        assert segment.typed
        is_remark = extent.first >= segment.typed.extent.stop
        if not is_remark and self._clause_starts[index] < index:
            # With no `;` between them, the words may as well be about the runs before.
            opening = self._held_run_at(self._segments[self._clause_starts[index]])
            earliest = min([earliest, *_years_of(opening.run)]) if opening else 0
        stretch = bisect_left(self._stretch_ends, earliest)
        is_inside = (
            stretch < len(self._stretch_starts) and self._stretch_starts[stretch] <= earliest
        )
        if is_inside and not _may_mean_until(segment, held_run, extent):
            return self._stretch_starts[stretch]
        return self._stretch_ends[stretch - 1] + 1 if stretch else 0

    def _may_speak_of_all(self, segment: Segment, extent: Extent) -> bool:
        """Whether words may be about every run.

        They may if they have a small number, if their run has no year, or if they are a remark that
        has no year and is not in round brackets: `1950-1960; 1970-1980 xyz`.
        """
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
        """Return the last year of a doubt on the segment at `index`.

        If the passage comes after its run or in brackets, and a `;` follows, the doubt ends before
        the next stretch that is held. Otherwise it has no end, since a label may govern all that
        follows.
        """
        segment = self._segments[index]
        assert segment.typed
        is_closed_off = segment.closes_bracket or extent.first >= segment.typed.extent.stop
        is_last = index + 1 == len(self._segments)
        if is_last or not is_closed_off or self._segments[index + 1].separator != ";":
            return ENDLESS
        next_stretch = bisect_right(self._stretch_starts, latest)
        if next_stretch == len(self._stretch_starts) or self._has_open_hole:
            return ENDLESS
        return self._stretch_starts[next_stretch] - 1


def _clause_starts(segments: list[Segment]) -> list[int]:
    """Return, for each segment, the index of the first since the last `;` or full stop."""
    starts = []
    start = 0
    for index, segment in enumerate(segments):
        if segment.separator in (";", "."):
            start = index
        starts.append(start)
    return starts


def _may_mean_until(segment: Segment, held_run: LocatedRun, extent: Extent) -> bool:
    """Whether unclear words may mean "until", and so join their run to the run before.

    They may if they come before a single year, volume or issue (`1950-1960; xyz 1970`), or if they
    include some of the run itself.
    """
    assert segment.typed
    run, typed = segment.typed.first_run, segment.typed.extent
    if held_run.extent != typed or extent.first >= typed.stop:
        return False
    return run.start == run.end or extent.stop > typed.first


def _remark_at(segment: Segment, extent: Extent) -> Phrase | None:
    """Return the remark that a passage starts with, if it starts with one."""
    return next((remark for remark in segment.remarks if remark.extent.first == extent.first), None)


def _years_rise(held: list[LocatedRun]) -> bool:
    """Whether there are runs, and they are typed in the order of their first years."""
    starts = [min(_years_of(item.run)) for item in held]
    return bool(starts) and starts == sorted(starts)


def _may_name_other_years(segment: Segment, extent: Extent, tokens: list[Token]) -> bool:
    """Whether words may be about years far from their run.

    They may if they say "previous", "until" or "the last few years", or if they add something:
    `e le annate ottocentesche` ("and the nineteenth-century years").
    """
    if any(token.kind in (k.PREVIOUS, k.UNTIL, k.WALL) for token in tokens):
        return True
    remark = _remark_at(segment, extent)
    if remark is None:
        return False
    return remark.adds or (remark.names_units and remark.has(k.WORD) and remark.separator == ",")


def _may_name_earlier_years(segment: Segment, extent: Extent) -> bool:
    """Whether an unknown word may stand for years before all those that are named.

    It may if it is said to be held or kept somewhere: `pregresso in deposito` ("backlog in store").
    """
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
