"""Check the holes of a statement (its gaps, and what is missing) against the runs that it holds.

1950-1960 lac 1955    accepted: 1955 is held, with gaps
1950-1960 lac 1975    set aside, with a doubt: 1975 is not held at all
1950-1960 lac v.5     accepted, with a warning: nothing says which year volume 5 is
"""

from serials.holdings.algebra.sequences import recurring
from serials.holdings.codes import Severity
from serials.holdings.grammar.phrase import tidy_note
from serials.holdings.grammar.reader import Reader
from serials.holdings.grammar.segments import Segment
from serials.holdings.grammar.state import LocatedRun, ParserState, Role, bounds_of
from serials.holdings.model import ALL_YEARS, AXES, YEAR, Axis, Run, Statement
from serials.holdings.positions import possible_range, stated_values, values_in
from serials.holdings.ranges import Range, includes, overlap
from serials.holdings.vocabulary import kinds as k


class HoleCheck:
    """Warns of holes that lie outside the runs, or that the runs give no terms to place."""

    def __init__(
        self, reader: Reader, statement: Statement, segments: list[Segment], state: ParserState
    ) -> None:
        self._reader = reader
        self._state = state
        self._has_wall = bool(statement.wall)
        self._has_copies = bool(statement.reproductions)
        runs = list(statement.held_runs)
        if statement.wall:
            runs.append(statement.wall_run(reader.year))
        self._stated = [stated_values(runs, axis) for axis in AXES]
        """By axis, the years or numbers that the runs name."""
        self._possible = [
            values_in((possible_range(run, axis) for run in runs), axis) for axis in AXES
        ]
        """By axis, those that they may take in, where an end does not state that axis."""
        self._recurs = recurring(runs)
        self._is_open = any(run.open for run in runs)
        self._segments = {segment.typed.extent: segment for segment in segments if segment.typed}

    def accepted(self, role: Role, items: list[LocatedRun]) -> list[Run]:
        """Return the holes, without any that lies before or after all the runs."""
        accepted = []
        for item in items:
            spans = self._spans(item.run)
            if item.run.open and not self._is_open:
                self._reader.report(Severity.ERROR, "open-gap", item.extent)
            elif self._is_beyond(spans):
                self._set_aside(self._segments[item.extent], role)
                continue
            elif fault := self._fault(item.run, spans):
                self._reader.report(Severity.WARNING, fault, item.extent)
            elif role is Role.MISSING and self._takes_everything(item.run, spans):
                self._reader.report_doubt("gap-in-note", self._segments[item.extent].extent)
                continue
            accepted.append(item.run)
        return accepted

    def _spans(self, run: Run) -> dict[Axis, Range]:
        """Return where a hole lies, on each axis that both it and the runs state."""
        axes = [axis for axis in AXES if run.states(axis) and self._stated[axis]]
        return {axis: stated_values([run], axis)[0] for axis in axes}

    def _is_beyond(self, spans: dict[Axis, Range]) -> bool:
        """Whether a hole lies before or after all the runs, on any axis."""
        if self._has_wall:
            return False
        return any(
            not overlap(span, bounds_of(self._possible[axis])) for axis, span in spans.items()
        )

    def _takes_everything(self, run: Run, spans: dict[Axis, Range]) -> bool:
        """Whether nothing would be left, which is not what anyone means."""
        if run.start.issue or run.start.number or run.end.issue or self._has_copies:
            return False
        return YEAR in spans and spans[YEAR] == self._held_years() and not run.is_one_unit

    def _fault(self, run: Run, spans: dict[Axis, Range]) -> str | None:
        """Return the key of the warning that a hole deserves, if any."""
        if not spans:
            return "gap-unplaced"
        if not all(includes(self._possible[axis], span) for axis, span in spans.items()):
            return "gap-outside"
        return "gap-ambiguous" if self._recurs(run) else None

    def _set_aside(self, segment: Segment, role: Role) -> None:
        """Deal with a hole that lies beyond the holdings.

        `1950-1960; 1961-1965 scartati` (discarded) only explains why they end. In `1950-1960 lac 1975`
        the year is likely a slip for one that is held, since `lac` never adds a year.
        """
        assert segment.typed
        reader, label, run = self._reader, segment.label, segment.typed.last_run
        reader.report(Severity.WARNING, "gap-outside", segment.typed.extent)
        if label and not label.has(k.LOST) and self._is_far(run):
            is_bare_gap = label.kinds == {k.GAPS}
            reader.add_doubt(segment.extent, (self._held_years(),) if is_bare_gap else ALL_YEARS)
        elif role is Role.MISSING and run.start.year and not _has_label_between_runs(segment):
            self._state.add_note(tidy_note(reader.source(segment.extent)))
        else:
            reader.add_doubt(segment.extent, ALL_YEARS)

    def _held_years(self) -> Range:
        """Return the first and the last year that the runs name."""
        return bounds_of(self._stated[YEAR])

    def _is_far(self, run: Run) -> bool:
        """Whether a hole is one year, that is not even next to those held."""
        if run.start != run.end or run.start.year is None or not self._stated[YEAR]:
            return False
        first, last = self._held_years()
        return not overlap(run.start.year, (first - 1, last + 1))


def _has_label_between_runs(segment: Segment) -> bool:
    """Whether a word may speak of either run, as in `1950-1960 scartati 1961-1965`."""
    follows_run = segment.label is not None and segment.label.extent.first > 0
    return follows_run and not (segment.separator or segment.bracket)
