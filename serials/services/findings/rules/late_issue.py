"""An open holding that records arrivals is past its interval and its days of grace."""

from collections.abc import Iterator
from typing import Final

from serials.checkin.pattern import Pattern, is_overdue
from serials.checkin.periods import spells
from serials.holdings import Ending, unit_text
from serials.messages import Message
from serials.services.core.statements import read
from serials.services.findings.dossier import Dossier
from serials.services.findings.observations import Observation, about_holding

RULE: Final = "late-issue"


def check(dossier: Dossier) -> Iterator[Observation]:
    for copy in dossier.copies if dossier.receipts else ():
        if copy.ending != Ending.OPEN or copy.id not in dossier.receipts:
            continue
        spell = spells(dossier.entries(copy), dossier.record)[-1]
        pattern = Pattern(read(copy.statement, dossier.today).statement, dossier.record, spell)
        expected = pattern.next(dossier.today)
        if is_overdue(expected, dossier.record, dossier.today):
            issue = unit_text(pattern.unit(expected.receipt))
            yield about_holding(
                RULE, copy, 0.7, [Message("evidence/late", issue=issue, date=str(expected.due_on))]
            )
