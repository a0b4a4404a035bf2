"""Find two records that seem to describe one publication.

Two libraries each imported the magazine *Abitare*, and both records have the ISSN (international
serial number) 0001-3218. The problem is reported on the newer record, and its fix merges that into
the older. `cataloguing.identity` judges each pair. The confidence is lower for records that have no
number in common, and lower still if they are only possibly the same.

The `Dossier` has the facts about one record, with the older ones that it resembles.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Final

from serials.cataloguing.identity import Comparison
from serials.messages import Message
from serials.services.findings.dossier import Dossier, Lookalike
from serials.services.findings.fixes import MergeDuplicate
from serials.services.findings.observations import Observation, serial_subject

RULE: Final = "possible-duplicate"
_CONFIDENCE_SAME_NUMBER: Final = 0.8
_CONFIDENCE_SAME_DESCRIPTION: Final = 0.6
_CONFIDENCE_POSSIBLE: Final = 0.5


def check(dossier: Dossier) -> Iterator[Observation]:
    """Yield an observation for each older record that this one resembles."""
    # A cataloguer who linked two records knew that they were two.
    linked_ids = {title.serial_id for title in dossier.linked_titles}
    for older in dossier.lookalikes:
        if older.serial_id not in linked_ids:
            yield _offer_merge(dossier, older)


def _offer_merge(dossier: Dossier, older: Lookalike) -> Observation:
    number = older.comparison.number
    key = "evidence/same-identifier" if number else "evidence/same-title"
    evidence = Message(key, title=older.title, number=older.serial_id, identifier=number)
    confidence = _confidence(older.comparison)
    subject = serial_subject(older.serial_id)
    fix = MergeDuplicate(older.serial_id)
    observation = dossier.observe(RULE, confidence, [evidence], fix, subject=subject)
    # `basis` has the versions that the fix rests on. With both records in it, an edit to either
    # keeps the merge from being accepted until they have been checked again.
    return replace(observation, basis=observation.basis | {subject: older.version})


def _confidence(comparison: Comparison) -> float:
    if not comparison.is_same:
        return _CONFIDENCE_POSSIBLE
    if comparison.number:
        return _CONFIDENCE_SAME_NUMBER
    return _CONFIDENCE_SAME_DESCRIPTION
