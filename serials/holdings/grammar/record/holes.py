"""Record a hole: a gap (held, but not whole) or something missing (not held at all).

The text says what a library has of a periodical, as *runs*: stretches from one *unit* (a year, a
volume or an issue) to another. A hole is often typed in part, and the runs around it give the rest:

    1955 (manca il n. 3)            "lacks no. 3": issue 3 of 1955, which is the enclosing unit
    1950-1980, lacunoso dal 1977    "with gaps from": 1977 to 1980

A unit's `issue` is counted within a year or volume, while its `number` is an issue counted on
across the years. A *segment* is a run with the words around it. To *doubt* a passage is to keep it
for a person to check.
"""

from typing import Final

from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.codes import Severity
from serials.holdings.grammar.classify import Decision, RunContext, is_one_year
from serials.holdings.grammar.reader import Reader
from serials.holdings.grammar.segments import Segment
from serials.holdings.grammar.state import LocatedRun, ParserState, Placement, Role, insert_range
from serials.holdings.model import NUMBER, VOLUME, YEAR, Run, Span, Unit, run_between, single
from serials.holdings.positions import known_range, possible_range, whole
from serials.holdings.ranges import ENDLESS, Ranges, difference, meets, union
from serials.holdings.vocabulary import kinds as k

_MOST_TOMES: Final = 4
"""A tome is one of the parts in which a year is bound. A higher number is a volume of the title."""


def whole_units(run: Run) -> Run:
    """Return the volumes or years that a run lies in."""
    return run._replace(start=run.start.whole, end=run.end.whole, suffix="")


def record_partial_years(context: RunContext) -> None:
    """Mark as gaps the years of which a run takes in only some months."""
    typed = context.typed
    for year in typed.partial_years:
        context.reader.report(Severity.INFO, "part-of-year", typed.extent, year=year.first)
        context.state.add(Role.GAP, [Run(Unit(year), Unit(year))], typed.extent)


class Holes:
    """Records the holes of one statement."""

    def __init__(self, reader: Reader, state: ParserState) -> None:
        self._reader = reader
        self._state = state
        self._enclosing: Unit | None = None
        """The unit just named, which the issues of `1955 (manca il n. 3)` are in."""
        self._is_enclosing_named_again = False
        """Whether it is held already, and was named only to say what it lacks."""
        self._missing_years: Ranges = []
        """The years, as positions, that were held until a later passage called them missing."""
        self._last_missing_index: int | None = None
        """The index of the last segment that named something missing."""

    def check_not_missing(self, context: RunContext, decision: Decision) -> None:
        """Doubt a run that names a year already called missing. It may be a second copy."""
        if not self._missing_years:
            return
        if decision.phrase and decision.phrase.carrier:
            return  # a year that is missing on paper may well be held on microfilm
        years = known_range(context.run, YEAR)
        # A note on a range may just span the hole. One on a single year, or under a heading such as
        # `Sala:` (reading room), implies that its years are there.
        implies_held = decision.role is Role.HELD or context.run.is_one_unit or context.has_heading
        if years and implies_held and meets(self._missing_years, years):
            self._reader.report_doubt("ambiguous-list/missing", context.segment.extent)

    def end_break(self, context: RunContext) -> None:
        """End the last thing missing before the year in which the holdings resume.

        In `1930-1960, sospeso dal 1943, ripreso nel 1946` (suspended, resumed) that is 1945.
        """
        missing, resumed = self._state.lists.get(Role.MISSING), context.run.start.year
        before = context.previous
        if not missing or resumed is None or before is None:
            return
        run, extent = missing[-1]
        stopped = run.start.year
        if stopped is None or stopped.last >= resumed.first:
            return
        if not _starts_a_break(before, run):
            return  # `1972-1980, manca il 1976, riprende dal 1988` ("resumes from") lacks only 1976
        if _may_stop_within_year(before):
            years = (stopped.first, stopped.last)
            self._reader.report_doubt("gap-in-note", before.extent, years=(years,))
        missing[-1] = LocatedRun(run_between(run.start, Unit(single(resumed.first - 1))), extent)
        resumption, _ = whole(resumed, YEAR)  # the first position of that year
        self._missing_years = difference(self._missing_years, [(resumption, ENDLESS)])

    def _cast_doubt(self, context: RunContext) -> None:
        """Cast doubt on a hole and its words."""
        self._reader.report_doubt("gap-in-note", context.segment.extent)

    def remember(self, run: Run, is_named_again: bool = False) -> None:
        """Take note of a held run, which the next hole may be a part of."""
        self._is_enclosing_named_again = is_named_again
        # Only one year or volume can enclose issues: not a range, and not an issue such as `n. 25`.
        self._enclosing = run.start.whole if run.is_one_unit and not run.start.number else None

    def record(self, context: RunContext, decision: Decision) -> None:
        """Add a run to the gaps or to what is missing."""
        typed, role = context.typed, decision.role
        if context.is_catalogue_style:
            self._enclosing = None  # a catalogue gives each entry of a list in full
        if self._enclosing and self._is_tome_of_enclosing(context):
            # `1994 (manca il tomo II)` lacks one bound part, so 1994 is held but not whole.
            self._state.add(Role.GAP, [Run(self._enclosing, self._enclosing)], typed.extent)
            return
        runs = self._completed_runs(context, decision)
        if role is Role.MISSING and typed.partial_years:
            # `manca nov. 1943-feb. 1946`: 1944-1945 are missing, and the two end years are gaps.
            runs = _without_partial_years(runs[0], typed.partial_years)
            record_partial_years(context)
        self._state.add(role, runs, typed.extent)
        if role is Role.MISSING:
            self._remember_missing_years(context, runs)
            self._check_missing(context)

    def _completed_runs(self, context: RunContext, decision: Decision) -> list[Run]:
        """Return the runs of a hole, with the year or the end that was left unsaid."""
        runs = [self._in_enclosing(run) for run in context.typed.runs]
        if decision.role is Role.GAP and decision.phrase is None:
            # In `del 1955 solo il n. 3` ("of 1955 only no. 3") the gap is 1955, and not its no. 3.
            runs = [whole_units(run) for run in runs]
        runs[-1] = self._with_both_ends(context, runs[-1])
        return runs

    def _with_both_ends(self, context: RunContext, run: Run) -> Run:
        """Complete a hole that is given by one end, such as `dal 1977` (from 1977)."""
        preposition = context.typed.preposition
        # The preposition is "from" or "until". `1977 in poi` ("onward") is like "from".
        if not (preposition or (run.open and context.says_onward)):
            return run
        # `al 1977` ("to 1977") ends a range whose start was not read with it.
        if context.first_token.kind == k.TO:
            self._cast_doubt(context)
            return run
        if preposition != k.UNTIL:
            # `1950-1980, lacunoso dal 1977`: "with gaps from"
            return self._to_end_of_holdings(context, run)
        if context.is_later:
            # `1953-1960, poi nulla fino al 1971` ("then nothing until") does not start in 1953.
            return run
        # `1930-1960, lacune fino al 1940`: "gaps until"
        return self._from_start_of_holdings(context, run)

    def _to_end_of_holdings(self, context: RunContext, run: Run) -> Run:
        """End a hole such as `lacunoso dal 1977` where the last held run ends."""
        last = self._state.last_run
        if last is None:
            return run
        if run.start.year and not last.states(YEAR):
            self._cast_doubt(context)  # the held run gives no year to end the hole
        # `1950- lac dal 1955`: the hole has no end either.
        if last.open:
            return run
        ends = _run_on_common_axis(run.start, last.end)
        # If the two ends cannot be joined, the hole is just the unit that was typed.
        return run_between(run.start, ends.end) if ends else run._replace(open=False)

    def _from_start_of_holdings(self, context: RunContext, run: Run) -> Run:
        """Start a hole such as `lacune fino al 1940` (gaps until) where the first run starts."""
        if not self._state.held:
            return run
        first = self._state.held[0].run
        if run.start.year and not first.states(YEAR):
            self._cast_doubt(context)  # the held run gives no year to start the hole
        ends = _run_on_common_axis(first.start, run.end)
        # If the two ends cannot be joined, the hole is just the unit that was typed.
        return run_between(ends.start, run.end) if ends else run._replace(open=False)

    def _remember_missing_years(self, context: RunContext, runs: list[Run]) -> None:
        """Take note of whole years that are taken out of the runs, for `check_not_missing`."""
        # Nothing is taken out in `Manca 1955; 1950-1960`, where the hole comes before its run.
        if not context.is_inside:
            return
        for run in runs:
            is_issues = run.start.issue or run.start.number
            if not is_issues and (years := known_range(run, YEAR)):
                insert_range(self._missing_years, years)

    def _check_missing(self, context: RunContext) -> None:
        """Doubt something missing whose number may count something else than it seems to."""
        if self._may_be_a_tome(context) or self._is_volume_among_issues(context):
            self._cast_doubt(context)
        if self._may_limit_missing_year(context):
            self._cast_doubt(context)
        self._last_missing_index = context.index

    def _may_limit_missing_year(self, context: RunContext) -> bool:
        """Whether a hole may say that the year just called missing lacks only some issues.

        It does in `tranne il 1991, di cui manca il n. 6` ("except 1991, of which no. 6 is
        lacking").
        """
        before = context.previous_typed
        if before is None or context.label is None or self._last_missing_index != context.index - 1:
            return False
        # The hole gives no year, and its number cannot be found among the held runs.
        is_unplaced = context.placement is Placement.UNRELATED and context.run.start.year is None
        return is_unplaced and is_one_year(before.last_run)

    def _may_be_a_tome(self, context: RunContext) -> bool:
        """Whether a low volume number may be a part of its year, where the runs count no volumes.

        It may be in `il vol. 2 del 1974` ("vol. 2 of 1974").
        """
        volume = context.run.start.volume
        if volume is None or volume.last > _MOST_TOMES or not self._state.ends_with_plain_years:
            return False
        kinds = {token.kind for token in self._reader.tokens(context.typed.extent)}
        # The run has an "of", or both the word "vol." and a year: `1950-1980 manca 1964 vol. II`.
        return k.OF in kinds or (k.VOLUME_CAPTION in kinds and context.run.start.year is not None)

    def _is_volume_among_issues(self, context: RunContext) -> bool:
        """Whether `manca il vol. 5` follows runs that count issues, and no volumes."""
        last = self._state.last_run
        names_a_volume = (
            context.first_token.kind == k.VOLUME_CAPTION and context.run.numbering == VOLUME
        )
        return names_a_volume and last is not None and last.numbering == NUMBER

    def _is_tome_of_enclosing(self, context: RunContext) -> bool:
        """Whether a volume is a part of the year just named: `1994 (manca il tomo II)`, tome 2."""
        start = context.run.start
        is_bare_volume = start.volume is not None and start.year is None and not start.issue
        caption = context.first_token.value
        is_tome = isinstance(caption, k.Caption) and caption.counts == k.TOME
        return is_bare_volume and is_tome and self._counts_within_enclosing(context.placement)

    def _counts_within_enclosing(self, place: Placement) -> bool:
        """Whether a hole's number counts within the enclosing unit, and not along the runs.

        `place` is where the number would lie among the held runs.
        """
        if place is Placement.UNRELATED:
            return True  # `1955 (manca il n. 3)`: the held runs have no such numbers
        # Earlier runs have such numbers. Still, a year that was named only to say what it lacks
        # takes the number, if the last run is plain years.
        return self._is_enclosing_named_again and self._state.ends_with_plain_years

    def _in_enclosing(self, run: Run) -> Run:
        """Put the issues of `1955 (manca il n. 3)` in their year or volume.

        Any other hole is returned as it is, and may become the enclosing unit of the next.
        """
        unit, start, end = self._enclosing, run.start, run.end
        is_bare_issues = start.number and end.number and not start.year  # `n. 3` or `n. 3-5`
        if unit is None or not is_bare_issues:
            self._update_enclosing(end)
            return run
        if not self._counts_within_enclosing(self._state.placement_of(run)):
            return run
        first, last = unit._replace(issue=start.number), unit._replace(issue=end.number)
        return run_between(first, last)._replace(suffix=run.suffix)

    def _update_enclosing(self, unit: Unit) -> None:
        """Set the enclosing unit from the end of a hole, for the holes that follow it."""
        if unit.issue:
            self._enclosing = unit.whole  # after `manca 1955, n. 3`, a bare `n. 5` is of 1955 too
        elif unit.year and unit.number:
            self._enclosing = Unit(unit.year)  # likewise after `manca n. 3 (1955)`
        elif unit.year:
            self._enclosing = None  # after `manca 1955` the whole year is gone


def _starts_a_break(segment: Segment, missing: Run) -> bool:
    """Whether a missing run says only when a break starts, and not when it ends.

    `manca dal 1943` ("lacking from") and `sospeso nel 1943` ("suspended in") both do.
    """
    if segment.typed is None:
        return False
    is_suspension = any(phrase.has(k.SUSPENDED) for phrase in segment.phrases)
    return segment.typed.preposition == k.FROM or (is_suspension and missing.is_one_unit)


def _may_stop_within_year(segment: Segment) -> bool:
    """Whether some of the first year of a break may have come out, as in `sospeso nel 1943`."""
    assert segment.typed
    # AT is "in". With a month (`partial_years`), it is known how much came out.
    says_in = segment.label is not None and segment.label.last_kind == k.AT
    return says_in and not segment.typed.partial_years


def _run_on_common_axis(first: Unit, last: Unit) -> Run | None:
    """Return the run between two units, by the years, volumes or numbers that both give.

    Return None if they have none of these in common, or are not in order.
    """
    if first.year and last.year:
        return Run(Unit(first.year), Unit(last.year)) if first.year <= last.year else None
    if first.volume and last.volume and first.volume <= last.volume:
        return Run(Unit(volume=first.volume), Unit(volume=last.volume))
    if first.number and last.number and first.number <= last.number:
        return Run(Unit(number=first.number), Unit(number=last.number))
    return None


def _without_partial_years(run: Run, incomplete_years: tuple[Span, ...]) -> list[Run]:
    """Return a run without its incomplete years: 1944-1945 for `nov. 1943-feb. 1946`."""
    if not run.states(YEAR):
        return []
    to_remove = union(whole(year, YEAR) for year in incomplete_years)
    left = difference([possible_range(run, YEAR)], to_remove)
    # Turn the ranges back into runs, with their volume numbers if the run has any.
    return VolumeYearMap(run).pieces(YEAR, left)
