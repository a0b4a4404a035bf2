"""What must be true of a database, whatever has happened to the service."""

from collections import defaultdict

from sqlalchemy import select

from serials.services.core.actor import OPERATOR
from serials.services.core.statements import merge_statements
from serials.storage.catalogue import Holding, Link, Serial, Summary
from serials.storage.log import Change


def filled(state):
    """Drop a record's empty fields: an entry from before a field was added does not have it."""
    if state is None:
        return None
    return {name: value for name, value in state.items() if value is not None}


def assert_consistent(context):
    """Every summary is the merge of its copies, and replaying the log gives every record."""
    with context.reading(OPERATOR, snapshot=True) as uow:
        texts = defaultdict(list)
        for holding in uow.session.scalars(select(Holding).order_by(Holding.id)):
            texts[holding.serial_id, holding.library_id].append(holding.statement)
        summaries = {
            (each.serial_id, each.library_id): each.statement
            for each in uow.session.scalars(select(Summary))
        }
        assert summaries == {
            pair: merge_statements(copies, uow.today).text for pair, copies in texts.items()
        }
        replayed = {}
        for change in uow.session.scalars(
            select(Change)
            .where(Change.entity.in_(("serial", "holding", "link")))
            .order_by(Change.id)
        ):
            assert filled(replayed.get((change.entity, change.entity_id))) == filled(change.before)
            replayed[change.entity, change.entity_id] = change.after
        stored = {
            (table.__tablename__, row.id): filled(row.snapshot())
            for table in (Serial, Holding, Link)
            for row in uow.session.scalars(select(table))
        }
        assert {key: filled(state) for key, state in replayed.items() if state} == stored
