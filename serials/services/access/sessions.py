"""Signing in and out, and the creation of the first administrator."""

import hmac
import secrets
from datetime import timedelta
from functools import cache
from typing import Final

from sqlalchemy import delete, select

from serials.errors import ForbiddenError, InvalidError, ThrottledError
from serials.roles import Role
from serials.services.access import accounts
from serials.services.access.tokens import MAX_NAME, digest
from serials.services.core.actor import NOBODY, Actor
from serials.services.core.app_context import AppContext
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.access import Account, BrowserSession, SignInAttempt
from serials.storage.installation import SECRET_KEY, Installation

LIFETIME: Final = timedelta(hours=12)
PAUSE: Final = timedelta(minutes=15)
# A stranger's five wrong guesses do not lock a person out from somewhere else.
MOST_ATTEMPTS: Final = {"pair": 5, "name": 25, "address": 50}
DOORKEEPER: Final = Actor("sign-in", Role.ADMIN)


def secret_key(context: AppContext) -> str:
    """Return the key that signs cookies. It is made once, and shared by all replicas."""
    with context.reading(DOORKEEPER) as uow:
        if stored := uow.session.get(Installation, SECRET_KEY):
            return stored.value
    with context.writing(DOORKEEPER) as uow:
        stored = uow.session.get(Installation, SECRET_KEY) or Installation(
            name=SECRET_KEY, value=secrets.token_hex(32)
        )
        uow.session.add(stored)
        return stored.value


def setup_code(context: AppContext) -> str | None:
    """Return the code that creates the first administrator, as long as there is nobody."""
    with context.reading(DOORKEEPER) as uow:
        if uow.session.scalar(select(Account.id).where(Account.role == Role.ADMIN).limit(1)):
            return None
    return hmac.new(secret_key(context).encode(), b"setup", "sha256").hexdigest()[:32]


def check_setup_code(context: AppContext, code: str) -> None:
    expected = setup_code(context)
    if expected is None or not hmac.compare_digest(digest(code), digest(expected)):
        raise ForbiddenError("setup-closed")


def set_up(context: AppContext, code: str, name: str, password: str) -> str:
    """Create the first administrator, and return the secret of their visit."""
    check_setup_code(context, code)
    with context.writing(DOORKEEPER) as uow:
        check_setup_code(context, code)  # again, now that no other writer can come in between
        return begin(uow, accounts.create(uow, name, password, Role.ADMIN))


def sign_in(context: AppContext, name: str, password: str, address: str) -> str:
    """Return the secret of a new visit. The attempt counts before it is tried, so none slips by."""
    key = accounts.name_key(name)[:MAX_NAME]
    with context.writing(DOORKEEPER) as uow:
        _count_attempt(uow, key, address)
        account = accounts.find(uow, name)
    # An unknown name takes as long as a known one.
    fits = accounts.is_password(account.password_hash if account else _decoy(), password)
    if not (fits and account) or account.disabled:
        raise InvalidError("wrong-password")
    with context.writing(DOORKEEPER) as uow:
        uow.session.execute(
            delete(SignInAttempt).where(SignInAttempt.name == key, SignInAttempt.address == address)
        )
        return begin(uow, account)


@cache
def _decoy() -> str:
    return accounts.hashed(secrets.token_hex(16))


def _count_attempt(uow: UnitOfWork, name: str, address: str) -> None:
    uow.session.execute(delete(SignInAttempt).where(SignInAttempt.at < uow.now - PAUSE))
    recent = uow.session.execute(
        select(SignInAttempt.name == name, SignInAttempt.address == address).where(
            (SignInAttempt.name == name) | (SignInAttempt.address == address)
        )
    ).all()
    counts = {
        "pair": sum(map(all, recent)),
        "name": sum(row[0] for row in recent),
        "address": sum(row[1] for row in recent),
    }
    if any(counts[kind] >= most for kind, most in MOST_ATTEMPTS.items()):
        raise ThrottledError("too-many-attempts", minutes=PAUSE.seconds // 60)
    uow.session.add(
        SignInAttempt(id=uow.next_id(SignInAttempt), name=name, address=address, at=uow.now)
    )


def begin(uow: UnitOfWork, account: Account) -> str:
    uow.flush()
    uow.session.execute(delete(BrowserSession).where(BrowserSession.until < uow.now))
    secret = secrets.token_urlsafe(32)
    uow.session.add(
        BrowserSession(digest=digest(secret), account_id=account.id, until=uow.now + LIFETIME)
    )
    return secret


def sign_out(context: AppContext, secret: str) -> None:
    with context.writing(DOORKEEPER) as uow:
        uow.session.execute(delete(BrowserSession).where(BrowserSession.digest == digest(secret)))


def authenticate(context: AppContext, secret: str) -> Actor:
    """Return whose visit a secret is, with the role that they have now."""
    with context.reading(DOORKEEPER) as uow:
        query = (
            select(Account)
            .join(BrowserSession)
            .where(BrowserSession.digest == digest(secret), BrowserSession.until > uow.now)
        )
        account = uow.session.scalar(query.where(Account.disabled.is_(False)))
    if account is None:
        return NOBODY
    return Actor(
        account.name, account.role, frozenset(account.library_ids), accounts.actor_key(account)
    )
