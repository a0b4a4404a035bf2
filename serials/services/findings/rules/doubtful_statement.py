"""Find holdings statements that were read, but with some words not understood.

A statement is the text that says what a library owns of a periodical. Such words are its "doubts",
and make it "doubtful". In `1950-1960 xyzzy`, the years are clear, but `xyzzy` might change what
they mean. The finding shows a person both what was understood and what was not. Its fix confirms
the reading by making the words a mere note, in quotation marks: `1950-1960; «xyzzy»`.

The `Dossier` has the facts about one title (a periodical), with its holdings (the libraries'
copies).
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
"""Only a half, since the fix is wrong if the unknown words do change what the library holds."""
_LONGEST_QUOTATION: Final = 400  # characters


def check(dossier: Dossier) -> Iterator[Observation]:
    """Show what was understood and what was not, and offer to confirm the reading."""
    for holding in dossier.holdings:
        if not holding.doubtful:
            continue
        result = read(holding.statement, dossier.today)
        # `holding.doubtful` rests on how the text was read when it was stored. Reading it now may
        # give another result, since the parser goes by the date to tell which years are plausible.
        if not result.doubtful:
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
    """Quote the statement in its standard (canonical) wording, without the unknown words."""
    reading = canonical(doubts.understood(statement))
    if not reading:
        return Message("doubt/nothing-understood")
    return Message("doubt/understood", statement=reading[:_LONGEST_QUOTATION])
