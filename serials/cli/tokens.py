"""`serials token`."""

import click

from serials.cli.context import open_context, words
from serials.roles import Role
from serials.services import libraries
from serials.services.access import tokens
from serials.services.core.actor import OPERATOR

role_option = click.option("--role", type=click.Choice(Role.choices()), required=True)
library_option = click.option(
    "--library",
    "codes",
    metavar="CODE",
    multiple=True,
    help="A library whose holdings it keeps. May be repeated.",
)


@click.group()
def token() -> None:
    """Manage the tokens that programs sign in with."""


@token.command()
@click.option("--name", required=True, help="Who uses it. The change log shows this name.")
@role_option
@library_option
def create(name: str, role: str, codes: tuple[str, ...]) -> None:
    """Print a new token. It cannot be shown again."""
    with open_context().writing(OPERATOR) as uow:
        _, secret = tokens.create(uow, name, role, codes)
    click.echo(secret)


@token.command("list")
def listing() -> None:
    """List tokens: id, name, role, libraries, date."""
    with open_context().reading(OPERATOR) as uow:
        codes = libraries.codes(uow)
        for found in tokens.listing(uow):
            granted = ",".join(codes[key] for key in found.library_ids if key in codes)
            state = words("revoked") if found.revoked_at else ""
            click.echo(
                f"{found.id}\t{found.name}\t{found.role}\t{granted}\t{found.created_at:%Y-%m-%d}\t{state}".rstrip()
            )


@token.command()
@click.argument("id_or_name")
def revoke(id_or_name: str) -> None:
    """Revoke a token, by its id or its name."""
    with open_context().writing(OPERATOR) as uow:
        revoked = tokens.revoke(uow, id_or_name)
    click.echo(f"{revoked.name}: {words('revoked')}")
