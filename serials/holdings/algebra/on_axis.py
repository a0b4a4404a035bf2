"""Answer "is it held?" for one value on one axis: a year among years, or a volume among volumes.

The value's positions are looked up in the `Levels` of the runs that have it. The answer is then
weakened wherever the statement leaves room for another. `covers.py` combines such answers when a
question gives both a year and a volume.

A statement is a library's list of what it has of a periodical. `4(1953)` is volume 4, of 1953. A
run is an unbroken range of units (years, volumes or issues), and is open if it still goes on:
`1950-`. A hole is a gap (`lac`: held, but incomplete) or something missing (`manca`: not held at
all). A `Part` is one run with what is known of it, and a `Coverage` has all the parts of a
statement. An axis is a way to count (by year, by volume, or by issue number running on across the
years), and positions are integers along it, fine enough to tell single issues apart. A split year,
`1958/59`, is the second half of one year and the first half of the next. A cell is the block of
positions of one volume, or of half a year. A run "states" the positions that lie inside it.
"""

from dataclasses import replace
from typing import Final

from serials.holdings.algebra.anchor_bounds import AnchorBounds
from serials.holdings.algebra.answer import INSIDE, NAMED_MISSING, OUTSIDE, UNKNOWN, Answer, best
from serials.holdings.algebra.coverage import Coverage
from serials.holdings.algebra.levels import Levels, levels_within
from serials.holdings.algebra.part import Part
from serials.holdings.algebra.pooled_coverage import held_years
from serials.holdings.codes import AnswerStatus, Reason
from serials.holdings.model import VOLUME, YEAR, Axis, Run
from serials.holdings.positions import CELL, cell, is_split_year, whole
from serials.holdings.ranges import Range, Ranges, difference, intersection, low_of, overlap, union

_HIGHEST_ISSUE: Final = CELL - 2
"""The last position of a cell stands for "to the end of the unit", and is no issue."""


def answer_on_axis(
    coverage: Coverage, parts: list[Part], axis: Axis, value: int, issue: int | None = None
) -> Answer:
    """Say whether some parts hold one year, volume or number, or an issue of it."""
    asked = cell(value, axis)  # all the positions of that year, volume or number
    holders = _parts_known_to_cover(parts, axis, asked)
    if not holders:
        return _answer_outside_every_run(parts, axis, value)
    levels = [part.levels(axis) for part in holders]
    if issue is None:
        answer = answer_from_levels(coverage, holders, levels_within(levels, asked), axis, asked)
    else:
        answer = _answer_for_issue(coverage, holders, levels, axis, value, issue)
    if answer.status == AnswerStatus.MISSING and _may_be_held_by_year(parts, holders, axis, asked):
        return UNKNOWN
    if answer.status == AnswerStatus.HELD and answer.exact:
        return _inexact_held(holders, axis, value, coverage.year) or answer
    return answer


def _parts_known_to_cover(parts: list[Part], axis: Axis, asked: Range) -> list[Part]:
    holders = []
    for part in parts:
        known = part.known_range(axis)
        if known and overlap(known, asked):
            holders.append(part)
    return holders


def _answer_outside_every_run(parts: list[Part], axis: Axis, value: int) -> Answer:
    """Answer for a value that no run is known to cover.

    It is missing, unless a run that does not give both its ends on this axis could have it. So 1970
    is missing from `1950-1960`, but is unknown for `1-27`, which gives only volumes.
    """
    runs = [part.run for part in parts]
    if axis == YEAR and any(_ends_inside_a_volume_of(run, value) for run in runs):
        return UNKNOWN
    if all(run.states(axis) for run in runs):  # each gives both its ends on this axis
        return OUTSIDE
    if AnchorBounds(runs).could_hold(axis, cell(value, axis), value):
        return UNKNOWN
    return OUTSIDE


def _ends_inside_a_volume_of(run: Run, year: int) -> bool:
    """Whether a run stops inside a volume that goes on into a year: `56(1961/66),n.4` and 1964."""
    years = run.end.year
    if run.end.issue is None or years is None:
        return False
    return years.first < year <= years.last


def _may_be_held_by_year(parts: list[Part], holders: list[Part], axis: Axis, asked: Range) -> bool:
    """Whether a number that its own run lacks may be of a year that another run holds.

    That is so of volume 12 in `1(1950)-20(1959);1955 manca 12`.
    """
    if axis == YEAR:
        return False
    years = held_years(part for part in parts if part.run.numbering is None)
    if not years:
        return False
    for part in holders:
        if part.has_numbers_of_unknown_year and part.run.states(YEAR):
            possible_years = part.year_map.convert([asked], axis, YEAR).possible
            if intersection(possible_years, years):
                return True
    return False


def _inexact_held(holders: list[Part], axis: Axis, value: int, this_year: int) -> Answer | None:
    """Return an inexact `held` if the runs leave room for less than that, or else None."""
    runs = [part.run for part in holders]
    if axis == YEAR and all(_ends_at_a_continuous_number(run, value) for run in runs):
        # 1960 in `1(1950)-n.3(1960)`, which may have later issues.
        return Answer(AnswerStatus.HELD, Reason.SHARED_YEAR, exact=False)
    if axis != VOLUME:
        return None
    if _have_the_volume_twice(runs):
        # Volume 2 in `1(1912)-4(1915);1(1930)-`, which has two of that number.
        return Answer(AnswerStatus.HELD, Reason.RESTART, exact=False)
    if all(_may_not_be_out_yet(run, value, this_year) for run in runs):
        # Volume 500 in `1(1950)-`, which may not have come out yet.
        return Answer(AnswerStatus.HELD, Reason.OPEN_RUN, exact=False)
    return None


def _have_the_volume_twice(runs: list[Run]) -> bool:
    """Whether runs that all have one volume start in different years, so that it comes twice."""
    # A run that starts at an issue may only go on with the same volume:
    # `1(1950)-5(1954),n.2;5(1954),n.3-9(1958)`.
    return len({run.start.year for run in runs if not run.start.issue}) > 1


def _ends_at_a_continuous_number(run: Run, year: int) -> bool:
    """Whether a run of volumes stops in a year at an issue of no volume: `1(1950)-n.3(1960)`."""
    end = run.end
    if run.open or run.numbering != VOLUME or end.number is None or end.year is None:
        return False
    return end.year.last == year


def _may_not_be_out_yet(run: Run, volume: int, this_year: int) -> bool:
    """Whether an open run has reached a volume only if the serial has more than one a year."""
    last = run.end
    if not (run.open and last.volume and last.year):
        return False
    return volume - last.volume.last > this_year - last.year.first


def _answer_for_issue(
    coverage: Coverage, parts: list[Part], levels: list[Levels], axis: Axis, value: int, issue: int
) -> Answer:
    """Answer for one issue of a year or volume. With split years, both candidates are tried."""
    answers = []
    for origin in _issue_origins(parts, axis, value):
        position = origin + min(issue, _HIGHEST_ISSUE)
        asked = position, position
        answers.append(
            answer_from_levels(coverage, parts, levels_within(levels, asked), axis, asked)
        )
    if len({answer.status for answer in answers}) > 1:
        return replace(best(answers), reason=Reason.SPLIT_YEAR, exact=False)
    return best(answers)


def _issue_origins(parts: list[Part], axis: Axis, value: int) -> list[int]:
    """Return where the issues of a value are counted from: for 1959, in 1958/59 or in 1959/60."""
    low, _ = cell(value, axis)
    origins = [low]
    for part in parts:
        for unit in (part.run.start, part.run.end):
            span = unit.on(axis)
            if span and unit.issue and span.first <= value <= span.last:
                # The statement names an issue of this very unit, so its count is the one meant: in
                # `1955/56,n.4-1957/58`, issue 3 of 1956 is that of 1955/56.
                return [low_of(whole(span, axis))]
            if axis == YEAR and is_split_year(span):
                origins = [low - CELL, low + CELL]  # half a year earlier, and half a year later
    return origins


def answer_from_levels(
    coverage: Coverage, parts: list[Part], levels: Levels, axis: Axis, asked: Range
) -> Answer:
    """Answer for some positions, given the levels that the parts have within them."""
    if not levels.stated:  # in no run
        return OUTSIDE
    if not levels.held:  # in a run, but named as missing
        if _may_hold_the_rest(coverage, levels, axis, asked):
            return UNKNOWN
        return NAMED_MISSING
    if levels.complete != levels.stated:  # some of it is incomplete or missing
        return _answer_incomplete(coverage, parts, levels, axis)
    # What the runs state is complete, but may be less than was asked. That matters only if the rest
    # came out: `1(1958/59)-` has all that there is of 1958.
    rest = difference([asked], levels.complete)
    if rest and difference(rest, coverage.unpublished(axis)):
        answer = _answer_for_part_of_a_unit(parts, levels.stated, asked)
        may_be_missing = not levels.present  # 1952 in `1952/53- manca v.3`
        if may_be_missing or _may_hold_the_rest(coverage, levels, axis, asked):
            return replace(answer, exact=False)
        return answer
    return _answer_complete(levels)


def _may_hold_the_rest(coverage: Coverage, levels: Levels, axis: Axis, asked: Range) -> bool:
    """Whether a run with an undated end may have the part of a year that no run states.

    `5(1954/55)-9` states the first half of 1955, and may or may not have the second.
    """
    return axis == YEAR and coverage.may_be_unstated(difference([asked], levels.stated), axis)


def _answer_complete(levels: Levels) -> Answer:
    """Answer for positions with no known hole: exactly `held`, unless one could be hidden there."""
    if levels.sure == levels.complete:  # nothing casts doubt on any of it
        return INSIDE
    # 1955 in `1(1950)-11(1955)`, since volume 12 may be of 1955 too.
    if levels.gaps_are_placed:
        return Answer(AnswerStatus.HELD, Reason.SHARED_YEAR, exact=False)
    # 1987 in `30(1980)- lac 36-39`, since the years of the gap are not known.
    return Answer(AnswerStatus.HELD, Reason.UNPLACED_GAP, exact=False)


def _answer_incomplete(coverage: Coverage, parts: list[Part], levels: Levels, axis: Axis) -> Answer:
    """Answer `partial` for positions of which some are incomplete or missing."""
    # `unsettled` positions only count as incomplete, as any volume of 1955 does given `lac 1955`.
    surely_flawed = difference(levels.stated, union(levels.complete + levels.unsettled))
    exact = bool(surely_flawed)
    if coverage.statement.throughout:  # `1950-1960 lac`, which does not say where the gaps are
        return Answer(AnswerStatus.PARTIAL, Reason.GAPS_THROUGHOUT, exact)
    if axis == YEAR and all(part.is_few_issues for part in parts):  # 1962 in `n.3(1962)`
        return Answer(AnswerStatus.PARTIAL, Reason.SOME_ISSUES, exact)
    return Answer(AnswerStatus.PARTIAL, Reason.INCOMPLETE, exact)


def _answer_for_part_of_a_unit(parts: list[Part], stated: Ranges, asked: Range) -> Answer:
    """Answer where the runs state only some of what is asked: half a year, or some issues."""
    if len(stated) > 1:  # 1955 in `1955,n.1;1955,n.3`
        return Answer(AnswerStatus.PARTIAL, Reason.SOME_ISSUES)
    ((low, high),) = stated
    is_whole_cells = low % CELL == 0 and (high + 1) % CELL == 0
    if is_whole_cells:  # half a year: 1958 in `5(1958/59)-`
        return Answer(AnswerStatus.PARTIAL, Reason.SPLIT_YEAR)
    only_lists_issues = all(part.run.start.whole == part.run.end.whole for part in parts)
    if low == low_of(asked) and not only_lists_issues:
        # 1955 in `1950-1955,n.3`. Issue 3 may well be the last that the year has.
        return Answer(AnswerStatus.PARTIAL, Reason.ENDS_AT_ISSUE, exact=False)
    return Answer(AnswerStatus.PARTIAL, Reason.SOME_ISSUES)  # 1955 in `1955,n.3`
