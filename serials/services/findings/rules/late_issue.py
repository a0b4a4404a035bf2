"""Find holdings whose next issue is overdue.

A library received an issue of a monthly on 10 January. The next is due 31 days later, and a monthly
has 25 days of grace, so from 8 March it is late. There is no fix: the library claims the issue from
its supplier, and the finding closes once it has arrived.
"""

from collections.abc import Iterator
from typing import Final

from serials.checkin import is_overdue, issue_as_unit, predict_next
from serials.holdings import unit_text
from serials.messages import Message
from serials.services.core.statements import read
from serials.services.findings.dossier import Dossier
from serials.services.findings.observations import Observation, about_holding

RULE: Final = "late-issue"


def check(dossier: Dossier) -> Iterator[Observation]:
    """Predict the next issue of each holding that awaits one, and report it if it is late."""
    if not dossier.arrivals:
        return
    for holding in dossier.holdings:
        if not dossier.is_awaiting_issues(holding):
            continue
        statement = read(holding.statement, dossier.today).statement
        receipts = dossier.receipts_of(holding)
        expected = predict_next(statement, dossier.record, receipts, dossier.today)
        if is_overdue(expected, dossier.record, dossier.today):
            issue = unit_text(issue_as_unit(expected.issue, statement))
            evidence = Message("evidence/late", issue=issue, date=str(expected.due_on))
            yield about_holding(RULE, holding, 0.7, [evidence])
