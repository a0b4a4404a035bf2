"""Find holdings statements that cannot be read at all.

A statement is the text that says what a library owns of a periodical. The editor refuses an
unreadable one, but an import keeps it rather than lose it. For `1(2020-2(2026)` the parser knows
the correction, `1(2020)-2(2026)` (volume 1 of 2020 to volume 2 of 2026), and that is the fix. For
`chiedere` ("please ask") there is none, and a person has to write the statement.

The `Dossier` has the facts about one title (a periodical), with its holdings (the libraries'
copies).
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
_CONFIDENCE: Final = 1.0
_LONGEST_QUOTATION: Final = 400  # characters
_MOST_ERRORS_SHOWN: Final = 3
_MOST_PARSE_ATTEMPTS: Final = 5


def check(dossier: Dossier) -> Iterator[Observation]:
    """Yield an observation, with the parser's first errors, for each unreadable statement."""
    for holding in dossier.holdings:
        # `ending` says whether issues still arrive. It is None only for an unreadable statement.
        if holding.ending is not None:
            continue
        errors = _errors(read(holding.statement, dossier.today))
        evidence = [
            Message("evidence/unreadable", statement=holding.statement[:_LONGEST_QUOTATION])
        ]
        evidence += [error.reason for error in errors[:_MOST_ERRORS_SHOWN]]
        fix = None
        if corrected := _corrected(holding.statement, dossier.today):
            fix = ReplaceStatement(holding.id, corrected)
        yield about_holding(RULE, holding, _CONFIDENCE, evidence, fix)


def _corrected(text: str, today: date) -> str | None:
    """Apply the parser's own corrections one at a time, if a few lead to a valid statement."""
    for _ in range(_MOST_PARSE_ATTEMPTS):
        result = read(text, today)
        if result.valid:
            return text
        corrections = [error.fix for error in _errors(result) if error.fix]
        if not corrections:
            return None
        text = corrections[0]  # each correction is the whole text, with one error mended
    return None


def _errors(result: ParseResult) -> list[Diagnostic]:
    return [
        diagnostic for diagnostic in result.diagnostics if diagnostic.severity == Severity.ERROR
    ]
