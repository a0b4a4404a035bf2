"""The route that answers a reader's question: which libraries have this year of this serial?

GET /availability?issn=0035-8118&year=1951
{"items": [{"library": "BIB1", "status": "held", …}, {"library": "BIB2", "status": "partial", …}]}
"""

from flask import Response, jsonify
from marshmallow import Schema, fields

from serials.api.field_types import Text, id_field
from serials.api.paging import PageQuery, page_json, page_of, pop_window
from serials.api.routing import Routes
from serials.api.schemas import AnswerSchema, QuestionSchema
from serials.http.context import current_uow, language
from serials.services.holdings import availability
from serials.services.holdings.availability import Holder, Question
from serials.storage.base import Json

route = Routes("availability", "Who holds a year, a volume or an issue")


class AvailabilityQuery(PageQuery, QuestionSchema):
    """The part that is wanted, and the serial by any of its numbers.

    The ISSN is international. The BID is the record's number in SBN, Italy's national library
    network, and ACNP is the national union catalogue of periodicals.
    """

    issn = Text()
    bid = Text()
    acnp = Text()
    serial_id = id_field()


class CopyAnswerSchema(Schema):
    """The answer from one copy, with the shelfmark by which it can be fetched."""

    holding_id = fields.Integer()
    status = fields.String()
    shelfmark = fields.String(allow_none=True)
    statement = fields.String()
    exact = fields.Boolean()
    doubtful = fields.Boolean(
        metadata={"description": "Of the statement; the doubt may not touch this answer"}
    )


class HolderSchema(AnswerSchema):
    """One library's answer from all its copies together, and those copies, best first."""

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
    window = pop_window(query)
    question = Question(
        year=query.pop("year", None),
        volume=query.pop("volume", None),
        issue=query.pop("issue", None),
    )
    titles = availability.identify(current_uow(), **query)
    page = availability.holders(current_uow(), titles, question, window)
    # This is the busiest route. Returning a response skips the slow pass through the reply's
    # schema, which here only documents it: keep `_holder_json` in step with `HolderSchema`.
    return jsonify(page_json(page, _holder_json))


def _holder_json(holder: Holder) -> Json:
    best_holding = holder.holdings[0]
    return {
        "serial_id": holder.serial_id,
        "title": holder.title,
        "library": holder.library,
        **holder.answer.to_json(language()),
        "shelfmark": best_holding.shelfmark,
        "copies": [
            {
                "holding_id": holding.holding_id,
                "status": holding.answer.status,
                "shelfmark": holding.shelfmark,
                "statement": holding.statement,
                "exact": holding.answer.exact,
                "doubtful": holding.doubtful,
            }
            for holding in holder.holdings
        ],
    }
