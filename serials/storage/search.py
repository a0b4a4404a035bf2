"""The full-text index over `serial.search_words`: FTS5 in SQLite, a GIN index in PostgreSQL.

The words are folded before they are stored and neither database parses them any further, so both
find the same records. The migrations create the index, and the database keeps it up to date.
"""

from collections.abc import Collection, Sequence

from sqlalchemy import ColumnElement, and_, any_, cast, column, func, literal_column, select, table
from sqlalchemy.dialects.postgresql import TSQUERY
from sqlalchemy.orm import Session

from serials.storage.catalogue import Serial

_FTS = table("serial_search", column("rowid"), column("search_words"))


def has_words_starting(
    session: Session, beginnings: Sequence[str], common: Collection[str] = ()
) -> ColumnElement[bool]:
    """Return the condition that a serial has a word for each beginning. These are alphanumeric.

    The index lists every title with a word, so the `common` ones are only checked afterwards.
    """
    rare = [each for each in beginnings if each not in common] or beginnings
    checked = [
        (" " + Serial.search_words).contains(f" {each}") for each in beginnings if each not in rare
    ]
    if session.get_bind().dialect.name == "sqlite":
        query = " ".join(f'"{beginning}"*' for beginning in rare)
        return and_(
            Serial.id.in_(select(_FTS.c.rowid).where(_FTS.c.search_words.op("MATCH")(query))),
            *checked,
        )
    # The planner cannot guess how many words start so, and would often rather read every title.
    session.connection().exec_driver_sql("SET LOCAL enable_seqscan = off")
    vector = func.array_to_tsvector(
        func.string_to_array(Serial.search_words, literal_column("' '"))
    )
    query = " & ".join(f"'{beginning}':*" for beginning in rare)
    found = (
        select(Serial.id)
        .where(vector.bool_op("@@")(cast(query, TSQUERY)), *checked)
        .correlate(None)
    )
    return Serial.id == any_(func.array(found.scalar_subquery()))
