"""Routes that apply the cataloguing rules to a text, and store nothing."""

from marshmallow import Schema, fields

from serials.api.routing import Routes
from serials.api.schemas import DiagnosticSchema, Text, choice
from serials.api.statements import UnitSchema
from serials.api.titles import RemarkSchema, SerialSchema, present_record, remarks
from serials.cataloguing.comparison import Verdict, compare_titles
from serials.cataloguing.isbd_reading import read_description
from serials.cataloguing.numbering import parse_numbering
from serials.holdings import unit_json
from serials.http.access import Access
from serials.http.context import current_context, current_uow, language
from serials.messages import say
from serials.storage.base import Json

route = Routes("cataloguing", "Read numbering areas and descriptions, and compare titles")


class TextSchema(Schema):
    text = Text(required=True)


class SequenceSchema(Schema):
    series = fields.String(allow_none=True)
    first = fields.Nested(UnitSchema, allow_none=True)
    last = fields.Nested(UnitSchema, allow_none=True)
    closed = fields.Boolean()
    supplied = fields.Boolean()
    uncertain = fields.Boolean()
    parallel = fields.String(allow_none=True)


class NumberingSchema(Schema):
    text = fields.String()
    first_year = fields.Integer(allow_none=True)
    last_year = fields.Integer(allow_none=True)
    closed = fields.Boolean()
    sequences = fields.List(fields.Nested(SequenceSchema))
    complete_holdings = fields.String(allow_none=True)
    diagnostics = fields.List(fields.Nested(DiagnosticSchema))


class DraftSchema(Schema):
    record = fields.Nested(SerialSchema)
    warnings = fields.List(fields.Nested(RemarkSchema))


class TitlePairSchema(Schema):
    old = Text(required=True)
    new = Text(required=True)


class ComparisonSchema(Schema):
    verdict = choice(Verdict.choices())
    rule = fields.String()
    message = fields.String()


@route("POST", "/numbering/parse", body=TextSchema, reply=NumberingSchema, access=Access.MANUAL)
def numbering(body: Json) -> Json:
    """Read a numbering area. One that cannot be read has no sequences, and a warning."""
    found = parse_numbering(body["text"], current_context().settings.now().year)
    sequences = [
        sequence._asdict()
        | {
            "series": sequence.series or None,
            "first": sequence.first and unit_json(sequence.first),
            "last": sequence.last and unit_json(sequence.last),
        }
        for sequence in found.sequences
    ]
    return (
        body
        | {
            name: getattr(found, name)
            for name in ("first_year", "last_year", "closed", "complete_holdings")
        }
        | {
            "sequences": sequences,
            "diagnostics": [each.to_json(language()) for each in found.diagnostics],
        }
    )


@route("POST", "/descriptions/parse", body=TextSchema, reply=DraftSchema, access=Access.READ)
def description(body: Json) -> Json:
    """Read a pasted SBN description into a draft, which can be posted to `/serials`."""
    record, warnings = read_description(body["text"], current_uow().today.year)
    return {"record": present_record(record), "warnings": remarks(warnings)}


@route(
    "POST", "/titles/compare", body=TitlePairSchema, reply=ComparisonSchema, access=Access.MANUAL
)
def compare(body: Json) -> Json:
    """Advise whether a change of title is major or minor, and by which rule."""
    found = compare_titles(body["old"], body["new"])
    return found._asdict() | {"message": say(f"title-rule/{found.rule}", language())}
