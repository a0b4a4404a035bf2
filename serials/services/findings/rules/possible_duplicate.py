"""Two records share an identifier, or title, place and years."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Final

from serials.messages import Message
from serials.services.findings.dossier import Dossier
from serials.services.findings.observations import Observation

RULE: Final = "possible-duplicate"


def check(dossier: Dossier) -> Iterator[Observation]:
    # A cataloguer who linked two records knew that they were two.
    linked = {relation.id for relation in dossier.relations}
    for twin in dossier.twins:
        if twin.id in linked:
            continue
        key = "evidence/same-identifier" if twin.identifier else "evidence/same-title"
        evidence = Message(key, title=twin.title, number=twin.id, identifier=twin.identifier)
        subject = f"serial:{twin.id}"
        found = dossier.observe(
            RULE,
            0.8 if twin.identifier else 0.6,
            [evidence],
            {"action": "merge", "into": twin.id},
            subject,
        )
        yield replace(found, basis=found.basis | {subject: twin.version})
