"""Find holdings statements that were read, but with some words not understood.

In `1950-1960 xyzzy`, the years are clear, but `xyzzy` might change what they mean. The finding
shows both halves. Its fix confirms the reading by making the words a note: `1950-1960; «xyzzy»`.
"""

from collections.abc import Iterator
from typing import Final

from serials.holdings import Statement, canonical
from serials.messages import Message
from serials.services.core import doubts
from serials.services.core.statements import read
from serials.services.findings.dossier import Dossier
from serials.services.findings.fixes import ReplaceStatement
from serials.services.findings.observations import Observation, about_holding

RULE: Final = "doubtful-statement"
_CONFIDENCE: Final = 0.5
"""The doubt is certain, but the fix is only as good as the reading, which a person must judge."""
_LONGEST_QUOTATION: Final = 400


def check(dossier: Dossier) -> Iterator[Observation]:
    """Show what was understood and what was not, and offer to confirm the reading."""
    for holding in dossier.holdings:
        if not holding.doubtful:
            continue
        result = read(holding.statement, dossier.today)
        if not result.doubtful:  # a year may be plausible on one date, and not on another
            continue
        evidence = [
            Message("evidence/doubtful", statement=holding.statement[:_LONGEST_QUOTATION]),
            _what_was_understood(result.statement),
            *doubts.not_understood(result.statement),
        ]
        fix = None
        if confirmed := doubts.confirmation(result):
            fix = ReplaceStatement(holding.id, confirmed)
        yield about_holding(RULE, holding, _CONFIDENCE, evidence, fix)


def _what_was_understood(statement: Statement) -> Message:
    reading = canonical(doubts.understood(statement))
    if not reading:
        return Message("doubt/nothing-understood")
    return Message("doubt/understood", statement=reading[:_LONGEST_QUOTATION])
