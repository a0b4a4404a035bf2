"""The holdings editor. Each button sends the form and gets it back, so a script is only a short cut."""

from itertools import groupby
from typing import Any, Final

from flask import Response, g, url_for

from serials.cataloguing.conformity import against_serial
from serials.checkin import ArrivalRequest
from serials.errors import ConflictError, InvalidError, StaleError
from serials.holding_fields import DETAILS
from serials.holdings import EditorAction, ParseResult, apply_editor_action, parse, write
from serials.http.access import Access
from serials.http.context import current_uow, language
from serials.messages import Message
from serials.services import holdings, libraries
from serials.services.checkin import arrivals
from serials.services.core import change_log
from serials.services.core.doubts import understood
from serials.services.holdings.timelines import Timeline
from serials.storage.catalogue import Holding, Serial
from serials.web import typed
from serials.web.bars import Scale
from serials.web.differences import differences
from serials.web.readings import doubtful_reading
from serials.web.rendering import render
from serials.web.routing import Done, done, form, page

_DETAILS: Final = [detail for detail in DETAILS if detail.in_editor]
FIELDS: Final = ("statement", *(detail.name for detail in _DETAILS))
_NEW: Final = "/serials/<id:serial_id>/holdings/new"
_OLD: Final = "/holdings/<id:holding_id>"
_SEVERITIES: Final = ("", "warning", "error")


@page(_NEW, "writer")
def new_holding(serial_id: int) -> Response:
    kept = libraries.editable_by_actor(current_uow())
    return _editor(current_uow().get(Serial, serial_id), None, libraries=kept)


@page(_OLD, "writer")
def holding(holding_id: int, **_: int) -> Response:
    copy = holdings.get_for_editing(current_uow(), holding_id, None)
    conflict = None
    if isinstance(g.get("refusal"), StaleError):
        # Both versions are shown now, so the next save is a choice between them.
        typed.values()["version"] = str(copy.version)
        conflict = differences({name: getattr(copy, name) for name in FIELDS}, _fields())
    try:
        following = arrivals.expected(current_uow(), copy).issue
    except ConflictError:
        following = None
    versions = change_log.versions(current_uow(), copy)
    return _editor(
        copy.serial,
        copy,
        conflict=conflict,
        following=following,
        versions=versions,
        arrivals=arrivals.of_holding(current_uow(), copy)[:-13:-1],
    )


def _editor(serial: Serial, copy: Holding | None, **context: Any) -> Response:
    today = current_uow().today
    text = typed.values().get("statement", copy.statement if copy else "")
    result = parse(text, today)
    remarks = result.diagnostics + against_serial(result, serial.record) if text.strip() else []
    statement = result.statement if result.valid else None
    return render(
        "editor",
        serial=serial,
        copy=copy,
        details=_DETAILS,
        result=result,
        remarks=remarks,
        pieces=_marked(
            result,
            [(each.start, each.end, each.severity) for each in remarks if each.severity != "info"],
        ),
        reading=doubtful_reading(result),
        meaning=statement and write(statement, language(), as_of=today),
        acnp=statement and write(understood(statement), "acnp", as_of=today),
        statement=statement,
        scale=Scale(Timeline(serial.record, [statement], today)),
        unsaved=bool(copy and "statement" in typed.values() and _differs(copy)),
        **context,
    )


def _marked(result: ParseResult, faults: list[tuple[int, int, str]]) -> list[tuple[str, str]]:
    """Cut a text where its faults begin and end, and give each piece its worst severity."""
    levels = [0] * len(result.text)
    for start, end, severity in faults:
        for at in range(min(start, len(levels) - 1), min(max(end, start + 1), len(levels))):
            levels[at] = max(levels[at], _SEVERITIES.index(severity))
    pieces = groupby(zip(result.text, levels, strict=True), key=lambda pair: pair[1])
    return [("".join(char for char, _ in chars), _SEVERITIES[level]) for level, chars in pieces]


def _fields() -> dict[str, str]:
    return {name: typed.values()[name] for name in FIELDS if name in typed.values()}


def _differs(copy: Holding) -> bool:
    return any(value.strip() != (getattr(copy, name) or "") for name, value in _fields().items())


def _redraft() -> None:
    values = typed.values()
    if "use" in values:
        values["statement"] = values["use"]
    elif values.get("step") in list(EditorAction):
        values["statement"] = apply_editor_action(
            values.get("statement", ""),
            EditorAction(values["step"]),
            typed.text("units"),
            current_uow().today,
        )
        values["units"] = ""


@form(f"{_NEW}/draft", "writer", new_holding, Access.READ)
def draft_new_holding(serial_id: int) -> None:
    _redraft()


@form(f"{_OLD}/draft", "writer", holding, Access.READ)
def draft_holding(holding_id: int) -> None:
    _redraft()
    wanted = typed.key("restore")
    copy = holdings.get_for_editing(current_uow(), holding_id, None)
    for entry in change_log.versions(current_uow(), copy) if wanted else ():
        if entry.id == wanted and entry.after:
            # A field that has not changed since keeps whatever has just been typed into it.
            changed = [name for name in FIELDS if entry.after.get(name) != getattr(copy, name)]
            for name in ("statement", *changed):
                typed.values()[name] = entry.after.get(name) or ""


@form(_NEW, "writer", new_holding)
def add_holding(serial_id: int) -> Done:
    copy = holdings.create(current_uow(), serial_id, typed.text("library"), _fields())
    return done("holding", "title", serial_id=copy.serial_id)


@form(_OLD, "writer", holding)
def save_holding(holding_id: int) -> Done:
    copy = holdings.update(current_uow(), holding_id, typed.version(), _fields())
    return done("holding", "title", serial_id=copy.serial_id)


@form(f"{_OLD}/arrivals", "writer", holding)
def receive(holding_id: int) -> Done:
    """Record an issue, after saving whatever else was typed."""
    if _differs(holdings.get_for_editing(current_uow(), holding_id, None)):
        holdings.update(current_uow(), holding_id, typed.version(), _fields())
    if any(char.isalpha() for char in typed.text("issue")):
        raise InvalidError("invalid-issue-number", field="issue", value=typed.text("issue")[:40])
    first, _, last = typed.text("issue").replace("-", "/").partition("/")
    issue = ArrivalRequest(
        year=typed.number("year"),
        volume=typed.number("volume"),
        issue=typed.whole(first.strip(), "issue"),
        last_issue=typed.whole(last.strip(), "issue"),
        kind=typed.text("kind") or "ordinary",
        never="never" in typed.values(),
    )
    statement = arrivals.record(current_uow(), holding_id, issue).statement_after
    return Done(
        url_for(".holding", holding_id=holding_id),
        Message("done/arrival", statement=statement[:400]),
    )


@form(f"{_OLD}/arrivals/<id:arrival_id>/withdraw", "writer", holding)
def withdraw_arrival(holding_id: int, arrival_id: int) -> Done:
    if _differs(holdings.get_for_editing(current_uow(), holding_id, None)):
        raise InvalidError("unsaved")
    arrivals.withdraw(current_uow(), holding_id, arrival_id, None)
    return done("withdrawn", "holding", holding_id=holding_id)


@form(f"{_OLD}/delete", "writer", holding)
def delete_holding(holding_id: int) -> Done:
    serial_id = holdings.get_for_editing(current_uow(), holding_id, None).serial_id
    holdings.delete(current_uow(), holding_id, typed.version())
    return done("deleted", "title", serial_id=serial_id)
