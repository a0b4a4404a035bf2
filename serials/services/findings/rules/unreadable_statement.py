"""An imported statement could not be read."""

from collections.abc import Iterator
from datetime import date
from typing import Final

from serials.messages import Message
from serials.services.core.statements import read
from serials.services.findings.dossier import Dossier
from serials.services.findings.observations import Observation, about_holding

RULE: Final = "unreadable-statement"
_MOST_FIXES: Final = 5


def check(dossier: Dossier) -> Iterator[Observation]:
    for copy in dossier.copies:
        if copy.ending is not None:
            continue
        faults = [
            each.reason
            for each in read(copy.statement, dossier.today).diagnostics
            if each.severity == "error"
        ]
        evidence = [Message("evidence/unreadable", statement=copy.statement[:400]), *faults[:3]]
        corrected = _corrected(copy.statement, dossier.today)
        fix = (
            {"action": "restate", "holding_id": copy.id, "statement": corrected}
            if corrected
            else None
        )
        yield about_holding(RULE, copy, 1.0, evidence, fix)


def _corrected(text: str, today: date) -> str | None:
    """Apply the parser's own fixes, if they lead to a valid statement."""
    for _ in range(_MOST_FIXES):
        result = read(text, today)
        if result.valid:
            return text
        fixes = [each.fix for each in result.diagnostics if each.severity == "error" and each.fix]
        if not fixes:
            break
        text = fixes[0]
    return None
