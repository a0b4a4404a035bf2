"""Render pages, and give the templates their words and values."""

import re
from datetime import datetime
from typing import Any
from urllib.parse import urlencode
from zoneinfo import ZoneInfo

from flask import Response, g, make_response, redirect, render_template, request, session, url_for
from flask_wtf.csrf import generate_csrf
from markupsafe import Markup
from werkzeug.exceptions import HTTPException

from serials import messages
from serials.errors import UnauthenticatedError
from serials.http.context import current_context, language
from serials.http.refusals import Refusal, message_of, status_of
from serials.messages import LANGUAGES
from serials.services import findings
from serials.services.core.actor import NOBODY
from serials.web import security, typed
from serials.web.unsaved_input import typed_values
from serials.web.wording import actor_name, in_words, label, words


def choose_language() -> None:
    if request.args.get("lang") in LANGUAGES:
        session["language"] = request.args["lang"]
    if "language" in session:
        g.language = session["language"]


def render(template: str, **context: Any) -> Response:
    """Render a page, with the status and the reason of whatever has just been refused."""
    refusal: Refusal | None = g.get("refusal")
    reason = message_of(refusal) if refusal else None
    actor = g.get("actor", NOBODY)
    common = {
        "actor": actor,
        "refusal": reason and in_words(reason),
        "faulty": reason and reason.arguments.get("field"),
        "waiting": findings.count_to_settle(g.uow) if actor.is_known and "uow" in g else 0,
    }
    return make_response(
        render_template(f"{template}.html", **common, **context),
        status_of(refusal) if refusal else 200,
    )


def error_page(error: Refusal) -> Response:
    """Answer a request that no form can mend. What it sent is shown, so that nothing typed is lost."""
    choose_language()
    if isinstance(error, UnauthenticatedError) and request.method == "GET":
        address = url_for("pages.sign_in", next=request.script_root + request.full_path.rstrip("?"))
        return security.protected(make_response(redirect(address)))
    g.pop("uow", None)
    if "actor" not in g and isinstance(error, HTTPException):
        g.actor = security.visitor()
    g.refusal = error
    return security.protected(render("error", status=status_of(error), sent=typed_values()))


def _moment(value: datetime) -> str:
    return f"{value.astimezone(ZoneInfo(current_context().settings.time_zone)):%d/%m/%Y %H:%M}"


def _here(**changes: str | None) -> str:
    """Return this page's query, with some values changed."""
    query = request.args.to_dict(flat=False) | changes
    return "?" + urlencode({name: value for name, value in query.items() if value}, doseq=True)


def _breakable(statement: str) -> Markup:
    """Let a statement wrap between its runs, rather than inside a year."""
    return Markup("<wbr>").join(re.split(r"(?<=[;-])(?=\w)", statement))


def template_names() -> dict[str, Any]:
    return {
        "t": words,
        "label": label,
        "in_words": in_words,
        "actor_name": actor_name,
        "moment": _moment,
        "breakable": _breakable,
        "here": _here,
        "language": language,
        "language_name": messages.language_name,
        "LANGUAGES": LANGUAGES,
        "typed": typed.values,
        "csrf_token": generate_csrf,
        "settings": lambda: current_context().settings,
    }
