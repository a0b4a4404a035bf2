"""`serials user`."""

import sys

import click

from serials.cli.context import open_catalogue, words
from serials.cli.tokens import library_option, role_option
from serials.services import accounts, libraries
from serials.services.actor import OPERATOR

name_option = click.option("--name", required=True, help="The name that they sign in with.")


def _password() -> str:
    """A password is never an argument, where other users of the machine could see it."""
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
    password = _password()
    with open_catalogue().writing(OPERATOR) as work:
        accounts.create(work, name, password, role, codes)
    click.echo(words("done/user"))


@user.command("list")
def listing() -> None:
    """List users: name, role, libraries."""
    with open_catalogue().reading(OPERATOR) as work:
        codes = libraries.codes(work)
        for found in accounts.listing(work):
            granted = ",".join(codes[key] for key in found.library_ids if key in codes)
            state = words("page/disabled") if found.disabled else ""
            click.echo(f"{found.name}\t{found.role}\t{granted}\t{state}".rstrip())


@user.command()
@click.argument("name")
def password(name: str) -> None:
    """Give a user a new password, and enable them if they were disabled."""
    typed = _password()
    with open_catalogue().writing(OPERATOR) as work:
        account = accounts.named(work, name)
        accounts.set_password(work, account, typed)
        accounts.set_disabled(work, account, False)
    click.echo(words("done/password"))


@user.command()
@click.argument("name")
def disable(name: str) -> None:
    """Sign a user out, and keep them from signing in."""
    with open_catalogue().writing(OPERATOR) as work:
        accounts.set_disabled(work, accounts.named(work, name), True)
    click.echo(f"{name}: {words('page/disabled')}")
