"""An open holding that records arrivals is past its interval and its days of grace."""

from collections.abc import Iterator
from typing import Final

from serials.checkin import is_overdue, issue_as_unit, predict_next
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
        statement = read(copy.statement, dossier.today).statement
        expected = predict_next(statement, dossier.record, dossier.entries(copy), dossier.today)
        if is_overdue(expected, dossier.record, dossier.today):
            issue = unit_text(issue_as_unit(expected.issue, statement))
            yield about_holding(
                RULE, copy, 0.7, [Message("evidence/late", issue=issue, date=str(expected.due_on))]
            )
