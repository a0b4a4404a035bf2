"""The route by which another system keeps in step with the catalogue.

Every change to a record is logged, in the order of the commits. The other system reads a page of
the log and keeps the `cursor` that comes with it. It sends that cursor with its next request,
however much later, and gets the changes that have been made since.
"""

from marshmallow import Schema, fields

from serials.api.field_types import choice_field, id_field
from serials.api.paging import PageQuery, page_of, pop_window
from serials.api.routing import Routes
from serials.http.context import current_unit_of_work
from serials.services.core import change_log
from serials.storage.base import Json
from serials.storage.log import Change, ChangeAction, LoggedChange

route = Routes("changes", "Every committed change, in order")


class ChangeSchema(Schema):
    """One change to one record, with the record's fields before and after.

    `entity` is the kind of record, such as `serial` or `holding` (one library's copy of a serial).
    `actor` is the name of whoever made the change.
    """

    id = fields.Integer(allow_none=True)
    at = fields.DateTime()
    actor = fields.String()
    entity = fields.String()
    entity_id = fields.Integer()
    action = choice_field(ChangeAction.choices())
    version = fields.Integer()
    serial_id = fields.Integer(allow_none=True)
    before = fields.Dict(allow_none=True)
    after = fields.Dict(allow_none=True)
    operation_id = fields.Integer(
        allow_none=True, metadata={"description": "Null for most changes from before operations"}
    )


class ChangesQuery(PageQuery):
    """A page of the whole log, or of the changes that concern one serial or one operation."""

    serial_id = id_field()
    operation_id = id_field()


ChangePage = page_of(
    ChangeSchema,
    cursor=fields.String(
        metadata={"description": "Keep it, to ask later for what came after this page"}
    ),
)
"""The last page has no `next`, but it has a `cursor`, since the log goes on growing."""


@route("GET", "/changes", query=ChangesQuery, reply=ChangePage)
def listing(query: Json) -> Json:
    """List changes, oldest first: each once, deletions too."""
    window = pop_window(query)
    page = change_log.listing(
        current_unit_of_work(),
        window,
        query.get("serial_id"),
        operation_id=query.get("operation_id"),
    )
    return {
        "items": [change_json(change) for change in page.items],
        "next": page.next,
        "cursor": change_log.resume_cursor(current_unit_of_work(), page, window),
    }


def change_json(change: Change | LoggedChange) -> Json:
    """Return a change for `ChangeSchema`, without staff notes that the caller may not see."""
    return change_log.change_json(current_unit_of_work().actor, change)
