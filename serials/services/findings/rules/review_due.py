"""Nobody has confirmed a current title for a set number of years."""

from collections.abc import Iterator
from typing import Final

from serials.cataloguing.record import PublicationStatus
from serials.messages import Message
from serials.services.findings.dossier import Dossier
from serials.services.findings.observations import Observation

RULE: Final = "review-due"


def check(dossier: Dossier) -> Iterator[Observation]:
    years = dossier.settings.review_years
    if not years or dossier.status != PublicationStatus.CURRENT:
        return
    arrivals = (
        each.received_on.year
        for receipts in dossier.receipts.values()
        for each in receipts
        if each.received_on
    )
    confirmed = max(dossier.record.confirmed_year or 0, dossier.updated_at.year, *arrivals)
    if dossier.today.year - confirmed >= years:
        yield dossier.observe(
            RULE, 0.3, [Message("evidence/unconfirmed", year=confirmed)], {"action": "confirm"}
        )
