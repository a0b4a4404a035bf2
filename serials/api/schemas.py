"""The schemas that several resources share. The others are beside their routes."""

from collections.abc import Mapping
from typing import Any

from marshmallow import Schema, fields, pre_load

from serials.api.field_types import choice_field, number_field, year_field
from serials.holdings import AnswerStatus, Severity


class Resource(Schema):
    """The base of an object that a client can GET, change, and send back whole.

    Its read-only keys, such as `id` and `version`, are ignored on the way in. A key that the
    schema does not have at all is still refused.
    """

    @pre_load
    def drop_read_only_keys(self, data: Any, **_: Any) -> Any:
        """Remove the `dump_only` keys, which marshmallow would refuse as unknown."""
        if not isinstance(data, Mapping):  # such as a JSON list, which marshmallow will refuse
            return data
        read_only = self.fields.keys() - self.load_fields.keys()
        return {key: value for key, value in data.items() if key not in read_only}


class DryRunQuery(Schema):
    """The query of a route that can preview its effect."""

    dry_run = fields.Boolean(
        load_default=False, metadata={"description": "Show what would happen, and save nothing"}
    )


class DiagnosticSchema(Schema):
    """A fault in a typed text, or a remark on it. It is about `text[start:end]`.

    The text is usually a holdings statement, such as `1950-1960`, which says what a library has.
    """

    code = fields.String(required=True)
    severity = choice_field(Severity.choices(), required=True)
    start = fields.Integer(required=True)
    end = fields.Integer(required=True)
    message = fields.String(required=True)
    fix = fields.String(metadata={"description": "The whole statement, corrected"})


class QuestionSchema(Schema):
    """The part of a serial that a reader wants, such as issue 3 of 1961."""

    year = year_field(allow_none=True)
    volume = number_field(allow_none=True)
    issue = number_field(allow_none=True)


class AnswerSchema(Schema):
    """Whether a library has the part that a `QuestionSchema` asks for.

    If `exact` is false, the status is only probable. `carrier` names the medium, such as microfilm,
    if the part is held on something other than the printed original. `reason` is a code for why the
    answer is what it is, and `message` says the same in words.
    """

    status = choice_field(AnswerStatus.choices(), required=True)
    exact = fields.Boolean(required=True)
    carrier = fields.String(allow_none=True)
    reason = fields.String()
    message = fields.String()
