"""File a gap, or something missing."""

from typing import Final

from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.codes import Severity
from serials.holdings.grammar.classify import Decision, RunContext, is_one_year
from serials.holdings.grammar.reader import Extent, Reader
from serials.holdings.grammar.state import LocatedRun, ParserState, Placement, Role, insert_range
from serials.holdings.model import NUMBER, VOLUME, YEAR, Run, Span, Unit, run_between, single
from serials.holdings.positions import known_range, possible_range, whole
from serials.holdings.ranges import ENDLESS, Ranges, difference, meets, union
from serials.holdings.vocabulary import kinds as k

_MOST_TOMES: Final = 4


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
    """Files the holes of one statement."""

    def __init__(self, reader: Reader, state: ParserState) -> None:
        self._reader = reader
        self._state = state
        self._context: Unit | None = None
        """The unit just named, which the issues of `1955 (manca il n. 3)` are in."""
        self._is_context_a_subject = False
        """Whether it is held already, and was named only to say what it lacks."""
        self._missing_years: Ranges = []
        """Those that have been taken out of the runs before them."""
        self._last_missing: int | None = None
        """The index of the last segment that named something missing."""

    def check_not_missing(self, context: RunContext, decision: Decision) -> None:
        """Doubt a run that brings back a missing year, as a second copy may."""
        if not self._missing_years or (decision.phrase and decision.phrase.carrier):
            return
        years = known_range(context.run, YEAR)
        is_held = decision.role is Role.HELD or context.run.is_one_unit or context.is_labelled
        if years and is_held and meets(self._missing_years, years):
            self._reader.report_doubt("ambiguous-list/missing", context.segment.extent)

    def end_break(self, context: RunContext) -> None:
        """End the last thing missing before the year in which the holdings resume."""
        missing, year = self._state.lists.get(Role.MISSING), context.run.start.year
        before = context.previous
        if not missing or year is None or before is None or before.typed is None:
            return
        run, extent = missing[-1]
        is_suspension = any(phrase.has(k.SUSPENDED) for phrase in before.phrases)
        goes_on = before.typed.preposition == k.FROM or (is_suspension and run.is_one_unit)
        if goes_on and run.start.year and run.start.year.last < year.first:
            if before.label and before.label.last_kind == k.AT and not before.typed.partial_years:
                self._doubt_first_year(before.extent, run.start.year)
            missing[-1] = LocatedRun(run_between(run.start, Unit(single(year.first - 1))), extent)
            self._missing_years = difference(self._missing_years, [(whole(year, YEAR)[0], ENDLESS)])

    def _doubt_first_year(self, extent: Extent, year: Span) -> None:
        """In `sospeso nel 1943` some of that year may have come out."""
        self._reader.report_doubt("gap-in-note", extent, years=((year.first, year.last),))

    def remember(self, run: Run, is_subject: bool = False) -> None:
        """Take note of a held run, which the next hole may be a part of."""
        self._is_context_a_subject = is_subject
        self._context = run.start.whole if run.is_one_unit and not run.start.number else None

    def file(self, context: RunContext, decision: Decision) -> None:
        """Add a run to the gaps or to what is missing."""
        typed, role = context.typed, decision.role
        if context.is_catalogue_style:
            self._context = None  # a catalogue gives each entry of a list in full
        if self._context and self._is_tome_of_context(context):
            self._state.add(Role.GAP, [Run(self._context, self._context)], typed.extent)
            return
        runs = [self._in_context(run) for run in typed.runs]
        if role is Role.GAP and decision.phrase is None:
            runs = [whole_units(run) for run in runs]  # `del 1955 solo il n. 3`
        runs[-1] = self._with_both_ends(context, runs[-1])
        if role is Role.MISSING and typed.partial_years:
            runs = _whole_years(runs[0], typed.partial_years)
            record_partial_years(context)
        self._state.add(role, runs, typed.extent)
        if role is Role.MISSING:
            self._note_missing(context, runs)

    def _with_both_ends(self, context: RunContext, run: Run) -> Run:
        """Complete a hole that is given by one end, such as `dal 1977` or `1977 in poi`."""
        typed = context.typed
        says_onward = self._reader.token_at(typed.extent.stop - 1).kind == k.ONWARD
        if not (typed.preposition or (run.open and says_onward)):
            return run
        if context.first_kind == k.TO:  # the end of a range whose start has come loose
            self._reader.report_doubt("gap-in-note", context.segment.extent)
            return run
        until = typed.preposition == k.UNTIL
        if until and context.placement is Placement.LATER:  # `poi nulla fino al 1971`
            return run
        held = self._state.held
        if held and run.start.year and not held[0 if until else -1].run.states(YEAR):
            self._reader.report_doubt(
                "gap-in-note", context.segment.extent
            )  # its other end has no year
        return self._to_edge_of_holdings(run, until)

    def _note_missing(self, context: RunContext, runs: list[Run]) -> None:
        for run in runs:
            is_issues = run.start.issue or run.start.number
            if (
                not is_issues
                and context.placement is Placement.INSIDE
                and (years := known_range(run, YEAR))
            ):
                insert_range(self._missing_years, years)
        if self._may_be_a_tome(context) or self._is_volume_among_issues(context):
            self._reader.report_doubt("gap-in-note", context.segment.extent)
        # In `tranne il 1991, di cui manca il n. 6` the year may be missing only in part.
        before = context.previous
        follows_year = before is not None and before.typed and is_one_year(before.typed.runs[-1])
        is_unplaced = context.placement is Placement.UNRELATED and context.run.start.year is None
        if (
            follows_year
            and is_unplaced
            and self._last_missing == context.index - 1
            and context.label
        ):
            self._reader.report_doubt("gap-in-note", context.segment.extent)
        self._last_missing = context.index

    def _may_be_a_tome(self, context: RunContext) -> bool:
        """Whether `il vol. 2 del 1974` may be a part of that year, where no volumes are counted."""
        volume, held = context.run.start.volume, self._state.held
        if volume is None or volume.last > _MOST_TOMES or not held or held[-1].run.numbering:
            return False
        kinds = {token.kind for token in self._reader.tokens(context.typed.extent)}
        return k.OF in kinds or (k.VOLUME_CAPTION in kinds and context.run.start.year is not None)

    def _is_volume_among_issues(self, context: RunContext) -> bool:
        """Whether `manca il vol. 5` follows runs that count issues, and no volumes."""
        held = self._state.held
        names_a_volume = context.first_kind == k.VOLUME_CAPTION and context.run.numbering == VOLUME
        return names_a_volume and bool(held) and held[-1].run.numbering == NUMBER

    def _is_tome_of_context(self, context: RunContext) -> bool:
        """Whether a volume is a part of the year just named: `1994 (manca il tomo II)`."""
        start = context.run.start
        is_bare_volume = start.volume is not None and start.year is None and not start.issue
        caption = self._reader.token_at(context.typed.extent.first).value
        is_tome = isinstance(caption, k.Caption) and caption.counts == k.TOME
        return is_bare_volume and is_tome and self._counts_within_context(context.placement)

    def _counts_within_context(self, place: Placement) -> bool:
        """Whether a number that lies at a place is no part of the numbering of the runs."""
        if place is Placement.UNRELATED:
            return True
        held = self._state.held
        return self._is_context_a_subject and bool(held) and held[-1].run.numbering is None

    def _in_context(self, run: Run) -> Run:
        """Put the issues of `1955 (manca il n. 3)` in their year or volume."""
        context, start, end = self._context, run.start, run.end
        if context is None or start.year or not (start.number and end.number):
            self._follow(end)
            return run
        if not self._counts_within_context(self._state.placement_of(run)):
            return run
        first, last = context._replace(issue=start.number), context._replace(issue=end.number)
        return run_between(first, last)._replace(suffix=run.suffix)

    def _follow(self, unit: Unit) -> None:
        """After `manca 1955, n. 3`, a bare `n. 5` is of 1955 too."""
        if unit.issue:
            self._context = unit.whole
        elif unit.year:
            self._context = Unit(unit.year) if unit.number else None

    def _to_edge_of_holdings(self, run: Run, until: bool) -> Run:
        """Give `lacunoso dal 1977` or `lacune fino al 1940` the end that it leaves unsaid."""
        held = self._state.held
        if not held or (held[-1].run.open and not until):
            return run
        if until:
            ends = _in_common_terms(held[0].run.start, run.end)
            return run_between(ends[0], run.end) if ends else run._replace(open=False)
        ends = _in_common_terms(run.start, held[-1].run.end)
        return run_between(run.start, ends[1]) if ends else run._replace(open=False)


def _in_common_terms(first: Unit, last: Unit) -> tuple[Unit, Unit] | None:
    """Return two units by their years, or else their numbers. None if they are not in order."""
    if first.year and last.year:
        return (Unit(first.year), Unit(last.year)) if first.year <= last.year else None
    if first.volume and last.volume and first.volume <= last.volume:
        return Unit(volume=first.volume), Unit(volume=last.volume)
    if first.number and last.number and first.number <= last.number:
        return Unit(number=first.number), Unit(number=last.number)
    return None


def _whole_years(run: Run, cut: tuple[Span, ...]) -> list[Run]:
    """Return the years that lie wholly inside `nov. 1943-feb. 1946`."""
    if not run.states(YEAR):
        return []
    left = difference([possible_range(run, YEAR)], union(whole(year, YEAR) for year in cut))
    return VolumeYearMap(run).pieces(YEAR, left)
