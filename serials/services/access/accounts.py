"""Manage the accounts of the people who sign in to the pages.

    account = accounts.create(uow, "anna", password, "librarian", ["BIB1"])

Only an administrator manages accounts, but anyone may change their own password. An account is
never deleted, since the change log names it. It is disabled instead.
"""

from collections.abc import Iterable

from sqlalchemy import delete, select

from serials.cataloguing.text import one_line
from serials.errors import ConflictError, NotFoundError
from serials.roles import Role
from serials.services.access.access_log import log_creation, logged_change
from serials.services.access.credentials import hash_password
from serials.services.access.grants import granted_libraries, validate_name
from serials.services.core.actor import Actor
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.access import Account, BrowserSession


def name_key(name: str) -> str:
    """Return the form in which names are compared, so that `Anna` and `anna` are one person."""
    return one_line(name).casefold()


def find(uow: UnitOfWork, name: str) -> Account | None:
    """Return the account with a name, if any. No permission is needed, as when signing in."""
    return uow.session.scalar(select(Account).where(Account.key == name_key(name)))


def named(uow: UnitOfWork, name: str) -> Account:
    """Return the account that an administrator asks for, or raise `NotFoundError`."""
    uow.actor.require_admin()
    account = find(uow, name)
    if account is None:
        raise NotFoundError("not-found", entity="user", key=name)
    return account


def listing(uow: UnitOfWork) -> list[Account]:
    """Return every account, disabled or not, in order of name."""
    uow.actor.require_admin()
    return list(uow.session.scalars(select(Account).order_by(Account.key)))


def create(
    uow: UnitOfWork, name: str, password: str, role: str, library_codes: Iterable[str] = ()
) -> Account:
    """Create an account from what an administrator typed."""
    uow.actor.require_admin()
    name = validate_name(name)
    if find(uow, name):
        raise ConflictError("duplicate-user", field="name", name=name)
    role = Role.validate("role", role)
    account = Account(
        id=uow.next_id(Account),
        name=name,
        key=name_key(name),
        role=role,
        library_ids=granted_libraries(uow, role, library_codes),
        password_hash=hash_password(password),
        disabled=False,
        created_at=uow.now,
    )
    uow.session.add(account)
    log_creation(uow, account)
    return account


def grant(uow: UnitOfWork, account: Account, role: str, library_codes: Iterable[str]) -> None:
    """Replace an account's role and libraries. This applies from that person's next request."""
    uow.actor.require_admin()
    role = Role.validate("role", role)
    with logged_change(uow, account):
        account.library_ids = granted_libraries(uow, role, library_codes)
        account.role = role
    _refuse_stepping_down(uow, account)


def set_disabled(uow: UnitOfWork, account: Account, disabled: bool) -> None:
    """Disable an account, which signs it out at once, or enable it again."""
    uow.actor.require_admin()
    with logged_change(uow, account):
        account.disabled = disabled
    _refuse_stepping_down(uow, account)
    if disabled:
        _sign_out_everywhere(uow, account)


def set_password(uow: UnitOfWork, account: Account, password: str) -> None:
    """Change a password, and sign out every browser that signed in with the old one."""
    if not _is_own(uow, account):
        uow.actor.require_admin()
    with logged_change(uow, account, password_changed=True):
        account.password_hash = hash_password(password)
    _sign_out_everywhere(uow, account)


def actor_of(account: Account) -> Actor:
    """Return the `Actor` that carries an account's name and permissions."""
    return Actor(account.name, account.role, frozenset(account.library_ids), f"user:{account.id}")


def _is_own(uow: UnitOfWork, account: Account) -> bool:
    return uow.actor.key == actor_of(account).key


def _sign_out_everywhere(uow: UnitOfWork, account: Account) -> None:
    uow.session.execute(delete(BrowserSession).where(BrowserSession.account_id == account.id))


def _refuse_stepping_down(uow: UnitOfWork, account: Account) -> None:
    """An administrator may not disable or demote their own account, so one always remains."""
    is_working_admin = account.role == Role.ADMIN and not account.disabled
    if _is_own(uow, account) and not is_working_admin:
        raise ConflictError("own-account")
