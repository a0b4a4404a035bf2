"""Read what a person typed: the fields of a form that was sent, or else the query of the address.

A view asks for `form_input.text("title")` or `form_input.number("year")`. The templates fill
their controls from the same values, which is how a refused form comes back as it was typed.
"""

import re
from typing import Final

from flask import g, request
from werkzeug.datastructures import MultiDict
from werkzeug.exceptions import HTTPException

from serials.cataloguing.text import clean
from serials.errors import InvalidError
from serials.services.core.paging import MAX_ID, Window

MAX_QUOTED_LENGTH: Final = 40
"""How many characters of a refused value are repeated in the message."""
_LARGEST_NUMBER: Final = 999_999  # for a volume or an issue
_LARGEST_YEAR: Final = 9999
_MOST_DIGITS: Final = 10
"""As many as the largest id has. A longer text is refused before `int` has to convert it."""
_TWO_YEARS = re.compile("(?P<first>[0-9]{4})[/-](?P<second>[0-9]{2}|[0-9]{4})")
"""Such as `1990/91`, `1990-91` or `1990/1991`."""


def values() -> "MultiDict[str, str]":
    """Return every field. A view may change them, and the form then shows the changed values."""
    if "form_input" not in g:
        g.form_input = _read_request()
    fields: MultiDict[str, str] = g.form_input
    return fields


def _read_request() -> "MultiDict[str, str]":
    try:
        sent = request.form if request.method == "POST" else request.args
    except HTTPException:  # the body is too large to be read
        sent = request.args
    # A browser sends line breaks as CR LF. A NUL is dropped, since PostgreSQL cannot store it.
    return MultiDict(
        (name, value.replace("\r\n", "\n").replace("\0", ""))
        for name, value in sent.items(multi=True)
    )


def text(name: str) -> str:
    """Return a field, trimmed. One that was not sent is empty."""
    return clean(values().get(name, ""))


def texts(name: str) -> list[str]:
    """Return every value of a field that repeats, such as a group of check boxes."""
    return [clean(value) for value in values().getlist(name)]


def whole_number(value: str, field: str, largest: int = _LARGEST_NUMBER) -> int | None:
    """Convert a text to a number, or to None if it is empty. A refusal names `field`."""
    if not value:
        return None
    is_digits = value.isascii() and value.isdigit() and len(value) <= _MOST_DIGITS
    if not is_digits or int(value) > largest:
        raise InvalidError("invalid-number", field=field, value=value[:MAX_QUOTED_LENGTH])
    return int(value)


def number(name: str) -> int | None:
    """Return a field as a number, or None if it is empty.

    A field whose name ends in `year` also takes two consecutive years, as on a volume for
    `1990/91`. That is 1990, except in `last_year`, where it is 1991.
    """
    if not name.endswith("year"):
        return whole_number(text(name), name)
    if years := _TWO_YEARS.fullmatch(text(name)):
        first = int(years["first"])
        second = first + 1
        if str(second).endswith(years["second"]):  # `1990/91` or `1990/1991`, but not `1990/95`
            return second if name == "last_year" else first
    return whole_number(text(name), name, _LARGEST_YEAR)


def row_id(name: str) -> int | None:
    """Return a field that holds the id of something stored, or None if it is empty."""
    return whole_number(text(name), name, MAX_ID)


def version() -> int:
    """Return the version number that the record had when its form was opened.

    A form that sends none gets 0, which no record has, so it cannot overwrite anyone's change.
    """
    return row_id("version") or 0


def page_of_list(limit: int) -> Window:
    """Return the page of a long list that the address asks for."""
    return Window(limit, request.args.get("cursor"))


def password(name: str = "password") -> str:
    """Return a password exactly as it was typed, without trimming its spaces."""
    return request.form.get(name, "")


def new_password() -> str:
    """Return a password that is being set, provided that it was typed the same twice."""
    if password() != password("password_again"):
        raise InvalidError("passwords-differ", field="password_again")
    return password()
