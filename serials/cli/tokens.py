"""`serials token`: create, list and revoke the secrets with which programs use the API.

serials token create --name website --role reader
"""

import click

from serials.cli.context import open_context, translate
from serials.cli.grants import library_codes, library_option, role_option
from serials.services import libraries
from serials.services.access import tokens
from serials.services.core.actor import OPERATOR  # whoever runs a command: an administrator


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
        _token, secret = tokens.create(uow, name, role, codes)
    click.echo(secret)


@token.command("list")
def listing() -> None:
    """List tokens: id, name, role, libraries, date."""
    with open_context().reading(OPERATOR) as uow:
        code_of = libraries.codes(uow)
        for stored in tokens.listing(uow):
            columns = (
                str(stored.id),
                stored.name,
                stored.role,
                library_codes(stored.library_ids, code_of),
                f"{stored.created_at:%Y-%m-%d}",
                translate("revoked") if stored.revoked_at else "",
            )
            click.echo("\t".join(columns).rstrip())


@token.command()
@click.argument("id_or_name")
def revoke(id_or_name: str) -> None:
    """Revoke a token, by its id or its name."""
    with open_context().writing(OPERATOR) as uow:
        revoked = tokens.revoke(uow, id_or_name)
    click.echo(f"{revoked.name}: {translate('revoked')}")
