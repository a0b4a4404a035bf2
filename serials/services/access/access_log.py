"""Put changes to users and tokens in the change log, where only administrators see them.

An entry says who may do what. It never has a password, a token's secret, or a hash of either.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from serials.services import libraries
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.access import Account, Token
from serials.storage.base import Json
from serials.storage.log import Entity


def log_creation(uow: UnitOfWork, row: Account | Token) -> None:
    """Log a new user or token."""
    uow.log_access(_entity_of(row), row.id, None, _snapshot(uow, row))


@contextmanager
def logged_change(uow: UnitOfWork, row: Account | Token, **remarks: bool) -> Iterator[None]:
    """Log what the block does to a user or a token, if anything.

    `remarks` tell of a change that a snapshot cannot show, as `password_changed=True` does.
    """
    before = _snapshot(uow, row)
    yield
    after = _snapshot(uow, row) | remarks
    if after != before:
        uow.log_access(_entity_of(row), row.id, before, after)


def _entity_of(row: Account | Token) -> Entity:
    return Entity.USER if isinstance(row, Account) else Entity.TOKEN


def _snapshot(uow: UnitOfWork, row: Account | Token) -> Json:
    codes = libraries.codes(uow) if row.library_ids else {}
    snapshot = {
        "name": row.name,
        "role": row.role.value,
        "libraries": [codes[library_id] for library_id in row.library_ids if library_id in codes],
    }
    if isinstance(row, Account):
        return snapshot | {"disabled": row.disabled}
    return snapshot | {"revoked": row.revoked_at is not None}
