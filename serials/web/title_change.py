"""The page that records a change of title, as when the magazine A is renamed B in 1961.

Such a change marks A's record as ended, and divides every library's holdings (the years that it
has) between the two titles. So it takes two steps. Sending the form carries the change out, rolls
it back, and shows what happened. It is saved only when that preview is confirmed.

A plain renaming is a *continuation*. The other kinds are a *merger* (A and B become C), an
*absorption* (A becomes part of B, which already existed) and a *split* (A gives rise to B and C).
"""

from hashlib import sha256
from typing import Final, NamedTuple

from flask import Response, g, url_for

from serials.cataloguing.comparison import Comparison, compare_titles
from serials.cataloguing.identifiers import recognise
from serials.cataloguing.record import OtherTitleKind
from serials.errors import InvalidError
from serials.http.context import current_unit_of_work
from serials.messages import Message
from serials.services import title_changes, titles
from serials.services.title_changes import MOST_TITLES, Outcome, TitleChangeKind, TitleChangeRequest
from serials.storage.catalogue import Serial
from serials.web import form_input
from serials.web.after_undo import title_address
from serials.web.named_titles import NamedTitle, typed_titles
from serials.web.rendering import render
from serials.web.routing import Done, Needs, done, form, page

_TITLE_CHANGE_URL: Final = "/serials/<id:serial_id>/title-change"
_SIDES: Final = ("predecessors", "successors")
"""The keys of a request that list the ids of the old titles and of the new ones."""


class _Preview(NamedTuple):
    """What a change would do."""

    outcome: Outcome
    headings: dict[int, str]
    """The titles by id. They are noted here because a new record is gone after the rollback."""

    @property
    def fingerprint(self) -> str:
        """A hash of what the preview shows, which the form sends back when it is confirmed.

        If the form or the holdings have changed meanwhile, it no longer matches, and the new
        preview is shown instead of being saved.

        The ids of the titles are left out, since a new record may get another one each time.
        """
        outcome = self.outcome
        request = outcome.request.to_json()
        without_ids = {name: value for name, value in request.items() if name not in _SIDES}
        actions = [change.action for change in outcome.changes]
        shown = (without_ids, sorted(self.headings.values()), outcome.divisions, actions)
        return sha256(repr(shown).encode()).hexdigest()


@page(_TITLE_CHANGE_URL, Needs.CATALOGUER)
def title_change(serial_id: int, **_: int) -> Response:
    """Show the form, its preview if it has been sent, and the changes that can be undone.

    `_` takes the unneeded `change_id`, when a refused `undo_title_change` shows this page again.
    """
    uow = current_unit_of_work()
    serial = uow.get(Serial, serial_id)
    new_titles = typed_titles("new", serial, MOST_TITLES)
    recorded = title_changes.of_serial(uow, serial.id)
    recorded_ids = [
        title_id for change in recorded for side in _SIDES for title_id in change.request[side]
    ]
    preview: _Preview | None = g.get("preview")  # left by `change_title`, if the form was sent
    return render(
        "title_change",
        serial=serial,
        kinds=TitleChangeKind.choices(),
        new=new_titles,
        old=typed_titles("old", serial, MOST_TITLES),
        advice=_advice(serial, new_titles),
        outcome=preview.outcome if preview else None,
        previewed=preview.fingerprint if preview else None,
        headings=preview.headings if preview else None,
        earlier=recorded,
        titles=uow.serials(recorded_ids),
    )


def _advice(serial: Serial, new_titles: list[NamedTitle]) -> Comparison | None:
    """Say whether a plain change of name is great enough to need a new record.

    There is advice only for a continuation that names one new title.
    """
    if form_input.text("kind") != TitleChangeKind.CONTINUATION or len(new_titles) != 1:
        return None
    (new_title,) = new_titles
    try:
        return compare_titles(serial.heading, new_title.heading)
    except InvalidError:  # a title is empty or too long to be compared
        return None


@form(_TITLE_CHANGE_URL, Needs.CATALOGUER, shown_on=title_change)
def change_title(serial_id: int) -> Done | None:
    """Preview the change, or save it if this very preview has been confirmed."""
    uow = current_unit_of_work()
    with uow.rolled_back():
        g.preview = _preview(serial_id)
    if "confirm" not in form_input.values():  # only a preview was asked for
        return None
    if form_input.text("previewed") != g.preview.fingerprint:  # they confirmed a different one
        return None
    outcome = title_changes.carry_out(uow, _prepare_request(serial_id))
    first_new_title_id = outcome.request.successors[0]
    return done(say="done/title-change", go_to="title", serial_id=first_new_title_id)


def _preview(serial_id: int) -> _Preview:
    uow = current_unit_of_work()
    request = _prepare_request(serial_id)
    serials = uow.serials([serial_id, *request.predecessors, *request.successors])
    headings = {serial.id: serial.heading for serial in serials.values()}
    return _Preview(title_changes.carry_out(uow, request), headings)


def _prepare_request(serial_id: int) -> TitleChangeRequest:
    """Read the form, and create a record for each of its titles that has none."""
    uow = current_unit_of_work()
    serial = uow.get(Serial, serial_id)
    # This page's serial is an old title. The field `old` names any others, as in a merger.
    predecessors = [serial.id, *_find_or_create_titles("old", serial)]
    successors = _find_or_create_titles("new", serial)
    kind = form_input.text("kind")
    renamed = None
    if kind == TitleChangeKind.ABSORPTION and "renamed" in form_input.values():
        # This page's serial is the one that absorbs the others, and changes its name as it does.
        # It is first in the list, and the rest are the titles that it absorbs.
        renamed, *predecessors = predecessors
    request = TitleChangeRequest(
        year=form_input.number("year"),
        last_year=form_input.number("last_year"),
        last_volume=form_input.number("last_volume"),
        first_volume=form_input.number("first_volume"),
        kind=TitleChangeKind.validate("kind", kind),
        predecessors=predecessors,
        successors=successors,
        # In a split, the old title may go on being published beside the new ones.
        continues=kind == TitleChangeKind.SPLIT and "continues" in form_input.values(),
        renamed=renamed,
    )
    uow.flush()  # so that queries find the records that were just created
    return request


def _find_or_create_titles(field: str, serial: Serial) -> list[int]:
    """Return the ids of the titles that a field names, after creating any that have no record."""
    named_titles = typed_titles(field, serial, MOST_TITLES)
    for named in named_titles:
        # An identifier, such as an ISSN, that matches no record must not become a new one's title.
        if named.chosen is None and recognise(named.text):
            raise InvalidError("no-such-number", number=named.text)
    serials = [
        named.chosen or titles.create(current_unit_of_work(), {"title": named.text})
        for named in named_titles
    ]
    return [serial.id for serial in serials]


@form(f"{_TITLE_CHANGE_URL}/variant", Needs.CATALOGUER, shown_on=title_change)
def add_variant(serial_id: int) -> Done:
    """Record a change too small for a new record: this one can then be found under both titles."""
    uow = current_unit_of_work()
    other_titles = uow.get(Serial, serial_id).record.other_titles
    year = form_input.text("year")
    variant = {
        "kind": OtherTitleKind.VARIANT,
        "title": form_input.text("new"),
        "note": f"{year}-" if year else "",  # `1961-`: in use from that year on
    }
    any_version = None
    titles.update(uow, serial_id, any_version, {"other_titles": [*other_titles, variant]})
    return done(say="done/variant", go_to="title", serial_id=serial_id)


@form(f"{_TITLE_CHANGE_URL}/<id:change_id>/undo", Needs.CATALOGUER, shown_on=title_change)
def undo_title_change(serial_id: int, change_id: int) -> Done:
    """Put the records and holdings back as they were before a recorded change."""
    changes = title_changes.undo(current_unit_of_work(), change_id)
    # This page's own record is gone if it was created with the change.
    address = title_address(serial_id, *(change.serial_id for change in changes))
    return Done(address or url_for(".home"), Message("done/undone"))
