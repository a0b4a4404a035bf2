"""Follow a volume through the title changes across which the numbering is known to run on."""

from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import select

from serials.cataloguing.life import life_of
from serials.cataloguing.links import LinkCode
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.titles.title_family import Family
from serials.storage.base import Json
from serials.storage.log import TitleChange


class Step(NamedTuple):
    """A continuation, with the last volume of the old title and the first of the new."""

    old_id: int
    new_id: int
    last: int
    first: int


def volume_handovers(uow: UnitOfWork, family: Family) -> list[Step]:
    """Return the continuations whose recorded change, or numbering areas, show volumes run on."""
    pairs = [(old, new) for link, old, new in family.steps if link.code == LinkCode.CONTINUES]
    requests = _requests(uow, [new.id for _, new in pairs]) if pairs else {}
    steps = []
    for old, new in pairs:
        before, after = (life_of(each.record, uow.today.year).numbering for each in (old, new))
        if len(before.sequences) > 1 or len(after.sequences) > 1:
            continue  # a number may come in several series
        request = requests.get((old.id, new.id), {})
        given = request.get("first_volume")
        first = given or (after.first and after.first.volume and after.first.volume[0])
        last = request.get("last_volume") or before.last_volume_in(old.last_year)
        last = last or (given and given - 1)  # as the holdings were divided
        if first and last and first > 1 and first - last in (0, 1):
            steps.append(Step(old.id, new.id, last, first))
    return steps


def _requests(uow: UnitOfWork, successor_ids: list[int]) -> dict[tuple[int, int], Json]:
    """Return the title changes in which one title handed its numbering down, by old and new."""
    query = select(TitleChange.request).where(
        TitleChange.undone_at.is_(None),
        TitleChange.request[("successors", 0)].as_integer().in_(successor_ids),
    )
    return {
        (request["renamed"] or request["predecessors"][0], request["successors"][0]): request
        for request in uow.session.scalars(query.order_by(TitleChange.id))
        if request["renamed"] or request["kind"] == "continuation"
    }


def titles_of_volume(steps: Sequence[Step], volume: int, serial_id: int) -> set[int]:
    """Return the titles that a volume came out under, or nothing if it is this title's alone."""
    reached = {serial_id}
    for step in sorted(steps, key=lambda step: step.first):
        if step.old_id in reached and volume >= step.first:
            reached.add(step.new_id)
    for step in sorted(steps, key=lambda step: -step.last):
        if step.new_id in reached and volume <= step.last:
            reached.add(step.old_id)
    if len(reached) == 1:
        return set()
    ended = {step.old_id for step in steps if volume > step.last}
    return reached - ended - {step.new_id for step in steps if volume < step.first}
