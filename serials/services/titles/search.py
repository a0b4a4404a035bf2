"""Find serials by the words of their titles, or by a standard number.

    search(uow, Criteria(q="storia contemp", library="BIB1"), Window())

That lists first the titles that start so, such as *Storia contemporanea* ("Contemporary history"),
and then those that have such words anywhere, such as *Rivista di storia contemporanea*. If `q` is
the ISSN (the international number of a serial) or another number of some serials, it lists those
instead.
"""

import sys
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Final

from sqlalchemy import ColumnElement, Select, and_, false, or_, select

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
from serials.storage.search import prepare_word_search

COMMON_WORDS: Final = filing.GENERIC | filing.CONNECTIVES
"""Words such as `rivista` ("journal") and `di` ("of"), too frequent for the index to help."""
_MOST_WORDS: Final = 30
"""How many words of a search are used. The rest are ignored."""
_ORDER: Final = (Serial.sort_key, Serial.id)
_LAST_CHARACTER: Final = chr(sys.maxunicode)
"""It sorts after every other, so the keys that start with a prefix are below `prefix + this`."""

# A search by words joins two lists. A cursor's first letter says in which of them it points.
_STARTING_LIST: Final = "a"
_OTHERS_LIST: Final = "b"


@dataclass(frozen=True, kw_only=True)
class Criteria:
    """What to search for, as it was typed. A serial must meet every criterion that is given."""

    q: str | None = None
    """The text of the search box: the beginnings of some words, or a number."""
    issn: str | None = None
    bid: str | None = None
    """The record's number in SBN, Italy's national library network."""
    acnp: str | None = None
    """The record's number in ACNP, Italy's shared catalogue of periodicals."""
    library: str | None = None
    """The code of a library that holds the serial."""
    status: str | None = None
    """Whether it is still published: `current`, `ceased` or `unknown`."""
    nature: str | None = None
    """The kind of publication: `S` for a periodical, `C` for a series of books, `M` for a book."""


def search(uow: UnitOfWork, criteria: Criteria, window: Window) -> Page[Serial]:
    """Return a page of the serials that meet the criteria, sorted by title, ignoring "The" or "La"."""
    query = select(Serial).where(*_filters(uow, criteria))
    text = (criteria.q or "").strip()
    if not text:
        return paging.fetch(uow.session, query, _ORDER, window)
    numbers = recognise(text)  # each kind of standard number that the text could be
    if numbers:
        serial_ids = uow.session.scalars(_ids_having(_with_merged_forms(numbers))).all()
        if serial_ids:
            return paging.fetch(uow.session, query.where(Serial.id.in_(serial_ids)), _ORDER, window)
    return _search_by_words(uow, query, text, window)


def _filters(uow: UnitOfWork, criteria: Criteria) -> list[ColumnElement[bool]]:
    """Return a condition for each criterion other than `q`."""
    filters: list[ColumnElement[bool]] = []
    for kind, text in ((ISSN, criteria.issn), (BID, criteria.bid), (ACNP, criteria.acnp)):
        if text:
            filters.append(Serial.id.in_(_ids_having(identifiers_to_match(uow, kind, text))))
    if criteria.library:
        library = libraries.find(uow, criteria.library)
        # There is a `Summary` for each serial that a library holds. An unknown code finds nothing.
        is_of_library = Summary.library_id == library.id if library else false()
        filters.append(Serial.id.in_(select(Summary.serial_id).where(is_of_library)))
    if criteria.status:
        filters.append(Serial.status == criteria.status)
    if criteria.nature:
        filters.append(Serial.nature == criteria.nature)
    return filters


def _search_by_words(
    uow: UnitOfWork, query: Select[Any], text: str, window: Window
) -> Page[Serial]:
    """List the titles that start with the text, and then the others that have its words.

    The first list is fast however long it is, since it comes in order straight off an index. The
    slower full-text search is run only when that list runs out.
    """
    beginnings = [word[:LONGEST_WORD] for word in filing.significant_words(text)[:_MOST_WORDS]]
    sort_key = filing.sort_key(text)
    if not beginnings or not sort_key:
        return Page([], None)  # the text has no words, as in `?!`
    starts_with_text = and_(
        Serial.sort_key >= sort_key, Serial.sort_key < sort_key + _LAST_CHARACTER
    )
    list_letter, cursor = _split_cursor(window.cursor)

    serials: list[Serial] = []
    if list_letter == _STARTING_LIST:
        starting = query.where(starts_with_text)
        page = paging.fetch(uow.session, starting, _ORDER, Window(window.limit, cursor))
        if page.next:
            return Page(page.items, _STARTING_LIST + page.next)
        serials = page.items
        cursor = None  # the first list has run out, so the second is read from its start

    others = query.where(
        prepare_word_search(uow.session, beginnings, COMMON_WORDS), ~starts_with_text
    )
    room = window.limit - len(serials)
    if room == 0:
        # The first list has just filled the page. Ask only whether another page follows.
        has_others = paging.fetch(uow.session, others, _ORDER, Window(1, cursor)).items
        return Page(serials, _OTHERS_LIST if has_others else None)
    page = paging.fetch(uow.session, others, _ORDER, Window(room, cursor))
    return Page(serials + page.items, _OTHERS_LIST + page.next if page.next else None)


def _split_cursor(cursor: str | None) -> tuple[str, str | None]:
    """Return the letter of a list, and the cursor within that list, which is None at its start."""
    if not cursor:
        return _STARTING_LIST, None
    list_letter, within_list = cursor[:1], cursor[1:]
    if list_letter not in (_STARTING_LIST, _OTHERS_LIST):
        raise InvalidError("invalid-cursor")
    return list_letter, within_list or None


def identifiers_to_match(uow: UnitOfWork, kind: str, text: str) -> list[Identifier]:
    """Return the one or two forms in which a typed ISSN, BID or ACNP number may be stored.

    An invalid number is refused, except for a misprinted ISSN that some record carries as such.
    """
    if kind != ISSN:
        return _with_merged_forms([identifier(kind, text)])
    try:
        issn = identifier(ISSN, text).value
    except InvalidError:
        misprinted = [Identifier(WRONG_ISSN, wrong_issn(text))]
        if uow.session.scalar(_ids_having(misprinted).limit(1)) is None:
            raise
        return misprinted
    # The ISSN-L is the number that the print and the online edition of a serial share.
    return [Identifier(ISSN, issn), Identifier(ISSN_L, issn)]


def _with_merged_forms(numbers: list[Identifier]) -> list[Identifier]:
    """Return the numbers, and for each BID or ACNP number also a form such as `bid:CFI0388383`.

    That is how a record keeps the number of a duplicate that was merged into it.
    """
    return numbers + [as_source(number) for number in numbers if number.kind in (BID, ACNP)]


def _ids_having(numbers: Iterable[Identifier]) -> Select[Any]:
    """Select the ids of the serials that have any of the identifiers."""
    matches = [
        and_(SerialIdentifier.value == number.value, SerialIdentifier.kind == number.kind)
        for number in numbers
    ]
    return select(SerialIdentifier.serial_id).where(or_(*matches))
