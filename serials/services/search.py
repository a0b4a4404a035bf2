"""Find serials by the words of their titles, or by identifier."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Final

from sqlalchemy import ColumnElement, Select, SQLColumnExpression, and_, case, false, or_, select

from serials.cataloguing import filing
from serials.cataloguing.identifiers import (
    ACNP,
    BID,
    ISSN,
    ISSN_L,
    SOURCE,
    WRONG_ISSN,
    Identifier,
    identifier,
    recognise,
    wrong_issn,
)
from serials.errors import InvalidError
from serials.services import libraries, paging
from serials.services.derived import LONGEST_WORD
from serials.services.paging import Page, Window
from serials.services.work import Work
from serials.storage.catalogue import Serial, SerialIdentifier, Summary
from serials.storage.search import has_words_starting

_MOST_WORDS: Final = 30


@dataclass(frozen=True, kw_only=True)
class Criteria:
    q: str | None = None
    issn: str | None = None
    bid: str | None = None
    acnp: str | None = None
    library: str | None = None
    status: str | None = None
    nature: str | None = None


def search(work: Work, criteria: Criteria, window: Window) -> Page[Serial]:
    """List serials in filing order; with `q`, those whose title is or starts with it come first."""
    query = select(Serial)
    order: list[SQLColumnExpression[Any]] = [Serial.sort_key, Serial.id]
    if criteria.q and criteria.q.strip():
        query = query.where(_matches(work, criteria.q))
        key = filing.title_key(criteria.q)
        order.insert(
            0,
            case(
                (Serial.title_key == key, 0),
                (Serial.title_key.startswith(key, autoescape=True), 1),
                else_=2,
            ),
        )
    for kind in ("issn", "bid", "acnp"):
        if text := getattr(criteria, kind):
            query = query.where(Serial.id.in_(having(sought(work, kind, text))))
    if criteria.library:
        library = libraries.find(work, criteria.library)
        held = select(Summary.serial_id).where(
            Summary.library_id == library.id if library else false()
        )
        query = query.where(Serial.id.in_(held))
    if criteria.status:
        query = query.where(Serial.status == criteria.status)
    if criteria.nature:
        query = query.where(Serial.nature == criteria.nature)
    return paging.fetch(work.session, query, order, window)


def _matches(work: Work, text: str) -> ColumnElement[bool]:
    if identifiers := recognise(text):
        found = list(work.session.scalars(having(_with_merged(identifiers))))
        if found:
            return Serial.id.in_(found)
    beginnings = [word[:LONGEST_WORD] for word in filing.significant_words(text)[:_MOST_WORDS]]
    return has_words_starting(work.session, beginnings) if beginnings else false()


def sought(work: Work, kind: str, text: str) -> list[Identifier]:
    """Return the identifiers that answer to a number. A wrong ISSN does, if a record carries it."""
    if kind != ISSN:
        return _with_merged([identifier(kind, text)])
    try:
        value = identifier(kind, text).value
    except InvalidError:
        wrong = [Identifier(WRONG_ISSN, wrong_issn(text))]
        if work.session.scalar(having(wrong).limit(1)) is None:
            raise
        return wrong
    return [Identifier(ISSN, value), Identifier(ISSN_L, value)]


def _with_merged(identifiers: list[Identifier]) -> list[Identifier]:
    """Add the form in which a record keeps the BID or ACNP number of a duplicate merged into it."""
    return identifiers + [
        Identifier(SOURCE, f"{kind}:{value}") for kind, value in identifiers if kind in (BID, ACNP)
    ]


def having(identifiers: Iterable[Identifier]) -> Select[Any]:
    """Select the ids of the serials that have any of the identifiers."""
    return select(SerialIdentifier.serial_id).where(
        or_(
            *(
                and_(SerialIdentifier.value == value, SerialIdentifier.kind == kind)
                for kind, value in identifiers
            )
        )
    )
