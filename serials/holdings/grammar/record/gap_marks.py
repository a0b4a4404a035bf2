"""Decide what a bare `lac` ("with gaps") speaks of: the run before it, or the whole statement.

The statement lists runs: the stretches of years, volumes or issues that a library has of a
periodical. A gap is a part that is held, but lacks some issues. A word that says so without saying
where is called a mark, and what it means depends on where it stands:

    1950-1960 lac; 1970-1980    the first run has gaps
    1950-1960; 1970-1980 lac    there are gaps throughout
"""

from typing import NamedTuple

from serials.holdings.grammar.classify import RunContext
from serials.holdings.grammar.phrase import Phrase
from serials.holdings.grammar.reader import Extent, Reader
from serials.holdings.grammar.record.holes import whole_units
from serials.holdings.grammar.state import LocatedRun, ParserState, Role
from serials.holdings.model import YEAR, years_run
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
        self.each_run_has_its_own = False
        """Whether an earlier run has been called complete, or incomplete, by itself."""

    def add(self, phrase: Phrase, items: list[LocatedRun]) -> None:
        """Take words that say "incomplete", with the runs that they follow, if any."""
        if items:
            self.settle(another_run_follows=True)
            self._waiting = _Mark(items, phrase)
        else:
            self._state.mark_throughout(phrase.has_value(k.MOST))

    def exempt(self, context: RunContext) -> None:
        """Take years that are called complete out of the mark that is waiting.

        `1950-1990 lac (completo dal 1970)` ("complete from 1970") has gaps in 1950-1969 only. If
        the years that remain cannot be worked out, a person is asked to check the words.
        """
        mark, complete = self._waiting, known_range(context.run, YEAR)
        if mark is None:
            if self._state.throughout:
                self._reader.report_doubt("gap-in-note", context.segment.extent)
            return
        marked = [known_range(item.run, YEAR) for item in mark.items]
        left = difference(union(filter(None, marked)), [complete]) if complete else []
        is_endless = any(high >= ENDLESS for _, high in left)
        if not left or None in marked or is_endless:
            self._reader.report_doubt("gap-in-note", context.segment.extent)
            return
        self._waiting, self.each_run_has_its_own = None, True
        gaps = [years_run(value_at(low, YEAR), value_at(high, YEAR)) for low, high in left]
        self._state.add(Role.GAP, gaps, mark.extent)

    def settle(self, another_run_follows: bool) -> None:
        """Record the mark that is waiting, if any: as gaps in its own runs, or as gaps throughout."""
        mark, self._waiting = self._waiting, None
        if mark is None:
            return
        if another_run_follows or self._is_about_last_run_only(mark):
            self.each_run_has_its_own = True
            gaps = [whole_units(item.run) for item in mark.items]
            self._state.add(Role.GAP, gaps, mark.extent)
        else:
            self._state.mark_throughout(mark.phrase.has_value(k.MOST))

    def _is_about_last_run_only(self, mark: _Mark) -> bool:
        """Whether a mark at the end is about the last run alone, and not the whole statement.

        1950-1960 completo; 1970-1980 lac    yes: the earlier run was called "complete"
        1950-1960; 1965 (lac.)               yes: it is in brackets
        1950-1960; 1970-1980 lac             no: it follows a range
        1950-1960; 1965 incompleto           yes: "incomplete" follows one year, typed as prose
        1950-1960; 1965 lac                  no: a final `lac` is how a catalogue marks the whole
        1965 (3 fascicoli)                   yes: "3 issues" are a part of that year
        """
        state, phrase = self._state, mark.phrase
        first, last = mark.items[0].run, mark.items[-1].run
        has_others = len(state.held) + len(state.reproductions) > len(mark.items)
        if has_others and (self.each_run_has_its_own or phrase.bracket == "("):
            return True
        if last.open or first.start.whole != last.end.whole:
            return False
        if phrase.bracket == "(":
            return True
        if phrase.keyword == k.INCOMPLETE:
            # After a list with no spaces, as in `1950-1960,1965 incomplete`, it speaks of the
            # whole.
            return has_others and self._reader.has_space_before(mark.extent.first)
        return phrase.keyword != k.GAPS
