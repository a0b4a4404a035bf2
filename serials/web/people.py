"""The administration of users and tokens."""

from flask import Response, g

from serials.http.access import Access
from serials.http.context import current_context, current_uow
from serials.roles import Role
from serials.services import libraries
from serials.services.access import accounts, tokens
from serials.storage.access import Account
from serials.web import typed
from serials.web.rendering import render
from serials.web.routing import Done, done, form, page
from serials.web.sign_in import new_password


def _render(template: str, **context: object) -> Response:
    everyone = libraries.list_all(current_uow())
    return render(
        template,
        roles=Role.choices(),
        libraries=everyone,
        codes={each.id: each.code for each in everyone},
        **context,
    )


@page("/admin/users", "admin")
def user_list() -> Response:
    return _render("users", users=accounts.listing(current_uow()))


@form("/admin/users", "admin", user_list)
def create_user() -> Done:
    accounts.create(
        current_uow(),
        typed.text("name"),
        new_password(),
        typed.text("role"),
        typed.texts("library"),
    )
    return done("user", "user_list")


@page("/admin/users/<id:user_id>", "admin")
def user(user_id: int) -> Response:
    return _render("user", user=current_uow().get(Account, user_id))


@form("/admin/users/<id:user_id>", "admin", user)
def save_user(user_id: int) -> Done:
    account = current_uow().get(Account, user_id)
    accounts.grant(current_uow(), account, typed.text("role"), typed.texts("library"))
    accounts.set_disabled(current_uow(), account, "disabled" in typed.values())
    if password := new_password():
        accounts.set_password(current_uow(), account, password)
    return done("user", "user_list")


@page("/admin/tokens", "admin")
def token_list(**_: int) -> Response:
    response = _render("tokens", tokens=tokens.listing(current_uow()), secret=g.get("secret"))
    response.headers["Cache-Control"] = "no-store"
    return response


@form("/admin/tokens", "admin", token_list, Access.MANUAL)
def create_token() -> None:
    """Show the secret in the answer itself: a redirect would have to carry it in the cookie."""
    with current_context().writing(g.actor) as current:
        _, secret = tokens.create(
            current, typed.text("name"), typed.text("role"), typed.texts("library")
        )
    g.secret = secret
    typed.values().clear()


@form("/admin/tokens/<id:token_id>/revoke", "admin", token_list)
def revoke_token(token_id: int) -> Done:
    tokens.revoke(current_uow(), str(token_id))
    return done("revoked", "token_list")
