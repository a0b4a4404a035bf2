"""Find holdings that claim to go on, although their title has ceased.

A title ended in 1990, and a library still has `1950-`, where the final dash means "and onwards".
The fix closes that to `1950-1990.`. If other titles took the old one's place, the library may have
kept its subscription, so the fix moves `1991-` to them and never just drops it.

The `Dossier` has the facts about one title (a periodical). A holding is one library's copy of it,
and its statement says which years it has. A statement with the final dash is "open". A final full
stop says that the title ended there.
"""

from collections.abc import Iterator
from typing import Final

from serials.cataloguing.record import PublicationStatus
from serials.errors import InvalidError
from serials.holdings import Ending, close, reworded
from serials.messages import Message
from serials.services.core.statements import read
from serials.services.findings import moves
from serials.services.findings.dossier import Dossier, HoldingFacts
from serials.services.findings.fixes import Fix, ReplaceStatement
from serials.services.findings.observations import Observation

RULE: Final = "open-after-cessation"
_CONFIDENCE: Final = 0.95


def check(dossier: Dossier) -> Iterator[Observation]:
    """Yield an observation for each open statement of a ceased title."""
    if dossier.status != PublicationStatus.CEASED:
        return
    key = "evidence/still-open" if dossier.last_year else "evidence/still-open-undated"
    for holding in dossier.holdings:
        if holding.ending != Ending.OPEN or dossier.is_waiting_to_be_placed(holding.id):
            continue
        evidence = Message(key, statement=holding.statement, year=dossier.last_year)
        fix: Fix | None
        if dossier.successors():
            fix = moves.to_later_titles(dossier, holding)
        else:
            fix = _closing_fix(dossier, holding)
        yield holding.observe_reading(RULE, _CONFIDENCE, evidence, fix)


def _closing_fix(dossier: Dossier, holding: HoldingFacts) -> ReplaceStatement | None:
    """Close the statement at the title's end, if that can be done with certainty."""
    parsed = read(holding.statement, dossier.today)
    last_year = dossier.last_year
    # The record's numbering says what was published: `1(1950)-41(1990)` ends with volume 41.
    last_volume = dossier.life.numbering.last_volume_in(last_year)
    try:
        closed = close(
            parsed.statement, year=last_year, volume=last_volume, ceased=True, as_of=dossier.today
        )
    except InvalidError:
        return None
    # `reworded` writes the new statement, keeping the librarian's wording as far as it can.
    return ReplaceStatement(holding.id, reworded(parsed, closed))
