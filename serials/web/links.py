"""Add and remove the links of a serial."""

from dataclasses import replace
from typing import Final

from flask import Response

from serials.cataloguing.filing import unmarked
from serials.cataloguing.links import KINDS, label_key
from serials.errors import InvalidError
from serials.http.context import current_uow
from serials.services.core.paging import Window
from serials.services.titles import links, search
from serials.storage.catalogue import Serial
from serials.web import typed
from serials.web.rendering import render
from serials.web.routing import Done, done, form, page
from serials.web.wording import words

_LINKS: Final = "/serials/<id:serial_id>/links"


def candidates(text: str, other_than: Serial) -> list[Serial]:
    """Return the few serials that a person may mean by some words or a number."""
    found = search.search(current_uow(), search.Criteria(q=text), Window(8)).items if text else []
    return [serial for serial in found if serial is not other_than]


@page(_LINKS, "cataloguer")
def title_links(serial_id: int, **_: int) -> Response:
    serial = current_uow().get(Serial, serial_id)
    found = links.listing(current_uow(), serial.id, typed.window(200))
    relations = [
        (code if forward else f"{code}-reverse", f"{words(label_key(code, forward))} ({code})")
        for code, kind in KINDS.items()
        for forward in (True, False)
        if (forward or not kind.symmetric)
        and (kind.allows(source=serial.nature) if forward else kind.allows(target=serial.nature))
    ]
    return render(
        "links",
        serial=serial,
        found=found,
        linked=[
            (link, links.cite(link, forward=link.source_id == serial.id)) for link in found.items
        ],
        relations=relations,
        candidates=candidates(typed.text("other"), serial),
        label_key=label_key,
        unmarked=unmarked,
    )


@form(_LINKS, "cataloguer", title_links)
def add_link(serial_id: int) -> Done | None:
    if "add" not in typed.values():
        return None
    code, _, reverse = typed.text("relation").partition("-")
    if not typed.text("target"):
        raise InvalidError("choose-a-title")
    request = links.LinkRequest(
        code=code, reverse=bool(reverse), note=typed.text("note"), sequence=typed.text("sequence")
    )
    if typed.text("target") == "none":
        request = replace(
            request,
            target_title=typed.text("other"),
            target_issn=typed.text("issn"),
            target_bid=typed.text("bid"),
        )
    else:
        request = replace(request, target_id=typed.key("target"))
    links.create(current_uow(), serial_id, request)
    return done("link", "title_links", serial_id=serial_id)


@form(f"{_LINKS}/<id:link_id>/delete", "cataloguer", title_links)
def delete_link(serial_id: int, link_id: int) -> Done:
    links.delete(current_uow(), link_id, None)
    return done("deleted", "title_links", serial_id=serial_id)
