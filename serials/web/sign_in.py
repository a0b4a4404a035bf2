"""Signing in and out, the first administrator, and one's own password."""

from flask import Response, g, request, session

from serials.errors import InvalidError
from serials.http.access import Access
from serials.http.context import current_context, current_uow
from serials.services.access import accounts, sessions
from serials.web import typed
from serials.web.rendering import render
from serials.web.routing import Done, done, form, local, page
from serials.web.security import switch_visit


def new_password() -> str:
    if request.form.get("password", "") != request.form.get("password_again", ""):
        raise InvalidError("passwords-differ", field="password_again")
    return request.form.get("password", "")


def _address() -> str:
    return (request.remote_addr or "")[:60]


@page("/sign-in", access=Access.MANUAL)
def sign_in() -> Response:
    return render("sign_in", needs_setup=sessions.setup_code(current_context()) is not None)


@form("/sign-in", "nothing", sign_in, Access.MANUAL)
def enter() -> Done:
    switch_visit(
        sessions.sign_in(
            current_context(), typed.text("name"), request.form.get("password", ""), _address()
        )
    )
    return Done(local(typed.text("next")))


@form("/sign-out", "nothing", sign_in, Access.MANUAL)
def leave() -> Done:
    sessions.sign_out(current_context(), session.get("visit", ""))
    switch_visit(None)
    return done("signed-out", "sign_in")


@page("/setup", access=Access.MANUAL)
def setup() -> Response:
    sessions.check_setup_code(current_context(), typed.text("code"))
    return render("setup")


@form("/setup", "nothing", setup, Access.MANUAL)
def set_up() -> Done:
    switch_visit(
        sessions.set_up(current_context(), typed.text("code"), typed.text("name"), new_password())
    )
    return done("set-up", "home")


@page("/account", "known")
def account() -> Response:
    return render("account")


@form("/account", "known", account, Access.MANUAL)
def change_password() -> Done:
    password = new_password()
    sessions.sign_in(
        current_context(), g.actor.name, request.form.get("old_password", ""), _address()
    )
    with current_context().writing(g.actor) as g.uow:
        own = accounts.find(current_uow(), g.actor.name)
        assert own
        accounts.set_password(current_uow(), own, password)
        secret = sessions.begin(current_uow(), own)
    switch_visit(secret)
    return done("password", "account")
