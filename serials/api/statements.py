"""Routes that work on holdings statements alone, and need no database.

A statement says which parts of a serial a library has, such as `1950-1960 lac 1955`: those years,
with 1955 incomplete (`lac` is short for the Italian "lacune", gaps). Each route offers one function
of `serials.holdings` to callers outside Python.
"""

from datetime import date
from functools import partial
from typing import Final

from marshmallow import Schema, fields, validate

from serials import holdings
from serials.api.field_types import Text, number_field, year_field
from serials.api.routing import Routes
from serials.api.schemas import AnswerSchema, QuestionSchema
from serials.api.statement_schemas import ParseResultSchema
from serials.errors import InvalidError
from serials.holdings import STYLES, Statement
from serials.http.context import current_context, language
from serials.http.transaction import Transaction
from serials.storage.base import Json

route = Routes("statements", "Read, query and merge holdings statements")

# Anyone may ask for a merge, so the work that one request can cause is bounded.
_MAX_MERGED_STATEMENTS: Final = 2000
_MAX_MERGED_CHARACTERS: Final = 100_000


class AsOfSchema(Schema):
    """The base of these requests. The date matters: `1950-` and "the last 5 years" depend on it."""

    as_of = fields.Date(allow_none=True, metadata={"description": "Today, unless given"})


class ParseRequestSchema(AsOfSchema):
    """One statement."""

    text = Text(required=True, metadata={"example": "1(1950)-2(1951);4(1953)- lac 1961"})


class CoversRequestSchema(ParseRequestSchema, QuestionSchema):
    """A statement, and the year, volume or issue to look for in it."""


class MergeRequestSchema(AsOfSchema):
    """The statements of several copies of one serial."""

    statements = fields.List(
        Text(), required=True, validate=validate.Length(1, _MAX_MERGED_STATEMENTS)
    )


class SubtractRequestSchema(ParseRequestSchema):
    """A statement, and another to take away from it."""

    minus = Text(required=True)


class SplitRequestSchema(ParseRequestSchema):
    """A statement, and the boundary at which to divide it.

    `year` and `volume` are the first after the boundary: `year=1961` divides `1950-1970` into
    `1950-1960` and `1961-1970`. `last_year` and `last_volume` are the last before it. They are
    needed only if a year or a volume belongs to both sides, or if the numbering starts again.
    """

    year = year_field(allow_none=True)
    volume = number_field(allow_none=True)
    last_year = year_field(allow_none=True)
    last_volume = number_field(allow_none=True)


class HalvesSchema(Schema):
    """The two sides of a split. A side that holds nothing is null."""

    before = fields.String(allow_none=True)
    after = fields.String(allow_none=True)


class RemainderSchema(Schema):
    """What a subtraction leaves, or null if it leaves nothing."""

    statement = fields.String(allow_none=True)


post = partial(route, "POST", transaction=Transaction.LEFT_TO_VIEW)
"""Declares a POST route for which no transaction is opened, since these views need none."""


@post("/statements/parse", body=ParseRequestSchema, reply=ParseResultSchema)
def parse(body: Json) -> Json:
    """Explain a statement.

    The answer is 200 for an invalid one too: its faults are in `diagnostics`.
    """
    return _explain(body["text"], _as_of(body))


@post("/statements/covers", body=CoversRequestSchema, reply=AnswerSchema)
def covers(body: Json) -> Json:
    """Say whether a statement holds a year, a volume or an issue."""
    as_of = _as_of(body)
    answer = holdings.covers(
        _read(body["text"], as_of),
        year=body.get("year"),
        volume=body.get("volume"),
        issue=body.get("issue"),
        as_of=as_of,
    )
    return answer.to_json(language())


@post("/statements/merge", body=MergeRequestSchema, reply=ParseResultSchema)
def merge(body: Json) -> Json:
    """Merge statements into one."""
    as_of = _as_of(body)
    texts = body["statements"]
    if sum(len(text) for text in texts) > _MAX_MERGED_CHARACTERS:
        raise InvalidError("invalid-length", field="statements", limit=_MAX_MERGED_CHARACTERS)
    merged = holdings.merge([_read(text, as_of) for text in texts], as_of=as_of)
    return _explain(holdings.write(merged, as_of=as_of), as_of)


@post("/statements/subtract", body=SubtractRequestSchema, reply=RemainderSchema)
def subtract(body: Json) -> Json:
    """Say what one statement holds and another lacks."""
    as_of = _as_of(body)
    statement = _read(body["text"], as_of)
    minus = _read(body["minus"], as_of)
    remainder = holdings.subtract(statement, minus, as_of=as_of)
    return {"statement": holdings.write(remainder, as_of=as_of) or None}


@post("/statements/split", body=SplitRequestSchema, reply=HalvesSchema)
def split(body: Json) -> Json:
    """Divide a statement. `year` and `volume` are the first after the boundary."""
    as_of = _as_of(body)
    before, after = holdings.split(
        _read(body["text"], as_of),
        year=body.get("year"),
        volume=body.get("volume"),
        last_year=body.get("last_year"),
        last_volume=body.get("last_volume"),
        as_of=as_of,
    )
    return {
        "before": holdings.write(before, as_of=as_of) or None,
        "after": holdings.write(after, as_of=as_of) or None,
    }


def _as_of(body: Json) -> date:
    return body.get("as_of") or current_context().settings.now().date()


def _read(text: str, as_of: date) -> Statement:
    """Return a text's meaning. An invalid text raises, and the caller gets its diagnostics."""
    return holdings.parse(text, as_of).statement  # it is reading `.statement` that raises


def _explain(text: str, as_of: date) -> Json:
    """Return a text for `ParseResultSchema`. A valid one is also rewritten in every notation."""
    result = holdings.parse(text, as_of)
    styles = {}
    if result.valid:
        styles = {style: holdings.write(result.statement, style, as_of=as_of) for style in STYLES}
    return result.to_json(language()) | {"styles": styles}
