"""Declare pages, and the forms that they send.

    @page("/admin/libraries", Needs.ADMIN)
    def library_list() -> Response:
        return render("libraries", ...)

    @form("/admin/libraries", Needs.ADMIN, shown_on=library_list)
    def create_library() -> Done:
        libraries.create(current_unit_of_work(), ...)
        return done(say="done/library", go_to="library_list")

The decorators check who is asking, and open the transaction that `current_unit_of_work()` returns.
A form's view catches nothing: if a service refuses, the transaction is rolled back and the form's
page is shown again, with the reason and with all that was typed.

A view that has something to show on that page, such as a preview, puts it in `g` and returns None.

If a form changed anything, its success message gets a button that undoes that operation. A view
that opens transactions of its own says which operation they made, in `g.operation_id`.
"""

from collections.abc import Callable
from enum import Enum, auto
from functools import wraps
from typing import Any, Final, NamedTuple, TypeVar

from flask import Blueprint, Response, flash, g, redirect, request, url_for

from serials.errors import ConflictError, InvalidError, StaleError, ThrottledError, TooLargeError
from serials.http.context import current_context, language
from serials.http.transaction import OPERATION_HEADER, Transaction
from serials.http.uploads import allow_upload
from serials.messages import Message
from serials.services.core.actor import Actor
from serials.web import security
from serials.web.rendering import choose_language

pages: Final = Blueprint("pages", __name__, template_folder="templates", static_folder="static")
pages.after_request(security.add_security_headers)

View = Callable[..., Any]
_ViewT = TypeVar("_ViewT", bound=View)

# A person can put these right in the form. Any other refusal gets the error page.
_MENDABLE: Final = (InvalidError, ConflictError, StaleError, ThrottledError, TooLargeError)

_transaction_of_page: Final[dict[View, Transaction]] = {}
"""The kind of transaction that each page declared, for when a form has to show that page again."""


class Needs(Enum):
    """Who may use a page. The services check the finer points, such as whose library it is."""

    NOTHING = auto()
    """No sign-in is asked for."""
    SIGN_IN = auto()
    WRITER = auto()
    """Any role but the read-only one."""
    CATALOGUER = auto()
    """Someone who may edit the records of titles, which all libraries share."""
    ADMIN = auto()


_REQUIREMENTS: Final[dict[Needs, Callable[[Actor], None]]] = {
    Needs.SIGN_IN: Actor.require_known,
    Needs.WRITER: Actor.require_writer,
    Needs.CATALOGUER: Actor.require_cataloguer,
    Needs.ADMIN: Actor.require_admin,
}


class Done(NamedTuple):
    """Where to go, and what to say there, once a form's transaction is committed."""

    address: str
    message: Message | None = None


def done(*, say: str, go_to: str, **url_values: Any) -> Done:
    """Go to the page whose view is named `go_to`, and show there the message whose key is `say`.

    `url_values` fill in that page's address, as `serial_id=7` does for `/serials/7`.
    """
    return Done(url_for(f".{go_to}", **url_values), Message(say))


def page(
    rule: str, needs: Needs = Needs.NOTHING, transaction: Transaction = Transaction.READ
) -> Callable[[_ViewT], _ViewT]:
    """Declare what a GET request shows."""

    def declare(view: _ViewT) -> _ViewT:
        @wraps(view)
        def show(**arguments: Any) -> Any:
            _admit_visitor(needs)
            return _call_in_transaction(view, transaction, arguments)

        _transaction_of_page[view] = transaction
        pages.add_url_rule(rule, view.__name__, show, methods=["GET"])
        return view

    return declare


def form(
    rule: str,
    needs: Needs,
    shown_on: View,
    transaction: Transaction = Transaction.WRITE,
    *,
    upload: bool = False,
) -> Callable[[_ViewT], _ViewT]:
    """Declare what a POST request does. The view returns `Done`, or None to stay on the form.

    `shown_on` is the view of the page that has the form. It is given the same arguments, so it
    must accept every one that `rule` has. `upload` allows a body as large as an uploaded file.
    """

    def declare(view: _ViewT) -> _ViewT:
        @wraps(view)
        def submit(**arguments: Any) -> Any:
            _admit_visitor(needs)
            try:
                if upload:
                    allow_upload()
                security.check_form_token()
                outcome = _call_in_transaction(view, transaction, arguments)
            except _MENDABLE as refusal:
                g.refusal = refusal
                outcome = None
            if outcome is None:
                return _call_in_transaction(shown_on, _transaction_of_page[shown_on], arguments)
            if outcome.message:
                _announce(outcome.message)
            return redirect(outcome.address, 303)

        pages.add_url_rule(rule, view.__name__, submit, methods=["POST"])
        return view

    return declare


def _announce(message: Message) -> None:
    """Leave a success message for the next page, with the operation that its button undoes."""
    notice = {"text": message.text(language()), "operation_id": g.get("operation_id")}
    flash(notice, "done")  # type: ignore[arg-type]  # the cookie takes any JSON


@pages.after_request
def _name_operation(response: Response) -> Response:
    if g.get("operation_id"):
        response.headers[OPERATION_HEADER] = str(g.operation_id)
    return response


def _admit_visitor(needs: Needs) -> None:
    """Set the language and `g.actor`, and refuse a visitor who does not have what is needed."""
    choose_language()
    g.actor = security.visitor()
    if needs is not Needs.NOTHING:
        _REQUIREMENTS[needs](g.actor)


def _call_in_transaction(view: View, transaction: Transaction, arguments: dict[str, Any]) -> Any:
    if transaction == Transaction.LEFT_TO_VIEW:
        return view(**arguments)
    context = current_context()
    begin = context.writing if transaction == Transaction.WRITE else context.reading
    with begin(g.actor) as g.uow:
        result = view(**arguments)
    if transaction == Transaction.WRITE:
        g.operation_id = g.uow.operation.id
    return result


def was_stale() -> bool:
    """Whether the form was just refused because someone else had saved the record meanwhile."""
    return isinstance(g.get("refusal"), StaleError)


def local_address(address: str) -> str:
    """Return an address that a form asks to go on to, or the home page if it leads off the site."""
    home = request.script_root + "/"
    if address == "/" or not address.startswith("/"):  # empty, or such as `https://host`
        return home
    if address.startswith(("//", "/\\")):  # a browser reads `//host` and `/\host` as another site
        return home
    if not address.isprintable():  # a browser drops tabs and line breaks, which may leave `//host`
        return home
    return address
