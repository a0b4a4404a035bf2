"""Fields and schemas that several resources share."""

from collections.abc import Mapping
from typing import Any

from marshmallow import Schema, fields, pre_load, validate

from serials.holdings import TOO_LARGE
from serials.services.core.paging import DEFAULT_LIMIT, MAX_ID, MAX_LIMIT, Window


class Text(fields.String):
    """Text that both databases can store, and that JSON can send back."""

    default_error_messages = {"characters": "Contains characters that are not text."}  # noqa: RUF012

    def _deserialize(self, value: Any, attr: str | None, data: Any, **kwargs: Any) -> str:
        text = super()._deserialize(value, attr, data, **kwargs)
        if "\0" in text or (
            not text.isascii() and any("\ud800" <= char <= "\udfff" for char in text)
        ):
            raise self.make_error("characters")
        return text


class Whole(fields.Integer):
    """A whole number, or its digits. 1961.5 is refused, not rounded."""

    def _validated(self, value: Any) -> int:
        if isinstance(value, float) and not value.is_integer():
            raise self.make_error("invalid", input=value)
        return super()._validated(value)


def optional_text(description: str | None = None) -> Text:
    return Text(allow_none=True, metadata={"description": description} if description else {})


def year(**options: Any) -> Whole:
    return Whole(validate=validate.Range(1, 9999), **options)


def number(**options: Any) -> Whole:
    return Whole(validate=validate.Range(0, TOO_LARGE - 1), **options)


def record_id(**options: Any) -> Whole:
    return Whole(validate=validate.Range(1, MAX_ID), **options)


def choice(choices: tuple[str, ...], **options: Any) -> Text:
    return Text(validate=validate.OneOf(choices), **options)


class Resource(Schema):
    """An object that can be sent back as it was received: its read-only keys are ignored."""

    @pre_load
    def without_read_only_keys(self, data: Any, **_: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        return {
            key: value
            for key, value in data.items()
            if key in self.load_fields or key not in self.fields
        }


class PageQuery(Schema):
    limit = Whole(load_default=DEFAULT_LIMIT, validate=validate.Range(1, MAX_LIMIT))
    cursor = Text(metadata={"description": "The `next` of the page before"})


class DryRunQuery(Schema):
    dry_run = fields.Boolean(
        load_default=False, metadata={"description": "Show what would happen, and save nothing"}
    )


def window(query: dict[str, Any]) -> Window:
    """Take the paging arguments out of a query."""
    return Window(query.pop("limit"), query.pop("cursor", None))


def page_of(item: type[Schema], **more: fields.Field[Any]) -> type[Schema]:
    keys: dict[str, fields.Field[Any]] = {
        "items": fields.List(fields.Nested(item), required=True),
        "next": fields.String(allow_none=True, required=True),
    }
    return Schema.from_dict(keys | more, name=item.__name__.removesuffix("Schema") + "Page")


class DiagnosticSchema(Schema):
    code = fields.String(required=True)
    severity = choice(("error", "warning", "info"), required=True)
    start = fields.Integer(required=True)
    end = fields.Integer(required=True)
    message = fields.String(required=True)
    fix = fields.String(metadata={"description": "The whole statement, corrected"})


class QuestionSchema(Schema):
    year = year(allow_none=True)
    volume = number(allow_none=True)
    issue = number(allow_none=True)


class AnswerSchema(Schema):
    status = choice(("held", "partial", "unknown", "missing"), required=True)
    exact = fields.Boolean(required=True)
    carrier = fields.String(allow_none=True)
    reason = fields.String()
    message = fields.String()
