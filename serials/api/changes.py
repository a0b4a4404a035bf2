"""The route that follows the change log."""

from marshmallow import Schema, fields

from serials.api.routing import Routes
from serials.api.schemas import PageQuery, choice, page_of, record_id, window
from serials.http.context import current_uow
from serials.services.core import change_log
from serials.storage.base import Json
from serials.storage.log import Change, ChangeAction, LoggedChange

route = Routes("changes", "Every committed change, in order")


class ChangeSchema(Schema):
    id = fields.Integer(allow_none=True)
    at = fields.DateTime()
    actor = fields.String()
    entity = fields.String()
    entity_id = fields.Integer()
    action = choice(ChangeAction.choices())
    version = fields.Integer()
    serial_id = fields.Integer(allow_none=True)
    before = fields.Dict(allow_none=True)
    after = fields.Dict(allow_none=True)


class ChangesQuery(PageQuery):
    serial_id = record_id()


_RESUME = fields.String(
    metadata={"description": "Keep it, to ask later for what came after this page"}
)


def present(entry: Change | LoggedChange) -> Json:
    before, after = change_log.states(current_uow().actor, entry)
    return vars(entry) | {"before": before, "after": after}


@route("GET", "/changes", query=ChangesQuery, reply=page_of(ChangeSchema, cursor=_RESUME))
def listing(query: Json) -> Json:
    """List changes, oldest first: each once, deletions too."""
    wanted = window(query)
    page = change_log.listing(current_uow(), wanted, query.get("serial_id"))
    items = [present(change) for change in page.items]
    return {"items": items, "next": page.next, "cursor": change_log.resume_cursor(page, wanted)}
