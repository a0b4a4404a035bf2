"""Find current (still published) titles that nobody has looked at for some years.

With the setting `review_years = 5`, a title that was last confirmed, edited or received in 2020 is
reported from 2025 on. The fix records that it is still published. The rule is off by default.

The `Dossier` has the facts about one title (a periodical), and an `Observation` reports a problem.
"""

from collections.abc import Iterator
from typing import Final

from serials.cataloguing.record import PublicationStatus
from serials.messages import Message
from serials.services.findings.dossier import Dossier
from serials.services.findings.fixes import ConfirmCurrent
from serials.services.findings.observations import Observation

RULE: Final = "review-due"
_CONFIDENCE: Final = 0.3


def check(dossier: Dossier) -> Iterator[Observation]:
    """Yield an observation if the title's last sign of life is `review_years` old or more."""
    review_years = dossier.settings.review_years
    if not review_years or dossier.status != PublicationStatus.CURRENT:
        return
    arrival_years = [
        arrival.received_on.year for arrival in dossier.received() if arrival.received_on
    ]
    last_seen = max(dossier.record.confirmed_year or 0, dossier.updated_at.year, *arrival_years)
    if dossier.today.year - last_seen >= review_years:
        evidence = Message("evidence/unconfirmed", year=last_seen)
        yield dossier.observe(RULE, _CONFIDENCE, [evidence], ConfirmCurrent())
