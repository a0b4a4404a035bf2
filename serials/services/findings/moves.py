"""Work out the move that a rule offers for years that belong to an earlier or a later title.

A title ended in 1990, and a library has `1950-1999` of it. `to_later_titles` offers to move
`1991-1999` to the titles that followed, and to leave `1950-1990.`. This only gathers the facts from
a `Dossier`: `holdings.cutting` decides where the statement is cut, as it does for a title change.
"""

from collections.abc import Sequence

from serials.errors import InvalidError
from serials.services.findings.dossier import Dossier, HoldingFacts, LinkedTitle
from serials.services.findings.fixes import MoveHoldings, Remainder
from serials.services.holdings.cutting import Boundary, LaterTitle, boundary_after, cut, heirs_among


def heirs(dossier: Dossier) -> list[LinkedTitle]:
    """Return the titles with a record that may have taken over when the dossier's title ended."""
    heir_ids = {title.serial_id for title in _later_titles(dossier)}
    # Two titles may be joined by more than one link.
    by_id = {title.serial_id: title for title in dossier.successors()}
    return [title for serial_id, title in by_id.items() if serial_id in heir_ids]


def _later_titles(dossier: Dossier) -> list[LaterTitle]:
    later = [
        LaterTitle(title.serial_id, title.code, title.life(dossier.today), title.stated)
        for title in dossier.successors()
        if title.serial_id
    ]
    return heirs_among(dossier.life, later)


def boundary_at_end(dossier: Dossier) -> Boundary | None:
    """Return where the dossier's title gives way to its heirs, if it has any and that is known."""
    later = _later_titles(dossier)
    if not later:
        return None
    return boundary_after(dossier.life, later, is_merger=bool(dossier.merger_partners()))


def to_later_titles(dossier: Dossier, holding: HoldingFacts) -> MoveHoldings | None:
    """Offer to move what lies after the title's end. None if there is no sure way to."""
    boundary = boundary_at_end(dossier)
    if boundary is None:
        return None
    try:
        earlier, later = cut(holding.statement, boundary, dossier.today)
    except InvalidError:
        return None
    return _move(holding, moved=later, remainder=earlier, targets=heirs(dossier))


def to_earlier_titles(dossier: Dossier, holding: HoldingFacts) -> MoveHoldings | None:
    """Offer to move what lies before the title's first year. None if there is no sure way to."""
    predecessors = [title for title in dossier.predecessors() if title.serial_id]
    if not predecessors:
        return None
    boundary = _boundary_at_start(dossier, predecessors)
    if boundary is None:
        return None
    try:
        earlier, later = cut(holding.statement, boundary, dossier.today)
    except InvalidError:
        return None
    return _move(holding, moved=earlier, remainder=later, targets=predecessors)


def _boundary_at_start(dossier: Dossier, predecessors: Sequence[LinkedTitle]) -> Boundary | None:
    first_year = dossier.first_year
    if first_year is None:
        return None
    if len(predecessors) == 1:
        [title] = predecessors
        if title.last_year and title.last_year <= first_year:  # it ended before this one began
            this = LaterTitle(dossier.id, title.code, dossier.life, title.stated)
            return boundary_after(title.life(dossier.today), [this], is_merger=False)
    # No one title's end marks the place, so the cut is at this title's start.
    return Boundary(
        first_year,
        first_volume=dossier.life.numbering.first_volume_in(first_year),
        ends_title=all(title.last_year == first_year - 1 for title in predecessors),
    )


def _move(
    holding: HoldingFacts,
    *,
    moved: str | None,
    remainder: str | None,
    targets: Sequence[LinkedTitle],
) -> MoveHoldings | None:
    if moved is None:
        return None
    return MoveHoldings(
        holding_id=holding.id,
        moved=moved,
        remainder=remainder or Remainder.NOTHING,
        target_ids=tuple(title.serial_id for title in targets if title.serial_id),
    )
