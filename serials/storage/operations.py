"""The tables of operations, which group the entries of the change log and can be undone.

Deleting a holding with three arrivals is one `Operation` with four entries in the log. Importing a
file is one operation too, however many transactions it takes.
"""

from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from serials.codes import Code
from serials.roles import Role
from serials.storage.base import Base, CodeText, Id, Json


class OperationKind(Code):
    """What someone asked for."""

    EDIT = "edit"
    """Creating or changing a record by hand, or recording an issue that arrived."""
    DELETION = "deletion"
    IMPORT = "import"
    ACCEPTANCE = "acceptance"
    """Applying the fixes of one or more findings."""
    DISMISSAL = "dismissal"
    MERGE = "merge"
    """Making one record of two that describe the same serial."""
    TITLE_CHANGE = "title-change"
    UNDO = "undo"
    ACCESS = "access"
    """A change to a user or a token. Only administrators see it, and it cannot be undone."""


class OperationState(Code):
    """How much of an operation still stands."""

    DONE = "done"
    UNDOING = "undoing"
    """An undo has begun. It is still running, or was interrupted and can be asked for again."""
    PARTLY_UNDONE = "partly-undone"
    """It was undone, except for some records that had changed since."""
    UNDONE = "undone"


class Operation(Base):
    """One thing that a person or a program did, with a count of the records that it changed."""

    __tablename__ = "operation"

    id: Mapped[Id]
    kind: Mapped[OperationKind] = mapped_column(CodeText(OperationKind))
    at: Mapped[datetime]
    actor: Mapped[str]
    owner: Mapped[str]
    """The `Actor.key` of whoever did it. `actor` is their name."""
    counts: Mapped[Json]
    """Its log entries by kind of record and action: `{"holding": {"created": 2}}`."""
    serial_id: Mapped[int | None]
    """The serial of its first log entry, by which a list names it. It may be deleted since."""
    file_name: Mapped[str | None]
    """For an import, the name of its file if that is known."""
    by_hand: Mapped[bool]
    """Whether its changes are a person's own work. Those of an import are not, as a rule."""
    in_batches: Mapped[bool]
    """Whether it may be too large for one transaction, as an import or the undo of one may."""

    needed_role: Mapped[Role] = mapped_column(CodeText(Role))
    needed_library_ids: Mapped[list[int]]
    """The least role, and the libraries, that its writes called for. An undo needs the same."""

    state: Mapped[OperationState] = mapped_column(CodeText(OperationState))
    undoes_id: Mapped[int | None]
    """For an undo, the operation that it takes back."""
    undone_by_id: Mapped[int | None]
    """The undo that has taken it back, or has begun to."""


class SideEffect(Base):
    """What an operation did to a row that has no version, and so is not in the change log.

    Accepting a finding changes a holding, which the log records. It also marks the finding as
    accepted, which is recorded here, so that an undo can open the finding again.
    """

    __tablename__ = "side_effect"

    operation_id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    id: Mapped[Id]
    table_name: Mapped[str]
    row_id: Mapped[int]
    before: Mapped[Json | None]
    """The columns that were changed, or all those of a deleted row. None for a new row."""
    after: Mapped[Json | None]
    """The new values of the columns that were changed. Of a new row, only its `state`, if it has one.

    None for a deleted row.
    """
