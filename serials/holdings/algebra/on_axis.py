"""Look up one value on one axis: a year among years, or a volume among volumes."""

from dataclasses import replace

from serials.holdings.algebra.answer import INSIDE, NAMED_MISSING, OUTSIDE, UNKNOWN, Answer, best
from serials.holdings.algebra.coverage import Coverage
from serials.holdings.algebra.part import Levels, Part
from serials.holdings.algebra.pooled_coverage import held_years
from serials.holdings.algebra.windows import Windows
from serials.holdings.codes import AnswerStatus, Reason
from serials.holdings.model import VOLUME, YEAR, Axis, Run
from serials.holdings.positions import (
    CELL,
    cell,
    is_split_year,
    whole,
)
from serials.holdings.ranges import (
    Range,
    Ranges,
    difference,
    intersection,
    overlap,
    union,
    within,
)


def on_axis(
    coverage: Coverage, parts: list[Part], axis: Axis, value: int, issue: int | None = None
) -> Answer:
    """Answer for one year, volume or number, or for an issue of it."""
    asked = cell(value, axis)
    inside = [part for part in parts if (known := part.known(axis)) and overlap(known, asked)]
    if not inside:
        return _outside_every_run(parts, axis, value)
    levels = [part.levels(axis) for part in inside]
    if issue is None:
        answer = for_target(coverage, inside, levels_within(levels, asked), axis, asked)
    else:
        answer = _for_issue(coverage, inside, levels, axis, value, issue)
    if answer.status == AnswerStatus.MISSING and _may_be_among_years(parts, inside, axis, asked):
        return UNKNOWN
    if answer.status == AnswerStatus.HELD and answer.exact:
        return _if_surely_whole(answer, inside, axis, value, coverage.year)
    return answer


def _outside_every_run(parts: list[Part], axis: Axis, value: int) -> Answer:
    if axis == YEAR and any(_ends_inside(part.run, value) for part in parts):
        return UNKNOWN
    return UNKNOWN if _could_be_held(parts, axis, value) else OUTSIDE


def _if_surely_whole(held: Answer, parts: list[Part], axis: Axis, value: int, year: int) -> Answer:
    """Weaken an exact `held` where the runs leave room for less. `year` is this year."""
    if axis == VOLUME:
        return _if_published_once(held, parts, value, year)
    if axis == YEAR and all(_ends_at_a_number(part.run, value) for part in parts):
        return Answer(AnswerStatus.HELD, Reason.SHARED_YEAR, exact=False)
    return held


def _ends_inside(run: Run, year: int) -> bool:
    """Whether a run stops at an issue of a volume that takes in a year: `56(1961/66),n.4`."""
    years = run.end.year
    return run.end.issue is not None and years is not None and years.first < year <= years.last


def _ends_at_a_number(run: Run, year: int) -> bool:
    """Whether a run of volumes stops in a year at an issue of no volume: `1(1950)-n.3(1960)`."""
    end = run.end
    if run.open or run.numbering != VOLUME or end.number is None or end.year is None:
        return False
    return end.year.last == year


def _could_be_held(parts: list[Part], axis: Axis, value: int) -> bool:
    """Whether a run that is silent on an axis could hold a value, given the runs around it."""
    if all(part.run.states(axis) for part in parts):
        return False
    return Windows([part.run for part in parts]).could_hold(axis, cell(value, axis), value)


def _may_be_among_years(parts: list[Part], hosts: list[Part], axis: Axis, asked: Range) -> bool:
    """Whether a number that its own run lacks may be of a year that another run holds."""
    if axis == YEAR:
        return False
    years = held_years(part for part in parts if part.run.numbering is None)
    if not years:
        return False
    dated = (host for host in hosts if host.has_loose_numbers and host.run.states(YEAR))
    return any(
        intersection(host.year_map.convert([asked], axis, YEAR).possible, years) for host in dated
    )


def _if_published_once(answer: Answer, parts: list[Part], volume: int, year: int) -> Answer:
    """Weaken the answer for a volume that comes twice, or that may not have come out yet."""
    if len({part.run.start.year for part in parts if not part.run.start.issue}) > 1:
        return Answer(AnswerStatus.HELD, Reason.RESTART, exact=False)
    if all(_beyond_today(part.run, volume, year) for part in parts):
        return Answer(AnswerStatus.HELD, Reason.OPEN_RUN, exact=False)
    return answer


def _beyond_today(run: Run, volume: int, year: int) -> bool:
    """Whether an open run reaches a volume only if the serial has more than one a year."""
    last = run.end
    if not (run.open and last.volume and last.year):
        return False
    return volume - last.volume.last > year - last.year.first


def _for_issue(
    coverage: Coverage, parts: list[Part], levels: list[Levels], axis: Axis, value: int, issue: int
) -> Answer:
    answers = []
    for start in _unit_starts(parts, axis, value):
        position = start + min(issue, CELL - 2)
        target = position, position
        answers.append(for_target(coverage, parts, levels_within(levels, target), axis, target))
    if len({answer.status for answer in answers}) > 1:
        return replace(best(answers), reason=Reason.SPLIT_YEAR, exact=False)
    return best(answers)


def _unit_starts(parts: list[Part], axis: Axis, value: int) -> list[int]:
    """Return where the issues of a value are counted from: for 1959, in 1958/59 or in 1959/60."""
    low, _ = cell(value, axis)
    starts = [low]
    for unit in (unit for part in parts for unit in (part.run.start, part.run.end)):
        span = unit.on(axis)
        if span and unit.issue and span.first <= value <= span.last:
            return [whole(span, axis)[0]]
        if axis == YEAR and is_split_year(span):
            starts = [low - CELL, low + CELL]
    return starts


def levels_within(levels: list[Levels], bounds: Range) -> Levels:
    """Return what several runs hold between them, within some bounds."""
    if len(levels) == 1:
        return Levels(*[within(ranges, bounds) if ranges else ranges for ranges in levels[0]])
    return Levels(
        *[
            union([found for ranges in level for found in within(ranges, bounds)])
            for level in zip(*levels, strict=True)
        ]
    )


def for_target(
    coverage: Coverage, parts: list[Part], found: Levels, axis: Axis, target: Range
) -> Answer:
    """Answer for some positions, given the levels that the parts have within them."""
    if not found.stated:
        return OUTSIDE
    # Of 1955, `5(1954/55)-9` states the first half, and may or may not have the second.
    is_all_told = axis != YEAR or not coverage.may_be_unstated(
        difference([target], found.stated), axis
    )
    if not found.held:
        return NAMED_MISSING if is_all_told else UNKNOWN
    if found.complete != found.stated:
        return _incomplete(coverage, parts, found, axis)
    rest = difference([target], found.complete)
    if rest and difference(rest, coverage.unpublished(axis)):
        answer = _part_of_a_unit(parts, found.stated, target)
        return answer if is_all_told and found.present else replace(answer, exact=False)
    if found.sure == found.complete:
        return INSIDE
    reason = Reason.SHARED_YEAR if found.gaps_are_placed else Reason.UNPLACED_GAP
    return Answer(AnswerStatus.HELD, reason, exact=False)


def _incomplete(coverage: Coverage, parts: list[Part], found: Levels, axis: Axis) -> Answer:
    exact = bool(difference(found.stated, union(found.complete + found.unsettled)))
    if coverage.statement.throughout:
        return Answer(AnswerStatus.PARTIAL, Reason.GAPS_THROUGHOUT, exact)
    if axis == YEAR and all(part.is_few_issues for part in parts):
        return Answer(AnswerStatus.PARTIAL, Reason.SOME_ISSUES, exact)
    return Answer(AnswerStatus.PARTIAL, Reason.INCOMPLETE, exact)


def _part_of_a_unit(parts: list[Part], stated: Ranges, target: Range) -> Answer:
    low, high = stated[0][0], stated[-1][1]
    if len(stated) == 1 and low % CELL == 0 and (high + 1) % CELL == 0:
        return Answer(AnswerStatus.PARTIAL, Reason.SPLIT_YEAR)
    listed = all(part.run.start.whole == part.run.end.whole for part in parts)
    if len(stated) == 1 and low == target[0] and not listed:
        # The last issue named may well be the last that the volume has.
        return Answer(AnswerStatus.PARTIAL, Reason.ENDS_AT_ISSUE, exact=False)
    return Answer(AnswerStatus.PARTIAL, Reason.SOME_ISSUES)
