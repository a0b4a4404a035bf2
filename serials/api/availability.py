"""The route that says who holds it."""

from flask import Response, jsonify
from marshmallow import Schema, fields

from serials.api.routing import Routes
from serials.api.schemas import (
    AnswerSchema,
    PageQuery,
    QuestionSchema,
    Text,
    page_of,
    record_id,
    window,
)
from serials.http.context import current_uow, language
from serials.services.holdings import availability
from serials.services.holdings.availability import Holder, Question
from serials.storage.base import Json

route = Routes("availability", "Who holds a year, a volume or an issue")


class AvailabilityQuery(PageQuery, QuestionSchema):
    issn = Text()
    bid = Text()
    acnp = Text()
    serial_id = record_id()


class CopyAnswerSchema(Schema):
    holding_id = fields.Integer()
    status = fields.String()
    shelfmark = fields.String(allow_none=True)
    statement = fields.String()
    exact = fields.Boolean()
    doubtful = fields.Boolean(
        metadata={"description": "Of the statement; the doubt may not touch this answer"}
    )


class HolderSchema(AnswerSchema):
    serial_id = fields.Integer(required=True)
    title = fields.String(
        metadata={"description": "Of that serial: it may be an earlier or later title"}
    )
    library = fields.String(required=True)
    shelfmark = fields.String(allow_none=True, metadata={"description": "Of the best copy"})
    copies = fields.List(fields.Nested(CopyAnswerSchema))


@route("GET", "/availability", query=AvailabilityQuery, reply=page_of(HolderSchema))
def holders(query: Json) -> Response:
    """List the libraries that hold a unit, best first.

    Name the serial by `issn`, `bid`, `acnp` or `serial_id`. Those that lack it are left out.
    """
    wanted = window(query)
    question = Question(*(query.pop(name, None) for name in Question._fields))
    page = availability.holders(
        current_uow(), availability.identify(current_uow(), **query), question, wanted
    )
    # The busiest route: its plain values skip the schema, which only describes them.
    return jsonify(items=list(map(_present, page.items)), next=page.next)


def _present(holder: Holder) -> Json:
    copies = [
        {
            "holding_id": copy.holding_id,
            "status": copy.answer.status,
            "shelfmark": copy.shelfmark,
            "statement": copy.statement,
            "exact": copy.answer.exact,
            "doubtful": copy.doubtful,
        }
        for copy in holder.holdings
    ]
    return {
        "serial_id": holder.serial_id,
        "title": holder.title,
        "library": holder.library,
        **holder.answer.to_json(language()),
        "shelfmark": holder.holdings[0].shelfmark,
        "copies": copies,
    }
