"""Routes that apply the cataloguing rules to a text, and store nothing.

They help a cataloguer, the person who writes a serial's record, before anything is saved:

- A *numbering area* is the field of a record that names the first and the last issue published,
  such as `A. 1, n. 1 (1950)-a. 10 (1959)`. There `a.` (anno) is the volume, and `n.` the issue.
- A *description* is a whole record written as one paragraph, as it can be copied from the catalogue
  of SBN, Italy's national library network.
- A change of title is *major* if the serial needs a new record, and otherwise *minor*.
"""

from marshmallow import Schema, fields

from serials.api.field_types import Text, choice_field
from serials.api.routing import Routes
from serials.api.schemas import DiagnosticSchema
from serials.api.serial_schemas import RemarkSchema, SerialSchema, record_json, remarks_json
from serials.api.statement_schemas import UnitSchema
from serials.cataloguing.comparison import Verdict, compare_titles
from serials.cataloguing.isbd_reading import read_description
from serials.cataloguing.numbering import Sequence, parse_numbering
from serials.holdings import unit_json
from serials.http.context import current_context, current_unit_of_work, language
from serials.http.transaction import Transaction
from serials.messages import say
from serials.storage.base import Json

route = Routes("cataloguing", "Read numbering areas and descriptions, and compare titles")


class TextSchema(Schema):
    """A request that has only a text to be read."""

    text = Text(required=True)


class SequenceSchema(Schema):
    """One stretch of numbering, from its first issue to its last.

    A serial that restarts its numbering, as a "new series", has a second sequence.
    """

    series = fields.String(allow_none=True)
    first = fields.Nested(UnitSchema, allow_none=True)
    last = fields.Nested(UnitSchema, allow_none=True)
    closed = fields.Boolean()  # the sequence has ended
    supplied = fields.Boolean()  # added by the cataloguer in square brackets, not printed
    uncertain = fields.Boolean()  # the cataloguer was not sure of it
    parallel = fields.String(allow_none=True)  # a second numbering of the same issues


class NumberingSchema(Schema):
    """The meaning of a numbering area.

    `A. 1, n. 1 (1950)-a. 10 (1959)` is `closed`, since it names a last issue. `complete_holdings`
    is what a library that has every issue would write as its holdings: here `1(1950)-10(1959).`
    """

    text = fields.String()
    first_year = fields.Integer(allow_none=True)
    last_year = fields.Integer(allow_none=True)
    closed = fields.Boolean()
    sequences = fields.List(fields.Nested(SequenceSchema))
    complete_holdings = fields.String(allow_none=True)
    diagnostics = fields.List(fields.Nested(DiagnosticSchema))


class DraftSchema(Schema):
    """A record that was read from a pasted description, and what to look at before saving it."""

    record = fields.Nested(SerialSchema)
    warnings = fields.List(fields.Nested(RemarkSchema))


class TitlePairSchema(Schema):
    """A serial's title before and after it changed."""

    old = Text(required=True)
    new = Text(required=True)


class ComparisonSchema(Schema):
    """How much a title changed. A major change needs a new record, and a minor one does not."""

    verdict = choice_field(Verdict.choices())
    rule = fields.String()
    message = fields.String()


@route(
    "POST",
    "/numbering/parse",
    body=TextSchema,
    reply=NumberingSchema,
    transaction=Transaction.LEFT_TO_VIEW,
)
def numbering(body: Json) -> Json:
    """Read a numbering area. One that cannot be read has no sequences, and a warning."""
    this_year = current_context().settings.now().year
    area = parse_numbering(body["text"], this_year)
    return {
        "text": body["text"],
        "first_year": area.first_year,
        "last_year": area.last_year,
        "closed": area.closed,
        "sequences": [_sequence_json(sequence) for sequence in area.sequences],
        "complete_holdings": area.complete_holdings,
        "diagnostics": [diagnostic.to_json(language()) for diagnostic in area.diagnostics],
    }


@route(
    "POST", "/descriptions/parse", body=TextSchema, reply=DraftSchema, transaction=Transaction.READ
)
def description(body: Json) -> Json:
    """Read a pasted SBN description into a draft, which can be posted to `/serials`."""
    record, warnings = read_description(body["text"], current_unit_of_work().today.year)
    return {"record": record_json(record), "warnings": remarks_json(warnings)}


@route(
    "POST",
    "/titles/compare",
    body=TitlePairSchema,
    reply=ComparisonSchema,
    transaction=Transaction.LEFT_TO_VIEW,
)
def compare(body: Json) -> Json:
    """Advise whether a change of title is major or minor, and by which rule."""
    comparison = compare_titles(body["old"], body["new"])
    return {
        "verdict": comparison.verdict,
        "rule": comparison.rule,
        "message": say(f"title-rule/{comparison.rule}", language()),
    }


def _sequence_json(sequence: Sequence) -> Json:
    return {
        "series": sequence.series or None,
        "first": unit_json(sequence.first) if sequence.first else None,
        "last": unit_json(sequence.last) if sequence.last else None,
        "closed": sequence.closed,
        "supplied": sequence.supplied,
        "uncertain": sequence.uncertain,
        "parallel": sequence.parallel,
    }
