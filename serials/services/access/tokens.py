"""Manage the tokens with which programs call the API.

    token, secret = tokens.create(uow, "website", "reader")

The program then sends `Authorization: Bearer serials_…` with each request. Only a hash of that
secret is stored, so it can be shown just once. A token works until it is revoked.
"""

import secrets
from collections.abc import Iterable
from typing import Final, NamedTuple

from sqlalchemy import bindparam, select

from serials.errors import InvalidError, NotFoundError, UnauthenticatedError
from serials.roles import Role
from serials.services.access.access_log import log_creation, logged_change
from serials.services.access.credentials import digest
from serials.services.access.grants import granted_libraries, validate_name
from serials.services.core.actor import Actor
from serials.services.core.app_context import AppContext
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.access import Token

_PREFIX: Final = "serials_"
# Every request to the API runs this query, so for speed it is built once and needs no ORM session.
_LIVE_TOKEN_BY_DIGEST: Final = select(Token.id, Token.name, Token.role, Token.library_ids).where(
    Token.digest == bindparam("digest"), Token.revoked_at.is_(None)
)


class NewToken(NamedTuple):
    """A token that has just been created, with the secret that cannot be had again."""

    token: Token
    secret: str


def create(uow: UnitOfWork, name: str, role: str, library_codes: Iterable[str] = ()) -> NewToken:
    """Create a token from what an administrator typed. Several may have the same name."""
    uow.actor.require_admin()
    name = validate_name(name)
    role = Role.validate("role", role)
    secret = _PREFIX + secrets.token_urlsafe(32)
    token = Token(
        id=uow.next_id(Token),
        name=name,
        role=role,
        library_ids=granted_libraries(uow, role, library_codes),
        digest=digest(secret),
        created_at=uow.now,
    )
    uow.session.add(token)
    log_creation(uow, token)
    return NewToken(token, secret)


def listing(uow: UnitOfWork) -> list[Token]:
    """Return every token, revoked or not, oldest first."""
    uow.actor.require_admin()
    return list(uow.session.scalars(select(Token).order_by(Token.id)))


def revoke(uow: UnitOfWork, id_or_name: str) -> Token:
    """Stop a token from working, and return it. A name will do if only one live token has it."""
    live = [token for token in listing(uow) if token.revoked_at is None]
    matches = [token for token in live if str(token.id) == id_or_name]
    if not matches:
        matches = [token for token in live if token.name == id_or_name]
    if not matches:
        raise NotFoundError("not-found", entity="token", key=id_or_name)
    if len(matches) > 1:
        raise InvalidError("ambiguous-token", ids=", ".join(str(token.id) for token in matches))
    [token] = matches
    with logged_change(uow, token):
        token.revoked_at = uow.now
    return token


def authenticate(context: AppContext, secret: str) -> Actor:
    """Return the actor that a token stands for, or refuse one that is unknown or revoked."""
    with context.database.connect() as connection:
        token = connection.execute(_LIVE_TOKEN_BY_DIGEST, {"digest": digest(secret)}).first()
    if token is None:
        raise UnauthenticatedError("invalid-token")
    return Actor(token.name, token.role, frozenset(token.library_ids), f"token:{token.id}")
