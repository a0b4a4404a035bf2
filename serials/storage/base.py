"""The base classes of the tables, and the column types that both databases treat alike.

A table that people edit, such as `Holding`, derives from `Versioned`, and is changed only through
a `UnitOfWork`. Any other, such as `Token`, derives from `Base`.

SQLAlchemy passes a `dialect` to the column types' methods. None of them needs it.
"""

from collections.abc import Mapping
from datetime import UTC, datetime
from functools import cache
from typing import Annotated, Any, ClassVar, NamedTuple

from sqlalchemy import JSON, DateTime, Dialect, MetaData, Text, TypeDecorator
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column

from serials.codes import Code

Json = dict[str, Any]
"""A JSON object, as it is stored in a column or sent by the API."""


class Instant(TypeDecorator[datetime]):
    """A moment, stored as UTC on both databases and read back with its zone."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        """Return the value to store: UTC, without a zone."""
        if value is None:
            return None
        return value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        """Return a stored value with its zone."""
        if value is None:
            return None
        return value.replace(tzinfo=UTC)


class CodeText(TypeDecorator[Code]):
    """An enum, stored as its text in a plain text column and read back as a member."""

    impl = Text
    cache_ok = True

    def __init__(self, codes: type[Code]) -> None:
        super().__init__()
        self.codes = codes

    @property
    def python_type(self) -> type[str]:
        """Say that the values are text, which is how a page's cursor holds them."""
        return str

    def process_bind_param(self, value: str | None, dialect: Dialect) -> str | None:
        """Return the text to store or search for. Searching for an unknown code finds nothing."""
        if value is None:
            return None
        return str(value)

    def process_result_value(self, value: str | None, dialect: Dialect) -> Code | None:
        """Return the member for a stored text."""
        if value is None:
            return None
        return self.codes(value)


SortedText = Annotated[str, mapped_column(Text().with_variant(Text(collation="C"), "postgresql"))]
"""Text that both databases sort by code point. PostgreSQL would otherwise follow its locale."""
Id = Annotated[int, mapped_column(primary_key=True, autoincrement=False)]
"""A primary key that comes from `Counter`, by way of `UnitOfWork.next_id`."""


class Base(DeclarativeBase):
    """The base of every table. It names constraints and picks column types, for both databases."""

    metadata = MetaData(
        naming_convention={
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "pk": "pk_%(table_name)s",
        }
    )
    type_annotation_map: ClassVar = {
        str: Text,
        datetime: Instant,
        Json: JSON(none_as_null=True),
        list[int]: JSON,
        list[Any]: JSON,
    }


class Counter(Base):
    """The last id given out for each table.

    There is one writer at a time, so ids can be given out before the rows are saved. That lets any
    number of rows go in one statement, and no id is ever used twice.
    """

    __tablename__ = "counter"

    name: Mapped[str] = mapped_column(primary_key=True)
    last: Mapped[int]


class Scope(NamedTuple):
    """The serial and the library that a record belongs to.

    A holding (one library's copy of a serial) has both. A link between serials has only a serial.
    """

    serial_id: int | None = None
    library_id: int | None = None


class Versioned(Base):
    """A record that people edit: each change raises its version and enters the change log."""

    __abstract__ = True

    HIDDEN_FIELDS: ClassVar[tuple[str, ...]] = ()
    """The columns, other than derived ones, that `snapshot` leaves out and an undo must restore."""

    id: Mapped[Id]
    version: Mapped[int]
    updated_at: Mapped[datetime]

    def __init__(self, **values: Any) -> None:
        self.refuse_unknown_fields(values)
        # An import makes thousands of rows. A new row has no changes to track, so for speed its
        # values are stored directly, and not through SQLAlchemy's setters.
        vars(self).update(values)

    @classmethod
    def refuse_unknown_fields(cls, values: Mapping[str, Any]) -> None:
        """Raise a `TypeError` for a name such as `shelfmrk`, whose value would never be stored."""
        known = _mapped_names(cls)
        if not known.issuperset(values):
            unknown = ", ".join(sorted(values.keys() - known))
            raise TypeError(f"{cls.__name__} has no field named {unknown}")

    def snapshot(self) -> Json:
        """Return what the change log records of it: what people typed, and nothing derived."""
        raise NotImplementedError

    @property
    def scope(self) -> Scope:
        """The ids of the serial and of the library that the record belongs to. By default, none."""
        return Scope()


@cache
def _mapped_names(model: type[Base]) -> frozenset[str]:
    return frozenset(model.__mapper__.attrs.keys())
