"""The tables of who may do what."""

from datetime import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from serials.roles import Role
from serials.storage.base import Base, CodeText, Id, SortedText


class Token(Base):
    __tablename__ = "token"

    id: Mapped[Id]
    name: Mapped[str]
    role: Mapped[Role] = mapped_column(CodeText(Role))
    library_ids: Mapped[list[int]]
    digest: Mapped[str] = mapped_column(unique=True)
    created_at: Mapped[datetime]
    revoked_at: Mapped[datetime | None]


class Account(Base):
    """A person who signs in to the pages. One who leaves is disabled, since the log names them."""

    __tablename__ = "account"

    id: Mapped[Id]
    name: Mapped[str]
    key: Mapped[SortedText] = mapped_column(unique=True)
    role: Mapped[Role] = mapped_column(CodeText(Role))
    library_ids: Mapped[list[int]]
    password_hash: Mapped[str]
    disabled: Mapped[bool]
    created_at: Mapped[datetime]


class BrowserSession(Base):
    """A browser that has signed in."""

    __tablename__ = "visit"

    digest: Mapped[str] = mapped_column(primary_key=True)
    account_id: Mapped[int] = mapped_column(ForeignKey("account.id"), index=True)
    until: Mapped[datetime]


class SignInAttempt(Base):
    """A recent attempt to sign in that has not succeeded."""

    __tablename__ = "attempt"

    id: Mapped[Id]
    name: Mapped[str]
    address: Mapped[str]
    at: Mapped[datetime]
