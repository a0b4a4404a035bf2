"""Sign people in and out of the pages, and let the first administrator in.

Signing in returns a random secret, which the browser keeps in its cookie. Each later request is
checked against the table of sessions, so signing out takes effect at once on every server:

    secret = sessions.sign_in(context, "anna", password, address)
    actor = sessions.authenticate(context, secret)

A new installation has no account with which to create one. So the server prints a link with a
setup code, and whoever opens it becomes the first administrator.
"""

import hmac
import secrets
from datetime import timedelta
from functools import cache
from typing import Final

from sqlalchemy import delete, select

from serials.errors import ForbiddenError, InvalidError
from serials.roles import Role
from serials.services.access import accounts, throttling
from serials.services.access.credentials import digest, hash_password, password_matches
from serials.services.access.grants import MAX_NAME
from serials.services.core.actor import NOBODY, Actor
from serials.services.core.app_context import AppContext
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.access import Account, BrowserSession
from serials.storage.installation import SECRET_KEY, Installation

LIFETIME: Final = timedelta(hours=12)

_SIGN_IN_ACTOR: Final = Actor("sign-in", Role.ADMIN)
"""Who acts while it is not yet known who the caller is."""


def sign_in(context: AppContext, name: str, password: str, address: str) -> str:
    """Check a password that was sent from a network address, and return a new session's secret."""
    name_key = accounts.name_key(name)[:MAX_NAME]
    # The attempt is committed first, so that many guesses sent at once are all counted.
    with context.writing(_SIGN_IN_ACTOR) as uow:
        throttling.count_attempt(uow, name_key, address)
        account = accounts.find(uow, name)
    # Hashing is slow, so it is done between the transactions. It is done for an unknown name too,
    # or the time taken would tell which names exist.
    password_hash = account.password_hash if account else _decoy_hash()
    is_right = password_matches(password_hash, password)
    if account is None or account.disabled or not is_right:
        raise InvalidError("wrong-password")
    with context.writing(_SIGN_IN_ACTOR) as uow:
        throttling.forget_attempts(uow, name_key, address)
        return begin(uow, account)


@cache
def _decoy_hash() -> str:
    """Return the hash of a password that nobody knows, to check an unknown name against."""
    return hash_password(secrets.token_hex(16))


def begin(uow: UnitOfWork, account: Account) -> str:
    """Start a session for someone whose identity has been checked, and return its secret."""
    uow.flush()  # the account may be new, and the session's row refers to it
    uow.session.execute(delete(BrowserSession).where(BrowserSession.until < uow.now))
    secret = secrets.token_urlsafe(32)
    uow.session.add(
        BrowserSession(digest=digest(secret), account_id=account.id, until=uow.now + LIFETIME)
    )
    return secret


def sign_out(context: AppContext, secret: str) -> None:
    """End a session. The same person's sessions in other browsers go on."""
    with context.writing(_SIGN_IN_ACTOR) as uow:
        uow.session.execute(delete(BrowserSession).where(BrowserSession.digest == digest(secret)))


def authenticate(context: AppContext, secret: str) -> Actor:
    """Return the actor whose session has this secret, or `NOBODY` if there is no live session.

    The role is read from the account each time, so a change to it applies at once.
    """
    with context.reading(_SIGN_IN_ACTOR) as uow:
        account = uow.session.scalar(
            select(Account)
            .join(BrowserSession)
            .where(
                BrowserSession.digest == digest(secret),
                BrowserSession.until > uow.now,
                Account.disabled.is_(False),
            )
        )
    if account is None:
        return NOBODY
    return accounts.actor_of(account)


def secret_key(context: AppContext) -> str:
    """Return the key that signs cookies. It is made once, and shared by all servers."""
    with context.reading(_SIGN_IN_ACTOR) as uow:
        stored = uow.session.get(Installation, SECRET_KEY)
        if stored is not None:
            return stored.value
    with context.writing(_SIGN_IN_ACTOR) as uow:
        stored = uow.session.get(Installation, SECRET_KEY)  # another server may have been quicker
        if stored is None:
            stored = Installation(name=SECRET_KEY, value=secrets.token_hex(32))
            uow.session.add(stored)
        return stored.value


def setup_code(context: AppContext) -> str | None:
    """Return the code that creates the first administrator, or None once there is one."""
    with context.reading(_SIGN_IN_ACTOR) as uow:
        if uow.session.scalar(select(Account.id).where(Account.role == Role.ADMIN).limit(1)):
            return None
    # It is derived from the shared key, so every server has the same code, and none is stored.
    return hmac.new(secret_key(context).encode(), b"setup", "sha256").hexdigest()[:32]


def check_setup_code(context: AppContext, code: str) -> None:
    """Refuse a wrong setup code, and any code once there is an administrator."""
    expected = setup_code(context)
    if expected is None or not hmac.compare_digest(digest(code), digest(expected)):
        raise ForbiddenError("setup-closed")


def set_up(context: AppContext, code: str, name: str, password: str) -> str:
    """Create the first administrator, sign them in, and return their session's secret."""
    check_setup_code(context, code)
    with context.writing(_SIGN_IN_ACTOR) as uow:
        check_setup_code(context, code)  # again, while no other writer can come in between
        return begin(uow, accounts.create(uow, name, password, Role.ADMIN))
