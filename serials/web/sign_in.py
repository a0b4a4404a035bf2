"""The pages for signing in and out, creating the first administrator, and changing one's password.

The `sessions` service opens its own transactions, so most of these views are given none.
"""

from typing import Final

from flask import Response, g, request, session

from serials.http.context import current_context, current_unit_of_work
from serials.http.transaction import Transaction
from serials.services.access import accounts, sessions
from serials.web import form_input
from serials.web.rendering import render
from serials.web.routing import Done, Needs, done, form, local_address, page
from serials.web.security import switch_session

_MAX_ADDRESS_LENGTH: Final = 60
"""Enough for any IP address. Behind a proxy it comes from a header, and so could be any text."""


def _client_address() -> str:
    """Return the caller's IP address, which is used to limit guesses at passwords."""
    return (request.remote_addr or "")[:_MAX_ADDRESS_LENGTH]


@page("/sign-in", transaction=Transaction.LEFT_TO_VIEW)
def sign_in() -> Response:
    """Ask for a name and a password, or say that the first administrator is still to be made."""
    return render("sign_in", needs_setup=sessions.setup_code(current_context()) is not None)


@form("/sign-in", Needs.NOTHING, shown_on=sign_in, transaction=Transaction.LEFT_TO_VIEW)
def enter() -> Done:
    """Sign in, and go on to the page that the visitor was trying to reach."""
    name = form_input.text("name")
    secret = sessions.sign_in(current_context(), name, form_input.password(), _client_address())
    switch_session(secret)
    return Done(local_address(form_input.text("next")))


@form("/sign-out", Needs.NOTHING, shown_on=sign_in, transaction=Transaction.LEFT_TO_VIEW)
def leave() -> Done:
    """Sign out."""
    sessions.sign_out(current_context(), session.get("visit", ""))
    switch_session(None)
    return done(say="done/signed-out", go_to="sign_in")


@page("/setup", transaction=Transaction.LEFT_TO_VIEW)
def setup() -> Response:
    """Ask for the first administrator. Only the link that `serials serve` prints leads here."""
    sessions.check_setup_code(current_context(), form_input.text("code"))
    return render("setup")


@form("/setup", Needs.NOTHING, shown_on=setup, transaction=Transaction.LEFT_TO_VIEW)
def set_up() -> Done:
    """Create the first administrator, and sign them in."""
    code, name = form_input.text("code"), form_input.text("name")
    switch_session(sessions.set_up(current_context(), code, name, form_input.new_password()))
    return done(say="done/set-up", go_to="home")


@page("/account", Needs.SIGN_IN)
def account() -> Response:
    """Show the form for changing one's own password."""
    return render("account")


@form("/account", Needs.SIGN_IN, shown_on=account, transaction=Transaction.LEFT_TO_VIEW)
def change_password() -> Done:
    """Set a new password. That ends all the user's sessions, so this browser gets a new one."""
    password = form_input.new_password()
    # The old password is checked by signing in, so that guesses at it are limited in the same way.
    old_password = form_input.password("old_password")
    sessions.sign_in(current_context(), g.actor.name, old_password, _client_address())
    with current_context().writing(g.actor) as g.uow:
        own_account = accounts.find(current_unit_of_work(), g.actor.name)
        assert own_account  # they have just signed in with it
        accounts.set_password(current_unit_of_work(), own_account, password)
        secret = sessions.begin(current_unit_of_work(), own_account)
    g.operation_id = g.uow.operation.id
    switch_session(secret)
    return done(say="done/password", go_to="account")
