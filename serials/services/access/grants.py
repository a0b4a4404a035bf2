"""Check what an account or a token is given: a name, a role, and the libraries that it works for."""

from collections.abc import Iterable
from typing import Final

from serials.cataloguing.text import one_line
from serials.errors import InvalidError
from serials.roles import Role
from serials.services import libraries
from serials.services.core.unit_of_work import UnitOfWork

MAX_NAME: Final = 100


def validate_name(name: str) -> str:
    """Return a name as it is stored, or refuse one that is empty or too long."""
    name = one_line(name)
    if not 0 < len(name) <= MAX_NAME:
        raise InvalidError("invalid-length", field="name", limit=MAX_NAME)
    return name


def granted_libraries(uow: UnitOfWork, role: Role, codes: Iterable[str]) -> list[int]:
    """Return the ids of the libraries with these codes. A librarian needs at least one."""
    library_ids = sorted({libraries.named(uow, code).id for code in codes})
    if role == Role.LIBRARIAN and not library_ids:
        raise InvalidError("librarian-without-library")
    return library_ids
