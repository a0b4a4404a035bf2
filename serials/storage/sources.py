"""The table that remembers what each source of imports last said.

A library's spreadsheet said that a copy holds `1950-1960`, and a librarian has corrected that to
`1950-1962`. When the spreadsheet comes again, this table shows that it says nothing new, so the
correction stands. `services.exchange.importing.source_memory` reads and writes it.
"""

from sqlalchemy import Index
from sqlalchemy.orm import Mapped, mapped_column

from serials.storage.base import Base, CodeText, Id, Json
from serials.storage.log import Entity


class SourceMemory(Base):
    """What one source last said of a serial, of a holding, or of a serial's links.

    It has no foreign keys, since it must outlive a record that a person deletes.
    """

    __tablename__ = "source_memory"
    __table_args__ = (Index(None, "serial_id", "library_id"),)

    id: Mapped[Id]
    source: Mapped[str]
    entity: Mapped[Entity] = mapped_column(CodeText(Entity))
    entity_id: Mapped[int] = mapped_column(index=True)
    """The id of the holding, or else of the serial."""
    serial_id: Mapped[int]
    library_id: Mapped[int | None]
    """The serial and the library that the source named. A holding may have moved since."""
    key: Mapped[str | None] = mapped_column(index=True)
    """How the source calls the record: a serial's title, or a holding's number or shelf."""
    said: Mapped[Json]
    """The value that it gave for each field."""
    remarks: Mapped[Json | None]
    """What else a later import must know, such as which fields were in conflict."""
