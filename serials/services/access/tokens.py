"""Access tokens. Only a digest is stored: the token itself is shown once."""

import hashlib
import secrets
from collections.abc import Iterable
from typing import Final

from sqlalchemy import bindparam, select

from serials.cataloguing.text import one_line
from serials.errors import InvalidError, NotFoundError, UnauthenticatedError
from serials.roles import Role
from serials.services import libraries
from serials.services.core.actor import Actor
from serials.services.core.app_context import AppContext
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.access import Token

MAX_NAME: Final = 100
_PREFIX: Final = "serials_"
_BY_DIGEST: Final = select(Token.id, Token.name, Token.role, Token.library_ids).where(
    Token.digest == bindparam("digest"), Token.revoked_at.is_(None)
)


def digest(secret: str) -> str:
    """Hash a random secret. It has 256 bits, so a slow hash would add nothing."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def create(
    uow: UnitOfWork, name: str, role: str, library_codes: Iterable[str] = ()
) -> tuple[Token, str]:
    uow.actor.require_admin()
    secret = _PREFIX + secrets.token_urlsafe(32)
    token = Token(
        id=uow.next_id(Token),
        name=validate_name(name),
        role=Role.validate("role", role),
        library_ids=granted_libraries(uow, role, library_codes),
        digest=digest(secret),
        created_at=uow.now,
    )
    uow.session.add(token)
    return token, secret


def validate_name(name: str) -> str:
    if not 0 < len(name := one_line(name)) <= MAX_NAME:
        raise InvalidError("invalid-length", field="name", limit=MAX_NAME)
    return name


def granted_libraries(uow: UnitOfWork, role: str, codes: Iterable[str]) -> list[int]:
    Role.validate("role", role)
    library_ids = sorted({libraries.named(uow, code).id for code in codes})
    if role == Role.LIBRARIAN and not library_ids:
        raise InvalidError("librarian-without-library")
    return library_ids


def listing(uow: UnitOfWork) -> list[Token]:
    uow.actor.require_admin()
    return list(uow.session.scalars(select(Token).order_by(Token.id)))


def revoke(uow: UnitOfWork, id_or_name: str) -> Token:
    live = [token for token in listing(uow) if token.revoked_at is None]
    found = [token for token in live if str(token.id) == id_or_name] or [
        token for token in live if token.name == id_or_name
    ]
    if not found:
        raise NotFoundError("not-found", entity="token", key=id_or_name)
    if len(found) > 1:
        raise InvalidError("ambiguous-token", ids=", ".join(str(token.id) for token in found))
    found[0].revoked_at = uow.now
    return found[0]


def authenticate(context: AppContext, secret: str) -> Actor:
    with context.database.connect() as connection:
        token = connection.execute(_BY_DIGEST, {"digest": digest(secret)}).first()
    if token is None:
        raise UnauthenticatedError("invalid-token")
    return Actor(token.name, token.role, frozenset(token.library_ids), f"token:{token.id}")
