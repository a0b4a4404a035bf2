"""A guided title change: name the titles, read the advice, look over the holdings, and confirm."""

from hashlib import sha256
from itertools import zip_longest
from typing import Final, NamedTuple

from flask import Response, g

from serials.cataloguing.comparison import Comparison, compare_titles
from serials.cataloguing.filing import title_key
from serials.cataloguing.identifiers import recognise
from serials.errors import InvalidError
from serials.http.context import current_uow
from serials.services import title_changes, titles
from serials.services.title_changes import MOST_TITLES, Outcome, TitleChangeKind, TitleChangeRequest
from serials.storage.catalogue import Serial
from serials.web import typed
from serials.web.links import candidates
from serials.web.rendering import render
from serials.web.routing import Done, done, form, page

_CHANGE: Final = "/serials/<id:serial_id>/title-change"
_NUMBERS: Final = ("year", "last_year", "last_volume", "first_volume")


class Named(NamedTuple):
    """A title as it was typed, the records that it may mean, and the one chosen; None for a new one."""

    text: str
    candidates: list[Serial]
    chosen: Serial | None


def _named(role: str, serial: Serial) -> list[Named]:
    found = []
    for text, pick in list(zip_longest(typed.texts(role), typed.texts(f"{role}_id"), fillvalue=""))[
        :MOST_TITLES
    ]:
        if text:
            possible = candidates(text, serial)
            # A choice holds only for the text that it was made for.
            choice, _, made_for = pick.partition(":")
            if made_for == text:
                chosen = next((each for each in possible if str(each.id) == choice), None)
            else:
                chosen = next(
                    (
                        each
                        for each in possible
                        if each.title_key == title_key(text) or recognise(text)
                    ),
                    None,
                )
            found.append(Named(text, possible, chosen))
    return found


def _advice(serial: Serial, new: list[Named]) -> Comparison | None:
    if typed.text("kind") != TitleChangeKind.CONTINUATION or len(new) != 1:
        return None
    try:
        return compare_titles(
            serial.heading, new[0].chosen.heading if new[0].chosen else new[0].text
        )
    except InvalidError:
        return None


@page(_CHANGE, "cataloguer")
def title_change(serial_id: int, **_: int) -> Response:
    serial = current_uow().get(Serial, serial_id)
    new, earlier = _named("new", serial), title_changes.of_serial(current_uow(), serial.id)
    return render(
        "title_change",
        serial=serial,
        kinds=TitleChangeKind.choices(),
        new=new,
        old=_named("old", serial),
        advice=_advice(serial, new),
        outcome=g.get("outcome"),
        previewed=g.get("previewed"),
        headings=g.get("headings"),
        earlier=earlier,
        titles=current_uow().serials(
            key
            for each in earlier
            for key in (*each.request["predecessors"], *each.request["successors"])
        ),
    )


def _carry_out(serial: Serial) -> Outcome:
    def ids(role: str) -> list[int]:
        for each in _named(role, serial):
            if each.chosen is None and recognise(each.text):
                raise InvalidError("no-such-number", number=each.text)
        return [
            (each.chosen or titles.create(current_uow(), {"title": each.text})).id
            for each in _named(role, serial)
        ]

    kind = typed.text("kind")
    old, new = [serial.id, *ids("old")], ids("new")
    renamed = None
    if kind == TitleChangeKind.ABSORPTION and "renamed" in typed.values():
        renamed, *old = old
    numbers = {name: typed.number(name) for name in _NUMBERS}
    request = TitleChangeRequest(
        kind=TitleChangeKind.validate("kind", kind),
        predecessors=old,
        successors=new,
        continues=kind == TitleChangeKind.SPLIT and "continues" in typed.values(),
        renamed=renamed,
        **numbers,
    )
    current_uow().flush()
    g.headings = {
        key: each.heading for key, each in current_uow().serials([serial.id, *old, *new]).items()
    }
    return title_changes.carry_out(current_uow(), request)


def _fingerprint(outcome: Outcome) -> str:
    """What a person has looked over. If the form or the holdings change, they look again."""
    settings = {
        name: value
        for name, value in outcome.request.to_json().items()
        if name not in ("predecessors", "successors")
    }
    created = [entry.action for entry in outcome.changes]
    return sha256(
        repr((settings, sorted(g.headings.values()), outcome.divisions, created)).encode()
    ).hexdigest()


@form(_CHANGE, "cataloguer", title_change)
def change_title(serial_id: int) -> Done | None:
    with current_uow().rolled_back():
        g.outcome = _carry_out(current_uow().get(Serial, serial_id))
        g.previewed = _fingerprint(g.outcome)
    if "confirm" not in typed.values() or typed.text("previewed") != g.previewed:
        return None
    outcome = _carry_out(current_uow().get(Serial, serial_id))
    return done("title-change", "title", serial_id=outcome.request.successors[0])


@form(f"{_CHANGE}/variant", "cataloguer", title_change)
def add_variant(serial_id: int) -> Done:
    others = current_uow().get(Serial, serial_id).record.other_titles
    variant = {
        "kind": "variant",
        "title": typed.text("new"),
        "note": typed.text("year") and f"{typed.text('year')}-",
    }
    titles.update(current_uow(), serial_id, None, {"other_titles": [*others, variant]})
    return done("variant", "title", serial_id=serial_id)


@form(f"{_CHANGE}/<id:change_id>/undo", "cataloguer", title_change)
def undo_title_change(serial_id: int, change_id: int) -> Done:
    title_changes.undo(current_uow(), change_id)
    return done("undone", "title", serial_id=serial_id)
