"""Slow down the guessing of passwords.

After five failures for `anna` from one network address, that address may not try `anna` again for
a quarter of an hour. Anna herself can still sign in from elsewhere, so a stranger's few guesses do
not lock her out. Higher limits stop many addresses trying one name, and one address trying many.
"""

from datetime import timedelta
from typing import Final

from sqlalchemy import delete, select

from serials.errors import ThrottledError
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.access import SignInAttempt

PAUSE: Final = timedelta(minutes=15)
"""How long a failed attempt counts."""
MOST_FOR_NAME_FROM_ADDRESS: Final = 5
MOST_FOR_NAME: Final = 25
MOST_FROM_ADDRESS: Final = 50


def count_attempt(uow: UnitOfWork, name: str, address: str) -> None:
    """Record an attempt to sign in, or raise `ThrottledError` if there have been too many."""
    uow.session.execute(delete(SignInAttempt).where(SignInAttempt.at < uow.now - PAUSE))
    has_name = SignInAttempt.name == name
    has_address = SignInAttempt.address == address
    # For each recent attempt with this name or this address: which of the two does it share?
    recent = uow.session.execute(select(has_name, has_address).where(has_name | has_address)).all()
    for_name = sum(1 for same_name, _ in recent if same_name)
    from_address = sum(1 for _, same_address in recent if same_address)
    for_name_from_address = sum(
        1 for same_name, same_address in recent if same_name and same_address
    )
    if (
        for_name_from_address >= MOST_FOR_NAME_FROM_ADDRESS
        or for_name >= MOST_FOR_NAME
        or from_address >= MOST_FROM_ADDRESS
    ):
        raise ThrottledError("too-many-attempts", minutes=PAUSE.seconds // 60)
    uow.session.add(
        SignInAttempt(id=uow.next_id(SignInAttempt), name=name, address=address, at=uow.now)
    )


def forget_attempts(uow: UnitOfWork, name: str, address: str) -> None:
    """Stop counting the attempts for a name from an address, since one has succeeded."""
    uow.session.execute(
        delete(SignInAttempt).where(SignInAttempt.name == name, SignInAttempt.address == address)
    )
