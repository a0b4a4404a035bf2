"""The route that answers a reader's question: which libraries have this year of this serial?

    GET /availability?issn=0035-8118&year=1951
    {"items": [{"library": "BIB1", "status": "held", …},
               {"library": "BIB2", "status": "partial", …}]}

What the reader wants is a *unit*: a year, a volume or an issue. A library may own several *copies*
of a serial, which the code calls holdings. Each has a *statement*, a text such as `1950-1960` that
says what it includes, and a *shelfmark*, the code that says where it stands.

A status is `held` (the unit is complete), `partial` (some of it is there) or `unknown` (the
statement cannot tell). "Best first" means in that order, with the certain answers of each status
before the merely probable ones. A library that does not have the unit is not listed.
"""

from flask import Response, jsonify
from marshmallow import Schema, fields

from serials.api.field_types import Text, id_field
from serials.api.paging import PageQuery, page_json, page_of, pop_window
from serials.api.routing import Routes
from serials.api.schemas import AnswerSchema, QuestionSchema
from serials.http.context import current_unit_of_work, language
from serials.services.holdings import availability
from serials.services.holdings.availability import Holder, Question
from serials.storage.base import Json

route = Routes("availability", "Who holds a year, a volume or an issue")


class AvailabilityQuery(PageQuery, QuestionSchema):
    """The year, volume or issue that is wanted, and at least one identifier of the serial.

    `issn` is its international standard number. `bid` is its number in SBN, Italy's national
    library network, and `acnp` its number in the national catalogue of periodicals. `serial_id` is
    our own.
    """

    issn = Text()
    bid = Text()
    acnp = Text()
    serial_id = id_field()


class CopyAnswerSchema(Schema):
    """Whether one copy has the unit, and where that copy stands.

    `exact` is false if the status is only probable. `doubtful` is true if any words of the
    statement were not understood, even if those words concern other years than the one asked for.
    """

    holding_id = fields.Integer()
    status = fields.String()
    shelfmark = fields.String(allow_none=True)
    statement = fields.String()
    exact = fields.Boolean()
    doubtful = fields.Boolean(
        metadata={"description": "Of the statement; the doubt may not touch this answer"}
    )


class HolderSchema(AnswerSchema):
    """Whether one library has the unit, counting all its copies together, and a list of those copies.

    If the serial changed its name, the unit may have come out under an earlier or a later title
    than the one asked for. `serial_id` and `title` are those of the title under which the library
    has it. `shelfmark` is that of the first of `copies`, which are listed best first.
    """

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
    # Only the identifiers are left in `query`. One ISSN may belong to several successive titles.
    titles = availability.identify(current_unit_of_work(), **query)
    page = availability.holders(current_unit_of_work(), titles, question, window)
    # This is the busiest route. Returning a response skips the slow pass through the reply's
    # schema, which here only documents it: keep `_holder_json` in step with `HolderSchema`.
    return jsonify(page_json(page, _holder_json))


def _holder_json(holder: Holder) -> Json:
    """Return one library's answer, with the keys that `HolderSchema` documents."""
    best_holding = holder.holdings[0]  # they are sorted best first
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
