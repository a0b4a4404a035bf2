"""The tables of the catalogue: libraries, serials, the links between serials, and holdings.

The periodical *Abitare* is one `Serial`, which all libraries share. A `Link` says that it continues
*Casa novità*. Each `Library` that has some of it has a `Holding`, such as `1961-1990`.
That text, which says what the library has, is the holding's *statement*.

What is marked as derived is worked out from the rest by `services.core.derived`, to make queries
fast. Never set it by hand.
"""

from datetime import datetime
from typing import ClassVar, NamedTuple

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column, relationship

from serials.cataloguing.links import LinkCode
from serials.cataloguing.record import Nature, PublicationStatus, SerialRecord
from serials.holding_fields import DETAIL_BY_NAME
from serials.holdings import Ending
from serials.storage.base import Base, CodeText, Json, Scope, SortedText, Versioned


class Library(Versioned):
    """A library whose holdings are in the catalogue."""

    __tablename__ = "library"
    FIELDS: ClassVar = ("code", "name", "town", "contact", "email", "isil", "acnp_code", "sbn_code")

    code: Mapped[str]
    """Its short name here, such as `BIB1`."""
    name: Mapped[str]
    town: Mapped[str | None]
    contact: Mapped[str | None]
    email: Mapped[str | None]
    isil: Mapped[str | None]
    """Its international code, such as `IT-RM0521`."""
    acnp_code: Mapped[str | None]
    """Its code in ACNP, Italy's shared catalogue of periodicals."""
    sbn_code: Mapped[str | None]
    """Its code in SBN, Italy's national library network."""
    # Derived
    key: Mapped[SortedText] = mapped_column(unique=True)
    """The code in capitals, by which it is found and sorted."""

    def snapshot(self) -> Json:
        """Return what the change log records of a library."""
        return {name: getattr(self, name) for name in self.FIELDS}

    @property
    def scope(self) -> Scope:
        """The library itself."""
        return Scope(library_id=self.id)


class _ParsedDescription(NamedTuple):
    """A serial's description, with the record that it stands for."""

    description: Json
    record: SerialRecord


class Serial(Versioned):
    """A publication under one title: a periodical, a series, or a book that is linked to one."""

    __tablename__ = "serial"
    __table_args__ = (Index(None, "sort_key", "id"),)

    HIDDEN_FIELDS: ClassVar = ("origin", "unmapped_marc")

    description: Mapped[Json]
    """The `SerialRecord`, as one document: it is read, logged and restored as a whole."""
    origin: Mapped[str] = mapped_column(index=True)
    """A random name that exports carry, by which a later import knows the record again."""
    # Derived
    heading: Mapped[str]
    """The title as it is shown in lists and messages."""
    nature: Mapped[Nature] = mapped_column(CodeText(Nature))
    """Whether it is a periodical, a series of books, or one book."""
    status: Mapped[PublicationStatus] = mapped_column(CodeText(PublicationStatus))
    first_year: Mapped[int | None]
    last_year: Mapped[int | None]
    sort_key: Mapped[SortedText]
    """The title in lower case and without a leading "The" or "La", and then who issues it."""
    title_key: Mapped[str] = mapped_column(index=True)
    """The form in which two titles are compared, to find namesakes."""
    twin_key: Mapped[str | None] = mapped_column(index=True)
    """Title, place and years: two records that share them may be one serial."""
    search_words: Mapped[str]
    """The words of all its titles and names, for the full-text index."""

    unmapped_marc: Mapped[Json | None] = mapped_column("kept", key="unmapped_marc", deferred=True)
    """The fields of an imported MARC record that have no place here, for exporting them again.

    MARC is the format in which libraries exchange records. This is large, so it comes last in the
    row and is loaded only when it is used.
    """

    # Each instance has its own. `ClassVar` only tells SQLAlchemy that this is no column.
    _parsed: ClassVar[_ParsedDescription | None] = None

    @property
    def record(self) -> SerialRecord:
        """The description as an object. It is parsed once, and again if it has been replaced."""
        parsed = self._parsed
        if parsed is not None and parsed.description is self.description:
            return parsed.record
        record = SerialRecord.from_json(self.description)
        self.remember(self.description, record)
        return record

    def remember(self, description: Json, record: SerialRecord) -> None:
        """Note which record a description stands for, so that it need not be parsed."""
        vars(self)["_parsed"] = _ParsedDescription(description, record)

    def snapshot(self) -> Json:
        """Return what the change log records of a serial."""
        return self.description

    @property
    def scope(self) -> Scope:
        """The serial itself."""
        return Scope(serial_id=self.id)


class SerialIdentifier(Base):
    """Derived: one number of a serial, such as its ISSN, by which it can be looked up."""

    __tablename__ = "serial_identifier"

    value: Mapped[str] = mapped_column(primary_key=True)
    kind: Mapped[str] = mapped_column(primary_key=True)
    serial_id: Mapped[int] = mapped_column(
        ForeignKey("serial.id", ondelete="CASCADE"), primary_key=True, index=True
    )


class Redirect(Base):
    """The id of a duplicate that was merged into another serial, to which that id leads."""

    __tablename__ = "redirect"

    old_id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    serial_id: Mapped[int] = mapped_column(ForeignKey("serial.id", ondelete="CASCADE"), index=True)


class Holding(Versioned):
    """One copy of a serial in a library. `serials.holding_fields` declares its optional fields."""

    __tablename__ = "holding"
    __table_args__ = (
        Index(None, "serial_id", "library_id"),
        Index(None, "library_id", "serial_id"),
    )
    FIELDS: ClassVar = ("statement", *DETAIL_BY_NAME)
    HIDDEN_FIELDS: ClassVar = ("library_id", "unmapped_marc")

    serial_id: Mapped[int] = mapped_column(ForeignKey("serial.id"))
    library_id: Mapped[int] = mapped_column(ForeignKey("library.id"))
    statement: Mapped[str]
    """Which years or volumes it has, as that was typed: `dal 1950 al 1960` ("from 1950 to 1960")."""
    shelfmark: Mapped[str | None]
    """The code of the place where it stands, such as `PER 12`."""
    location: Mapped[str | None]
    inventory: Mapped[str | None]
    """The numbers under which the library registered its physical volumes."""
    public_note: Mapped[str | None]
    staff_note: Mapped[str | None]
    source_id: Mapped[str | None] = mapped_column(index=True)
    """Its number in the system that it was imported from."""
    # Derived; all null for a statement that cannot be read
    canonical: Mapped[str | None]
    """The statement in its standard form: `1950-1960`."""
    ending: Mapped[Ending | None] = mapped_column(CodeText(Ending))
    """Whether the library still receives the serial, stopped taking it, or had it until it ended."""
    first_year: Mapped[int | None]
    last_year: Mapped[int | None]
    """The last year that the statement names. For `1950-`, which has no end, that is 1950."""

    unmapped_marc: Mapped[Json | None] = mapped_column("kept", key="unmapped_marc", deferred=True)
    """The imported fields that have no place here. See `Serial.unmapped_marc`."""

    serial: Mapped[Serial] = relationship()
    library: Mapped[Library] = relationship(lazy="joined", innerjoin=True)

    def snapshot(self) -> Json:
        """Return what the change log records of a holding. It names the library by its code."""
        fields = {name: getattr(self, name) for name in self.FIELDS}
        return {"serial_id": self.serial_id, "library": self.library.code, **fields}

    @property
    def scope(self) -> Scope:
        """Its serial and its library."""
        return Scope(serial_id=self.serial_id, library_id=self.library_id)


class HoldingYears(Base):
    """Derived: a range of years that a holding may have. It surely lacks years outside its ranges."""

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
    """The year in which this was merged, if a copy keeps only "the last five years" or so.

    In any other year the stored statement may be wrong, so readers merge the copies again.
    """
    updated_at: Mapped[datetime]


class Link(Versioned):
    """A relation between two serials, read as "source, code, target": B, continues, A.

    One end may have no record yet. Its id is then None, and `named` describes it.
    """

    __tablename__ = "link"
    FIELDS: ClassVar = ("code", "source_id", "target_id", "named", "note", "sequence")

    code: Mapped[LinkCode] = mapped_column(CodeText(LinkCode))
    source_id: Mapped[int | None] = mapped_column(ForeignKey("serial.id"), index=True)
    target_id: Mapped[int | None] = mapped_column(ForeignKey("serial.id"), index=True)
    named: Mapped[Json | None]
    """The stored form of `named_record`."""
    note: Mapped[str | None]
    sequence: Mapped[str | None]
    """The source's number within the target, as for book 139 of a series."""
    # Derived
    sequence_key: Mapped[SortedText]
    """The sequence in a form that sorts 9 before 10."""
    named_title: Mapped[str | None] = mapped_column(index=True)
    named_issn: Mapped[str | None] = mapped_column(index=True)
    named_number: Mapped[str | None] = mapped_column(index=True)
    """The title key, the ISSN and another number of the end that has no record.

    When a record is created, it finds by these three the links that were waiting for it.
    """

    source: Mapped[Serial | None] = relationship(foreign_keys=[source_id])
    target: Mapped[Serial | None] = relationship(foreign_keys=[target_id])

    @property
    def named_record(self) -> SerialRecord:
        """The title and numbers of the end that has no record. It is empty if both have one."""
        return SerialRecord.from_json(self.named or {})

    def snapshot(self) -> Json:
        """Return what the change log records of a link."""
        return {name: getattr(self, name) for name in self.FIELDS}

    @property
    def scope(self) -> Scope:
        """Its source, or its target if the source has no record."""
        return Scope(serial_id=self.source_id or self.target_id)
