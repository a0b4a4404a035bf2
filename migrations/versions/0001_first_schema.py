"""Create the first schema."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

SORTED_TEXT = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
NUMBERED = (
    "account",
    "arrival",
    "attempt",
    "change",
    "check_run",
    "finding",
    "holding",
    "import_job",
    "library",
    "link",
    "serial",
    "title_change",
    "token",
    "upload",
)

ADD_WORDS = "INSERT INTO serial_search (rowid, search_words) VALUES (new.id, new.search_words);"
DROP_WORDS = (
    "INSERT INTO serial_search (serial_search, rowid, search_words)"
    " VALUES ('delete', old.id, old.search_words);"
)
SEARCH_INDEX = {
    "sqlite": [
        "CREATE VIRTUAL TABLE serial_search USING fts5(search_words,"
        " content=serial, content_rowid=id, tokenize=ascii, detail=column, prefix='2 3')",
        f"CREATE TRIGGER serial_search_insert AFTER INSERT ON serial BEGIN {ADD_WORDS} END",
        f"CREATE TRIGGER serial_search_delete AFTER DELETE ON serial BEGIN {DROP_WORDS} END",
        "CREATE TRIGGER serial_search_update AFTER UPDATE ON serial"
        f" WHEN old.search_words <> new.search_words BEGIN {DROP_WORDS} {ADD_WORDS} END",
    ],
    "postgresql": [
        "CREATE INDEX serial_search ON serial"
        " USING gin (array_to_tsvector(string_to_array(search_words, ' ')))"
    ],
}


def upgrade() -> None:
    create_tables()
    for statement in SEARCH_INDEX[op.get_bind().dialect.name]:
        op.execute(statement)
    counter = sa.table("counter", sa.column("name"), sa.column("last"))
    op.bulk_insert(counter, [{"name": name, "last": 0} for name in NUMBERED])


def create_tables() -> None:
    op.create_table(
        "account",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("key", SORTED_TEXT, nullable=False),
        sa.Column("role", sa.Text(), nullable=False),
        sa.Column("library_ids", sa.JSON(), nullable=False),
        sa.Column("password_hash", sa.Text(), nullable=False),
        sa.Column("disabled", sa.Boolean(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_account"),
        sa.UniqueConstraint("key", name="uq_account_key"),
    )
    op.create_table(
        "attempt",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("address", sa.Text(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_attempt"),
    )
    op.create_table(
        "change",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("actor", sa.Text(), nullable=False),
        sa.Column("entity", sa.Text(), nullable=False),
        sa.Column("entity_id", sa.Integer(), nullable=False),
        sa.Column("action", sa.Text(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("serial_id", sa.Integer(), nullable=True),
        sa.Column("library_id", sa.Integer(), nullable=True),
        sa.Column("before", sa.JSON(), nullable=True),
        sa.Column("after", sa.JSON(), nullable=True),
        sa.PrimaryKeyConstraint("id", name="pk_change"),
    )
    op.create_index("ix_change_at", "change", ["at"])
    op.create_index("ix_change_serial_id_id", "change", ["serial_id", "id"])
    op.create_table(
        "check_run",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("due_at", sa.DateTime(), nullable=True),
        sa.Column("started_by", sa.Text(), nullable=False),
        sa.Column("as_of", sa.Date(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("started_at", sa.DateTime(), nullable=False),
        sa.Column("finished_at", sa.DateTime(), nullable=True),
        sa.Column("lease_until", sa.DateTime(), nullable=False),
        sa.Column("counts", sa.JSON(), nullable=False),
        sa.Column("errors", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_check_run"),
    )
    op.create_index("ix_check_run_due_at", "check_run", ["due_at"])
    op.create_index("ix_check_run_state", "check_run", ["state"])
    op.create_table(
        "counter",
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("last", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("name", name="pk_counter"),
    )
    op.create_table(
        "import_job",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("owner", sa.Text(), nullable=False),
        sa.Column("started_by", sa.Text(), nullable=False),
        sa.Column("file_name", sa.Text(), nullable=True),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("progress", sa.Double(), nullable=False),
        sa.Column("started_at", sa.DateTime(), nullable=False),
        sa.Column("heard_at", sa.DateTime(), nullable=False),
        sa.Column("report", sa.JSON(), nullable=False),
        sa.Column("problems", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_import_job"),
    )
    op.create_table(
        "installation",
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("value", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("name", name="pk_installation"),
    )
    op.create_table(
        "library",
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("town", sa.Text(), nullable=True),
        sa.Column("contact", sa.Text(), nullable=True),
        sa.Column("email", sa.Text(), nullable=True),
        sa.Column("isil", sa.Text(), nullable=True),
        sa.Column("acnp_code", sa.Text(), nullable=True),
        sa.Column("sbn_code", sa.Text(), nullable=True),
        sa.Column("key", SORTED_TEXT, nullable=False),
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("updated_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_library"),
        sa.UniqueConstraint("key", name="uq_library_key"),
    )
    op.create_table(
        "serial",
        sa.Column("description", sa.JSON(), nullable=False),
        sa.Column("origin", sa.Text(), nullable=False),
        sa.Column("heading", sa.Text(), nullable=False),
        sa.Column("nature", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("first_year", sa.Integer(), nullable=True),
        sa.Column("last_year", sa.Integer(), nullable=True),
        sa.Column("sort_key", SORTED_TEXT, nullable=False),
        sa.Column("title_key", sa.Text(), nullable=False),
        sa.Column("twin_key", sa.Text(), nullable=True),
        sa.Column("search_words", sa.Text(), nullable=False),
        sa.Column("kept", sa.JSON(), nullable=True),
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("updated_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_serial"),
    )
    op.create_index("ix_serial_origin", "serial", ["origin"])
    op.create_index("ix_serial_sort_key_id", "serial", ["sort_key", "id"])
    op.create_index("ix_serial_title_key", "serial", ["title_key"])
    op.create_index("ix_serial_twin_key", "serial", ["twin_key"])
    op.create_table(
        "stored_reply",
        sa.Column("owner", sa.Text(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("request_digest", sa.Text(), nullable=False),
        sa.Column("reply", sa.JSON(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("owner", "key", name="pk_stored_reply"),
    )
    op.create_index("ix_stored_reply_at", "stored_reply", ["at"])
    op.create_table(
        "title_change",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("request", sa.JSON(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("actor", sa.Text(), nullable=False),
        sa.Column("first_change", sa.Integer(), nullable=False),
        sa.Column("last_change", sa.Integer(), nullable=False),
        sa.Column("undone_at", sa.DateTime(), nullable=True),
        sa.PrimaryKeyConstraint("id", name="pk_title_change"),
    )
    op.create_table(
        "token",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("role", sa.Text(), nullable=False),
        sa.Column("library_ids", sa.JSON(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("revoked_at", sa.DateTime(), nullable=True),
        sa.PrimaryKeyConstraint("id", name="pk_token"),
        sa.UniqueConstraint("digest", name="uq_token_digest"),
    )
    op.create_table(
        "upload",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("owner", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_upload"),
    )
    op.create_table(
        "finding",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("rule", sa.Text(), nullable=False),
        sa.Column("serial_id", sa.Integer(), nullable=False),
        sa.Column("library_id", sa.Integer(), nullable=True),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("confidence", sa.Double(), nullable=False),
        sa.Column("evidence", sa.JSON(), nullable=False),
        sa.Column("fix", sa.JSON(), nullable=True),
        sa.Column("basis", sa.JSON(), nullable=False),
        sa.Column("as_of", sa.Date(), nullable=False),
        sa.Column("title_change_id", sa.Integer(), nullable=True),
        sa.Column("raised_at", sa.DateTime(), nullable=False),
        sa.Column("settled_at", sa.DateTime(), nullable=True),
        sa.Column("settled_by", sa.Text(), nullable=True),
        sa.Column("mailed", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(
            ["library_id"], ["library.id"], name="fk_finding_library_id", ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["serial_id"], ["serial.id"], name="fk_finding_serial_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name="pk_finding"),
    )
    op.create_index("ix_finding_library_id_state_id", "finding", ["library_id", "state", "id"])
    op.create_index("ix_finding_serial_id", "finding", ["serial_id"])
    op.create_index("ix_finding_state_id", "finding", ["state", "id"])
    op.create_index("ix_finding_subject", "finding", ["subject"])
    op.create_index("ix_finding_title_change_id", "finding", ["title_change_id"])
    op.create_table(
        "holding",
        sa.Column("serial_id", sa.Integer(), nullable=False),
        sa.Column("library_id", sa.Integer(), nullable=False),
        sa.Column("statement", sa.Text(), nullable=False),
        sa.Column("shelfmark", sa.Text(), nullable=True),
        sa.Column("location", sa.Text(), nullable=True),
        sa.Column("inventory", sa.Text(), nullable=True),
        sa.Column("public_note", sa.Text(), nullable=True),
        sa.Column("staff_note", sa.Text(), nullable=True),
        sa.Column("source_id", sa.Text(), nullable=True),
        sa.Column("canonical", sa.Text(), nullable=True),
        sa.Column("ending", sa.Text(), nullable=True),
        sa.Column("first_year", sa.Integer(), nullable=True),
        sa.Column("last_year", sa.Integer(), nullable=True),
        sa.Column("kept", sa.JSON(), nullable=True),
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("updated_at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(["library_id"], ["library.id"], name="fk_holding_library_id"),
        sa.ForeignKeyConstraint(["serial_id"], ["serial.id"], name="fk_holding_serial_id"),
        sa.PrimaryKeyConstraint("id", name="pk_holding"),
    )
    op.create_index("ix_holding_library_id_serial_id", "holding", ["library_id", "serial_id"])
    op.create_index("ix_holding_serial_id_library_id", "holding", ["serial_id", "library_id"])
    op.create_table(
        "link",
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("source_id", sa.Integer(), nullable=True),
        sa.Column("target_id", sa.Integer(), nullable=True),
        sa.Column("named", sa.JSON(), nullable=True),
        sa.Column("note", sa.Text(), nullable=True),
        sa.Column("sequence", sa.Text(), nullable=True),
        sa.Column("sequence_key", SORTED_TEXT, nullable=False),
        sa.Column("named_title", sa.Text(), nullable=True),
        sa.Column("named_issn", sa.Text(), nullable=True),
        sa.Column("named_number", sa.Text(), nullable=True),
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("updated_at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(["source_id"], ["serial.id"], name="fk_link_source_id"),
        sa.ForeignKeyConstraint(["target_id"], ["serial.id"], name="fk_link_target_id"),
        sa.PrimaryKeyConstraint("id", name="pk_link"),
    )
    op.create_index("ix_link_named_issn", "link", ["named_issn"])
    op.create_index("ix_link_named_number", "link", ["named_number"])
    op.create_index("ix_link_named_title", "link", ["named_title"])
    op.create_index("ix_link_source_id", "link", ["source_id"])
    op.create_index("ix_link_target_id", "link", ["target_id"])
    op.create_table(
        "redirect",
        sa.Column("old_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("serial_id", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["serial_id"], ["serial.id"], name="fk_redirect_serial_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("old_id", name="pk_redirect"),
    )
    op.create_index("ix_redirect_serial_id", "redirect", ["serial_id"])
    op.create_table(
        "serial_identifier",
        sa.Column("value", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("serial_id", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["serial_id"], ["serial.id"], name="fk_serial_identifier_serial_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("value", "kind", "serial_id", name="pk_serial_identifier"),
    )
    op.create_index("ix_serial_identifier_serial_id", "serial_identifier", ["serial_id"])
    op.create_table(
        "summary",
        sa.Column("serial_id", sa.Integer(), nullable=False),
        sa.Column("library_id", sa.Integer(), nullable=False),
        sa.Column("statement", sa.Text(), nullable=False),
        sa.Column("unreadable", sa.Integer(), nullable=False),
        sa.Column("expires", sa.Integer(), nullable=True),
        sa.Column("updated_at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(
            ["library_id"], ["library.id"], name="fk_summary_library_id", ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["serial_id"], ["serial.id"], name="fk_summary_serial_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("serial_id", "library_id", name="pk_summary"),
    )
    op.create_index("ix_summary_library_id", "summary", ["library_id"])
    op.create_table(
        "upload_part",
        sa.Column("upload_id", sa.Integer(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("packed", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(
            ["upload_id"], ["upload.id"], name="fk_upload_part_upload_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("upload_id", "number", name="pk_upload_part"),
    )
    op.create_table(
        "visit",
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("account_id", sa.Integer(), nullable=False),
        sa.Column("until", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(["account_id"], ["account.id"], name="fk_visit_account_id"),
        sa.PrimaryKeyConstraint("digest", name="pk_visit"),
    )
    op.create_index("ix_visit_account_id", "visit", ["account_id"])
    op.create_table(
        "arrival",
        sa.Column("holding_id", sa.Integer(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("year", sa.Integer(), nullable=False),
        sa.Column("volume", sa.Integer(), nullable=True),
        sa.Column("issue", sa.Integer(), nullable=True),
        sa.Column("last_issue", sa.Integer(), nullable=True),
        sa.Column("received_on", sa.Date(), nullable=True),
        sa.Column("statement_before", sa.Text(), nullable=False),
        sa.Column("statement_after", sa.Text(), nullable=False),
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("updated_at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(["holding_id"], ["holding.id"], name="fk_arrival_holding_id"),
        sa.PrimaryKeyConstraint("id", name="pk_arrival"),
    )
    op.create_index("ix_arrival_holding_id", "arrival", ["holding_id"])
    op.create_table(
        "holding_years",
        sa.Column("holding_id", sa.Integer(), nullable=False),
        sa.Column("first_year", sa.Integer(), nullable=False),
        sa.Column("last_year", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["holding_id"], ["holding.id"], name="fk_holding_years_holding_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("holding_id", "first_year", name="pk_holding_years"),
    )
