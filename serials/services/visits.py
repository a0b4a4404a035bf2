"""Signing in and out, and the creation of the first administrator."""

import hmac
import secrets
from datetime import timedelta
from functools import cache
from typing import Final

from sqlalchemy import delete, select

from serials.errors import ForbiddenError, InvalidError, ThrottledError
from serials.services import accounts
from serials.services.actor import NOBODY, Actor
from serials.services.tokens import MAX_NAME, digest
from serials.services.work import Catalogue, Work
from serials.storage.access import Account, Attempt, Visit
from serials.storage.installation import SECRET_KEY, Installation

LIFETIME: Final = timedelta(hours=12)
PAUSE: Final = timedelta(minutes=15)
# A stranger's five wrong guesses do not lock a person out from somewhere else.
MOST_ATTEMPTS: Final = {"pair": 5, "name": 25, "address": 50}
DOORKEEPER: Final = Actor("sign-in", "admin")


def secret_key(catalogue: Catalogue) -> str:
    """Return the key that signs cookies. It is made once, and shared by all replicas."""
    with catalogue.reading(DOORKEEPER) as work:
        if stored := work.session.get(Installation, SECRET_KEY):
            return stored.value
    with catalogue.writing(DOORKEEPER) as work:
        stored = work.session.get(Installation, SECRET_KEY) or Installation(
            name=SECRET_KEY, value=secrets.token_hex(32)
        )
        work.session.add(stored)
        return stored.value


def setup_code(catalogue: Catalogue) -> str | None:
    """Return the code that creates the first administrator, as long as there is nobody."""
    with catalogue.reading(DOORKEEPER) as work:
        if work.session.scalar(select(Account.id).where(Account.role == "admin").limit(1)):
            return None
    return hmac.new(secret_key(catalogue).encode(), b"setup", "sha256").hexdigest()[:32]


def check_setup_code(catalogue: Catalogue, code: str) -> None:
    expected = setup_code(catalogue)
    if expected is None or not hmac.compare_digest(digest(code), digest(expected)):
        raise ForbiddenError("setup-closed")


def set_up(catalogue: Catalogue, code: str, name: str, password: str) -> str:
    """Create the first administrator, and return the secret of their visit."""
    check_setup_code(catalogue, code)
    with catalogue.writing(DOORKEEPER) as work:
        check_setup_code(catalogue, code)  # again, now that no other writer can come in between
        return begin(work, accounts.create(work, name, password, "admin"))


def sign_in(catalogue: Catalogue, name: str, password: str, address: str) -> str:
    """Return the secret of a new visit. The attempt counts before it is tried, so none slips by."""
    key = accounts.name_key(name)[:MAX_NAME]
    with catalogue.writing(DOORKEEPER) as work:
        _count_attempt(work, key, address)
        account = accounts.find(work, name)
    # An unknown name takes as long as a known one.
    fits = accounts.is_password(account.password_hash if account else _decoy(), password)
    if not (fits and account) or account.disabled:
        raise InvalidError("wrong-password")
    with catalogue.writing(DOORKEEPER) as work:
        work.session.execute(delete(Attempt).where(Attempt.name == key, Attempt.address == address))
        return begin(work, account)


@cache
def _decoy() -> str:
    return accounts.hashed(secrets.token_hex(16))


def _count_attempt(work: Work, name: str, address: str) -> None:
    work.session.execute(delete(Attempt).where(Attempt.at < work.now - PAUSE))
    recent = work.session.execute(
        select(Attempt.name == name, Attempt.address == address).where(
            (Attempt.name == name) | (Attempt.address == address)
        )
    ).all()
    counts = {
        "pair": sum(map(all, recent)),
        "name": sum(row[0] for row in recent),
        "address": sum(row[1] for row in recent),
    }
    if any(counts[kind] >= most for kind, most in MOST_ATTEMPTS.items()):
        raise ThrottledError("too-many-attempts", minutes=PAUSE.seconds // 60)
    work.session.add(Attempt(id=work.next_id(Attempt), name=name, address=address, at=work.now))


def begin(work: Work, account: Account) -> str:
    work.flush()
    work.session.execute(delete(Visit).where(Visit.until < work.now))
    secret = secrets.token_urlsafe(32)
    work.session.add(Visit(digest=digest(secret), account_id=account.id, until=work.now + LIFETIME))
    return secret


def sign_out(catalogue: Catalogue, secret: str) -> None:
    with catalogue.writing(DOORKEEPER) as work:
        work.session.execute(delete(Visit).where(Visit.digest == digest(secret)))


def visitor(catalogue: Catalogue, secret: str) -> Actor:
    """Return whose visit a secret is, with the role that they have now."""
    with catalogue.reading(DOORKEEPER) as work:
        query = (
            select(Account)
            .join(Visit)
            .where(Visit.digest == digest(secret), Visit.until > work.now)
        )
        account = work.session.scalar(query.where(Account.disabled.is_(False)))
    if account is None:
        return NOBODY
    return Actor(
        account.name, account.role, frozenset(account.library_ids), accounts.actor_key(account)
    )
