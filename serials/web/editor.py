"""The holdings editor, where a librarian says what their library has of one serial.

A *holding* is one library's copy of the serial. Its main field is the *statement*, such as
`1(1950)-2(1951);4(1953)-`: volumes 1 and 2, then volume 4 onwards. The page shows the statement's
faults, its meaning in words and its timeline. Below are the holding's *details*, such as where it
stands on the shelves, and its *arrivals*, the issues that were recorded as they came in.

It is all one form. The buttons that help to write the statement send the form to a `/draft`
address, which saves nothing and returns the page. So the editor works without a script, and
`pages.js` only sends the same drafts as one types.
"""

from typing import Any, Final

from flask import Response, url_for

from serials.cataloguing.conformity import against_serial
from serials.checkin import ArrivalRequest, Issue, IssueKind
from serials.errors import ConflictError, InvalidError
from serials.holding_fields import DETAILS
from serials.holdings import EditorAction, apply_editor_action, parse, write
from serials.http.context import current_unit_of_work, language
from serials.http.transaction import Transaction
from serials.messages import Message
from serials.services import holdings, libraries
from serials.services.checkin import arrivals
from serials.services.core import change_log
from serials.services.core.doubts import understood
from serials.services.holdings.timelines import Timeline
from serials.storage.catalogue import Holding, Serial
from serials.web import form_input
from serials.web.bars import YearAxis
from serials.web.differences import differences
from serials.web.marked_text import marked_pieces
from serials.web.readings import doubtful_reading
from serials.web.rendering import render
from serials.web.routing import Done, Needs, done, form, page, was_stale

_DETAILS: Final = [detail for detail in DETAILS if detail.in_editor]
FIELDS: Final = ("statement", *(detail.name for detail in _DETAILS))
_NEW_HOLDING_URL: Final = "/serials/<id:serial_id>/holdings/new"
_HOLDING_URL: Final = "/holdings/<id:holding_id>"
_ARRIVALS_SHOWN: Final = 12
_MAX_STATEMENT_IN_MESSAGE: Final = 400
"""In characters. The message goes to the next page in the session cookie, which is small."""


# The page


@page(_NEW_HOLDING_URL, Needs.WRITER)
def new_holding(serial_id: int) -> Response:
    """Show an empty editor, with a menu of the libraries whose holdings the visitor may change."""
    uow = current_unit_of_work()
    own_libraries = libraries.editable_by_actor(uow)
    return _render_editor(uow.get(Serial, serial_id), None, libraries=own_libraries)


@page(_HOLDING_URL, Needs.WRITER)
def edit_holding(holding_id: int, **_: int) -> Response:
    """Show the editor for a stored holding, with its latest arrivals and its earlier versions.

    `_` takes the unneeded `arrival_id`, when a refused `withdraw_arrival` shows this page again.
    """
    uow = current_unit_of_work()
    holding = _editable_holding(holding_id)
    conflict = None
    if was_stale():
        # Someone else saved first. Show how their version differs from what was typed, and put its
        # number in the form, so that saving again knowingly overwrites it.
        form_input.values()["version"] = str(holding.version)
        conflict = differences({name: getattr(holding, name) for name in FIELDS}, _typed_fields())
    latest_arrivals = arrivals.of_holding(uow, holding)[-_ARRIVALS_SHOWN:]
    return _render_editor(
        holding.serial,
        holding,
        conflict=conflict,
        following=_expected_issue(holding),
        versions=change_log.versions(uow, holding),
        arrivals=list(reversed(latest_arrivals)),
    )


def _editable_holding(holding_id: int) -> Holding:
    """Return a holding, whatever its version, or refuse if the visitor may not edit it."""
    return holdings.get_for_editing(current_unit_of_work(), holding_id, version=None)


def _expected_issue(holding: Holding) -> Issue | None:
    """Return the issue that should come next, which the form for an arrival suggests."""
    try:
        return arrivals.expected(current_unit_of_work(), holding).issue
    except ConflictError:  # the serial was renamed, and the next issue belongs to the later title
        return None


def _render_editor(serial: Serial, holding: Holding | None, **context: Any) -> Response:
    """Render the editor with the statement that was just typed, or else with the stored one."""
    today = current_unit_of_work().today
    text = form_input.values().get("statement", holding.statement if holding else "")
    result = parse(text, today)
    remarks = []
    if text.strip():
        # Its own faults, and any clash with the serial's record, such as a year before it began.
        remarks = result.diagnostics + against_serial(result, serial.record)
    statement = result.statement if result.valid else None
    meaning = acnp = None
    if statement:
        meaning = write(statement, language(), as_of=today)  # as a sentence
        # In the notation of ACNP, Italy's national catalogue of periodicals, without the words that
        # were not understood.
        acnp = write(understood(statement), "acnp", as_of=today)
    is_draft = "statement" in form_input.values()  # the form was sent, and not just opened
    return render(
        "editor",
        serial=serial,
        holding=holding,
        details=_DETAILS,
        result=result,
        remarks=remarks,
        pieces=marked_pieces(result.text, remarks),
        reading=doubtful_reading(result),  # None unless some words were not understood
        meaning=meaning,
        acnp=acnp,
        statement=statement,
        year_axis=YearAxis(Timeline(serial.record, [statement], today)),
        unsaved=holding is not None and is_draft and _has_unsaved_edits(holding),
        **context,
    )


def _typed_fields() -> dict[str, str]:
    """Return the fields of the holding that were sent. The others are left as they are."""
    return {name: form_input.values()[name] for name in FIELDS if name in form_input.values()}


def _has_unsaved_edits(holding: Holding) -> bool:
    return any(
        text.strip() != (getattr(holding, name) or "") for name, text in _typed_fields().items()
    )


# Drafts, which change only the form


@form(f"{_NEW_HOLDING_URL}/draft", Needs.WRITER, shown_on=new_holding, transaction=Transaction.READ)
def draft_new_holding(serial_id: int) -> None:
    """Check or rewrite the statement of a holding that is not saved yet.

    `serial_id` comes from the address, and only the page that is shown afterwards needs it.
    """
    _rewrite_statement()


@form(f"{_HOLDING_URL}/draft", Needs.WRITER, shown_on=edit_holding, transaction=Transaction.READ)
def draft_holding(holding_id: int) -> None:
    """Check or rewrite the statement, or put an earlier version of the holding in the form."""
    _rewrite_statement()
    change_id = form_input.row_id("restore")  # sent by the button beside an earlier version
    holding = _editable_holding(holding_id)
    if change_id:
        _restore_into_form(holding, change_id)


def _rewrite_statement() -> None:
    """Change the statement in the form, as the button that was pressed asks.

    A `use` button sends a suggested text, which replaces the statement. A `step` button sends an
    action to apply to the years, volumes or issues typed in `units`: "add" with `1961` turns
    `1950-1960` into `1950-1961`. With neither, the statement is left as it is.
    """
    values = form_input.values()
    if "use" in values:
        values["statement"] = values["use"]
    elif values.get("step") in list(EditorAction):
        values["statement"] = apply_editor_action(
            values.get("statement", ""),
            EditorAction(values["step"]),
            form_input.text("units"),
            current_unit_of_work().today,
        )
        values["units"] = ""


def _restore_into_form(holding: Holding, change_id: int) -> None:
    """Fill the form with the holding as one of its logged changes left it."""
    for change in change_log.versions(current_unit_of_work(), holding):
        if change.id != change_id or not change.after:  # a deletion has no `after`
            continue
        for name in FIELDS:
            # The statement is always restored. A detail is restored only if its old value differs
            # from the stored one, and otherwise keeps whatever has just been typed into it.
            if name == "statement" or change.after.get(name) != getattr(holding, name):
                form_input.values()[name] = change.after.get(name) or ""


# Saving


@form(_NEW_HOLDING_URL, Needs.WRITER, shown_on=new_holding)
def add_holding(serial_id: int) -> Done:
    """Create a holding."""
    holding = holdings.create(
        current_unit_of_work(), serial_id, form_input.text("library"), _typed_fields()
    )
    return done(say="done/holding", go_to="title", serial_id=holding.serial_id)


@form(_HOLDING_URL, Needs.WRITER, shown_on=edit_holding)
def save_holding(holding_id: int) -> Done:
    """Save the changes to a holding."""
    holding = holdings.update(
        current_unit_of_work(), holding_id, form_input.version(), _typed_fields()
    )
    return done(say="done/holding", go_to="title", serial_id=holding.serial_id)


@form(f"{_HOLDING_URL}/delete", Needs.WRITER, shown_on=edit_holding)
def delete_holding(holding_id: int) -> Done:
    """Delete a holding."""
    serial_id = _editable_holding(holding_id).serial_id
    holdings.delete(current_unit_of_work(), holding_id, form_input.version())
    return done(say="done/deleted", go_to="title", serial_id=serial_id)


# Arrivals


@form(f"{_HOLDING_URL}/arrivals", Needs.WRITER, shown_on=edit_holding)
def receive(holding_id: int) -> Done:
    """Record that an issue came, or never will, after saving whatever else was typed."""
    uow = current_unit_of_work()
    if _has_unsaved_edits(_editable_holding(holding_id)):
        holdings.update(uow, holding_id, form_input.version(), _typed_fields())
    statement = arrivals.record(uow, holding_id, _typed_arrival()).statement_after
    message = Message("done/arrival", statement=statement[:_MAX_STATEMENT_IN_MESSAGE])
    return Done(url_for(".edit_holding", holding_id=holding_id), message)


def _typed_arrival() -> ArrivalRequest:
    """Read the arrival from the form. Two issues under one cover are typed as `3/4` or `3-4`."""
    issue = form_input.text("issue")
    if any(char.isalpha() for char in issue):  # `3 bis`: refused with a message of its own
        quoted = issue[: form_input.MAX_QUOTED_LENGTH]
        raise InvalidError("invalid-issue-number", field="issue", value=quoted)
    first, _, last = issue.replace("-", "/").partition("/")
    return ArrivalRequest(
        year=form_input.number("year"),
        volume=form_input.number("volume"),
        issue=form_input.whole_number(first.strip(), "issue"),
        last_issue=form_input.whole_number(last.strip(), "issue"),
        kind=form_input.text("kind") or IssueKind.ORDINARY,  # not a supplement or an index
        never="never" in form_input.values(),  # the button for an issue that will never come
    )


@form(f"{_HOLDING_URL}/arrivals/<id:arrival_id>/withdraw", Needs.WRITER, shown_on=edit_holding)
def withdraw_arrival(holding_id: int, arrival_id: int) -> Done:
    """Take back an arrival. That reloads the form, so any edits in it must be saved first."""
    if _has_unsaved_edits(_editable_holding(holding_id)):
        raise InvalidError("unsaved")
    arrivals.withdraw(current_unit_of_work(), holding_id, arrival_id, version=None)
    return done(say="done/withdrawn", go_to="edit_holding", holding_id=holding_id)
