"""All that the rules need to know about a serial, fetched for many serials at once."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cached_property
from typing import Any, Final, NamedTuple

from sqlalchemy import and_, func, or_, select
from sqlalchemy.orm import Session, aliased

from serials.cataloguing.filing import unmarked
from serials.cataloguing.identifiers import ACNP, BID, ISSN, SOURCE
from serials.cataloguing.life import Life, life_of
from serials.cataloguing.links import SUCCESSION, LinkCode
from serials.cataloguing.numbering import parse_numbering
from serials.cataloguing.record import Nature, PublicationStatus, SerialRecord
from serials.checkin import MAIN_KINDS, Issue, Receipt, align
from serials.holdings import Ending
from serials.messages import Message
from serials.services.core.doubts import has_doubts
from serials.services.core.statements import statement_or_empty
from serials.services.findings.observations import Observation, about_holding
from serials.settings import Settings
from serials.storage.arrivals import Arrival
from serials.storage.base import Json
from serials.storage.catalogue import Holding, Link, Serial, SerialIdentifier

_LEFT_BY_DOUBT: Final = 0.5


class Copy(NamedTuple):
    id: int
    serial_id: int
    library_id: int
    version: int
    statement: str
    ending: Ending | None
    """None if the statement cannot be read."""
    first_year: int | None
    last_year: int | None
    doubtful: bool

    def observe_reading(
        self, rule: str, confidence: float, evidence: Message, fix: Json | None
    ) -> Observation:
        """Return an observation that rests on what the statement was taken to mean."""
        if not self.doubtful:
            return about_holding(rule, self, confidence, [evidence], fix)
        caution = Message("evidence/rests-on-doubt")
        return about_holding(rule, self, confidence * _LEFT_BY_DOUBT, [evidence, caution], fix)


class Relation(NamedTuple):
    """A link, with what is known of its other end."""

    link_id: int
    code: LinkCode
    forward: bool
    id: int | None
    title: str
    nature: Nature | None
    first_year: int | None
    last_year: int | None
    numbering: str | None

    def first_volume_in(self, year: int, today: date) -> int | None:
        return parse_numbering(self.numbering or "", today.year).first_volume_in(year)


class Twin(NamedTuple):
    """An older record that shares an identifier, or else title, place and years."""

    id: int
    title: str
    version: int
    identifier: str | None


@dataclass
class Dossier:
    id: int
    version: int
    updated_at: datetime
    description: Json
    nature: Nature
    status: PublicationStatus
    first_year: int | None
    last_year: int | None
    today: date
    settings: Settings
    copies: list[Copy] = field(default_factory=list)
    receipts: dict[int, list[Receipt]] = field(default_factory=dict)
    """For each copy that records arrivals, those of its latest years, as they were recorded."""
    statements_before: dict[int, list[str]] = field(default_factory=dict)
    """The statement that each of those arrivals found."""
    relations: list[Relation] = field(default_factory=list)
    twins: list[Twin] = field(default_factory=list)
    merger_links: set[tuple[LinkCode, int, int]] = field(default_factory=set)
    """The links 4 and 42 around the titles that it merges with or comes from."""

    @cached_property
    def record(self) -> SerialRecord:
        return SerialRecord.from_json(self.description)

    @cached_property
    def life(self) -> Life:
        return life_of(self.record, self.today.year)

    def entries(self, copy: Copy) -> list[Receipt]:
        pairs = zip(self.receipts[copy.id], self.statements_before[copy.id], strict=True)
        return align(
            [
                receipt._replace(statement_before=statement_or_empty(text, self.today))
                for receipt, text in pairs
            ]
        )

    def earlier(self, *codes: LinkCode) -> list[Relation]:
        return [
            each for each in self.relations if each.forward and each.code in (codes or SUCCESSION)
        ]

    def later(self, *codes: LinkCode) -> list[Relation]:
        """Return the titles that follow it. A monograph with link 4 only refers to it."""
        return [
            each
            for each in self.relations
            if not each.forward
            and each.code in (codes or SUCCESSION)
            and each.nature != Nature.MONOGRAPH
        ]

    def observe(
        self,
        rule: str,
        confidence: float,
        evidence: Sequence[Message],
        fix: Json | None = None,
        subject: str = "",
    ) -> Observation:
        return Observation(
            rule,
            self.id,
            None,
            subject,
            confidence,
            evidence,
            fix,
            {f"serial:{self.id}": self.version},
        )


def dossiers(
    session: Session, first_id: int, last_id: int, today: date, settings: Settings
) -> list[Dossier]:
    """Return the dossiers of the serials in a range of ids."""
    execute = session.connection().execute
    columns = (
        Serial.id,
        Serial.version,
        Serial.updated_at,
        Serial.description,
        Serial.nature,
        Serial.status,
        Serial.first_year,
        Serial.last_year,
    )
    found = {
        row.id: Dossier(*row, today, settings)
        for row in execute(
            select(*columns).where(Serial.id.between(first_id, last_id)).order_by(Serial.id)
        )
    }
    held = Holding.serial_id.between(first_id, last_id)
    stored = (getattr(Holding, name) for name in Copy._fields if name != "doubtful")
    for *values, canonical in execute(
        select(*stored, Holding.canonical).where(held).order_by(Holding.id)
    ):
        copy = Copy._make((*values, has_doubts(canonical, today)))
        found[copy.serial_id].copies.append(copy)
    for serial_id, holding_id, before, received_on, *issue in execute(
        _latest_receipts().where(held)
    ):
        found[serial_id].statements_before.setdefault(holding_id, []).append(before)
        found[serial_id].receipts.setdefault(holding_id, []).append(
            Receipt(Issue(*issue), received_on)
        )
    for serial_id, relation in _relations(session, first_id, last_id):
        found[serial_id].relations.append(relation)
    for serial_id, twin in _twins(session, first_id, last_id):
        found[serial_id].twins.append(twin)
    _add_merger_links(session, list(found.values()))
    return list(found.values())


def _latest_receipts() -> Any:
    other = aliased(Arrival)
    latest = (
        select(func.max(other.year))
        .where(
            other.holding_id == Arrival.holding_id,
            other.kind.in_(MAIN_KINDS),
            other.received_on.is_not(None),
        )
        .scalar_subquery()
    )
    issue = (Arrival.year, Arrival.volume, Arrival.issue, Arrival.last_issue, Arrival.kind)
    return (
        select(Holding.serial_id, Holding.id, Arrival.statement_before, Arrival.received_on, *issue)
        .join(Arrival)
        .where(Arrival.kind.in_(MAIN_KINDS), Arrival.year >= latest - 1)
        .order_by(Arrival.id)
    )


def _relations(session: Session, first_id: int, last_id: int) -> Iterator[tuple[int, Relation]]:
    for forward, own, other in (
        (True, Link.source_id, Link.target_id),
        (False, Link.target_id, Link.source_id),
    ):
        query: Any = (
            select(
                own,
                Link.id,
                Link.code,
                Link.named,
                Serial.id,
                Serial.heading,
                Serial.nature,
                Serial.first_year,
                Serial.last_year,
                Serial.description["numbering"].as_string(),
            )
            .outerjoin(Serial, Serial.id == other)
            .where(own.between(first_id, last_id))
            .order_by(Link.id)
        )
        for (
            serial_id,
            link_id,
            code,
            named,
            other_id,
            heading,
            *rest,
        ) in session.connection().execute(query):
            title = heading or unmarked(SerialRecord.from_json(named).citation)
            yield serial_id, Relation(link_id, code, forward, other_id, title, *rest)


def _twins(session: Session, first_id: int, last_id: int) -> Iterator[tuple[int, Twin]]:
    """Pair each record with the oldest that it resembles, so that n records make n - 1 pairs."""
    own, shared = SerialIdentifier, aliased(SerialIdentifier)
    oldest = (
        select(func.min(shared.serial_id))
        .where(and_(shared.value == own.value, shared.kind == own.kind))
        .scalar_subquery()
    )
    by_number = select(own.serial_id, oldest, own.value).where(
        own.serial_id.between(first_id, last_id), own.kind.in_((ISSN, BID, ACNP, SOURCE))
    )
    alike = aliased(Serial)
    oldest = select(func.min(alike.id)).where(alike.twin_key == Serial.twin_key).scalar_subquery()
    by_title = select(Serial.id, oldest).where(
        Serial.id.between(first_id, last_id), Serial.twin_key.is_not(None)
    )
    execute = session.connection().execute
    pairs: dict[tuple[int, int], str | None] = {
        (new, old): None for new, old in execute(by_title) if old != new
    }
    pairs |= {
        (new, old): value
        for new, old, value in execute(by_number.order_by(own.value))
        if old != new
    }
    older = select(Serial.id, Serial.heading, Serial.version).where(
        Serial.id.in_({old for _, old in pairs})
    )
    known = {row.id: row for row in execute(older)} if pairs else {}
    for (new, old), value in sorted(pairs.items()):
        yield new, Twin(old, known[old].heading, known[old].version, value)


def _add_merger_links(session: Session, found: list[Dossier]) -> None:
    around: dict[int, list[Dossier]] = defaultdict(list)
    for dossier in found:
        merged = dossier.earlier(LinkCode.CONTINUES)
        partners = [each for each in dossier.relations if each.code == LinkCode.MERGES_WITH]
        for relation in (*partners, *(merged if len(merged) > 1 else ())):
            if relation.id:
                around[relation.id].append(dossier)
    if not around:
        return
    query = select(Link.code, Link.source_id, Link.target_id).where(
        Link.code.in_((LinkCode.CONTINUES, LinkCode.MERGES_WITH)),
        or_(Link.source_id.in_(around), Link.target_id.in_(around)),
    )
    for code, source_id, target_id in session.connection().execute(query):
        for dossier in (*around.get(source_id or 0, ()), *around.get(target_id or 0, ())):
            dossier.merger_links.add((code, source_id or 0, target_id or 0))
