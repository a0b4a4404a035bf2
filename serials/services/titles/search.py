"""Find serials by the words of their titles, or by identifier."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Final

from sqlalchemy import Select, and_, false, or_, select

from serials.cataloguing import filing
from serials.cataloguing.identifiers import (
    ACNP,
    BID,
    ISSN,
    ISSN_L,
    WRONG_ISSN,
    Identifier,
    as_source,
    identifier,
    recognise,
    wrong_issn,
)
from serials.errors import InvalidError
from serials.services import libraries
from serials.services.core import paging
from serials.services.core.derived import LONGEST_WORD
from serials.services.core.paging import Page, Window
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.catalogue import Serial, SerialIdentifier, Summary
from serials.storage.search import has_words_starting

COMMON_WORDS: Final = filing.GENERIC | filing.CONNECTIVES
_MOST_WORDS: Final = 30
_ORDER: Final = (Serial.sort_key, Serial.id)
_LAST_CHARACTER: Final = "\U0010ffff"


@dataclass(frozen=True, kw_only=True)
class Criteria:
    q: str | None = None
    issn: str | None = None
    bid: str | None = None
    acnp: str | None = None
    library: str | None = None
    status: str | None = None
    nature: str | None = None


def search(uow: UnitOfWork, criteria: Criteria, window: Window) -> Page[Serial]:
    """List serials in filing order; with `q`, those whose title is or starts with it come first."""
    query = select(Serial)
    for kind in ("issn", "bid", "acnp"):
        if text := getattr(criteria, kind):
            query = query.where(Serial.id.in_(having(identifiers_to_match(uow, kind, text))))
    if criteria.library:
        library = libraries.find(uow, criteria.library)
        held = select(Summary.serial_id).where(
            Summary.library_id == library.id if library else false()
        )
        query = query.where(Serial.id.in_(held))
    if criteria.status:
        query = query.where(Serial.status == criteria.status)
    if criteria.nature:
        query = query.where(Serial.nature == criteria.nature)
    text = (criteria.q or "").strip()
    numbers = recognise(text)
    if numbers and (found := uow.session.scalars(having(_with_merged(numbers))).all()):
        query, text = query.where(Serial.id.in_(found)), ""
    return (
        _by_words(uow, query, text, window)
        if text
        else paging.fetch(uow.session, query, _ORDER, window)
    )


def _by_words(uow: UnitOfWork, query: Select[Any], text: str, window: Window) -> Page[Serial]:
    """Titles that start with the text come straight off an index, however many they are.

    The others follow. The first letter of a cursor says which of the two lists it is in.
    """
    beginnings = [word[:LONGEST_WORD] for word in filing.significant_words(text)[:_MOST_WORDS]]
    key = filing.sort_key(text)
    if not beginnings or not key:
        return Page([], None)
    part, cursor = (window.cursor or "a")[0], (window.cursor or "")[1:] or None
    if part not in "ab":
        raise InvalidError("invalid-cursor")
    starts = and_(Serial.sort_key >= key, Serial.sort_key < key + _LAST_CHARACTER)
    items: list[Serial] = []
    if part == "a":
        page = paging.fetch(uow.session, query.where(starts), _ORDER, Window(window.limit, cursor))
        if page.next:
            return Page(page.items, f"a{page.next}")
        items, cursor = page.items, None
    room = window.limit - len(items)
    others = query.where(has_words_starting(uow.session, beginnings, COMMON_WORDS), ~starts)
    page = paging.fetch(uow.session, others, _ORDER, Window(room or 1, cursor))
    if not room:
        return Page(items, "b" if page.items else None)
    return Page(items + page.items, page.next and f"b{page.next}")


def identifiers_to_match(uow: UnitOfWork, kind: str, text: str) -> list[Identifier]:
    """Return the identifiers that answer to a number. A wrong ISSN does, if a record carries it."""
    if kind != ISSN:
        return _with_merged([identifier(kind, text)])
    try:
        value = identifier(kind, text).value
    except InvalidError:
        wrong = [Identifier(WRONG_ISSN, wrong_issn(text))]
        if uow.session.scalar(having(wrong).limit(1)) is None:
            raise
        return wrong
    return [Identifier(ISSN, value), Identifier(ISSN_L, value)]


def _with_merged(identifiers: list[Identifier]) -> list[Identifier]:
    """Add the form in which a record keeps the BID or ACNP number of a duplicate merged into it."""
    return identifiers + [as_source(each) for each in identifiers if each.kind in (BID, ACNP)]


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
