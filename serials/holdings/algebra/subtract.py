"""What one statement holds and another lacks: what a library could offer to a second one.

`1950-1960` less `1955-1970 lac 1957` is `1950-1954;1957 lac 1957`. The year that the other has only
in part stays, as a gap. The runs are worked out one by one in `subtract_run.py`; this module puts
them together, and sees to the holes, the `bis` units and the doubts.

A statement is a library's list of what it has of a periodical. `4(1953)` is volume 4, of 1953. A
run is an unbroken range of units (years, volumes or issues). A hole is a gap (`lac`: held, but
incomplete) or something missing (`manca`: not held at all). A carrier is the medium: the printed
original, or a reproduction such as microfilm. A `bis` is an extra unit, such as `4 bis` between 4
and 5. A doubt is a passage that the parser did not understand. A `Part` is one run with what is
known of it, and a `Coverage` has all the parts of a statement. A numbering is crowded if some year
has several volumes, and `Pace` knows which ones are. An axis is a way to count (by year, by volume,
or by issue number running on across the years), and positions are integers along it, fine enough to
tell single issues apart.
"""

from datetime import date
from operator import attrgetter

from serials.holdings.algebra import bis, doubt
from serials.holdings.algebra.coverage import Coverage
from serials.holdings.algebra.join_runs import join_runs
from serials.holdings.algebra.normal import normalise
from serials.holdings.algebra.pace import Pace, anchors_of
from serials.holdings.algebra.part import Part
from serials.holdings.algebra.show_pace import with_pace_shown
from serials.holdings.algebra.subtract_run import RunSubtractor
from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.model import YEAR, Axis, Reproduction, Run, Statement
from serials.holdings.positions import dated_axis, known_ranges, own_axis, possible_range
from serials.holdings.ranges import Ranges, difference, includes, meets, union


def subtract(one: Statement, other: Statement, *, as_of: date) -> Statement:
    """Return what `one` holds and `other` does not have complete.

    A unit that `other` has in part is in the result, as a gap. Raises `InvalidError` when the two
    speak in terms that cannot be compared, such as only years and only volumes.
    """
    pace = Pace.of([one, other])
    hints = anchors_of(other.held_runs + other.holes)
    mine = Coverage(one, as_of.year, pace, hints)
    theirs = Coverage(other, as_of.year, pace)
    remainder = with_pace_shown(_runs_and_holes(mine, theirs), pace)
    if one.bis or one.missing_bis or other.missing_bis:
        remainder = remainder._replace(
            bis=bis.subtracted(mine, theirs),
            missing_bis=bis.still_missing(mine, Coverage(remainder, as_of.year, pace)),
        )
    return normalise(remainder._replace(doubts=doubt.subtracted(mine, theirs)))


def _runs_and_holes(mine: Coverage, theirs: Coverage) -> Statement:
    """Return the runs that are left on every carrier, with their old holes and their new ones."""
    statement, pace = mine.statement, mine.pace
    subtractor = RunSubtractor(mine, theirs)
    runs: list[Run] = []
    gaps: list[Run] = []
    missing: list[Run] = []
    for part in mine.originals:
        remainder = subtractor.remainder_of(part)
        runs += remainder.runs
        gaps += remainder.gaps
        missing += remainder.missing
    # Open runs go last, and the rest keep their order.
    runs.sort(key=attrgetter("open"))
    reproductions: list[Reproduction] = []
    gaps_in_reproductions: list[Run] = []
    for reproduction, part in zip(statement.reproductions, mine.reproductions, strict=True):
        remainder = subtractor.remainder_of(part)
        reproductions += [reproduction._replace(run=run) for run in remainder.runs]
        gaps_in_reproductions += remainder.gaps
    held = Statement(tuple(runs), reproductions=tuple(reproductions))
    if not held:
        return held

    gaps, numbers_taken = _gaps_and_numbers_taken(gaps, mine, theirs)
    gaps += gaps_in_reproductions + _still_inside(statement.gaps, held, pace)
    missing = numbers_taken + missing + _still_inside(statement.missing, held, pace)
    return held._replace(
        gaps=join_runs(gaps, as_list=True, pace=pace),
        missing=tuple(dict.fromkeys(missing)),
        throughout=statement.throughout,
    )


def _gaps_and_numbers_taken(
    gaps: list[Run], mine: Coverage, theirs: Coverage
) -> tuple[list[Run], list[Run]]:
    """Return the gaps that a subtraction makes, and the numbers that it takes out of their years.

    `1950-1959` less `n.6(1955)` (issue 6, of 1955) is `1950-1959 manca n.6(1955)`. The year would
    stay a gap as well if more were taken out of it than the numbers that can be named.
    """
    gap_years = known_ranges((gap for gap in gaps if gap.numbering is None), YEAR)
    numbers_taken: list[Run] = []
    years_that_lose_more: Ranges = []
    for part in theirs.parts:
        if not meets(gap_years, part.possible_range(YEAR)):
            continue
        named = _sure_dated_ends(part)
        numbers_taken += [run for run in named if _may_be_in(run, gap_years, mine)]
        if named != [part.run]:  # the run holds more than can be named: `n.6(1955)-9(1956)`
            years_that_lose_more += part.levels(YEAR).held
    explained = difference(known_ranges(numbers_taken, YEAR), union(years_that_lose_more))
    return _without_years(gaps, explained), numbers_taken


def _may_be_in(run: Run, years: Ranges, coverage: Coverage) -> bool:
    """Whether a statement may have a dated number, and it is of one of some years."""
    axis = own_axis(run)
    has_number = meets(coverage.possible_ranges(axis), possible_range(run, axis))
    return has_number and meets(years, possible_range(run, YEAR))


def _without_years(gaps: list[Run], years: Ranges) -> list[Run]:
    """Take some years out of the gaps that are named by year."""
    remaining = [gap for gap in gaps if gap.numbering is not None]
    for gap in gaps:
        if gap.numbering is None:
            remaining += VolumeYearMap(gap).pieces_outside(YEAR, years)
    return remaining


def _sure_dated_ends(part: Part) -> list[Run]:
    """Return the units of a crowded run that have a known year and are certainly complete.

    They are its dated ends, or the whole run if it lies in one year. Other runs give none.
    """
    if not part.several_a_year:
        return []
    run, axis = part.run, part.year_map.numbering
    in_one_year = run.states(YEAR) and run.start.year == run.end.year and not run.open
    if in_one_year and run.states(axis):
        ends = [run]
    else:
        ends = [Run(unit, unit, series=run.series) for unit in dict.fromkeys(anchors_of([run]))]
    sure = part.levels(axis).sure
    return [end for end in ends if includes(sure, possible_range(end, axis))]


def _still_inside(holes: tuple[Run, ...], held: Statement, pace: Pace) -> list[Run]:
    """Return the pieces of some holes that may still lie in what is held."""
    pieces = []
    possible: dict[Axis, Ranges] = {}
    for hole in holes:
        axis = dated_axis(hole)
        if axis not in possible:
            possible[axis] = union(possible_range(run, axis) for run in held.held_runs)
        pieces += VolumeYearMap(hole, crowded=pace.is_crowded(hole)).pieces(axis, possible[axis])
    return pieces
