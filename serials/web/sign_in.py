"""Signing in and out, the first administrator, and one's own password."""

from flask import Response, g, request, session

from serials.errors import InvalidError
from serials.http.context import catalogue, work
from serials.services import accounts, visits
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


@page("/sign-in", access="own")
def sign_in() -> Response:
    return render("sign_in", needs_setup=visits.setup_code(catalogue()) is not None)


@form("/sign-in", "nothing", sign_in, "own")
def enter() -> Done:
    switch_visit(
        visits.sign_in(
            catalogue(), typed.text("name"), request.form.get("password", ""), _address()
        )
    )
    return Done(local(typed.text("next")))


@form("/sign-out", "nothing", sign_in, "own")
def leave() -> Done:
    visits.sign_out(catalogue(), session.get("visit", ""))
    switch_visit(None)
    return done("signed-out", "sign_in")


@page("/setup", access="own")
def setup() -> Response:
    visits.check_setup_code(catalogue(), typed.text("code"))
    return render("setup")


@form("/setup", "nothing", setup, "own")
def set_up() -> Done:
    switch_visit(visits.set_up(catalogue(), typed.text("code"), typed.text("name"), new_password()))
    return done("set-up", "home")


@page("/account", "known")
def account() -> Response:
    return render("account")


@form("/account", "known", account, "own")
def change_password() -> Done:
    password = new_password()
    visits.sign_in(catalogue(), g.actor.name, request.form.get("old_password", ""), _address())
    with catalogue().writing(g.actor) as g.work:
        own = accounts.find(work(), g.actor.name)
        assert own
        accounts.set_password(work(), own, password)
        secret = visits.begin(work(), own)
    switch_visit(secret)
    return done("password", "account")
