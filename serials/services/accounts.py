"""The people who sign in to the pages."""

from collections.abc import Iterable
from typing import Final
from unicodedata import normalize

from sqlalchemy import delete, select
from werkzeug.security import check_password_hash, generate_password_hash

from serials.cataloguing.text import one_line
from serials.errors import ConflictError, InvalidError, NotFoundError
from serials.services.tokens import checked_name, granted_libraries
from serials.services.work import Work
from serials.storage.access import Account, Visit

SHORTEST_PASSWORD: Final = 10
LONGEST_PASSWORD: Final = 200


def name_key(name: str) -> str:
    return one_line(name).casefold()


def hashed(password: str) -> str:
    if not SHORTEST_PASSWORD <= len(password) <= LONGEST_PASSWORD:
        raise InvalidError(
            "invalid-password", field="password", low=SHORTEST_PASSWORD, high=LONGEST_PASSWORD
        )
    return generate_password_hash(normalize("NFKC", password))


def is_password(password_hash: str, password: str) -> bool:
    return check_password_hash(password_hash, normalize("NFKC", password[: LONGEST_PASSWORD + 1]))


def find(work: Work, name: str) -> Account | None:
    return work.session.scalar(select(Account).where(Account.key == name_key(name)))


def named(work: Work, name: str) -> Account:
    work.actor.require_admin()
    if (account := find(work, name)) is None:
        raise NotFoundError("not-found", entity="user", key=name)
    return account


def listing(work: Work) -> list[Account]:
    work.actor.require_admin()
    return list(work.session.scalars(select(Account).order_by(Account.key)))


def create(
    work: Work, name: str, password: str, role: str, library_codes: Iterable[str] = ()
) -> Account:
    work.actor.require_admin()
    if find(work, name := checked_name(name)):
        raise ConflictError("duplicate-user", field="name", name=name)
    account = Account(
        id=work.next_id(Account),
        name=name,
        key=name_key(name),
        role=role,
        library_ids=granted_libraries(work, role, library_codes),
        password_hash=hashed(password),
        disabled=False,
        created_at=work.now,
    )
    work.session.add(account)
    return account


def grant(work: Work, account: Account, role: str, library_codes: Iterable[str]) -> None:
    work.actor.require_admin()
    account.role, account.library_ids = role, granted_libraries(work, role, library_codes)
    _refuse_stepping_down(work, account)


def set_disabled(work: Work, account: Account, disabled: bool) -> None:
    work.actor.require_admin()
    account.disabled = disabled
    _refuse_stepping_down(work, account)
    if disabled:
        _sign_out_everywhere(work, account)


def set_password(work: Work, account: Account, password: str) -> None:
    if work.actor.key != actor_key(account):
        work.actor.require_admin()
    account.password_hash = hashed(password)
    _sign_out_everywhere(work, account)


def actor_key(account: Account) -> str:
    return f"user:{account.id}"


def _sign_out_everywhere(work: Work, account: Account) -> None:
    work.session.execute(delete(Visit).where(Visit.account_id == account.id))


def _refuse_stepping_down(work: Work, account: Account) -> None:
    """Nobody steps down by their own hand, so the pages cannot lock everyone out."""
    if work.actor.key == actor_key(account) and (account.disabled or account.role != "admin"):
        raise ConflictError("own-account")
