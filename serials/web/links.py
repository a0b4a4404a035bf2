"""The page that adds and removes the links of a serial, such as "supplement to".

A link goes from a source to a target. The page is written from the side of its own serial, so it
also offers each kind in reverse, as "has supplement".
"""

from dataclasses import replace
from typing import Final

from flask import Response

from serials.cataloguing.filing import unmarked
from serials.cataloguing.links import KINDS, label_key
from serials.cataloguing.record import Nature
from serials.errors import InvalidError
from serials.http.context import current_unit_of_work
from serials.services.titles import links
from serials.storage.catalogue import Serial
from serials.web import form_input
from serials.web.named_titles import candidates
from serials.web.rendering import render
from serials.web.routing import Done, Needs, done, form, page
from serials.web.wording import translate

_LINKS_URL: Final = "/serials/<id:serial_id>/links"
_LINKS_PER_PAGE: Final = 200


@page(_LINKS_URL, Needs.CATALOGUER)
def title_links(serial_id: int, **_: int) -> Response:
    """List the links of a serial, with a form for another.

    `_` takes the unneeded `link_id`, when a refused `delete_link` shows this page again.
    """
    uow = current_unit_of_work()
    serial = uow.get(Serial, serial_id)
    listing = links.listing(uow, serial.id, form_input.page_of_list(_LINKS_PER_PAGE))
    return render(
        "links",
        serial=serial,
        listing=listing,
        # Each link, with a description of the title at its other end.
        linked=[
            (link, links.cite(link, forward=link.source_id == serial.id)) for link in listing.items
        ],
        relations=_relation_menu(serial.nature),
        candidates=candidates(form_input.text("other"), serial),
        label_key=label_key,
        unmarked=unmarked,  # removes the `*` that marks the word by which a title is sorted
    )


def _relation_menu(nature: Nature) -> list[tuple[str, str]]:
    """Return the value and the label of each kind of link that a serial may have.

    That depends on its nature: whether it is a periodical, a series of books or a single book. Link
    code 2 gives `("2", "supplement to (2)")` and `("2-reverse", "has supplement (2)")`.
    """
    options = []
    for code, kind in KINDS.items():
        if kind.allows(source=nature):
            label = translate(label_key(code, forward=True))
            options.append((code.value, f"{label} ({code})"))
        # A symmetric kind, such as "merges with", reads the same in reverse, so it is listed once.
        if kind.allows(target=nature) and not kind.symmetric:
            label = translate(label_key(code, forward=False))
            options.append((f"{code}-reverse", f"{label} ({code})"))
    return options


@form(_LINKS_URL, Needs.CATALOGUER, shown_on=title_links)
def add_link(serial_id: int) -> Done | None:
    """Add a link. The form's other button only searches for the title to link to."""
    if "add" not in form_input.values():
        return None
    code, _, reverse = form_input.text("relation").partition("-")  # `2` or `2-reverse`
    request = links.LinkRequest(
        code=code,
        reverse=bool(reverse),
        note=form_input.text("note"),
        sequence=form_input.text("sequence"),
    )
    links.create(current_unit_of_work(), serial_id, _with_typed_target(request))
    return done(say="done/link", go_to="title_links", serial_id=serial_id)


def _with_typed_target(request: links.LinkRequest) -> links.LinkRequest:
    """Return the request with the title at the link's other end filled in.

    The form's `target` is the id of a record, or "none" for a title that has no record. Such a
    title is described by its name, its ISSN, or its BID (its number in Italy's national library
    network).
    """
    choice = form_input.text("target")
    if not choice:
        raise InvalidError("choose-a-title")
    if choice != "none":
        return replace(request, target_id=form_input.row_id("target"))
    return replace(
        request,
        target_title=form_input.text("other"),
        target_issn=form_input.text("issn"),
        target_bid=form_input.text("bid"),
    )


@form(f"{_LINKS_URL}/<id:link_id>/delete", Needs.CATALOGUER, shown_on=title_links)
def delete_link(serial_id: int, link_id: int) -> Done:
    """Remove a link, whatever its version."""
    links.delete(current_unit_of_work(), link_id, version=None)
    return done(say="done/deleted", go_to="title_links", serial_id=serial_id)
