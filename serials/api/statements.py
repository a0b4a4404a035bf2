"""Routes that work on statements alone, and store nothing."""

from datetime import date
from typing import Any, Final

from marshmallow import Schema, fields, validate

from serials import holdings
from serials.api import schemas
from serials.api.routing import Routes
from serials.api.schemas import AnswerSchema, DiagnosticSchema, QuestionSchema, Text
from serials.errors import InvalidError
from serials.holdings import STYLES
from serials.http.access import Access
from serials.http.context import current_context, language
from serials.storage.base import Json

route = Routes("statements", "Read, query and merge holdings statements")

MOST_STATEMENTS: Final = 2000
MOST_CHARACTERS: Final = 100_000
_EXAMPLE: Final = "1(1950)-2(1951);4(1953)- lac 1961"


def _ranges(description: str | None = None) -> fields.Field[Any]:
    metadata = {"description": description} if description else {}
    bounds = fields.List(fields.Integer(allow_none=True))
    return fields.List(bounds, required=True, metadata=metadata)


class UnitSchema(Schema):
    year = fields.List(fields.Integer(), allow_none=True)
    volume = fields.List(fields.Integer(), allow_none=True)
    number = fields.List(fields.Integer(), allow_none=True)
    issue = fields.List(fields.Integer(), allow_none=True)


class RunSchema(Schema):
    start = fields.Nested(UnitSchema)
    end = fields.Nested(UnitSchema, allow_none=True)
    open = fields.Boolean()
    series = fields.String(allow_none=True)
    carrier = fields.String()
    also = fields.Boolean()
    suffix = fields.String(metadata={"description": "Of a unit such as `4 bis`"})


class DoubtSchema(Schema):
    words = fields.String(required=True)
    years = _ranges("The years that the words may change; null is no bound")


class RoleSchema(Schema):
    start = fields.Integer(required=True)
    end = fields.Integer(required=True)
    role = fields.String(
        required=True,
        metadata={"description": "What `text[start:end]` was taken for, such as held or doubt"},
    )


class ParseResultSchema(Schema):
    text = fields.String(required=True)
    valid = fields.Boolean(required=True)
    canonical = fields.String(allow_none=True, required=True)
    ending = fields.String(allow_none=True, metadata={"description": "open, ceased or closed"})
    years = _ranges()
    volumes = _ranges()
    partial_years = _ranges()
    partial_volumes = _ranges()
    gaps_throughout = fields.Boolean(required=True)
    runs = fields.List(fields.Nested(RunSchema))
    gaps = fields.List(fields.Nested(RunSchema))
    missing = fields.List(fields.Nested(RunSchema))
    carriers = fields.List(fields.Nested(RunSchema))
    supplements = fields.List(fields.Nested(RunSchema))
    indexes = fields.List(fields.Nested(RunSchema))
    moving_wall = fields.Integer(allow_none=True)
    notes = fields.List(fields.String())
    diagnostics = fields.List(fields.Nested(DiagnosticSchema), required=True)
    styles = fields.Dict(keys=fields.String(), values=fields.String())
    doubtful = fields.Boolean(
        required=True, metadata={"description": "Valid, but not wholly understood"}
    )
    doubts = fields.List(fields.Nested(DoubtSchema))
    bis = fields.List(fields.Nested(RunSchema))
    missing_bis = fields.List(fields.Nested(RunSchema))
    roles = fields.List(fields.Nested(RoleSchema))


class Dated(Schema):
    as_of = fields.Date(allow_none=True, metadata={"description": "Today, unless given"})


class ParseRequestSchema(Dated):
    text = Text(required=True, metadata={"example": _EXAMPLE})


class CoversRequestSchema(ParseRequestSchema, QuestionSchema):
    pass


class MergeRequestSchema(Dated):
    statements = fields.List(Text(), required=True, validate=validate.Length(1, MOST_STATEMENTS))


class SubtractRequestSchema(ParseRequestSchema):
    minus = Text(required=True)


class SplitRequestSchema(ParseRequestSchema):
    year = schemas.year(allow_none=True)
    volume = schemas.number(allow_none=True)
    last_year = schemas.year(allow_none=True)
    last_volume = schemas.number(allow_none=True)


class HalvesSchema(Schema):
    before = fields.String(allow_none=True)
    after = fields.String(allow_none=True)


class RemainderSchema(Schema):
    statement = fields.String(allow_none=True)


def _as_of(body: Json) -> date:
    given: date | None = body.pop("as_of", None)
    return given or current_context().settings.now().date()


def _explained(text: str, as_of: date) -> Json:
    result = holdings.parse(text, as_of)
    styles = (
        {style: holdings.write(result.statement, style, as_of=as_of) for style in STYLES}
        if result.valid
        else {}
    )
    return result.to_json(language()) | {"styles": styles}


@route(
    "POST",
    "/statements/parse",
    body=ParseRequestSchema,
    reply=ParseResultSchema,
    access=Access.MANUAL,
)
def parse(body: Json) -> Json:
    """Explain a statement.

    The answer is 200 for an invalid one too: its faults are in `diagnostics`.
    """
    return _explained(body["text"], _as_of(body))


@route(
    "POST", "/statements/covers", body=CoversRequestSchema, reply=AnswerSchema, access=Access.MANUAL
)
def covers(body: Json) -> Json:
    """Say whether a statement holds a year, a volume or an issue."""
    as_of = _as_of(body)
    statement = holdings.parse(body.pop("text"), as_of).statement
    return holdings.covers(statement, **body, as_of=as_of).to_json(language())


@route(
    "POST",
    "/statements/merge",
    body=MergeRequestSchema,
    reply=ParseResultSchema,
    access=Access.MANUAL,
)
def merge(body: Json) -> Json:
    """Merge statements into one."""
    as_of, texts = _as_of(body), body["statements"]
    if sum(map(len, texts)) > MOST_CHARACTERS:
        raise InvalidError("invalid-length", field="statements", limit=MOST_CHARACTERS)
    merged = holdings.merge([holdings.parse(text, as_of).statement for text in texts], as_of=as_of)
    return _explained(holdings.write(merged, as_of=as_of), as_of)


@route(
    "POST",
    "/statements/subtract",
    body=SubtractRequestSchema,
    reply=RemainderSchema,
    access=Access.MANUAL,
)
def subtract(body: Json) -> Json:
    """Say what one statement holds and another lacks."""
    as_of = _as_of(body)
    one, other = (holdings.parse(body[key], as_of).statement for key in ("text", "minus"))
    return {
        "statement": holdings.write(holdings.subtract(one, other, as_of=as_of), as_of=as_of) or None
    }


@route(
    "POST", "/statements/split", body=SplitRequestSchema, reply=HalvesSchema, access=Access.MANUAL
)
def split(body: Json) -> Json:
    """Divide a statement. `year` and `volume` are the first after the boundary."""
    as_of = _as_of(body)
    halves = holdings.split(holdings.parse(body.pop("text"), as_of).statement, **body, as_of=as_of)
    before, after = (holdings.write(half, as_of=as_of) or None for half in halves)
    return {"before": before, "after": after}
