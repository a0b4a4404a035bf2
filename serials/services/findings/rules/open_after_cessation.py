"""Find holdings that claim to go on, although their title has ceased.

A title ended in 1990, and a library still has `1950-`, where the final dash means "and onwards".
The fix closes that to `1950-1990.`. If exactly one title continues the old one, the library is
taken to have kept its subscription, and the fix also gives it `1991-` of the new title.

The `Dossier` has the facts about one title (a periodical). A holding is one library's copy of it,
and its statement says which years it has. A statement with the final dash is "open". A final full
stop says that the title ended there.
"""

from collections.abc import Iterator
from typing import Final

from serials.cataloguing.links import LinkCode
from serials.cataloguing.record import PublicationStatus
from serials.errors import InvalidError
from serials.holdings import Ending, Statement, canonical, close, reworded, split
from serials.messages import Message
from serials.services.core.statements import read
from serials.services.findings.dossier import Dossier, HoldingFacts, LinkedTitle
from serials.services.findings.fixes import Fix, MoveHoldings, ReplaceStatement
from serials.services.findings.observations import Observation

RULE: Final = "open-after-cessation"
_CONFIDENCE: Final = 0.95


def check(dossier: Dossier) -> Iterator[Observation]:
    """Yield an observation for each open statement of a ceased title."""
    if dossier.status != PublicationStatus.CEASED:
        return
    key = "evidence/still-open" if dossier.last_year else "evidence/still-open-undated"
    for holding in dossier.holdings:
        if holding.ending != Ending.OPEN:
            continue
        evidence = Message(key, statement=holding.statement, year=dossier.last_year)
        fix: Fix | None
        try:
            fix = _closing_fix(dossier, holding)
        except InvalidError:  # the statement cannot be cut at the title's end with certainty
            fix = None
        yield holding.observe_reading(RULE, _CONFIDENCE, evidence, fix)


def _closing_fix(dossier: Dossier, holding: HoldingFacts) -> Fix:
    """Close the statement. If just one title continues this one, move the later years to it."""
    parsed = read(holding.statement, dossier.today)
    last_year = dossier.last_year
    # The record's numbering says what was published: `1(1950)-41(1990)` ends with volume 41.
    last_volume = dossier.life.numbering.last_volume_in(last_year)
    closed = close(
        parsed.statement, year=last_year, volume=last_volume, ceased=True, as_of=dossier.today
    )
    # `reworded` writes the new statement, keeping the librarian's wording as far as it can.
    only_close = ReplaceStatement(holding.id, reworded(parsed, closed))

    successor = _only_successor(dossier)
    if successor is None or successor.serial_id is None:
        return only_close  # there is no one record to move the later years to
    if parsed.statement.wall:
        return only_close  # a library that keeps "the last 5 years" has no fixed years to move
    if not last_year and not last_volume:
        return only_close  # there is no telling where to cut the statement
    before, after = _split_at_end(dossier, parsed.statement, last_volume, successor)
    return MoveHoldings(
        holding_id=holding.id,
        moved=canonical(after),
        remainder=reworded(parsed, before._replace(ceased=True)),  # with a full stop
        target_ids=(successor.serial_id,),
    )


def _only_successor(dossier: Dossier) -> LinkedTitle | None:
    successors = dossier.successors([LinkCode.CONTINUES])
    if len(successors) != 1:
        return None
    return successors[0]


def _split_at_end(
    dossier: Dossier, statement: Statement, last_volume: int | None, successor: LinkedTitle
) -> tuple[Statement, Statement]:
    """Return the part of a statement up to the title's end, and the part under its successor."""
    first_year = None
    first_volume = None
    if dossier.last_year:
        # The successor starts in the next year, or later if its record says so.
        first_year = max(dossier.last_year + 1, successor.first_year or 0)
        first_volume = successor.first_volume_in(first_year, dossier.today)
    return split(
        statement,
        year=first_year,
        volume=first_volume,
        last_year=dossier.last_year,
        last_volume=last_volume,
        runs_on=False,  # the successor may have started its numbering again
        as_of=dossier.today,
    )
