"""Find holdings (libraries' copies of a periodical) whose next issue is overdue.

A library received an issue of a monthly on 10 January. The next is due 31 days later, and a monthly
has 25 days of grace (as in the software of SBN, the Italian library network), so from 8 March it is
late. There is no fix to offer: the library asks its supplier for the issue, and the finding (the
stored report) closes once it has arrived.

The `Dossier` has the facts about one title (a periodical). A holding's statement is the text that
says which volumes the library has.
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
_CONFIDENCE: Final = 0.7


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
            # Name the issue in the statement's own style, such as `7(2026),n.2`.
            issue = unit_text(issue_as_unit(expected.issue, statement))
            evidence = Message("evidence/late", issue=issue, date=str(expected.due_on))
            yield about_holding(RULE, holding, _CONFIDENCE, [evidence])
