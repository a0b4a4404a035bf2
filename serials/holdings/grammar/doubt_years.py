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
from serials.holdings.model import ALL_YEARS, FIRST_YEAR, YEAR, Doubt
from serials.holdings.positions import stated_values, years_at_ends
from serials.holdings.ranges import ENDLESS, Range, union
from serials.holdings.vocabulary import kinds as k


def doubts_of(reader: Reader, segments: list[Segment], state: ParserState) -> list[Doubt]:
    """Return a doubt, with its years, for each passage that the reader has marked as unclear."""
    finder = _YearFinder(reader, segments, state)
    doubts = []
    for passage in dict.fromkeys(reader.doubts):  # once each, in order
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
        """Whether the runs all have years, and come in their order. Only then is "next" known."""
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
        is_before_all_segments = index < 0
        if not self._is_in_order or is_before_all_segments:
            return ALL_YEARS
        segment = self._segments[index]
        held_run = self._held_run_at(segment)
        tokens = self._reader.tokens(extent)
        if held_run is None or segment.typed is None:
            return ALL_YEARS  # the words are beside no run, or before any that is held: `xyz; 1950`
        if _may_name_other_years(segment, extent, tokens):
            return ALL_YEARS
        named = _years_named(segment.typed, tokens) + years_at_ends([held_run.run])
        last = self._last_year(index, extent, max(named))
        first = self._first_year(index, held_run, extent, min(named))
        # In `1950-1960; 1970-1980 (xyz 1975) lac` the words may change what that `lac` is about.
        reaches_final_gaps = last == ENDLESS and self._ends_incomplete
        if self._may_speak_of_all(segment, extent) or reaches_final_gaps:
            first = min(first, self._first_held)
        if _may_name_earlier_years(segment, extent):
            before_the_holdings = (0, self._first_held - 1)
            return tuple(union([before_the_holdings, (first, last)]))
        return ((first, last),)

    def _held_run_at(self, segment: Segment) -> LocatedRun | None:
        """Return the segment's own run if that is held, or else the last held run before it."""
        index = bisect_left(self._held, segment.extent.stop, key=lambda item: item.extent.first)
        return self._held[index - 1] if index else None

    def _first_year(self, index: int, held_run: LocatedRun, extent: Extent, earliest: int) -> int:
        """Return the first year of a doubt on the segment at `index`.

        `earliest` is the lowest year that the passage or its run names.
        """
        segment = self._segments[index]
        assert segment.typed
        is_remark = extent.first >= segment.typed.extent.stop
        if not is_remark and self._clause_starts[index] < index:
            # With no `;` between them, the words may as well be about the runs before, as in
            # `1950-1960, xyz 1970-1980`.
            opening = self._held_run_at(self._segments[self._clause_starts[index]])
            earliest = min([earliest, *years_at_ends([opening.run])]) if opening else 0
        stretch = bisect_left(self._stretch_ends, earliest)  # the first that reaches that year
        is_inside = (
            stretch < len(self._stretch_starts) and self._stretch_starts[stretch] <= earliest
        )
        if is_inside and not _may_mean_until(segment, held_run, extent):
            return self._stretch_starts[stretch]  # 1970 for `1950-1960; xyz 1970-1980`
        # The doubt takes in the break before: it starts in 1961 for `1950-1960; xyz 1970`.
        return self._stretch_ends[stretch - 1] + 1 if stretch else 0

    def _may_speak_of_all(self, segment: Segment, extent: Extent) -> bool:
        """Whether words may be about every run."""
        assert segment.typed
        tokens = self._reader.tokens(extent)
        if any(token.kind == k.NUMERAL and token.value < FIRST_YEAR for token in tokens):
            return True  # a number too small for a year may be a volume of any run: `(xyz 5)`
        if segment.typed.first_run.start.year is None:
            return True  # their own run has no year to tie them to
        # So may the remark of `1950-1960; 1970-1980 xyz`. Round brackets or a year tie it down.
        remark = _remark_at(segment, extent)
        return (
            remark is not None
            and remark.bracket != "("
            and not any(map(_looks_like_a_year, tokens))
        )

    def _last_year(self, index: int, extent: Extent, latest: int) -> int:
        """Return the last year of a doubt on the segment at `index`.

        `latest` is the highest year that the passage or its run names.
        """
        segment = self._segments[index]
        assert segment.typed
        is_closed_off = segment.closes_bracket or extent.first >= segment.typed.extent.stop
        if not is_closed_off:
            return ENDLESS  # a label may govern all that follows: `xyz 1950-1960; 1970-1980`
        is_last = index + 1 == len(self._segments)
        if is_last or self._segments[index + 1].separator != ";":
            return ENDLESS  # no `;` stops it: `1950-1960 (xyz), 1970-1980`
        next_stretch = bisect_right(self._stretch_starts, latest)
        if next_stretch == len(self._stretch_starts) or self._has_open_hole:
            return ENDLESS  # nothing later is held, or what is lacking has no end either
        return self._stretch_starts[next_stretch] - 1  # 1969 for `1950-1960 (xyz); 1970-1980`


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
    """Whether unclear words may mean "until", and so join their run to the run before."""
    assert segment.typed
    run, run_extent = segment.typed.first_run, segment.typed.extent
    if held_run.extent != run_extent or extent.first >= run_extent.stop:
        return False  # their run is not a held one, or they come after it
    is_one_unit = run.start == run.end  # `1950-1960; xyz 1970`
    is_run_itself_unclear = extent.stop > run_extent.first  # `1950-1960; 1970-1980?`
    return is_one_unit or is_run_itself_unclear


def _remark_at(segment: Segment, extent: Extent) -> Phrase | None:
    """Return the remark that a passage starts with, if it starts with one."""
    return next((remark for remark in segment.remarks if remark.extent.first == extent.first), None)


def _years_rise(held: list[LocatedRun]) -> bool:
    """Whether there are runs, and they are typed in the order of their first years."""
    starts = [min(years_at_ends([item.run])) for item in held]
    return bool(starts) and starts == sorted(starts)


def _may_name_other_years(segment: Segment, extent: Extent, tokens: list[Token]) -> bool:
    """Whether words may be about years far from their run."""
    if any(token.kind in (k.PREVIOUS, k.UNTIL, k.WALL) for token in tokens):
        return True  # "previous", "until", "the last 5 years"
    remark = _remark_at(segment, extent)
    if remark is None:
        return False
    if remark.adds:
        return True  # `e le annate ottocentesche` ("and the nineteenth-century years")
    # A comma may add too, before "years" or "issues" and an unknown WORD: `1950-1960, annate xyz`.
    return remark.names_units and remark.has(k.WORD) and remark.separator == ","


def _may_name_earlier_years(segment: Segment, extent: Extent) -> bool:
    """Whether an unknown word may stand for years before all those that are named.

    It may if it comes with a word for volumes or issues, or is said to be held or kept somewhere:
    `pregresso in deposito` ("backlog in store").
    """
    remark = _remark_at(segment, extent)
    if remark is None or not remark.has(k.WORD):
        return False
    return remark.names_units or remark.has(k.PLACE, k.HELD)


def _looks_like_a_year(token: Token) -> bool:
    return token.kind == k.NUMERAL and FIRST_YEAR <= token.value < 10_000  # four digits


def _years_named(typed: TypedRun, tokens: list[Token]) -> list[int]:
    """Return the years among the tokens of a passage, and those of the run that it is beside."""
    years = [token.value for token in tokens if _looks_like_a_year(token)]
    return years + years_at_ends(typed.runs)
