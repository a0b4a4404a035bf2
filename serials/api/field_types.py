"""The marshmallow fields that the API uses for input.

They refuse what the stock fields would let through to fail later in the database: a NUL in a text,
a fraction, a number too large for its column. Keyword options go on to marshmallow.
"""

import re
from typing import Any, Final

from marshmallow import fields, validate

from serials.holdings import TOO_LARGE
from serials.services.core.paging import MAX_ID

_NOT_TEXT: Final = re.compile(r"[\x00\ud800-\udfff]")
"""A NUL, which PostgreSQL cannot store, or a surrogate (U+D800 to U+DFFF), which UTF-8 cannot."""


class Text(fields.String):
    """Text that both SQLite and PostgreSQL can store, and that JSON can send back."""

    default_error_messages = {"characters": "Contains characters that are not text."}  # noqa: RUF012

    def _deserialize(self, value: Any, attr: str | None, data: Any, **kwargs: Any) -> str:
        text = super()._deserialize(value, attr, data, **kwargs)
        if _NOT_TEXT.search(text):
            raise self.make_error("characters")
        return text


class WholeNumber(fields.Integer):
    """A whole number, sent as `1961` or as `"1961"`. 1961.5 is refused, not rounded."""

    def _validated(self, value: Any) -> int:
        if isinstance(value, float) and not value.is_integer():
            raise self.make_error("invalid", input=value)
        return super()._validated(value)


def described(description: str | None) -> dict[str, str]:
    """Return the `metadata` that gives a field its description, if any, in the OpenAPI document."""
    if not description:
        return {}
    return {"description": description}


def optional_text(description: str | None = None) -> Text:
    """Return a text field that may be left out, or be null to clear it."""
    return Text(allow_none=True, metadata=described(description))


def year_field(**options: Any) -> WholeNumber:
    """Return a field for a year of up to four digits."""
    return WholeNumber(validate=validate.Range(1, 9999), **options)


def number_field(**options: Any) -> WholeNumber:
    """Return a field for the number of a volume or an issue, which may be 0."""
    # `TOO_LARGE` is the first number that has too many digits for a holdings statement.
    return WholeNumber(validate=validate.Range(0, TOO_LARGE - 1), **options)


def id_field(**options: Any) -> WholeNumber:
    """Return a field for the id of a stored record."""
    return WholeNumber(validate=validate.Range(1, MAX_ID), **options)


def choice_field(choices: tuple[str, ...], **options: Any) -> Text:
    """Return a field for one of a few words. The OpenAPI document lists them in this order."""
    return Text(validate=validate.OneOf(choices), **options)
