"""Fetch, for the check for duplicates, the older records that a serial may be a duplicate of.

The candidates come in groups: the records that have one number, or one `Serial.twin_key` (title,
place and years). `cataloguing.identity` judges them, and a record is paired with only one from each
group: the oldest that is the same or, failing that, the oldest that possibly is. So ten copies of
one record make nine pairs, not forty-five.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Final, NamedTuple

from sqlalchemy import Connection, exists, select
from sqlalchemy.orm import aliased

from serials.cataloguing import identity
from serials.cataloguing.identifiers import ACNP, BID, ISSN, SOURCE
from serials.cataloguing.record import SerialRecord
from serials.services.findings.dossier import Dossier, Lookalike
from serials.storage.bulk import batches
from serials.storage.catalogue import Serial, SerialIdentifier

_MOST_CANDIDATES: Final = 20
"""How many of a group's oldest records each of the others is compared with."""


class _Candidate(NamedTuple):
    serial_id: int
    heading: str
    version: int
    record: SerialRecord


def add_lookalikes(
    connection: Connection, dossiers: Mapping[int, Dossier], first_id: int, last_id: int
) -> None:
    """Fill in the `lookalikes` of some dossiers, whose ids go from `first_id` to `last_id`."""
    groups = [
        *_groups_by_twin_key(connection, first_id, last_id),
        *_groups_by_number(connection, first_id, last_id),
    ]
    candidates = _load(connection, {each for group in groups for each in group[:_MOST_CANDIDATES]})
    found: dict[int, set[Lookalike]] = defaultdict(set)
    for group in groups:
        oldest = [candidates[each] for each in group[:_MOST_CANDIDATES] if each in candidates]
        for serial_id in filter(dossiers.__contains__, group):
            older = [candidate for candidate in oldest if candidate.serial_id < serial_id]
            if lookalike := _closest(dossiers[serial_id].record, older):
                found[serial_id].add(lookalike)
    for serial_id, lookalikes in found.items():
        dossiers[serial_id].lookalikes.extend(sorted(lookalikes))


def _closest(record: SerialRecord, candidates: list[_Candidate]) -> Lookalike | None:
    """Return the first candidate that is the same serial, or else the first that may be."""
    first_possible = None
    for candidate in candidates:
        comparison = identity.compare(record, candidate.record)
        lookalike = Lookalike(candidate.serial_id, candidate.heading, candidate.version, comparison)
        if comparison.is_same:
            return lookalike
        if first_possible is None and not comparison.is_different:
            first_possible = lookalike
    return first_possible


def _groups_by_twin_key(connection: Connection, first_id: int, last_id: int) -> Iterator[list[int]]:
    """Yield, for each key that a serial in the range shares with an older one, the ids with it."""
    older = aliased(Serial)
    repeated = select(Serial.twin_key).where(
        Serial.id.between(first_id, last_id),
        exists().where(older.twin_key == Serial.twin_key, older.id < Serial.id),
    )
    for keys in batches(set(connection.scalars(repeated))):
        groups = defaultdict(list)
        query = select(Serial.twin_key, Serial.id).where(Serial.twin_key.in_(keys))
        for key, serial_id in connection.execute(query):
            groups[key].append(serial_id)
        yield from map(sorted, groups.values())


def _groups_by_number(connection: Connection, first_id: int, last_id: int) -> Iterator[list[int]]:
    """Yield the same for each number that a serial in the range shares with an older one."""
    own = SerialIdentifier
    older = aliased(SerialIdentifier)
    is_comparable = own.kind.in_((ISSN, BID, ACNP, SOURCE))
    repeated = select(own.value).where(
        own.serial_id.between(first_id, last_id),
        is_comparable,
        exists().where(
            older.value == own.value, older.kind == own.kind, older.serial_id < own.serial_id
        ),
    )
    for values in batches(set(connection.scalars(repeated))):
        groups = defaultdict(list)
        query = select(own.kind, own.value, own.serial_id).where(
            own.value.in_(values), is_comparable
        )
        for kind, value, serial_id in connection.execute(query):
            groups[kind, value].append(serial_id)
        yield from map(sorted, groups.values())


def _load(connection: Connection, serial_ids: set[int]) -> dict[int, _Candidate]:
    query = select(Serial.id, Serial.heading, Serial.version, Serial.description)
    return {
        row.id: _Candidate(
            row.id, row.heading, row.version, SerialRecord.from_json(row.description)
        )
        for ids in batches(serial_ids)
        for row in connection.execute(query.where(Serial.id.in_(ids)))
    }
