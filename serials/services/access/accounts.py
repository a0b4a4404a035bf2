"""The people who sign in to the pages."""

from collections.abc import Iterable
from typing import Final
from unicodedata import normalize

from sqlalchemy import delete, select
from werkzeug.security import check_password_hash, generate_password_hash

from serials.cataloguing.text import one_line
from serials.errors import ConflictError, InvalidError, NotFoundError
from serials.roles import Role
from serials.services.access.tokens import granted_libraries, validate_name
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.access import Account, BrowserSession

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


def find(uow: UnitOfWork, name: str) -> Account | None:
    return uow.session.scalar(select(Account).where(Account.key == name_key(name)))


def named(uow: UnitOfWork, name: str) -> Account:
    uow.actor.require_admin()
    if (account := find(uow, name)) is None:
        raise NotFoundError("not-found", entity="user", key=name)
    return account


def listing(uow: UnitOfWork) -> list[Account]:
    uow.actor.require_admin()
    return list(uow.session.scalars(select(Account).order_by(Account.key)))


def create(
    uow: UnitOfWork, name: str, password: str, role: str, library_codes: Iterable[str] = ()
) -> Account:
    uow.actor.require_admin()
    if find(uow, name := validate_name(name)):
        raise ConflictError("duplicate-user", field="name", name=name)
    account = Account(
        id=uow.next_id(Account),
        name=name,
        key=name_key(name),
        role=Role.validate("role", role),
        library_ids=granted_libraries(uow, role, library_codes),
        password_hash=hashed(password),
        disabled=False,
        created_at=uow.now,
    )
    uow.session.add(account)
    return account


def grant(uow: UnitOfWork, account: Account, role: str, library_codes: Iterable[str]) -> None:
    uow.actor.require_admin()
    library_ids = granted_libraries(uow, role, library_codes)
    account.role = Role(role)
    account.library_ids = library_ids
    _refuse_stepping_down(uow, account)


def set_disabled(uow: UnitOfWork, account: Account, disabled: bool) -> None:
    uow.actor.require_admin()
    account.disabled = disabled
    _refuse_stepping_down(uow, account)
    if disabled:
        _sign_out_everywhere(uow, account)


def set_password(uow: UnitOfWork, account: Account, password: str) -> None:
    if uow.actor.key != actor_key(account):
        uow.actor.require_admin()
    account.password_hash = hashed(password)
    _sign_out_everywhere(uow, account)


def actor_key(account: Account) -> str:
    return f"user:{account.id}"


def _sign_out_everywhere(uow: UnitOfWork, account: Account) -> None:
    uow.session.execute(delete(BrowserSession).where(BrowserSession.account_id == account.id))


def _refuse_stepping_down(uow: UnitOfWork, account: Account) -> None:
    """Nobody steps down by their own hand, so the pages cannot lock everyone out."""
    if uow.actor.key == actor_key(account) and (account.disabled or account.role != Role.ADMIN):
        raise ConflictError("own-account")
