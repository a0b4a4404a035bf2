"""A statement was read, but some of its words were not understood."""

from collections.abc import Iterator
from typing import Final

from serials.holdings import Statement, canonical
from serials.messages import Message
from serials.services.core import doubts
from serials.services.core.statements import read
from serials.services.findings.dossier import Dossier
from serials.services.findings.observations import Observation, about_holding

RULE: Final = "doubtful-statement"
_CONFIDENCE: Final = 0.5
"""The doubt is certain, but the fix is only as good as the reading, which a person must judge."""
_LONGEST_QUOTATION: Final = 400


def check(dossier: Dossier) -> Iterator[Observation]:
    """Show what was understood and what was not, and offer to confirm the reading."""
    for copy in dossier.copies:
        if not copy.doubtful:
            continue
        result = read(copy.statement, dossier.today)
        if not result.doubtful:  # a year may be plausible on one date, and not on another
            continue
        evidence = [
            Message("evidence/doubtful", statement=copy.statement[:_LONGEST_QUOTATION]),
            _understood(result.statement),
            *doubts.not_understood(result.statement),
        ]
        fix = None
        if confirmed := doubts.confirmation(result):
            fix = {"action": "restate", "holding_id": copy.id, "statement": confirmed}
        yield about_holding(RULE, copy, _CONFIDENCE, evidence, fix)


def _understood(statement: Statement) -> Message:
    reading = canonical(doubts.understood(statement))
    if not reading:
        return Message("doubt/nothing-understood")
    return Message("doubt/understood", statement=reading[:_LONGEST_QUOTATION])
