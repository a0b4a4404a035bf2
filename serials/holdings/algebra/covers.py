"""Is it held? Put a question about a year, a volume or an issue to a statement.

A statement is a library's list of what it has of a periodical. `4(1953)- lac 1961` is a *run*, an
unbroken range, from volume 4 of 1953 onwards. It has one *hole*: 1961 is incomplete (`lac`). A hole
may also be missing altogether (`manca`).

    Question         Answer
    1952             missing
    1961             partial
    volume 13        held, but not `exact`: it may be the volume of 1961
    volume 13, 1962  held

An answer is `exact` if the statement leaves no room for another. It is found in three steps:

1. Ask each *carrier* (the printed original, a microfilm and so on), and take the best answer.
2. On one carrier, ask on each *axis* that the question has: by year, by volume, or by an issue
   number that runs on across the years. A statement may name its runs on one axis and its holes on
   another, so the answers are then reconciled.
3. Correct the answer for extra volumes or issues (`4 bis` comes between 4 and 5), and for *doubts*,
   the passages that the parser did not understand.

A `Part` is one run with what is known of it, and a `Coverage` has all the parts of a statement.
"""

from dataclasses import replace
from datetime import date
from operator import attrgetter
from typing import NamedTuple

from serials.errors import InvalidError
from serials.holdings.algebra import doubt
from serials.holdings.algebra.answer import INSIDE, NAMED_MISSING, OUTSIDE, UNKNOWN, Answer, best
from serials.holdings.algebra.bis import Locator, Places
from serials.holdings.algebra.coverage import Coverage
from serials.holdings.algebra.on_axis import answer_on_axis
from serials.holdings.algebra.pace import anchors_of, shows_crowding, year_of
from serials.holdings.algebra.part import Part
from serials.holdings.codes import AnswerStatus, Reason
from serials.holdings.model import NUMBER, VOLUME, YEAR, Axis, Run, Statement, Unit, single
from serials.holdings.positions import cell, known_ranges, possible_range
from serials.holdings.ranges import includes, meets, overlap


class _Question(NamedTuple):
    """What is asked. At least one of the three is given."""

    year: int | None
    volume: int | None
    issue: int | None


def covers(
    statement: Statement,
    *,
    year: int | None = None,
    volume: int | None = None,
    issue: int | None = None,
    as_of: date,
) -> Answer:
    """Say whether a statement holds a year, a volume or an issue, and on which carrier.

    Raises `InvalidError` if none of the three is given.
    """
    if year is None and volume is None and issue is None:
        raise InvalidError("empty-question")
    if year is not None and year > as_of.year:
        return Answer(AnswerStatus.MISSING, Reason.FUTURE)
    question = _Question(year, volume, issue)
    coverage = Coverage(statement, as_of.year)
    answer = _ask_every_carrier(coverage, question)
    if statement.bis or statement.missing_bis:
        answer = _counting_bis(answer, coverage, question)
    if statement.doubts and doubt.touches(statement, year, volume, issue):
        return _weakened_by_doubt(answer)
    return answer


def _weakened_by_doubt(answer: Answer) -> Answer:
    """Weaken an answer that words which were not understood could change."""
    if answer.status == AnswerStatus.UNKNOWN:
        return answer
    if answer.status == AnswerStatus.MISSING:
        return Answer(AnswerStatus.UNKNOWN, Reason.DOUBTFUL, exact=False)
    return replace(answer, reason=Reason.DOUBTFUL, exact=False)


def _counting_bis(answer: Answer, coverage: Coverage, question: _Question) -> Answer:
    """Correct an answer by the `bis` units that the statement holds or names as missing."""
    if question.issue is not None:
        return answer  # issue 4 is held or not, whatever becomes of `4 bis`
    held, missing = coverage.statement.bis, coverage.statement.missing_bis
    year, volume = question.year, question.volume
    locator = Locator(coverage)
    if volume is None:
        assert year is not None
        return with_bis(answer, year, locator.places(held, YEAR), locator.places(missing, YEAR))
    if year is not None:
        held, missing = _not_of_another_year(held, year), _not_of_another_year(missing, year)
    return with_bis(answer, volume, locator.places(held, VOLUME), locator.places(missing, VOLUME))


def _not_of_another_year(units: tuple[Run, ...], year: int) -> tuple[Run, ...]:
    asked = year, year
    return tuple(unit for unit in units if not unit.start.year or overlap(unit.start.year, asked))


def with_bis(answer: Answer, value: int, held: Places, missing: Places) -> Answer:
    """Correct the answer for a year or volume by the `bis` units that it holds and lacks.

    A year is partly held if it has only a `bis`, or if it lacks only a `bis`.
    """
    asked = value, value
    if answer.status == AnswerStatus.MISSING and meets(held.certain, asked):
        return Answer(AnswerStatus.PARTIAL, Reason.SOME_ISSUES, exact=answer.exact)
    if answer.status == AnswerStatus.MISSING and meets(held.possible, asked):
        return UNKNOWN
    if answer.status == AnswerStatus.HELD and meets(missing.possible, asked):
        exact = meets(missing.certain, asked)
        return Answer(AnswerStatus.PARTIAL, Reason.LACKS_BIS, exact, answer.carrier)
    return answer


def _ask_every_carrier(coverage: Coverage, question: _Question) -> Answer:
    if not coverage.parts:
        return OUTSIDE
    if not coverage.reproductions:
        return _ask_one_carrier(coverage, coverage.parts, question)
    answers = []
    for carrier, parts in coverage.by_carrier().items():
        answer = _ask_one_carrier(coverage, parts, question)
        if carrier and answer.status in (AnswerStatus.HELD, AnswerStatus.PARTIAL):
            answer = replace(answer, carrier=carrier)
        answers.append(answer)
    return best(answers)


def _ask_one_carrier(coverage: Coverage, parts: list[Part], question: _Question) -> Answer:
    """Put a question to the parts on one carrier."""
    # `manca` says what the printed copy lacks. A microfilm may well have it.
    is_original = parts[0].carrier is None
    if is_original and _is_missing_from_its_year(coverage, parts, question):
        return NAMED_MISSING
    year, volume, issue = question.year, question.volume, question.issue
    if volume is None:
        return _ask_without_volume(coverage, parts, year, issue)
    if year is None:
        return answer_on_axis(coverage, parts, VOLUME, volume, issue)
    answer = _ask_by_number_and_year(coverage, parts, VOLUME, volume, issue, year)
    if answer.status != AnswerStatus.UNKNOWN:
        return answer
    # The runs say nothing of this volume, so the year answers for it.
    by_year = _ask_without_volume(coverage, parts, year, issue)
    return _for_one_volume(by_year, coverage, year, volume)


def _is_missing_from_its_year(coverage: Coverage, parts: list[Part], question: _Question) -> bool:
    """Whether a number is named as missing in a run of years: `1950-1959 manca 11(1955)`."""
    axis, number = VOLUME, question.volume
    if number is None:
        axis, number = NUMBER, question.issue
    if question.year is None or number is None:
        return False
    # A run that counts such numbers and may have this one answers for it by itself.
    if any(part.run.states(axis) and part.may_hold(axis, number) for part in parts):
        return False
    missing = _numbers_missing_from_year(coverage.statement, axis, question.year)
    return includes(known_ranges(missing, axis), cell(number, axis))


def _numbers_missing_from_year(statement: Statement, axis: Axis, year: int) -> list[Run]:
    dated = (hole for hole in statement.missing if hole.states(YEAR) and hole.states(axis))
    return [hole for hole in dated if overlap(possible_range(hole, YEAR), cell(year, YEAR))]


def _ask_without_volume(
    coverage: Coverage, parts: list[Part], year: int | None, issue: int | None
) -> Answer:
    if issue is None:
        assert year is not None
        return answer_on_axis(coverage, parts, YEAR, year)
    if year is None:
        return answer_on_axis(coverage, parts, NUMBER, issue)
    return _ask_for_issue_and_year(coverage, parts, year, issue)


def _ask_for_issue_and_year(coverage: Coverage, parts: list[Part], year: int, issue: int) -> Answer:
    """Issue 3 of 1962 is `n.3(1962)` to a run of continuous numbers, and `1962,n.3` to any other."""
    continuous = [
        part for part in parts if part.run.numbering == NUMBER and part.may_hold(YEAR, year)
    ]
    others = [part for part in parts if part.run.numbering != NUMBER]
    if not continuous:
        return _ask_for_issue_within_year(coverage, others, year, issue)
    answer = _ask_by_number_and_year(coverage, continuous, NUMBER, issue, None, year)
    if answer.status == AnswerStatus.UNKNOWN:
        # The run does not tell its numbers that far, as with issue 2 of 1956 in `1952-n.20(1959)`.
        # So the year answers, inexactly.
        answer = replace(answer_on_axis(coverage, continuous, YEAR, year), exact=False)
    if not others:
        return answer
    return best([answer, _ask_for_issue_within_year(coverage, others, year, issue)])


def _ask_for_issue_within_year(
    coverage: Coverage, parts: list[Part], year: int, issue: int
) -> Answer:
    """Answer for an issue of a year, as in `1962,n.3`.

    `partial` is not exact if a hole of that year is named by a continuous number (`Unit.number`).
    The year may then lack only that issue, and not the one asked for.
    """
    answer = answer_on_axis(coverage, parts, YEAR, year, issue)
    if answer.status != AnswerStatus.PARTIAL:
        return answer
    dated_holes = anchors_of(coverage.statement.holes)  # those with both a number and a year
    if any(unit.number and overlap(year_of(unit), (year, year)) for unit in dated_holes):
        return replace(answer, exact=False)
    return answer


def _for_one_volume(answer: Answer, coverage: Coverage, year: int, volume: int) -> Answer:
    """Give a year's answer for a volume of it. An incomplete year may have complete volumes."""
    # A bare `lac` means gaps `throughout`. They apply to every volume alike, so that answer stands.
    if answer.status != AnswerStatus.PARTIAL or coverage.statement.throughout:
        return answer
    # If a year is "crowded" with several volumes, the gap may be in another than the one asked for.
    if coverage.pace.any_crowded or _question_shows_crowding(coverage, year, volume):
        return replace(answer, exact=False)
    return answer


def _question_shows_crowding(coverage: Coverage, year: int, volume: int) -> bool:
    """Whether the question itself implies several volumes a year: `11(1955)`, asked of `1(1950)-`."""
    asked = Unit(single(year), single(volume))
    units = anchors_of(coverage.statement.holes)
    units += [part.run.start for part in coverage.parts if part.may_hold(YEAR, year)]
    return any(shows_crowding([unit, asked]) for unit in units if unit.year and unit.volume)


def _ask_by_number_and_year(
    coverage: Coverage, parts: list[Part], axis: Axis, number: int, issue: int | None, year: int
) -> Answer:
    """Answer for a volume, or a continuous number, that is asked for together with its year.

    The year chooses among volumes of the same number, and tells whether a gap named by year
    applies.
    """
    parts = [part for part in parts if part.may_hold(YEAR, year)]
    by_number = answer_on_axis(coverage, parts, axis, number, issue)
    dated = [part for part in parts if part.run.states(YEAR)]  # the runs that give their years
    if by_number.status == AnswerStatus.UNKNOWN or not dated:
        return by_number
    by_year = answer_on_axis(coverage, dated, YEAR, year, issue)
    if by_number.status == AnswerStatus.MISSING:
        return _answer_for_missing_number(by_number, by_year)
    if all(_rules_out_year(part, axis, number, year) for part in dated):
        # The two do not go together, as volume 3 and 1955 do not in `1(1950)-10(1959)`.
        worse = max(by_number, by_year, key=attrgetter("rank"))  # the best answer ranks first
        return replace(worse, reason=Reason.DISAGREEMENT, exact=False)
    return _settled_by_year(by_number, by_year, coverage, year, number)


def _answer_for_missing_number(by_number: Answer, by_year: Answer) -> Answer:
    """If the year is held and the number is in no run, the question may have the number wrong."""
    if by_number.reason == Reason.OUTSIDE and by_year.status == AnswerStatus.HELD:
        return Answer(AnswerStatus.MISSING, Reason.DISAGREEMENT, exact=False)
    return by_number


def _settled_by_year(
    by_number: Answer, by_year: Answer, coverage: Coverage, year: int, number: int
) -> Answer:
    """Use the year to make an inexact `held` exact, or to turn it into a worse answer.

    In `4(1953)- lac 1961`, any later volume might be the incomplete one, until its year is given.
    """
    if by_number.exact or by_number.status == AnswerStatus.PARTIAL:
        return by_number
    if by_year.reason in (Reason.NAMED_MISSING, Reason.INCOMPLETE):  # volume 12 with 1961
        return _for_one_volume(by_year, coverage, year, number)
    # No year settles whether volume 500 has come out, or which volume 2 is meant by
    # `1(1912)-4(1915);1(1930)- lac 2`.
    if by_number.reason == Reason.OPEN_RUN or coverage.ambiguous_holes:
        return by_number
    return INSIDE  # volume 13 with 1962: exactly held


def _rules_out_year(part: Part, axis: Axis, number: int, year: int) -> bool:
    """Whether a run rules out that a number is of a year."""
    # The run's two ends limit the years in which a number between them can have come out.
    possible_years = part.year_map.convert([cell(number, axis)], axis, YEAR).anywhere
    return not meets(possible_years, cell(year, YEAR))
