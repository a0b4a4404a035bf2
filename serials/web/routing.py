"""Declare pages and the forms that they send. Each runs in one transaction."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Final, Literal, NamedTuple, TypeVar

from flask import Blueprint, flash, g, redirect, request, url_for

from serials.errors import ConflictError, InvalidError, StaleError, ThrottledError, TooLargeError
from serials.http.access import Access
from serials.http.context import current_context, language
from serials.http.uploads import allow_upload
from serials.messages import Message
from serials.services.core.actor import Actor
from serials.web import security
from serials.web.rendering import choose_language

pages: Final = Blueprint("pages", __name__, template_folder="templates", static_folder="static")
pages.after_request(security.protected)

View = Callable[..., Any]
Declared = TypeVar("Declared", bound=View)
Needs = Literal["nothing", "known", "writer", "cataloguer", "admin"]
_MENDABLE: Final = (InvalidError, ConflictError, StaleError, ThrottledError, TooLargeError)


class Done(NamedTuple):
    """Where to go, and what to say there, once the transaction is committed."""

    address: str
    message: Message | None = None


def done(key: str, endpoint: str, **values: Any) -> Done:
    return Done(url_for(f".{endpoint}", **values), Message(f"done/{key}"))


def page(
    rule: str, needs: Needs = "nothing", access: Access = Access.READ
) -> Callable[[Declared], Declared]:
    return _route("GET", rule, needs, access, None, upload=False)


def form(
    rule: str, needs: Needs, again: View, access: Access = Access.WRITE, *, upload: bool = False
) -> Callable[[Declared], Declared]:
    """Declare what a form does. If it is refused or returns None, `again` shows it as it was typed."""
    return _route("POST", rule, needs, access, again, upload=upload)


def _route(
    method: str, rule: str, needs: Needs, access: Access, again: View | None, *, upload: bool
) -> Callable[[Declared], Declared]:
    def declare(view: Declared) -> Declared:
        @wraps(view)
        def run(**arguments: Any) -> Any:
            choose_language()
            g.actor = security.visitor()
            if needs != "nothing":
                getattr(Actor, f"require_{needs}")(g.actor)
            return (
                _submit(view, again, access, upload, arguments)
                if again
                else _within(access, view, arguments)
            )

        view.access = access  # type: ignore[attr-defined]
        pages.add_url_rule(rule, view.__name__, run, methods=[method])
        return view

    return declare


def _within(access: Access, view: View, arguments: dict[str, Any]) -> Any:
    if access == Access.MANUAL:
        return view(**arguments)
    with (current_context().writing if access == Access.WRITE else current_context().reading)(
        g.actor
    ) as g.uow:
        return view(**arguments)


def _submit(
    view: View, again: View, access: Access, upload: bool, arguments: dict[str, Any]
) -> Any:
    try:
        if upload:
            allow_upload()
        security.check_form_token()
        outcome = _within(access, view, arguments)
    except _MENDABLE as refusal:
        g.refusal, outcome = refusal, None
    if outcome is None:
        return _within(getattr(again, "access", Access.READ), again, arguments)
    if not isinstance(outcome, Done):
        return outcome
    if outcome.message:
        flash(outcome.message.text(language()))
    return redirect(outcome.address, 303)


def local(address: str | None) -> str:
    """Return an address if it is one of this service's, and otherwise the home page."""
    ours = (
        address and address.startswith("/") and address[1:2] not in "/\\" and address.isprintable()
    )
    return address if address and ours else request.script_root + "/"
