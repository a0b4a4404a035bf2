"""The tables of those who may use the service: programs' tokens, and people's accounts.

No token, password or session secret is stored, only its hash. `serials.services.access` has the
code that fills and reads these tables.
"""

from datetime import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from serials.roles import Role
from serials.storage.base import Base, CodeText, Id, SortedText


class Token(Base):
    """What a program shows in order to call the API. It works until it is revoked."""

    __tablename__ = "token"

    id: Mapped[Id]
    name: Mapped[str]
    role: Mapped[Role] = mapped_column(CodeText(Role))
    library_ids: Mapped[list[int]]
    digest: Mapped[str] = mapped_column(unique=True)
    """The hash of its secret."""
    created_at: Mapped[datetime]
    revoked_at: Mapped[datetime | None]


class Account(Base):
    """A person who signs in to the pages. One who leaves is disabled, since the log names them."""

    __tablename__ = "account"

    id: Mapped[Id]
    name: Mapped[str]
    key: Mapped[SortedText] = mapped_column(unique=True)
    """The name in lower case, by which it is found and sorted."""
    role: Mapped[Role] = mapped_column(CodeText(Role))
    library_ids: Mapped[list[int]]
    password_hash: Mapped[str]
    disabled: Mapped[bool]
    created_at: Mapped[datetime]


class BrowserSession(Base):
    """A browser that has signed in."""

    __tablename__ = "visit"

    digest: Mapped[str] = mapped_column(primary_key=True)
    """The hash of the secret in its cookie."""
    account_id: Mapped[int] = mapped_column(ForeignKey("account.id"), index=True)
    until: Mapped[datetime]


class SignInAttempt(Base):
    """A recent attempt to sign in that has not succeeded. Too many lead to a pause."""

    __tablename__ = "attempt"

    id: Mapped[Id]
    name: Mapped[str]
    """As in `Account.key`, though there may be no such account."""
    address: Mapped[str]
    """The network address that it came from."""
    at: Mapped[datetime]
