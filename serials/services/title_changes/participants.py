"""Load the titles that a request for a title change names, and check that they fit its kind.

The old titles are the predecessors, and the new ones the successors. A merger needs at least two
old titles and one new one, for example, and no title may be named twice. Two kinds of repeat are
allowed, because that is how people describe these changes: "A splits into A and B", where A lives
on, and "A and B become B", where B absorbs A.
"""

from typing import NamedTuple

from serials.cataloguing.record import Nature
from serials.errors import InvalidError
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.title_changes.request import MOST_TITLES, TitleChangeKind, TitleChangeRequest
from serials.storage.catalogue import Serial


class Participants(NamedTuple):
    """The titles of a change, each in exactly one role."""

    predecessors: list[Serial]
    successors: list[Serial]
    renamed: Serial | None
    """In an absorption, the absorber's old record: B, if B absorbs A and is renamed C."""
    predecessor_lives_on: bool
    """In a split, whether the old title goes on beside the new ones."""


def load_participants(uow: UnitOfWork, request: TitleChangeRequest) -> Participants:
    """Return the titles of a request, or raise `InvalidError` if they do not suit it."""
    old_ids = request.predecessors
    new_ids = request.successors
    on_both_sides = set(old_ids) & set(new_ids)
    lives_on = False
    if request.kind == TitleChangeKind.SPLIT:
        # "A splits into A and B": A lives on, and only B is new. `continues` says the same.
        lives_on = request.continues or bool(on_both_sides)
        new_ids = [serial_id for serial_id in new_ids if serial_id not in on_both_sides]
    elif request.kind == TitleChangeKind.ABSORPTION:
        # "A and B become B": only A is absorbed. The same holds if B is then `renamed` C.
        absorber_ids = {*on_both_sides, request.renamed}
        old_ids = [serial_id for serial_id in old_ids if serial_id not in absorber_ids]

    all_ids = [*old_ids, *new_ids]
    if request.renamed:
        all_ids.append(request.renamed)
    if len(set(all_ids)) < len(all_ids):
        raise InvalidError("title-change/repeated")
    _refuse_option_of_other_kind(request)
    counts_fit = _counts_fit(request.kind, len(old_ids), len(new_ids), lives_on)
    if not counts_fit or len(all_ids) > MOST_TITLES:
        raise InvalidError(f"title-change/{request.kind}")

    serials = _load_serials(uow, all_ids)
    return Participants(
        predecessors=[serials[serial_id] for serial_id in old_ids],
        successors=[serials[serial_id] for serial_id in new_ids],
        renamed=serials[request.renamed] if request.renamed else None,
        predecessor_lives_on=lives_on,
    )


def _refuse_option_of_other_kind(request: TitleChangeRequest) -> None:
    """Allow `renamed` only in an absorption, and `continues` only in a split."""
    if request.renamed and request.kind != TitleChangeKind.ABSORPTION:
        raise InvalidError("title-change/option")
    if request.continues and request.kind != TitleChangeKind.SPLIT:
        raise InvalidError("title-change/option")


def _counts_fit(kind: TitleChangeKind, old_count: int, new_count: int, lives_on: bool) -> bool:
    """Whether a change of this kind can lead from so many old titles to so many new ones."""
    if kind == TitleChangeKind.SPLIT:
        fewest_new = 1 if lives_on else 2
        return old_count == 1 and new_count >= fewest_new
    if new_count != 1:
        return False
    if kind == TitleChangeKind.MERGER:
        return old_count >= 2
    if kind == TitleChangeKind.ABSORPTION:
        return old_count >= 1
    return old_count == 1  # a continuation


def _load_serials(uow: UnitOfWork, serial_ids: list[int]) -> dict[int, Serial]:
    """Return the serials by id. Refuse an unknown id, and a book, which has no years to hand on."""
    serials = uow.serials(serial_ids)
    for serial_id in serial_ids:
        if serial_id not in serials:
            raise InvalidError("unknown-serial", key=serial_id)
        if serials[serial_id].nature == Nature.MONOGRAPH:
            raise InvalidError("title-change/monograph", title=serials[serial_id].heading)
    return serials
