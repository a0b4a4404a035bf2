"""Find titles that are marked as ceased, but are being published again.

A title's record says that it ended in 1990, and a library records the arrival of an issue of 2026.
The fix marks the title as current. If another title follows this one, the issue more likely belongs
to that, and this rule stays silent.

The `Dossier` has the facts about one title (a periodical), and an `Observation` reports a problem.
"""

from collections.abc import Iterator
from typing import Final

from serials.cataloguing.record import PublicationStatus
from serials.messages import Message
from serials.services.findings.dossier import Dossier
from serials.services.findings.fixes import MarkResumed
from serials.services.findings.observations import Observation

RULE: Final = "resumed"
_CONFIDENCE: Final = 0.8


def check(dossier: Dossier) -> Iterator[Observation]:
    """Yield an observation if an issue dated after the title's last year has arrived."""
    if dossier.status != PublicationStatus.CEASED or not dossier.last_year or dossier.successors():
        return
    # The year on the issue counts, not the day it came: a title's last issue often arrives late.
    newest_year = max((arrival.issue.year for arrival in dossier.received()), default=0)
    if newest_year > dossier.last_year:
        evidence = Message("evidence/resumed", last_year=dossier.last_year, year=newest_year)
        yield dossier.observe(RULE, _CONFIDENCE, [evidence], MarkResumed())
