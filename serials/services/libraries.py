"""Libraries."""

import re
from collections.abc import Callable, Mapping
from typing import Final

from sqlalchemy import func, select

from serials.cataloguing import identifiers
from serials.cataloguing.text import one_line
from serials.errors import ConflictError, InvalidError, NotFoundError
from serials.services import paging
from serials.services.derived import library_key
from serials.services.paging import Page, Window
from serials.services.work import Work, check_version
from serials.storage.catalogue import Holding, Library

MAX_CODE: Final = 80
MAX_TEXT: Final = 500

_EMAIL = re.compile(r"[^@\s,;<>]+@[^@\s,;<>]+")

Fields = Mapping[str, str | None]


def find(work: Work, code: str) -> Library | None:
    return work.session.scalar(select(Library).where(Library.key == library_key(one_line(code))))


def get(work: Work, code: str) -> Library:
    library = find(work, code)
    if library is None:
        raise NotFoundError("not-found", entity="library", key=one_line(code))
    return library


def named(work: Work, code: str) -> Library:
    """Return a library that a request names in its body or filter, where absence is bad input."""
    library = find(work, code)
    if library is None:
        raise InvalidError("unknown-library", code=one_line(code))
    return library


def listing(work: Work, window: Window) -> Page[Library]:
    return paging.fetch(work.session, select(Library), [Library.key], window)


def everyone(work: Work) -> list[Library]:
    return list(work.session.scalars(select(Library).order_by(Library.key)))


def codes(work: Work) -> dict[int, str]:
    return {library.id: library.code for library in everyone(work)}


def kept_by_actor(work: Work) -> list[Library]:
    return [library for library in everyone(work) if work.actor.keeps(library.id)]


def create(work: Work, fields: Fields) -> Library:
    work.actor.require_admin()
    values = checked({"code": None, **fields})
    _require_free(work, values["code"] or "")
    return work.add(Library(**values | {"name": values.get("name") or values["code"]}))


def update(work: Work, code: str, version: int | None, fields: Fields) -> Library:
    work.actor.require_admin()
    library = get(work, code)
    check_version(library, version)
    values = checked(fields)
    if library_key(new_code := values.get("code") or library.code) != library.key:
        _require_free(work, new_code)
    if "name" in values:
        values["name"] = values["name"] or new_code
    work.update(library, **values)
    return library


def delete(work: Work, code: str, version: int | None) -> None:
    work.actor.require_admin()
    library = get(work, code)
    check_version(library, version)
    if count := work.session.scalar(select(func.count()).where(Holding.library_id == library.id)):
        raise ConflictError("in-use/holdings", count=count)
    work.delete(library)


def _require_free(work: Work, code: str) -> None:
    if find(work, code):
        raise ConflictError("duplicate-library", code=code)


def checked(fields: Fields) -> dict[str, str | None]:
    values: dict[str, str | None] = {}
    for name, value in fields.items():
        text = one_line(value or "")
        if len(text) > MAX_TEXT:
            raise InvalidError("invalid-length", field=name, limit=MAX_TEXT)
        if name == "sbn_code" and text:
            text = value or ""  # blanks count
        values[name] = _FORMS.get(name, str)(text) if text or name == "code" else None
    return values


def _code(text: str) -> str:
    if not text.strip(".") or len(text) > MAX_CODE or "/" in text:
        raise InvalidError("invalid-library-code/own", value=text, limit=MAX_CODE)
    return text


def _email(text: str) -> str:
    if not _EMAIL.fullmatch(text):
        raise InvalidError("invalid-email", value=text)
    return text


_FORMS: Final[dict[str, Callable[[str], str]]] = {
    "code": _code,
    "email": _email,
    "isil": identifiers.isil,
    "acnp_code": identifiers.acnp_library,
    "sbn_code": identifiers.sbn_library,
}
