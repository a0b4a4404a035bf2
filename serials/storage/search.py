"""The full-text index over `serial.search_words`: FTS5 in SQLite, a GIN index in PostgreSQL.

*La Civiltà cattolica* is stored with the words `la civilta cattolica`, and is found by the
beginnings `civ` and `catt`. Case and accents are removed before the words are stored, and neither
database parses them any further, so both find the same records. The migrations create the index,
and the database keeps it up to date.
"""

from collections.abc import Collection, Sequence

from sqlalchemy import ColumnElement, and_, any_, cast, column, func, literal_column, select, table
from sqlalchemy.dialects.postgresql import TSQUERY
from sqlalchemy.orm import Session

from serials.storage.catalogue import Serial

_SQLITE_INDEX = table("serial_search", column("rowid"), column("search_words"))
"""Its `rowid` is the serial's id."""


def prepare_word_search(
    session: Session, beginnings: Sequence[str], common: Collection[str] = ()
) -> ColumnElement[bool]:
    """Return the condition that a serial has, for each beginning, a word that starts with it.

    On PostgreSQL it also changes a setting of the session's transaction: see `_prefer_indexes`.

    The beginnings must be only letters and digits, since they go into the index's query language.
    `common` names words that are in very many titles. It affects only the speed.
    """
    # For a common word such as `rivista` ("journal"), the index would list much of the catalogue.
    # So for `rivista storia`, only `storia` is looked up, and `rivista` is checked in those titles.
    looked_up: Sequence[str] = [beginning for beginning in beginnings if beginning not in common]
    if not looked_up:  # every word is common, so there is no rarer one to start from
        looked_up = beginnings
    checks = [
        _text_has_word_starting(beginning) for beginning in beginnings if beginning not in looked_up
    ]
    if session.get_bind().dialect.name == "sqlite":
        return _in_sqlite(looked_up, checks)
    _prefer_indexes(session)
    return _in_postgresql(looked_up, checks)


def _text_has_word_starting(beginning: str) -> ColumnElement[bool]:
    """Test the stored text, without the index. The added blank lets its first word match too."""
    return (" " + Serial.search_words).contains(f" {beginning}")


def _prefer_indexes(session: Session) -> None:
    """Make PostgreSQL avoid reading whole tables, in every query until this transaction ends.

    Its planner cannot guess how many words match a beginning, and often prefers to read every title.
    """
    session.connection().exec_driver_sql("SET LOCAL enable_seqscan = off")


def _in_sqlite(beginnings: Sequence[str], checks: list[ColumnElement[bool]]) -> ColumnElement[bool]:
    query = " ".join(f'"{beginning}"*' for beginning in beginnings)  # "civ"* "catt"*
    ids = select(_SQLITE_INDEX.c.rowid).where(_SQLITE_INDEX.c.search_words.op("MATCH")(query))
    return and_(Serial.id.in_(ids), *checks)


def _in_postgresql(
    beginnings: Sequence[str], checks: list[ColumnElement[bool]]
) -> ColumnElement[bool]:
    # The index is used only if this expression is exactly the one that the migration indexed.
    words = func.array_to_tsvector(func.string_to_array(Serial.search_words, literal_column("' '")))
    query = " & ".join(f"'{beginning}':*" for beginning in beginnings)  # 'civ':* & 'catt':*
    matches = words.bool_op("@@")(cast(query, TSQUERY))  # `@@` is "matches the query"
    ids = select(Serial.id).where(matches, *checks)
    # Unlike `IN`, `= ANY(ARRAY(…))` makes PostgreSQL run the search first, and only once.
    return Serial.id == any_(func.array(ids.scalar_subquery()))
