"""Check that what a holdings statement says is lacking lies among what it says is held.

The statement says which parts of a periodical a library has. A *run* is a stretch that is held,
such as `1950-1960`. A *hole* is either a *gap*, which is held but incomplete (`lac 1955`, "gaps in
1955"), or something *missing*, which is not held at all (`manca 1955`, "lacks 1955").

    1950-1960 lac 1955    accepted: 1955 is held, with gaps
    1950-1960 lac v.5     accepted, with a warning: nothing says which year volume 5 is
    1950-1960 lac 1975    left out, with a doubt: 1975 is not held at all

A *doubt* keeps some words for a person to check, with the years that they may affect. An *axis* is
one way to count: by year, by volume or by issue number. A *segment* is a run or a hole with the
words around it, and its *label* is the words before the numbers, such as `lac`.
"""

from serials.holdings.algebra.sequences import recurring
from serials.holdings.codes import Severity
from serials.holdings.grammar.phrase import tidy_note
from serials.holdings.grammar.reader import Reader
from serials.holdings.grammar.segments import Segment
from serials.holdings.grammar.state import LocatedRun, ParserState, Role
from serials.holdings.model import ALL_YEARS, AXES, YEAR, Axis, Run, Statement
from serials.holdings.positions import possible_range, stated_values, values_in
from serials.holdings.ranges import Range, hull, includes, overlap
from serials.holdings.vocabulary import kinds as k


class HoleCheck:
    """Compares the holes of one statement with its runs, and reports those that do not fit."""

    def __init__(
        self, reader: Reader, statement: Statement, segments: list[Segment], state: ParserState
    ) -> None:
        self._reader = reader
        self._state = state
        self._keeps_only_latest_years = bool(statement.wall)
        """Whether the library discards the older years, which is called a moving wall."""
        self._has_reproductions = bool(statement.reproductions)
        """Whether anything is held on another medium than paper, such as microfilm."""
        runs = list(statement.held_runs)
        if statement.wall:
            runs.append(statement.wall_run(reader.year))
        self._stated_values = [stated_values(runs, axis) for axis in AXES]
        """For each axis, the years or numbers that the runs are known to cover."""
        self._possible_values = [
            values_in((possible_range(run, axis) for run in runs), axis) for axis in AXES
        ]
        """For each axis, those that they may cover. Volumes `11(1982)-33` may end in any year."""
        self._names_a_repeated_number = recurring(runs)
        """A test of a hole: true of volume 2, if the numbering restarted and so has two of them."""
        self._has_open_run = any(run.open for run in runs)
        """Whether a run has no end, as `1990-` has none."""
        self._segments_by_extent = {
            segment.typed.extent: segment for segment in segments if segment.typed
        }
        """Finds the segment of a hole, from the extent (the token positions) of its numbers."""

    def accepted(self, role: Role, holes: list[LocatedRun]) -> list[Run]:
        """Return the holes to keep, and report any fault. `role` is GAP or MISSING.

        The words of a hole that is left out become a doubt, or a note in the state.
        """
        accepted = []
        for hole in holes:
            ranges = self._ranges_by_axis(hole.run)
            if hole.run.open and not self._has_open_run:  # `1950-1960 lac 1955-`
                self._reader.report(Severity.ERROR, "open-gap", hole.extent)
            elif self._is_before_or_after_all_runs(ranges):  # `1950-1960 lac 1975`
                self._keep_as_note_or_doubt(self._segments_by_extent[hole.extent], role)
                continue
            elif key := self._warning_key(hole.run, ranges):  # it is kept all the same
                self._reader.report(Severity.WARNING, key, hole.extent)
            elif role is Role.MISSING and self._covers_all_held_years(hole.run, ranges):
                # Nothing would remain of `1950-1960 manca 1950-1960`.
                self._reader.report_doubt(
                    "gap-in-note", self._segments_by_extent[hole.extent].extent
                )
                continue
            accepted.append(hole.run)
        return accepted

    def _ranges_by_axis(self, run: Run) -> dict[Axis, Range]:
        """Return a hole's first and last value, on each axis that both it and the runs give."""
        axes = [axis for axis in AXES if run.states(axis) and self._stated_values[axis]]
        return {axis: stated_values([run], axis)[0] for axis in axes}  # one run gives one range

    def _is_before_or_after_all_runs(self, ranges: dict[Axis, Range]) -> bool:
        """Whether a hole lies before or after all the runs, on any axis."""
        if self._keeps_only_latest_years:
            return False  # the years held change with time, so an old hole need be no mistake
        return any(
            not overlap(span, hull(self._possible_values[axis])) for axis, span in ranges.items()
        )

    def _covers_all_held_years(self, run: Run, ranges: dict[Axis, Range]) -> bool:
        """Whether a hole of several whole years goes from the first year held to the last.

        Hardly anyone means to say that all of the holdings are missing.
        """
        if run.start.issue or run.start.number or run.end.issue:
            return False  # it names issues, so some of those years may remain
        if self._has_reproductions:
            return False  # it may be only the paper that is missing
        return YEAR in ranges and ranges[YEAR] == self._held_years() and not run.is_one_unit

    def _warning_key(self, run: Run, ranges: dict[Axis, Range]) -> str | None:
        """Return the key of the warning that a hole deserves, or None if it fits the runs."""
        if not ranges:
            return "gap-unplaced"  # `1950-1960 lac v.5`: the runs give no volumes
        if not all(includes(self._possible_values[axis], span) for axis, span in ranges.items()):
            return "gap-outside"  # `1950-1960; 1970-1980 lac 1965`: it lies between two runs
        if self._names_a_repeated_number(run):
            return "gap-ambiguous"  # `1(1912)-4(1915);1(1930)- lac 2`: two volumes are number 2
        return None

    def _keep_as_note_or_doubt(self, segment: Segment, role: Role) -> None:
        """Warn of a hole that lies before or after all the runs, and keep only its words."""
        assert segment.typed
        reader, label, run = self._reader, segment.label, segment.typed.last_run
        reader.report(Severity.WARNING, "gap-outside", segment.typed.extent)
        # One far-off year may be a slip, except after "discarded" (LOST), where it may be a date.
        if label and not label.has(k.LOST) and self._is_one_distant_year(run):
            # `1950-1960 lac 1975` puts only 1950-1960 in doubt, and `… manca 1975` every year.
            says_only_gaps = label.kinds == {k.GAPS}
            reader.add_doubt(segment.extent, (self._held_years(),) if says_only_gaps else ALL_YEARS)
        elif role is Role.MISSING and run.start.year and not _has_label_between_runs(segment):
            # In `1950-1960; 1961-1965 scartati`, "discarded" only explains why the holdings end.
            self._state.add_note(tidy_note(reader.source(segment.extent)))
        else:  # `1950-1960 lac 1961`
            reader.add_doubt(segment.extent, ALL_YEARS)

    def _held_years(self) -> Range:
        """Return the first and the last year that the runs name."""
        return hull(self._stated_values[YEAR])

    def _is_one_distant_year(self, run: Run) -> bool:
        """Whether a hole is a single year, two or more years before or after those held."""
        if run.start != run.end or run.start.year is None or not self._stated_values[YEAR]:
            return False
        first, last = self._held_years()
        return not overlap(run.start.year, (first - 1, last + 1))


def _has_label_between_runs(segment: Segment) -> bool:
    """Whether a label follows other text with no separator or bracket between them.

    In `1950-1960 scartati 1961-1965` the word "discarded" may be about either range.
    """
    follows_run = segment.label is not None and segment.label.extent.first > 0
    return follows_run and not (segment.separator or segment.bracket)
