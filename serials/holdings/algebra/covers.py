"""Is it held? Put a question about a year, a volume or an issue to a statement."""

from dataclasses import replace
from datetime import date

from serials.errors import InvalidError
from serials.holdings.algebra import doubt
from serials.holdings.algebra.answer import INSIDE, NAMED_MISSING, OUTSIDE, UNKNOWN, Answer, best
from serials.holdings.algebra.bis import Locator, Places
from serials.holdings.algebra.coverage import Coverage
from serials.holdings.algebra.on_axis import on_axis
from serials.holdings.algebra.pace import anchors_of, shows_crowding, year_of
from serials.holdings.algebra.part import Part
from serials.holdings.codes import AnswerStatus, Reason
from serials.holdings.model import NUMBER, VOLUME, YEAR, Axis, Run, Statement, Unit, single
from serials.holdings.positions import (
    cell,
    known_ranges,
    possible_range,
)
from serials.holdings.ranges import (
    includes,
    meets,
    overlap,
    union,
)


def covers(
    statement: Statement,
    *,
    year: int | None = None,
    volume: int | None = None,
    issue: int | None = None,
    as_of: date,
) -> Answer:
    """Say whether a statement holds a year, a volume or an issue, and on which carrier."""
    if year is None and volume is None and issue is None:
        raise InvalidError("empty-question")
    if year is not None and year > as_of.year:
        return Answer(AnswerStatus.MISSING, Reason.FUTURE)
    coverage = Coverage(statement, as_of.year)
    answer = _best_carrier(coverage, year, volume, issue)
    if (statement.bis or statement.missing_bis) and issue is None:
        answer = _counting_bis(answer, coverage, year, volume)
    if statement.doubts and doubt.touches(statement, year, volume, issue):
        return _in_doubt(answer)
    return answer


def _in_doubt(answer: Answer) -> Answer:
    if answer.status == AnswerStatus.UNKNOWN:
        return answer
    if answer.status == AnswerStatus.MISSING:
        return Answer(AnswerStatus.UNKNOWN, Reason.DOUBTFUL, exact=False)
    return replace(answer, reason=Reason.DOUBTFUL, exact=False)


def _counting_bis(
    answer: Answer, coverage: Coverage, year: int | None, volume: int | None
) -> Answer:
    held, missing = coverage.statement.bis, coverage.statement.missing_bis
    locator = Locator(coverage)
    if volume is None:
        assert year is not None
        return with_bis(answer, year, locator.places(held, YEAR), locator.places(missing, YEAR))
    if year is not None:
        held, missing = _of_year(held, year), _of_year(missing, year)
    return with_bis(answer, volume, locator.places(held, VOLUME), locator.places(missing, VOLUME))


def _of_year(units: tuple[Run, ...], year: int) -> tuple[Run, ...]:
    """Leave out the units that are given with another year."""
    return tuple(unit for unit in units if overlap(unit.start.year or (year, year), (year, year)))


def with_bis(answer: Answer, value: int, held: Places, missing: Places) -> Answer:
    """Correct the answer for a year or volume by the `bis` units that it holds and lacks."""
    asked = value, value
    if answer.status == AnswerStatus.MISSING and meets(held.certain, asked):
        return Answer(AnswerStatus.PARTIAL, Reason.SOME_ISSUES, exact=answer.exact)
    if answer.status == AnswerStatus.MISSING and meets(held.possible, asked):
        return UNKNOWN
    if answer.status == AnswerStatus.HELD and meets(missing.possible, asked):
        is_placed = meets(missing.certain, asked)
        return Answer(
            AnswerStatus.PARTIAL, Reason.LACKS_BIS, exact=is_placed, carrier=answer.carrier
        )
    return answer


def _best_carrier(
    coverage: Coverage, year: int | None, volume: int | None, issue: int | None
) -> Answer:
    if not coverage.reproductions:
        return _ask(coverage, coverage.parts, year, volume, issue) if coverage.parts else OUTSIDE
    answers = []
    for carrier, parts in coverage.by_carrier().items():
        answer = _ask(coverage, parts, year, volume, issue)
        if carrier and answer.status in (AnswerStatus.HELD, AnswerStatus.PARTIAL):
            answer = replace(answer, carrier=carrier)
        answers.append(answer)
    return best(answers)


def _ask(
    coverage: Coverage, parts: list[Part], year: int | None, volume: int | None, issue: int | None
) -> Answer:
    if parts[0].carrier is None and _is_named_missing(coverage, parts, year, volume, issue):
        return NAMED_MISSING
    if volume is None:
        return _without_volume(coverage, parts, year, issue)
    if year is None:
        return on_axis(coverage, parts, VOLUME, volume, issue)
    answer = _by_number(coverage, parts, VOLUME, volume, issue, year)
    if answer.status != AnswerStatus.UNKNOWN:
        return answer
    return _for_one_volume(_without_volume(coverage, parts, year, issue), coverage, year, volume)


def _is_named_missing(
    coverage: Coverage, parts: list[Part], year: int | None, volume: int | None, issue: int | None
) -> bool:
    """Whether a number that no run states is missing from its year: `1950-1959 manca 11(1955)`."""
    axis: Axis = NUMBER if volume is None else VOLUME
    value = issue if volume is None else volume
    if year is None or value is None:
        return False
    if any(part.run.states(axis) and part.may_hold(axis, value) for part in parts):
        return False
    dated = [item for item in coverage.statement.missing if item.states(YEAR) and item.states(axis)]
    of_year = (item for item in dated if overlap(possible_range(item, YEAR), cell(year, YEAR)))
    return includes(known_ranges(of_year, axis), cell(value, axis))


def _without_volume(
    coverage: Coverage, parts: list[Part], year: int | None, issue: int | None
) -> Answer:
    if issue is None:
        assert year is not None
        return on_axis(coverage, parts, YEAR, year)
    if year is None:
        return on_axis(coverage, parts, NUMBER, issue)
    counted = [part for part in parts if part.run.numbering == NUMBER and part.may_hold(YEAR, year)]
    yearly = [part for part in parts if part.run.numbering != NUMBER]
    if not counted:
        return _issue_of_year(coverage, yearly, year, issue)
    answer = _by_number(coverage, counted, NUMBER, issue, None, year)
    if answer.status == AnswerStatus.UNKNOWN:
        answer = replace(on_axis(coverage, counted, YEAR, year), exact=False)
    if not yearly:
        return answer
    return best([answer, _issue_of_year(coverage, yearly, year, issue)])


def _issue_of_year(coverage: Coverage, parts: list[Part], year: int, issue: int) -> Answer:
    """Answer by the year, which may be incomplete only for want of another number."""
    answer = on_axis(coverage, parts, YEAR, year, issue)
    if answer.status != AnswerStatus.PARTIAL:
        return answer
    named = anchors_of(coverage.statement.gaps + coverage.statement.missing)
    if any(unit.number and overlap(year_of(unit), (year, year)) for unit in named):
        return replace(answer, exact=False)
    return answer


def _for_one_volume(answer: Answer, coverage: Coverage, year: int, volume: int) -> Answer:
    """Give a year's answer for a volume of it. An incomplete year may have complete volumes."""
    if answer.status != AnswerStatus.PARTIAL or coverage.statement.throughout:
        return answer
    asked = Unit(single(year), single(volume))
    named = anchors_of(coverage.statement.gaps + coverage.statement.missing)
    named += [part.run.start for part in coverage.parts if part.may_hold(YEAR, year)]
    is_crowded = coverage.pace.any_crowded or any(
        shows_crowding([unit, asked]) for unit in named if unit.year and unit.volume
    )
    return replace(answer, exact=False) if is_crowded else answer


def _by_number(
    coverage: Coverage, parts: list[Part], axis: Axis, value: int, issue: int | None, year: int
) -> Answer:
    """Answer for a volume or number. The year picks the sequence, and settles gaps named by year."""
    parts = [part for part in parts if part.may_hold(YEAR, year)]
    by_number = on_axis(coverage, parts, axis, value, issue)
    dated = [part for part in parts if part.run.states(YEAR)]
    if by_number.status == AnswerStatus.UNKNOWN or not dated:
        return by_number
    by_year = on_axis(coverage, dated, YEAR, year, issue if axis == VOLUME else None)
    if by_number.status == AnswerStatus.MISSING:
        if by_number.reason == Reason.OUTSIDE and by_year.status == AnswerStatus.HELD:
            return Answer(AnswerStatus.MISSING, Reason.DISAGREEMENT, exact=False)
        return by_number
    if all(_dated_otherwise(part, axis, value, year) for part in dated):
        worse = max(by_number, by_year, key=lambda answer: answer.rank)
        return replace(worse, reason=Reason.DISAGREEMENT, exact=False)
    return _settled_by_year(by_number, by_year, coverage, year, value)


def _settled_by_year(
    by_number: Answer, by_year: Answer, coverage: Coverage, year: int, value: int
) -> Answer:
    """Settle whether a number that is held is in a gap named by year: 12 in `4(1953)- lac 1961`."""
    if by_number.exact or by_number.status == AnswerStatus.PARTIAL:
        return by_number
    if by_year.reason in ("named-missing", "incomplete"):
        return _for_one_volume(by_year, coverage, year, value)
    if by_number.reason == Reason.OPEN_RUN or coverage.ambiguous:
        return by_number
    return INSIDE


def _dated_otherwise(part: Part, axis: Axis, value: int, year: int) -> bool:
    certain, possible = part.year_map.convert([cell(value, axis)], axis, YEAR)
    return not meets(union(certain + possible), cell(year, YEAR))
