"""`serials user`: manage the people who sign in to the pages.

An administrator can do the same on the pages. This is the way back in when nobody can sign in.
"""

import sys

import click

from serials.cli.context import open_context, translate
from serials.cli.grants import library_codes, library_option, role_option
from serials.services import libraries
from serials.services.access import accounts
from serials.services.core.actor import OPERATOR  # whoever runs a command: an administrator

name_option = click.option("--name", required=True, help="The name that they sign in with.")


def _ask_password() -> str:
    """Prompt for a password, or read it from a pipe.

    It is never a command-line argument, since other users of the machine could see that.
    """
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    typed: str = click.prompt("Password", hide_input=True, confirmation_prompt=True, err=True)
    return typed


@click.group()
def user() -> None:
    """Manage the people who sign in to the pages."""


@user.command()
@name_option
@role_option
@library_option
def create(name: str, role: str, codes: tuple[str, ...]) -> None:
    """Create a user. The password is asked for, or read from standard input."""
    password = _ask_password()
    with open_context().writing(OPERATOR) as uow:
        accounts.create(uow, name, password, role, codes)
    click.echo(translate("done/user"))


@user.command("list")
def listing() -> None:
    """List users: name, role, libraries."""
    with open_context().reading(OPERATOR) as uow:
        code_of = libraries.codes(uow)
        for account in accounts.listing(uow):
            granted = library_codes(account.library_ids, code_of)
            state = translate("page/disabled") if account.disabled else ""
            click.echo(f"{account.name}\t{account.role}\t{granted}\t{state}".rstrip())


@user.command()
@click.argument("name")
def password(name: str) -> None:
    """Give a user a new password, and enable them if they were disabled."""
    typed = _ask_password()
    with open_context().writing(OPERATOR) as uow:
        account = accounts.named(uow, name)
        accounts.set_password(uow, account, typed)
        accounts.set_disabled(uow, account, False)
    click.echo(translate("done/password"))


@user.command()
@click.argument("name")
def disable(name: str) -> None:
    """Sign a user out, and keep them from signing in."""
    with open_context().writing(OPERATOR) as uow:
        accounts.set_disabled(uow, accounts.named(uow, name), True)
    click.echo(f"{name}: {translate('page/disabled')}")
