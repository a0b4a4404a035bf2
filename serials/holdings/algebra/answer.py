"""Is it held?"""

from dataclasses import dataclass, replace
from datetime import date
from typing import Final, Literal

from serials.errors import InvalidError
from serials.holdings.algebra.coverage import Coverage, Part
from serials.holdings.algebra.sequences import sequences
from serials.holdings.algebra.volume_year_map import anchors_of
from serials.holdings.model import NUMBER, VOLUME, YEAR, Axis, Run, Statement, Unit
from serials.holdings.positions import (
    CELL,
    cell,
    is_split_year,
    known_range,
    own_axis,
    possible_range,
    unit_range,
)
from serials.holdings.ranges import ENDLESS, Range, Ranges, includes, meets, overlap, union, within
from serials.messages import Language, say

Status = Literal["held", "partial", "unknown", "missing"]
BEST_FIRST: Final[tuple[Status, ...]] = ("held", "partial", "unknown", "missing")


@dataclass(frozen=True, slots=True)
class Answer:
    """`exact` is false when the statement leaves room for another answer."""

    status: Status
    reason: str
    exact: bool = True
    carrier: str | None = None

    @property
    def rank(self) -> tuple[int, bool]:
        """A key that sorts the most useful answer first."""
        return BEST_FIRST.index(self.status), not self.exact

    def to_json(self, language: Language = "en") -> dict[str, object]:
        return {
            "status": self.status,
            "exact": self.exact,
            "carrier": self.carrier,
            "reason": self.reason,
            "message": say(f"answer/{self.reason}", language),
        }


_OUTSIDE: Final = Answer("missing", "outside")
_UNKNOWN: Final = Answer("unknown", "other-terms", exact=False)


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
        return Answer("missing", "future")
    return answer_from(Coverage(statement, as_of.year), year, volume, issue)


def answer_from(
    coverage: Coverage, year: int | None, volume: int | None, issue: int | None
) -> Answer:
    carriers: dict[str | None, list[Part]] = {None: []}
    for part in coverage.parts:
        carriers.setdefault(part.carrier, []).append(part)
    answers = []
    for carrier, parts in carriers.items():
        if parts:
            answer = _ask(coverage, parts, year, volume, issue)
            answers.append(
                replace(answer, carrier=carrier) if carrier and answer.rank[0] < 2 else answer
            )
    return min(answers, key=lambda answer: answer.rank, default=_OUTSIDE)


def _ask(
    coverage: Coverage, parts: list[Part], year: int | None, volume: int | None, issue: int | None
) -> Answer:
    if volume is not None:
        answer = _by_number(coverage, parts, VOLUME, volume, issue, year)
        if answer.status != "unknown" or year is None:
            return answer
    if issue is None:
        assert year is not None
        return _on_axis(coverage, parts, YEAR, year)
    if year is None:
        return _on_axis(coverage, parts, NUMBER, issue)
    counted = [part for part in parts if part.run.numbering == NUMBER and part.may_hold(YEAR, year)]
    yearly = [part for part in parts if part.run.numbering != NUMBER]
    answers = [_by_number(coverage, counted, NUMBER, issue, None, year)] if counted else []
    if yearly or not counted:
        answers.append(_on_axis(coverage, yearly, YEAR, year, issue))
    if answers[0].status == "unknown" and counted:
        answers[0] = replace(_on_axis(coverage, counted, YEAR, year), exact=False)
    return min(answers, key=lambda answer: answer.rank)


def _by_number(
    coverage: Coverage,
    parts: list[Part],
    axis: Axis,
    value: int,
    issue: int | None,
    year: int | None,
) -> Answer:
    """Answer for a volume or number. A year picks the sequence, and settles gaps named by year."""
    if year is None:
        return _on_axis(coverage, parts, axis, value, issue)
    parts = [part for part in parts if part.may_hold(YEAR, year)]
    by_number = _on_axis(coverage, parts, axis, value, issue)
    if by_number.status == "unknown":
        return by_number
    dated = [part for part in parts if part.run.states(YEAR)]
    by_year = _on_axis(coverage, dated, YEAR, year, issue if axis == VOLUME else None)
    if by_number.status == "missing":
        if by_number.reason == "outside" and by_year.status == "held":
            return Answer("missing", "disagreement", exact=False)
        return by_number
    if not dated:
        return by_number
    if all(_dated_otherwise(part, axis, value, year) for part in dated):
        worse = max(by_number, by_year, key=lambda answer: answer.rank)
        return replace(worse, reason="disagreement", exact=False)
    if by_number.exact or by_number.status == "partial":
        return by_number
    if by_year.reason in ("named-missing", "incomplete"):
        return by_year
    if by_number.reason == "open-run" or coverage.ambiguous:
        return by_number
    return Answer("held", "inside")


def _dated_otherwise(part: Part, axis: Axis, value: int, year: int) -> bool:
    certain, possible = part.scale.convert([cell(value, axis)], axis, YEAR)
    return not meets(union([*certain, *possible]), cell(year, YEAR))


def _on_axis(
    coverage: Coverage, parts: list[Part], axis: Axis, value: int, issue: int | None = None
) -> Answer:
    inside = [part for part in parts if meets(_stated(part.run, axis), cell(value, axis))]
    targets = _targets(inside, axis, value, issue)
    answers = [_for_target(coverage, inside, axis, target, issue is None) for target in targets]
    answer = min(answers, key=lambda answer: answer.rank)
    if not inside and _could_be_held(parts, axis, value):
        return _UNKNOWN
    if len({answer.status for answer in answers}) > 1:
        return replace(answer, reason="split-year", exact=False)
    if answer.status == "held" and answer.exact and axis == VOLUME:
        if len({part.run.start.year for part in inside if not part.run.start.issue}) > 1:
            return Answer("held", "restart", exact=False)
        if all(_beyond_today(part.run, value, coverage.year) for part in inside):
            return Answer("held", "open-run", exact=False)
    return answer


def _stated(run: Run, axis: Axis) -> Ranges:
    known = known_range(run, axis)
    return [known] if known else []


def _targets(parts: list[Part], axis: Axis, value: int, issue: int | None) -> list[Range]:
    """Return the positions asked about. An issue of 1959 may be of 1958/59 or of 1959/60."""
    low, high = cell(value, axis)
    if issue is None:
        return [(low, high)]
    starts = {low}
    for unit in (unit for part in parts for unit in (part.run.start, part.run.end)):
        span = unit[axis]
        if axis == YEAR and is_split_year(span):
            starts = {low - CELL, low + CELL}
        if span and unit.issue and span[0] <= value <= span[1]:
            starts = {possible_range(Run(unit.whole, unit.whole), axis)[0]}
            break
    return [(start + min(issue, CELL - 2),) * 2 for start in sorted(starts)]


def _for_target(
    coverage: Coverage, parts: list[Part], axis: Axis, target: Range, whole: bool
) -> Answer:
    levels = [part.levels(axis) for part in parts]
    stated, held, _, complete, sure = (
        union(found for level in levels for found in within(level[index], target))
        for index in range(5)
    )
    if not held:
        return Answer("missing", "named-missing") if stated else _OUTSIDE
    if complete != stated:
        return Answer(
            "partial", "gaps-throughout" if coverage.statement.throughout else "incomplete"
        )
    if whole and not includes(union([*complete, *coverage.unpublished(axis)]), target):
        return _part_of_a_unit(parts, stated, target)
    return (
        Answer("held", "inside")
        if sure == complete
        else Answer("held", "unplaced-gap", exact=False)
    )


def _part_of_a_unit(parts: list[Part], stated: Ranges, target: Range) -> Answer:
    low, high = stated[0][0], stated[-1][1]
    if len(stated) == 1 and low % CELL == 0 and (high + 1) % CELL == 0:
        return Answer("partial", "split-year")
    listed = all(part.run.start.whole == part.run.end.whole for part in parts)
    if len(stated) == 1 and low == target[0] and not listed:
        # The last issue named may well be the last that the volume has.
        return Answer("partial", "ends-at-issue", exact=False)
    return Answer("partial", "some-issues")


def _beyond_today(run: Run, volume: int, year: int) -> bool:
    """Whether an open run reaches a volume only if the serial has more than one a year."""
    last = run.end
    if not (run.open and last.volume and last.year):
        return False
    return volume - last.volume[1] > year - last.year[0]


def _could_be_held(parts: list[Part], axis: Axis, value: int) -> bool:
    """Whether a run that is silent on an axis could hold a value, given the runs around it."""
    silent = [
        part.run for part in parts if not part.run.states(axis) and part.may_hold(axis, value)
    ]
    if not silent:
        return False
    runs = [part.run for part in parts]
    anchors, numberings = anchors_of(runs), set(sequences(runs).values())
    windows: dict[Axis, Range] = {}
    for run in silent:
        other = own_axis(run) if axis == YEAR else YEAR
        if other not in windows:
            numbering = other if axis == YEAR else axis
            restarts = sum(sequence[0] == numbering for sequence in numberings) > 1
            windows[other] = _window([] if restarts else anchors, axis, value, other)
        if overlap(windows[other], possible_range(run, other)):
            return True
    return False


def _window(anchors: list[Unit], axis: Axis, value: int, other: Axis) -> Range:
    """Return the bounds that anchors set, on the other axis, for a value."""
    low, high = 0, ENDLESS
    for anchor in anchors:
        known, place = anchor[axis], unit_range(anchor.whole, other)
        if known and place and known[1] < value:
            low = max(low, place[0] if other == YEAR else place[1] + 1)
        elif known and place and known[0] > value:
            high = min(high, place[1] if other == YEAR else place[0] - 1)
    return low, high
