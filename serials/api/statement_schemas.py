"""The JSON form of a parsed holdings statement: the text that says what a library has of a serial.

`1(1950)-2(1951);4(1953)- lac 1961` has two *runs*, or unbroken ranges: volumes 1 to 2, and volume 4
onwards. It also has one *gap*: `lac` (Italian "lacune") says that 1961 is held but incomplete.
`docs/holdings.md` explains the notation, and `ParseResult.to_json` produces these keys.
"""

from typing import Any

from marshmallow import Schema, fields

from serials.api.field_types import described
from serials.api.schemas import DiagnosticSchema


def _ranges_field(description: str | None = None) -> fields.Field[Any]:
    """Return a field for inclusive ranges, such as `[[1950, 1951], [1953, null]]`."""
    bounds = fields.List(fields.Integer(allow_none=True))
    return fields.List(bounds, required=True, metadata=described(description))


class UnitSchema(Schema):
    """A year, a volume or an issue. Each key is a first and a last value: 1958/59 is `[1958, 1959]`.

    An `issue` is counted within its volume or year, and a `number` from the serial's beginning.
    """

    year = fields.List(fields.Integer(), allow_none=True)
    volume = fields.List(fields.Integer(), allow_none=True)
    number = fields.List(fields.Integer(), allow_none=True)
    issue = fields.List(fields.Integer(), allow_none=True)


class RunSchema(Schema):
    """Everything from one unit to another. An `open` run has no end: issues are still arriving."""

    start = fields.Nested(UnitSchema)
    end = fields.Nested(UnitSchema, allow_none=True)
    open = fields.Boolean()
    series = fields.String(allow_none=True)  # which numbering, if the serial restarted its numbers
    carrier = fields.String()  # the medium, such as microform
    also = fields.Boolean()  # held on that carrier as well as in print
    # The `bis` of `4 bis`, an extra volume or issue that came out between 4 and 5.
    suffix = fields.String(metadata={"description": "Of a unit such as `4 bis`"})


class DoubtSchema(Schema):
    """Words of a statement that were not understood, and the years whose meaning they may alter."""

    words = fields.String(required=True)
    years = _ranges_field("The years that the words may change; null is no bound")


class RoleSchema(Schema):
    """How one passage of the text was read, so that an editor can colour it."""

    start = fields.Integer(required=True)
    end = fields.Integer(required=True)
    role = fields.String(
        required=True,
        metadata={"description": "What `text[start:end]` was taken for, such as held or doubt"},
    )


class ParseResultSchema(Schema):
    """All that was understood of a statement."""

    text = fields.String(required=True)
    valid = fields.Boolean(required=True)
    canonical = fields.String(allow_none=True, required=True)  # the text in standard notation
    # Open: issues still arrive. Ceased: the serial ended. Closed: the library stopped receiving it.
    ending = fields.String(allow_none=True, metadata={"description": "open, ceased or closed"})
    years = _ranges_field()
    volumes = _ranges_field()
    partial_years = _ranges_field()  # held, but incomplete
    partial_volumes = _ranges_field()
    gaps_throughout = fields.Boolean(required=True)  # there are gaps, but it does not say where
    runs = fields.List(fields.Nested(RunSchema))
    gaps = fields.List(fields.Nested(RunSchema))  # held, but incomplete
    missing = fields.List(fields.Nested(RunSchema))  # not held at all
    carriers = fields.List(fields.Nested(RunSchema))  # held on microfilm, online and so on
    supplements = fields.List(fields.Nested(RunSchema))
    indexes = fields.List(fields.Nested(RunSchema))  # printed indexes to the serial's contents
    moving_wall = fields.Integer(allow_none=True)  # only this many of the latest years are kept
    notes = fields.List(fields.String())
    diagnostics = fields.List(fields.Nested(DiagnosticSchema), required=True)
    styles = fields.Dict(keys=fields.String(), values=fields.String())  # the text in each notation
    doubtful = fields.Boolean(
        required=True, metadata={"description": "Valid, but not wholly understood"}
    )
    doubts = fields.List(fields.Nested(DoubtSchema))
    bis = fields.List(fields.Nested(RunSchema))  # extra units, such as `4 bis` between 4 and 5
    missing_bis = fields.List(fields.Nested(RunSchema))  # such extra units that are not held
    roles = fields.List(fields.Nested(RoleSchema))
