"""What `serials user` and `serials token` share: a role, and the libraries that it applies to.

A user or a token may edit the holdings (the copies of serials) only of its own libraries.
"""

from collections.abc import Iterable

import click

from serials.roles import Role

role_option = click.option("--role", type=click.Choice(Role.choices()), required=True)
library_option = click.option(
    "--library",
    "codes",
    metavar="CODE",
    multiple=True,
    help="A library whose holdings it keeps. May be repeated.",
)


def library_codes(library_ids: Iterable[int], code_of: dict[int, str]) -> str:
    """Return `BIB1,BIB2` for some libraries. One that has since been deleted is left out."""
    return ",".join(code_of[library_id] for library_id in library_ids if library_id in code_of)
