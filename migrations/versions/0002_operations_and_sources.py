"""Group the change log into operations, and remember what the sources of imports said.

Each recorded title change becomes an operation, so that it can still be undone. The other entries
of the log stay outside any operation, since they lack what an undo would have to put back.
"""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

JSON = sa.JSON(none_as_null=True)


def upgrade() -> None:
    operation = _create_operation_tables()
    _create_source_memory()

    op.add_column("change", sa.Column("operation_id", sa.Integer(), nullable=True))
    op.add_column("change", sa.Column("hidden", JSON, nullable=True))
    op.add_column("title_change", sa.Column("operation_id", sa.Integer(), nullable=True))
    op.add_column("import_job", sa.Column("changes", JSON, nullable=True))
    _make_operations_of_title_changes(operation)

    op.create_index(
        "ix_change_operation_id_entity_entity_id", "change", ["operation_id", "entity", "entity_id"]
    )
    op.create_index("ix_change_entity_entity_id", "change", ["entity", "entity_id"])
    op.create_index("ix_title_change_operation_id", "title_change", ["operation_id"])
    op.create_index("ix_holding_source_id", "holding", ["source_id"])

    op.execute("INSERT INTO counter SELECT 'operation', coalesce(max(id), 0) FROM operation")
    op.execute("INSERT INTO counter SELECT 'side_effect', coalesce(max(id), 0) FROM side_effect")
    op.execute("INSERT INTO counter VALUES ('source_memory', 0)")
    op.execute(
        "INSERT INTO installation SELECT 'earlier-imports-position', '0'"
        " WHERE EXISTS (SELECT 1 FROM change)"
    )


def _create_operation_tables() -> sa.Table:
    op.create_table(
        "side_effect",
        sa.Column("operation_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("table_name", sa.Text(), nullable=False),
        sa.Column("row_id", sa.Integer(), nullable=False),
        sa.Column("before", JSON, nullable=True),
        sa.Column("after", JSON, nullable=True),
        sa.PrimaryKeyConstraint("operation_id", "id", name="pk_side_effect"),
    )
    return op.create_table(
        "operation",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("actor", sa.Text(), nullable=False),
        sa.Column("owner", sa.Text(), nullable=False),
        sa.Column("counts", JSON, nullable=False),
        sa.Column("serial_id", sa.Integer(), nullable=True),
        sa.Column("file_name", sa.Text(), nullable=True),
        sa.Column("by_hand", sa.Boolean(), nullable=False),
        sa.Column("in_batches", sa.Boolean(), nullable=False),
        sa.Column("needed_role", sa.Text(), nullable=False),
        sa.Column("needed_library_ids", sa.JSON(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("undoes_id", sa.Integer(), nullable=True),
        sa.Column("undone_by_id", sa.Integer(), nullable=True),
        sa.PrimaryKeyConstraint("id", name="pk_operation"),
    )


def _create_source_memory() -> None:
    op.create_table(
        "source_memory",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("entity", sa.Text(), nullable=False),
        sa.Column("entity_id", sa.Integer(), nullable=False),
        sa.Column("serial_id", sa.Integer(), nullable=False),
        sa.Column("library_id", sa.Integer(), nullable=True),
        sa.Column("key", sa.Text(), nullable=True),
        sa.Column("said", JSON, nullable=False),
        sa.Column("remarks", JSON, nullable=True),
        sa.PrimaryKeyConstraint("id", name="pk_source_memory"),
    )
    op.create_index(
        "ix_source_memory_serial_id_library_id", "source_memory", ["serial_id", "library_id"]
    )
    op.create_index("ix_source_memory_entity_id", "source_memory", ["entity_id"])
    op.create_index("ix_source_memory_key", "source_memory", ["key"])


def _make_operations_of_title_changes(operation: sa.Table) -> None:
    """Give each title change an operation of the same id, with its log entries and findings."""
    connection = op.get_bind()
    title_changes = sa.text("SELECT * FROM title_change").columns(at=sa.DateTime, request=JSON)
    in_range = "id BETWEEN :first AND :last"
    count_entries = sa.text(
        f"SELECT entity, action, count(*) FROM change WHERE {in_range} GROUP BY entity, action"
    )
    claim_entries = sa.text(f"UPDATE change SET operation_id = :id WHERE {in_range}")

    for title_change in connection.execute(title_changes).all():
        entries = {"first": title_change.first_change, "last": title_change.last_change}
        counts: dict[str, dict[str, int]] = {}
        for entity, action, count in connection.execute(count_entries, entries):
            counts.setdefault(entity, {})[action] = count
        connection.execute(claim_entries, entries | {"id": title_change.id})
        _tie_holdings(connection, entries)
        connection.execute(
            operation.insert().values(
                id=title_change.id,
                kind="title-change",
                at=title_change.at,
                actor=title_change.actor,
                owner="",
                counts=counts,
                serial_id=title_change.request["predecessors"][0],
                by_hand=True,
                in_batches=False,
                needed_role="cataloguer",
                needed_library_ids=[],
                state="undone" if title_change.undone_at else "done",
            )
        )

    op.execute("UPDATE title_change SET operation_id = id")
    op.execute(
        'INSERT INTO side_effect (operation_id, id, table_name, row_id, "after")'
        """ SELECT title_change_id, id, 'finding', id, '{"state": "open"}'"""
        " FROM finding WHERE title_change_id IS NOT NULL"
    )


def _tie_holdings(connection: sa.Connection, entries: dict[str, int]) -> None:
    """Tie each library's holdings together, so that no undo restores one without the others."""
    query = sa.text(
        "SELECT id, entity_id, library_id FROM change"
        " WHERE id BETWEEN :first AND :last AND entity = 'holding'"
    )
    tie = sa.text("UPDATE change SET hidden = :hidden WHERE id = :id")
    first_holding_ids: dict[int, int] = {}
    for change_id, holding_id, library_id in connection.execute(query, entries).all():
        hidden = {"tied": [first_holding_ids.setdefault(library_id, holding_id)]}
        connection.execute(tie.bindparams(sa.bindparam("hidden", hidden, JSON)), {"id": change_id})
