"""The administrator's pages for users, who sign in, and for tokens, which programs use.

Each is granted a role, and some libraries whose holdings (their copies of serials) it may change.
"""

from flask import Response, g

from serials.http.context import current_context, current_unit_of_work
from serials.http.transaction import Transaction
from serials.roles import Role
from serials.services import libraries
from serials.services.access import accounts, tokens
from serials.storage.access import Account
from serials.web import form_input
from serials.web.rendering import render
from serials.web.routing import Done, Needs, done, form, page


def _render_with_grants(template: str, **context: object) -> Response:
    """Render a page whose form offers the roles and the libraries."""
    all_libraries = libraries.list_all(current_unit_of_work())
    return render(
        template,
        roles=Role.choices(),
        libraries=all_libraries,
        codes={library.id: library.code for library in all_libraries},
        **context,
    )


@page("/admin/users", Needs.ADMIN)
def user_list() -> Response:
    """List the users, with a form for a new one."""
    return _render_with_grants("users", users=accounts.listing(current_unit_of_work()))


@form("/admin/users", Needs.ADMIN, shown_on=user_list)
def create_user() -> Done:
    """Create a user."""
    name, role = form_input.text("name"), form_input.text("role")
    accounts.create(
        current_unit_of_work(), name, form_input.new_password(), role, form_input.texts("library")
    )
    return done(say="done/user", go_to="user_list")


@page("/admin/users/<id:user_id>", Needs.ADMIN)
def user(user_id: int) -> Response:
    """Show the form for one user."""
    return _render_with_grants("user", user=current_unit_of_work().get(Account, user_id))


@form("/admin/users/<id:user_id>", Needs.ADMIN, shown_on=user)
def save_user(user_id: int) -> Done:
    """Save what a user may do. If no password is typed, they keep the one that they have."""
    uow = current_unit_of_work()
    account = uow.get(Account, user_id)
    accounts.grant(uow, account, form_input.text("role"), form_input.texts("library"))
    accounts.set_disabled(uow, account, "disabled" in form_input.values())
    if password := form_input.new_password():
        accounts.set_password(uow, account, password)
    return done(say="done/user", go_to="user_list")


@page("/admin/tokens", Needs.ADMIN)
def token_list(**_: int) -> Response:
    """List the tokens, with the secret of one that has just been made.

    `_` takes the unneeded `token_id`, when a refused `revoke_token` shows this page again.
    """
    response = _render_with_grants(
        "tokens", tokens=tokens.listing(current_unit_of_work()), secret=g.get("secret")
    )
    response.headers["Cache-Control"] = "no-store"
    return response


@form("/admin/tokens", Needs.ADMIN, shown_on=token_list, transaction=Transaction.LEFT_TO_VIEW)
def create_token() -> None:
    """Make a token, and stay on the page: a redirect would carry its secret in the cookie."""
    name, role = form_input.text("name"), form_input.text("role")
    with current_context().writing(g.actor) as uow:
        _token, secret = tokens.create(uow, name, role, form_input.texts("library"))
    g.operation_id = uow.operation.id
    g.secret = secret  # set after the commit, so that a token that was not saved is never shown
    form_input.values().clear()  # empties the form for the next token


@form("/admin/tokens/<id:token_id>/revoke", Needs.ADMIN, shown_on=token_list)
def revoke_token(token_id: int) -> Done:
    """Revoke a token for good."""
    tokens.revoke(current_unit_of_work(), str(token_id))
    return done(say="done/revoked", go_to="token_list")
