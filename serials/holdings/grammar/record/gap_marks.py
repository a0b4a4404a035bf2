"""Decide what a bare `lac` ("with gaps") speaks of: the run before it, or the whole statement.

The statement lists runs: the stretches of years, volumes or issues that a library has of a
periodical. In library usage a *gap* is not an absent year: it is a year or volume that is held, but
lacks some issues. A word that says so without saying where is called a *mark*, and what it means
depends on where it stands:

    1950-1960 lac; 1970-1980    the first run has gaps
    1950-1960; 1970-1980 lac    there are gaps throughout

The choice between the two is a heuristic, based on how librarians type.
"""

from typing import NamedTuple

from serials.holdings.grammar.classify import RunContext
from serials.holdings.grammar.phrase import Phrase
from serials.holdings.grammar.reader import Extent, Reader
from serials.holdings.grammar.record.holes import whole_units
from serials.holdings.grammar.state import LocatedRun, ParserState, Role
from serials.holdings.model import YEAR, Run, years_run
from serials.holdings.positions import known_range, value_at
from serials.holdings.ranges import ENDLESS, difference, union
from serials.holdings.vocabulary import kinds as k


class _Mark(NamedTuple):
    """Words that say "incomplete" (`phrase`), and the runs that they follow (`items`)."""

    items: list[LocatedRun]
    phrase: Phrase

    @property
    def extent(self) -> Extent:
        """The tokens that the runs were read from, which are the same for all of them."""
        return self.items[0].extent


class GapMarks:
    """Reads the marks of one statement. The last waits until it is known whether a run follows."""

    def __init__(self, reader: Reader, state: ParserState) -> None:
        self._reader = reader
        self._state = state
        self._waiting: _Mark | None = None
        self.some_run_has_own_mark = False
        """Whether a remark has said "complete", or a mark has been applied to its own run alone."""

    def add(self, phrase: Phrase, items: list[LocatedRun]) -> None:
        """Take words that say "incomplete", with the runs that they follow, if any."""
        if items:
            self.settle(another_run_follows=True)
            self._waiting = _Mark(items, phrase)
        else:
            # `1950-1960; lac`: the mark stands alone.
            self._mark_whole_statement(phrase)

    def exempt(self, context: RunContext) -> None:
        """Take years that are called complete out of the mark that is waiting.

        `1950-1990 lac (completo dal 1970)` ("complete from 1970") has gaps in 1950-1969 only. If
        the years that remain cannot be worked out, a person is asked to check the words.
        """
        mark = self._waiting
        if mark is None:
            # Gaps that are recorded for the whole statement cannot leave any years out.
            if self._state.throughout:
                self._reader.report_doubt("gap-in-note", context.segment.extent)
            return
        # These ranges are of positions, which are finer than years. `value_at` gives the year back.
        complete = known_range(context.run, YEAR)
        marked = [known_range(item.run, YEAR) for item in mark.items]
        left = difference(union(filter(None, marked)), [complete]) if complete else []
        has_undated_run = None in marked
        is_endless = any(high >= ENDLESS for _, high in left)  # `1950- lac (completo 1970-1980)`
        if not left or has_undated_run or is_endless:
            self._reader.report_doubt("gap-in-note", context.segment.extent)
            return
        self._waiting = None
        self.some_run_has_own_mark = True
        gaps = [years_run(value_at(low, YEAR), value_at(high, YEAR)) for low, high in left]
        self._state.add(Role.GAP, gaps, mark.extent)

    def settle(self, another_run_follows: bool) -> None:
        """Record the mark that is waiting, if any: as gaps in its own runs, or as gaps throughout."""
        mark, self._waiting = self._waiting, None
        if mark is None:
            return
        if another_run_follows or self._is_about_last_run_only(mark):
            self.some_run_has_own_mark = True
            # A gap is a whole year or volume, so `whole_units` drops any issue numbers.
            gaps = [whole_units(item.run) for item in mark.items]
            self._state.add(Role.GAP, gaps, mark.extent)
        else:
            self._mark_whole_statement(mark.phrase)

    def _mark_whole_statement(self, phrase: Phrase) -> None:
        """Record that there are gaps throughout, at places that are not named."""
        is_mostly_lacking = phrase.has_value(k.MOST)  # `in gran parte lac`: "largely with gaps"
        self._state.mark_throughout(is_mostly_lacking)

    def _is_about_last_run_only(self, mark: _Mark) -> bool:
        """Whether a mark at the end is about the last run alone, and not the whole statement."""
        state, phrase = self._state, mark.phrase
        first, last = mark.items[0].run, mark.items[-1].run
        run_count = len(state.held) + len(state.reproductions)  # on paper, and on film or online
        has_other_runs = run_count > len(mark.items)
        is_one_unit = Run(first.start, last.end, last.open).is_one_unit  # such as one year
        if has_other_runs and self.some_run_has_own_mark:
            return True  # `1950-1960 completo; 1970-1980 lac` describes each run in turn
        if phrase.bracket == "(":
            # Brackets single out the run in `1950-1960; 1970-1980 (lac.)` and in `1965 (lac.)`.
            # In `1950-1960 (lac.)` the range is the whole statement.
            return has_other_runs or is_one_unit
        if not is_one_unit:
            return False  # `1950-1960; 1970-1980 lac`
        if phrase.keyword == k.GAPS:
            # `1950-1960; 1965 lac`: a final `lac` is how a catalogue marks the whole statement.
            return False
        if phrase.keyword == k.INCOMPLETE:
            # An adjective is about the year in prose, as in `1950-1960; 1965 incompleto`. After a
            # list with no spaces, as in `1950-1960,1965 incompleto`, it is about the whole.
            return has_other_runs and self._reader.has_space_before(mark.extent.first)
        return True  # `1950-1960; 1965 solo 3 fascicoli`: "only 3 issues" of that year
