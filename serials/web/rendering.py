"""Turn a template into a response, and give all templates the functions that they share.

If something was refused during the request, it is in `g.refusal`. Whichever page is then rendered
shows the reason, marks the field at fault, and is sent with the status of the refusal.
"""

import re
from contextlib import nullcontext
from datetime import datetime
from typing import Any
from urllib.parse import urlencode
from zoneinfo import ZoneInfo

from flask import Response, g, make_response, redirect, render_template, request, session, url_for
from flask_wtf.csrf import generate_csrf
from markupsafe import Markup
from werkzeug.exceptions import HTTPException

from serials import messages
from serials.errors import NotFoundError, UnauthenticatedError
from serials.http.context import current_context, language
from serials.http.refusals import Refusal, message_of, status_of
from serials.messages import LANGUAGES
from serials.services import findings, operations
from serials.services.core.actor import NOBODY
from serials.web import form_input, security
from serials.web.change_list import shown_changes
from serials.web.unsaved_input import typed_values
from serials.web.wording import actor_name, in_words, label, translate


def choose_language() -> None:
    """Use the language that the visitor last chose with `?lang=`, if they ever did."""
    if request.args.get("lang") in LANGUAGES:
        session["language"] = request.args["lang"]
    if "language" in session:
        g.language = session["language"]


def render(template: str, **context: Any) -> Response:
    """Render `templates/<template>.html`, with the values that the frame of every page needs."""
    actor = g.get("actor", NOBODY)
    status, reason, faulty_field = 200, None, None
    if refusal := g.get("refusal"):
        message = message_of(refusal)
        status = status_of(refusal)
        reason = in_words(message)
        faulty_field = message.arguments.get("field")
    # The menu shows staff how many findings (likely mistakes in the catalogue) wait for them.
    # A page that has no transaction, such as the error page, cannot count them.
    open_findings = findings.count_to_settle(g.uow) if actor.is_known and "uow" in g else 0
    html = render_template(
        f"{template}.html",
        actor=actor,
        refusal=reason,
        faulty=faulty_field,
        waiting=open_findings,
        **context,
    )
    return make_response(html, status)


def error_page(error: Refusal) -> Response:
    """Answer an error that cannot be put right in a form, such as a 403 or a 404.

    Whatever was typed is shown on the page, so that it is not lost. A visitor who only needs to
    sign in to see a page is sent to do that instead.
    """
    choose_language()
    if isinstance(error, UnauthenticatedError) and request.method == "GET":
        this_page = request.script_root + request.full_path.rstrip("?")  # Flask always adds a `?`
        response = make_response(redirect(url_for("pages.sign_in", next=this_page)))
        return security.add_security_headers(response)
    g.pop("uow", None)  # its transaction is over
    if "actor" not in g and isinstance(error, HTTPException):  # no view ran, as for a wrong address
        g.actor = security.visitor()
    g.refusal = error
    response = render("error", status=status_of(error), sent=typed_values())
    return security.add_security_headers(response)


def _local_time(value: datetime) -> str:
    """Return a time in the catalogue's own time zone, as `31/12/2026 18:30`."""
    zone = ZoneInfo(current_context().settings.time_zone)
    return f"{value.astimezone(zone):%d/%m/%Y %H:%M}"


def _query_with(**changes: str | None) -> str:
    """Return this page's query with some values changed. None or an empty value is left out."""
    query = request.args.to_dict(flat=False) | changes
    return "?" + urlencode({name: value for name, value in query.items() if value}, doseq=True)


def _with_break_points(statement: str) -> Markup:
    """Let a text such as `1950-1954;1958-1959` wrap after a `;` or a `-`, and not inside a year."""
    pieces = re.split(r"(?<=[;-])(?=\w)", statement)  # `1950-`, `1954;`, `1958-`, `1959`
    return Markup("<wbr>").join(pieces)  # `<wbr>` is where a browser may break the line


def _may_undo(operation_id: int) -> bool:
    """Whether to offer the undo of an operation. A page with no transaction opens a short one."""
    if not g.get("actor", NOBODY).is_known:
        return False
    reading = nullcontext(g.uow) if "uow" in g else current_context().reading(g.actor)
    with reading as uow:
        try:
            return operations.may_undo(uow.actor, operations.get(uow, operation_id))
        except NotFoundError:  # a change to a user, which this one may not see
            return False


def template_globals() -> dict[str, Any]:
    """Return what every template may use, by the name that it has there."""
    return {
        "t": translate,
        "label": label,
        "in_words": in_words,
        "actor_name": actor_name,
        "moment": _local_time,
        "breakable": _with_break_points,
        "here": _query_with,
        "language": language,
        "language_name": messages.language_name,
        "LANGUAGES": LANGUAGES,
        "may_undo": _may_undo,
        "shown_changes": shown_changes,
        "typed": form_input.values,
        "csrf_token": generate_csrf,
        "settings": lambda: current_context().settings,
    }
