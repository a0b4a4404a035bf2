"""An open holding that records arrivals is past its interval and its days of grace."""

from collections.abc import Iterator
from typing import Final

from serials.cataloguing.check_in import spells
from serials.cataloguing.receipts import Pattern, is_overdue
from serials.checks.dossier import Dossier
from serials.holdings import unit_text
from serials.messages import Message
from serials.services.findings.raising import Observation, about_holding
from serials.services.statements import read

RULE: Final = "late-issue"


def check(dossier: Dossier) -> Iterator[Observation]:
    for copy in dossier.copies if dossier.receipts else ():
        if copy.ending != "open" or copy.id not in dossier.receipts:
            continue
        spell = spells(dossier.entries(copy), dossier.record)[-1]
        pattern = Pattern(read(copy.statement, dossier.today).statement, dossier.record, spell)
        expected = pattern.next(dossier.today)
        if is_overdue(expected, dossier.record, dossier.today):
            issue = unit_text(pattern.unit(expected.receipt))
            yield about_holding(
                RULE, copy, 0.7, [Message("evidence/late", issue=issue, date=str(expected.due_on))]
            )
