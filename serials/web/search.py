"""The home page: find a title, and who holds a year or a volume of it."""

from typing import Final

from flask import Response, g

from serials.cataloguing.conformity import against_serial
from serials.errors import InvalidError
from serials.holdings import parse
from serials.http.context import current_uow
from serials.messages import Message
from serials.services import libraries
from serials.services.core.paging import MAX_LIMIT, Page, Window
from serials.services.holdings import availability, summaries
from serials.services.holdings.availability import Holder, Question
from serials.services.titles import search
from serials.storage.catalogue import Serial
from serials.web import typed
from serials.web.rendering import render
from serials.web.routing import page

RESULTS: Final = 20
_FILTERS: Final = ("q", "library", "status", "nature")


def question() -> Question | None:
    """Return the unit that the address asks for. One that is mistyped is refused in the page."""
    try:
        asked = Question(*map(typed.number, Question._fields))
    except InvalidError as refusal:
        g.refusal = refusal
        return None
    return asked if asked != Question() else None


def doubts(serial: Serial, asked: Question | None) -> list[Message]:
    """Say if the numbering area does not put the volume asked for in the year asked for."""
    if not (asked and asked.year and asked.volume):
        return []
    found = against_serial(
        parse(f"{asked.volume}({asked.year})", current_uow().today), serial.record
    )
    return [each.reason for each in found if each.code == "volume-year-mismatch"]


def holders_of(serial: Serial, asked: Question) -> list[Holder]:
    titles = availability.identify(current_uow(), serial_id=serial.id)
    return availability.holders(current_uow(), titles, asked, Window(5 * MAX_LIMIT)).items


@page("/")
def home() -> Response:
    criteria = {name: typed.text(name) or None for name in _FILTERS}
    found: Page[Serial] = search.search(
        current_uow(), search.Criteria(**criteria), typed.window(RESULTS)
    )
    asked = question()
    return render(
        "search",
        found=found,
        searching=any(criteria.values()),
        counts=summaries.library_counts(current_uow(), [serial.id for serial in found.items]),
        holders={serial.id: holders_of(serial, asked) for serial in found.items} if asked else None,
        doubts=lambda serial: doubts(serial, asked),
        libraries=libraries.list_all(current_uow()),
    )
