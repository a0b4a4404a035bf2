"""What was typed into a form, or into the address."""

import re
from typing import Final

from flask import g, request
from werkzeug.datastructures import MultiDict
from werkzeug.exceptions import HTTPException

from serials.cataloguing.text import clean
from serials.errors import InvalidError
from serials.services.core.paging import MAX_ID, Window

LARGEST: Final = 999_999


def values() -> "MultiDict[str, str]":
    """Return the fields of the request, which a step of a form may change before it is shown."""
    if "typed" not in g:
        try:
            given = request.form if request.method == "POST" else request.args
        except HTTPException:  # a body too large to be read
            given = request.args
        g.typed = MultiDict(
            (name, value.replace("\r\n", "\n").replace("\0", ""))
            for name, value in given.items(multi=True)
        )
    found: MultiDict[str, str] = g.typed
    return found


def text(name: str) -> str:
    return clean(values().get(name, ""))


def texts(name: str) -> list[str]:
    return [clean(value) for value in values().getlist(name)]


def whole(value: str, field: str, largest: int = LARGEST) -> int | None:
    if value and not (
        value.isascii() and value.isdigit() and len(value) <= 10 and int(value) <= largest
    ):
        raise InvalidError("invalid-number", field=field, value=value[:40])
    return int(value) if value else None


def number(name: str) -> int | None:
    """Of a year such as 1990/91 the first is meant, unless it is a last year."""
    split = re.fullmatch("([0-9]{4})[/-]([0-9]{2}|[0-9]{4})", text(name))
    if name.endswith("year") and split and str(int(split[1]) + 1).endswith(split[2]):
        return int(split[1]) + (name == "last_year")
    return whole(text(name), name, 9999 if name.endswith("year") else LARGEST)


def key(name: str) -> int | None:
    return whole(text(name), name, MAX_ID)


def version() -> int:
    """Return the version that a form was opened at. Without one, any record is taken as changed."""
    return key("version") or 0


def window(limit: int) -> Window:
    return Window(limit, request.args.get("cursor"))
