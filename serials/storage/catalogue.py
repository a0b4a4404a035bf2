"""The tables of the catalogue. What is marked as derived can be rebuilt from the rest."""

from datetime import datetime
from typing import ClassVar

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column, relationship

from serials.cataloguing.links import LinkCode
from serials.cataloguing.record import Nature, PublicationStatus, SerialRecord
from serials.holding_fields import DETAIL_BY_NAME
from serials.holdings import Ending
from serials.storage.base import Base, CodeText, Json, Scope, SortedText, Versioned


class Library(Versioned):
    __tablename__ = "library"
    FIELDS: ClassVar = ("code", "name", "town", "contact", "email", "isil", "acnp_code", "sbn_code")

    code: Mapped[str]
    name: Mapped[str]
    town: Mapped[str | None]
    contact: Mapped[str | None]
    email: Mapped[str | None]
    isil: Mapped[str | None]
    acnp_code: Mapped[str | None]
    sbn_code: Mapped[str | None]
    # Derived
    key: Mapped[SortedText] = mapped_column(unique=True)

    def snapshot(self) -> Json:
        return {name: getattr(self, name) for name in self.FIELDS}

    @property
    def scope(self) -> Scope:
        return Scope(library_id=self.id)


class Serial(Versioned):
    __tablename__ = "serial"
    __table_args__ = (Index(None, "sort_key", "id"),)

    description: Mapped[Json]
    """The `SerialRecord`, as one document: it is read, logged and restored as a whole."""
    origin: Mapped[str] = mapped_column(index=True)
    # Derived
    heading: Mapped[str]
    nature: Mapped[Nature] = mapped_column(CodeText(Nature))
    status: Mapped[PublicationStatus] = mapped_column(CodeText(PublicationStatus))
    first_year: Mapped[int | None]
    last_year: Mapped[int | None]
    sort_key: Mapped[SortedText]
    title_key: Mapped[str] = mapped_column(index=True)
    twin_key: Mapped[str | None] = mapped_column(index=True)
    """Title, place and years: two records that share them may be one serial."""
    search_words: Mapped[str]

    unmapped_marc: Mapped[Json | None] = mapped_column("kept", key="unmapped_marc", deferred=True)
    """Imported MARC fields that have no place in the record. It comes last, since it is large."""

    _read: ClassVar[tuple[Json, SerialRecord] | None] = None

    @property
    def record(self) -> SerialRecord:
        if self._read is None or self._read[0] is not self.description:
            self.remember(self.description, SerialRecord.from_json(self.description))
        assert self._read
        return self._read[1]

    def remember(self, description: Json, record: SerialRecord) -> None:
        """Spare `record` from reading a description that was just written from it."""
        vars(self)["_read"] = description, record

    def snapshot(self) -> Json:
        return self.description

    @property
    def scope(self) -> Scope:
        return Scope(serial_id=self.id)


class SerialIdentifier(Base):
    """Derived: the identifiers of every serial, for look-up."""

    __tablename__ = "serial_identifier"

    value: Mapped[str] = mapped_column(primary_key=True)
    kind: Mapped[str] = mapped_column(primary_key=True)
    serial_id: Mapped[int] = mapped_column(
        ForeignKey("serial.id", ondelete="CASCADE"), primary_key=True, index=True
    )


class Redirect(Base):
    """The id of a record that was merged into another."""

    __tablename__ = "redirect"

    old_id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    serial_id: Mapped[int] = mapped_column(ForeignKey("serial.id", ondelete="CASCADE"), index=True)


class Holding(Versioned):
    """One copy of a serial in a library."""

    __tablename__ = "holding"
    __table_args__ = (
        Index(None, "serial_id", "library_id"),
        Index(None, "library_id", "serial_id"),
    )
    FIELDS: ClassVar = ("statement", *DETAIL_BY_NAME)

    serial_id: Mapped[int] = mapped_column(ForeignKey("serial.id"))
    library_id: Mapped[int] = mapped_column(ForeignKey("library.id"))
    statement: Mapped[str]
    shelfmark: Mapped[str | None]
    location: Mapped[str | None]
    inventory: Mapped[str | None]
    public_note: Mapped[str | None]
    staff_note: Mapped[str | None]
    source_id: Mapped[str | None]
    # Derived; all null for a statement that cannot be read
    canonical: Mapped[str | None]
    ending: Mapped[Ending | None] = mapped_column(CodeText(Ending))
    first_year: Mapped[int | None]
    last_year: Mapped[int | None]
    """The last year that the statement names, even if it is open."""

    unmapped_marc: Mapped[Json | None] = mapped_column("kept", key="unmapped_marc", deferred=True)

    serial: Mapped[Serial] = relationship()
    library: Mapped[Library] = relationship(lazy="joined", innerjoin=True)

    def snapshot(self) -> Json:
        fields = {name: getattr(self, name) for name in self.FIELDS}
        return {"serial_id": self.serial_id, "library": self.library.code, **fields}

    @property
    def scope(self) -> Scope:
        return Scope(serial_id=self.serial_id, library_id=self.library_id)


class HoldingYears(Base):
    """Derived: the years that a copy may hold. For any other year the answer is `missing`."""

    __tablename__ = "holding_years"

    holding_id: Mapped[int] = mapped_column(
        ForeignKey("holding.id", ondelete="CASCADE"), primary_key=True
    )
    first_year: Mapped[int] = mapped_column(primary_key=True)
    last_year: Mapped[int]


class Summary(Base):
    """Derived: the merge of one library's copies of a serial."""

    __tablename__ = "summary"

    serial_id: Mapped[int] = mapped_column(
        ForeignKey("serial.id", ondelete="CASCADE"), primary_key=True
    )
    library_id: Mapped[int] = mapped_column(
        ForeignKey("library.id", ondelete="CASCADE"), primary_key=True, index=True
    )
    statement: Mapped[str]
    unreadable: Mapped[int]
    """How many of the copies could not be read."""
    expires: Mapped[int | None]
    """The last year that the merge is right for, if a moving wall is part of it."""
    updated_at: Mapped[datetime]


class Link(Versioned):
    """A link between two serials. One end may be only `named`, until its record arrives."""

    __tablename__ = "link"
    FIELDS: ClassVar = ("code", "source_id", "target_id", "named", "note", "sequence")

    code: Mapped[LinkCode] = mapped_column(CodeText(LinkCode))
    source_id: Mapped[int | None] = mapped_column(ForeignKey("serial.id"), index=True)
    target_id: Mapped[int | None] = mapped_column(ForeignKey("serial.id"), index=True)
    named: Mapped[Json | None]
    """A `SerialRecord` with a title or identifiers."""
    note: Mapped[str | None]
    sequence: Mapped[str | None]
    # Derived
    sequence_key: Mapped[SortedText]
    named_title: Mapped[str | None] = mapped_column(index=True)
    named_issn: Mapped[str | None] = mapped_column(index=True)
    named_number: Mapped[str | None] = mapped_column(index=True)

    source: Mapped[Serial | None] = relationship(foreign_keys=[source_id])
    target: Mapped[Serial | None] = relationship(foreign_keys=[target_id])

    @property
    def named_record(self) -> SerialRecord:
        """The title and numbers of the end that has no record. It is empty if both have one."""
        return SerialRecord.from_json(self.named or {})

    def snapshot(self) -> Json:
        return {name: getattr(self, name) for name in self.FIELDS}

    @property
    def scope(self) -> Scope:
        return Scope(serial_id=self.source_id or self.target_id)
