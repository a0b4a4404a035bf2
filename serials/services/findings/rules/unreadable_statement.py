"""Find holdings statements that cannot be read at all.

The editor refuses such a statement, but an import keeps it rather than lose it. For
`1(2020-2(2026)` the parser knows the correction, `1(2020)-2(2026)`, and that is the fix. For
`chiedere` ("please ask") there is none, and a person has to write the statement.
"""

from collections.abc import Iterator
from datetime import date
from typing import Final

from serials.holdings import Diagnostic, ParseResult, Severity
from serials.messages import Message
from serials.services.core.statements import read
from serials.services.findings.dossier import Dossier
from serials.services.findings.fixes import ReplaceStatement
from serials.services.findings.observations import Observation, about_holding

RULE: Final = "unreadable-statement"
_LONGEST_QUOTATION: Final = 400
_MOST_ERRORS_SHOWN: Final = 3
_MOST_READINGS: Final = 5


def check(dossier: Dossier) -> Iterator[Observation]:
    """Yield an observation, with the parser's first errors, for each unreadable statement."""
    for holding in dossier.holdings:
        if holding.ending is not None:  # every readable statement has an ending
            continue
        errors = _errors(read(holding.statement, dossier.today))
        evidence = [
            Message("evidence/unreadable", statement=holding.statement[:_LONGEST_QUOTATION])
        ]
        evidence += [error.reason for error in errors[:_MOST_ERRORS_SHOWN]]
        fix = None
        if corrected := _corrected(holding.statement, dossier.today):
            fix = ReplaceStatement(holding.id, corrected)
        yield about_holding(RULE, holding, 1.0, evidence, fix)


def _corrected(text: str, today: date) -> str | None:
    """Apply the parser's own corrections one at a time, if a few lead to a valid statement."""
    for _ in range(_MOST_READINGS):
        result = read(text, today)
        if result.valid:
            return text
        corrections = [error.fix for error in _errors(result) if error.fix]
        if not corrections:
            return None
        text = corrections[0]
    return None


def _errors(result: ParseResult) -> list[Diagnostic]:
    return [each for each in result.diagnostics if each.severity == Severity.ERROR]
