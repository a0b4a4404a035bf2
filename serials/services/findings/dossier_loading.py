"""Fetch the dossiers of a range of serials, with one query for each kind of fact.

A dossier is all that the rules in `rules/` may know about one serial (a periodical) when they look
for problems: its record, the libraries' holdings (copies) of it, the issues that arrived lately,
its links to other titles, and older records that may be duplicates of it.

Each run of those rules reads the whole catalogue through here. So the queries ask for plain rows,
on the session's connection, and no ORM objects are built.
"""

from collections import defaultdict
from datetime import date
from typing import Any

from sqlalchemy import Connection, Row, func, or_, select
from sqlalchemy.orm import Session, aliased

from serials.cataloguing.filing import unmarked
from serials.cataloguing.links import SUCCESSION, LinkCode
from serials.cataloguing.record import SerialRecord
from serials.checkin import MAIN_KINDS, Issue
from serials.messages import Message
from serials.services.core.doubts import has_doubts
from serials.services.findings.dossier import (
    TO_PLACE_RULE,
    ArrivalFacts,
    Dossier,
    HoldingFacts,
    LinkedTitle,
    MergerLink,
    Placement,
)
from serials.services.findings.fixes import MoveHoldings, fix_from_json
from serials.services.findings.lookalikes import add_lookalikes
from serials.services.findings.observations import Observation
from serials.services.titles.stated_changes import load_stated_changes
from serials.settings import Settings
from serials.storage.arrivals import Arrival
from serials.storage.bulk import table_of
from serials.storage.catalogue import Holding, Link, Serial
from serials.storage.findings import Finding, FindingState


def load_dossiers(
    session: Session, first_id: int, last_id: int, today: date, settings: Settings
) -> list[Dossier]:
    """Return the dossiers of the serials from `first_id` to `last_id` inclusive, in that order."""
    loader = _Loader(session.connection(), first_id, last_id)
    loader.load_serials(today, settings)
    loader.load_holdings(today)
    loader.load_arrivals()
    loader.load_linked_titles(forward=True)
    loader.load_linked_titles(forward=False)
    loader.load_stated_changes()
    loader.load_placements()
    add_lookalikes(session.connection(), loader.dossiers, first_id, last_id)
    loader.load_merger_links()
    return list(loader.dossiers.values())


class _Loader:
    """Starts a dossier for each serial in a range, and then adds each kind of fact to them all."""

    def __init__(self, connection: Connection, first_id: int, last_id: int) -> None:
        self._connection = connection
        self._first_id = first_id
        self._last_id = last_id
        self.dossiers: dict[int, Dossier] = {}

    def load_serials(self, today: date, settings: Settings) -> None:
        """Start a dossier for each serial. The other methods add to these."""
        query = select(
            Serial.id,
            Serial.version,
            Serial.updated_at,
            Serial.description,
            Serial.nature,
            Serial.status,
            Serial.first_year,
            Serial.last_year,
        ).where(Serial.id.between(self._first_id, self._last_id))
        for row in self._connection.execute(query.order_by(Serial.id)):
            self.dossiers[row.id] = Dossier(
                id=row.id,
                version=row.version,
                updated_at=row.updated_at,
                description=row.description,
                nature=row.nature,
                status=row.status,
                first_year=row.first_year,
                last_year=row.last_year,
                today=today,
                settings=settings,
            )

    def load_holdings(self, today: date) -> None:
        """Add every library's holdings."""
        query = select(
            Holding.id,
            Holding.serial_id,
            Holding.library_id,
            Holding.version,
            Holding.statement,
            Holding.ending,
            Holding.first_year,
            Holding.last_year,
            Holding.canonical,
        ).where(Holding.serial_id.between(self._first_id, self._last_id))
        for row in self._connection.execute(query.order_by(Holding.id)):
            holding = HoldingFacts(
                id=row.id,
                serial_id=row.serial_id,
                library_id=row.library_id,
                version=row.version,
                statement=row.statement,
                ending=row.ending,
                first_year=row.first_year,
                last_year=row.last_year,
                # Doubtful means that some words of the statement were not understood.
                doubtful=has_doubts(row.canonical, today),
            )
            self.dossiers[holding.serial_id].holdings.append(holding)

    def load_arrivals(self) -> None:
        """Add the issues that each holding has recorded lately, without supplements and the like.

        If the newest issue that it received is dated 2026, these are the issues dated 2025 or
        later.
        """
        other = aliased(Arrival)
        newest_year = (
            select(func.max(other.year))
            .where(
                other.holding_id == Arrival.holding_id,
                other.kind.in_(MAIN_KINDS),  # ordinary issues, and combined ones such as `3/4`
                other.received_on.is_not(None),  # None is an issue recorded as never coming
            )
            .scalar_subquery()
        )
        query = (
            select(
                Holding.serial_id,
                Holding.id.label("holding_id"),
                Arrival.statement_before,
                Arrival.year,
                Arrival.volume,
                Arrival.issue,
                Arrival.last_issue,
                Arrival.kind,
                Arrival.received_on,
            )
            .join(Arrival)
            .where(
                Arrival.kind.in_(MAIN_KINDS),
                Arrival.year >= newest_year - 1,
                Holding.serial_id.between(self._first_id, self._last_id),
            )
        )
        for row in self._connection.execute(query.order_by(Arrival.id)):
            issue = Issue(
                year=row.year,
                volume=row.volume,
                number=row.issue,  # the column `issue` holds the 3 of `n. 3`
                last_number=row.last_issue,
                kind=row.kind,
            )
            arrivals = self.dossiers[row.serial_id].arrivals.setdefault(row.holding_id, [])
            arrivals.append(ArrivalFacts(issue, row.received_on, row.statement_before))

    def load_linked_titles(self, *, forward: bool) -> None:
        """Add the links that start at each serial or, if not `forward`, those that end at it."""
        own_end = Link.source_id if forward else Link.target_id
        other_end = Link.target_id if forward else Link.source_id
        query = (
            select(
                own_end.label("own_id"),
                Link.id.label("link_id"),
                Link.code,
                Link.named,
                Serial.id.label("other_id"),
                Serial.heading,
                Serial.nature,
                Serial.first_year,
                Serial.last_year,
                Serial.description["numbering"].as_string().label("numbering"),
            )
            .outerjoin(Serial, Serial.id == other_end)
            .where(own_end.between(self._first_id, self._last_id))
        )
        for row in self._connection.execute(query.order_by(Link.id)):
            self.dossiers[row.own_id].linked_titles.append(_linked_title(row, forward))

    def load_stated_changes(self) -> None:
        """Add to each earlier or later title what was stated when the change was recorded."""
        later_ids: set[int] = set()
        for dossier in self.dossiers.values():
            later_ids.update(title.serial_id for title in dossier.successors() if title.serial_id)
            if dossier.predecessors():
                later_ids.add(dossier.id)
        stated = load_stated_changes(self._connection, later_ids)
        for dossier in self.dossiers.values():
            for position, title in enumerate(dossier.linked_titles):
                if title.serial_id is None or title.code not in SUCCESSION:
                    continue
                step = (dossier.id, title.serial_id)
                if title.forward:  # the dossier's serial is the later one
                    step = (title.serial_id, dossier.id)
                if step in stated:
                    dossier.linked_titles[position] = title._replace(stated=stated[step])

    def load_placements(self) -> None:
        """Add the findings in which title changes asked where some years belong."""
        query = select(table_of(Finding)).where(
            Finding.serial_id.between(self._first_id, self._last_id),
            Finding.rule == TO_PLACE_RULE,
            Finding.state.in_((FindingState.OPEN, FindingState.DISMISSED)),
        )
        for row in self._connection.execute(query.order_by(Finding.id)):
            placement = _placement(row)
            placements = self.dossiers[row.serial_id].placements
            placements.setdefault(placement.fix.holding_id, []).append(placement)

    def load_merger_links(self) -> None:
        """Add the links of the other titles in a merger, which show whether it is fully recorded.

        When A and B merge to form C, there should be three links: "A merges with B", "C continues
        A" and "C continues B". A's dossier gets the links of B, and C's those of both A and B.
        """
        # For each title in a merger, the dossiers that need its links.
        dossiers_by_merging_id: dict[int | None, list[Dossier]] = defaultdict(list)
        for dossier in self.dossiers.values():
            for serial_id in _merging_serial_ids(dossier):
                dossiers_by_merging_id[serial_id].append(dossier)
        if not dossiers_by_merging_id:
            return
        query = select(Link.code, Link.source_id, Link.target_id).where(
            Link.code.in_((LinkCode.CONTINUES, LinkCode.MERGES_WITH)),
            or_(
                Link.source_id.in_(dossiers_by_merging_id),
                Link.target_id.in_(dossiers_by_merging_id),
            ),
        )
        for row in self._connection.execute(query):
            link = MergerLink(code=row.code, source_id=row.source_id, target_id=row.target_id)
            for end_id in (link.source_id, link.target_id):
                for dossier in dossiers_by_merging_id.get(end_id, []):
                    dossier.merger_links.add(link)


def _linked_title(row: Row[*tuple[Any, ...]], forward: bool) -> LinkedTitle:
    return LinkedTitle(
        link_id=row.link_id,
        code=row.code,
        forward=forward,
        serial_id=row.other_id,
        # If the other title has no record, the link itself stores its name, in `named`.
        title=row.heading or unmarked(SerialRecord.from_json(row.named).citation),
        nature=row.nature,
        first_year=row.first_year,
        last_year=row.last_year,
        numbering=row.numbering,
    )


def _placement(row: Row[*tuple[Any, ...]]) -> Placement:
    fix = fix_from_json(row.fix)
    assert isinstance(fix, MoveHoldings)
    observation = Observation(
        rule=row.rule,
        serial_id=row.serial_id,
        library_id=row.library_id,
        subject=row.subject,
        confidence=row.confidence,
        evidence=[Message.from_json(stored) for stored in row.evidence],
        fix=fix,
        basis=row.basis,
    )
    return Placement(observation, fix, is_open=row.state == FindingState.OPEN)


def _merging_serial_ids(dossier: Dossier) -> list[int]:
    """Return the titles that a serial merges with, and those that merged to form it."""
    titles = dossier.merger_partners()
    continued = dossier.predecessors([LinkCode.CONTINUES])
    if len(continued) > 1:  # continuing just one title is a change of name, not a merger
        titles += continued
    return [title.serial_id for title in titles if title.serial_id]
