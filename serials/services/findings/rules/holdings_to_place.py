"""Keep up to date the findings that ask a library where its years go after an absorption or a split.

A title split in two in 1995, and a library has `1972-`. The title change leaves that as it is, and
raises a finding that offers to move `1995-`. If the library then corrects its statement to
`1972-2000`, this rule makes the offer `1995-2000`. Once no later year is left, the finding closes.

The rule raises no finding of its own: it only observes again those that a title change stored.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Final

from serials.messages import Message
from serials.services.findings import moves
from serials.services.findings.dossier import TO_PLACE_RULE, Dossier
from serials.services.findings.fixes import MoveHoldings
from serials.services.findings.observations import HoldingLike, Observation, about_holding
from serials.services.holdings.transfer import joined_text

RULE: Final = TO_PLACE_RULE
_CONFIDENCE: Final = 1.0


def ask_to_place(
    holding: HoldingLike, fix: MoveHoldings, year: int | None, headings: Sequence[str]
) -> Observation:
    """Return the observation that asks a library which of some titles its later years belong to."""
    evidence = Message(
        "evidence/to-place", statement=fix.moved, year=year, titles="; ".join(headings)
    )
    return about_holding(RULE, holding, _CONFIDENCE, [evidence], fix)


def check(dossier: Dossier) -> Iterator[Observation]:
    """Yield each stored finding of this kind as it should now read."""
    holdings = {holding.id: holding for holding in dossier.holdings}
    for holding_id, placements in dossier.placements.items():
        cut_off = _cut_off_years(dossier, holding_id)
        if cut_off is not None:
            yield cut_off
        elif not dossier.is_waiting_to_be_placed(holding_id):
            # It was dismissed, and stays so. The other rules treat the holding like any other.
            yield placements[0].observation
        elif holding_id in holdings:
            fix = moves.to_later_titles(dossier, holdings[holding_id])
            boundary = moves.boundary_at_end(dossier)
            if fix and boundary:
                headings = [title.title for title in moves.heirs(dossier)]
                yield ask_to_place(holdings[holding_id], fix, boundary.year, headings)


def _cut_off_years(dossier: Dossier, holding_id: int) -> Observation | None:
    """Return the open finding, if any, in which the first release put years that it had cut off.

    Those years are nowhere else, so it stays whatever has become of the holding. A rule can have
    only one finding on a holding, so if there are several, the first takes the years of all.
    """
    placements = [
        placement
        for placement in dossier.placements[holding_id]
        if placement.is_open and placement.fix.is_cut_off
    ]
    if not placements:
        return None
    first = placements[0]
    # A title that was named then may have been merged into another since.
    heir_ids = tuple(title.serial_id for title in moves.heirs(dossier) if title.serial_id)
    fix = replace(
        first.fix,
        moved=joined_text([placement.fix.moved for placement in placements], dossier.today),
        target_ids=heir_ids or first.fix.target_ids,
    )
    return replace(first.observation, fix=fix)
