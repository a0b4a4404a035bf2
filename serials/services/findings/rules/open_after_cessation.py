"""The title has ceased, and a library's statement is still open."""

from collections.abc import Iterator
from typing import Final

from serials.cataloguing.links import LinkCode
from serials.cataloguing.record import PublicationStatus
from serials.errors import InvalidError
from serials.holdings import Ending, canonical, close, reworded, split
from serials.messages import Message
from serials.services.core.statements import read
from serials.services.findings.dossier import Copy, Dossier
from serials.services.findings.observations import Observation
from serials.storage.base import Json

RULE: Final = "open-after-cessation"


def check(dossier: Dossier) -> Iterator[Observation]:
    if dossier.status != PublicationStatus.CEASED:
        return
    for copy in dossier.copies:
        if copy.ending == Ending.OPEN:
            key = "evidence/still-open" if dossier.last_year else "evidence/still-open-undated"
            evidence = Message(key, statement=copy.statement, year=dossier.last_year)
            yield copy.observe_reading(RULE, 0.95, evidence, _fix(dossier, copy))


def _fix(dossier: Dossier, copy: Copy) -> Json | None:
    """Close the statement. If one title carries this one on, the open run passes to it."""
    typed, today, year = read(copy.statement, dossier.today), dossier.today, dossier.last_year
    volume = dossier.life.numbering.last_volume_in(year)
    successors = dossier.later(LinkCode.CONTINUES)
    try:
        closed = reworded(
            typed, close(typed.statement, year=year, volume=volume, ceased=True, as_of=today)
        )
        if (
            len(successors) != 1
            or successors[0].id is None
            or typed.statement.wall
            or not (year or volume)
        ):
            return {"action": "restate", "holding_id": copy.id, "statement": closed}
        start = max(year + 1, successors[0].first_year or 0) if year else None
        before, after = split(
            typed.statement,
            year=start,
            volume=successors[0].first_volume_in(start, today) if start else None,
            last_year=year,
            last_volume=volume,
            runs_on=False,
            as_of=today,
        )
    except InvalidError:
        return None
    kept = reworded(typed, before._replace(ceased=True))
    return {
        "action": "place",
        "holding_id": copy.id,
        "kept": kept,
        "statement": canonical(after),
        "choices": [successors[0].id],
    }
