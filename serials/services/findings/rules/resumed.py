"""An issue arrived after the title's end, and no successor explains it."""

from collections.abc import Iterator
from typing import Final

from serials.cataloguing.record import PublicationStatus
from serials.messages import Message
from serials.services.findings.dossier import Dossier
from serials.services.findings.observations import Observation

RULE: Final = "resumed"


def check(dossier: Dossier) -> Iterator[Observation]:
    if dossier.status != PublicationStatus.CEASED or not dossier.last_year or dossier.later():
        return
    # The issue's own year counts: the last issue of a title often arrives late.
    years = [
        each.issue.year
        for receipts in dossier.receipts.values()
        for each in receipts
        if each.received_on
    ]
    if years and max(years) > dossier.last_year:
        evidence = Message("evidence/resumed", last_year=dossier.last_year, year=max(years))
        yield dossier.observe(RULE, 0.8, [evidence], {"action": "resume"})
