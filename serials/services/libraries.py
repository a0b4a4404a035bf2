"""Libraries."""

import re
from collections.abc import Callable, Mapping
from typing import Final

from sqlalchemy import func, select

from serials.cataloguing import identifiers
from serials.cataloguing.text import one_line
from serials.errors import ConflictError, InvalidError, NotFoundError
from serials.services.core import paging
from serials.services.core.derived import library_key
from serials.services.core.paging import Page, Window
from serials.services.core.unit_of_work import UnitOfWork, check_version
from serials.storage.catalogue import Holding, Library

MAX_CODE: Final = 80
MAX_TEXT: Final = 500

_EMAIL = re.compile(r"[^@\s,;<>]+@[^@\s,;<>]+")

Fields = Mapping[str, str | None]


def find(uow: UnitOfWork, code: str) -> Library | None:
    return uow.session.scalar(select(Library).where(Library.key == library_key(one_line(code))))


def get(uow: UnitOfWork, code: str) -> Library:
    library = find(uow, code)
    if library is None:
        raise NotFoundError("not-found", entity="library", key=one_line(code))
    return library


def named(uow: UnitOfWork, code: str) -> Library:
    """Return a library that a request names in its body or filter, where absence is bad input."""
    library = find(uow, code)
    if library is None:
        raise InvalidError("unknown-library", code=one_line(code))
    return library


def listing(uow: UnitOfWork, window: Window) -> Page[Library]:
    return paging.fetch(uow.session, select(Library), [Library.key], window)


def list_all(uow: UnitOfWork) -> list[Library]:
    return list(uow.session.scalars(select(Library).order_by(Library.key)))


def codes(uow: UnitOfWork) -> dict[int, str]:
    return {library.id: library.code for library in list_all(uow)}


def editable_by_actor(uow: UnitOfWork) -> list[Library]:
    return [library for library in list_all(uow) if uow.actor.may_edit_holdings(library.id)]


def create(uow: UnitOfWork, fields: Fields) -> Library:
    uow.actor.require_admin()
    values = validate_fields({"code": None, **fields})
    _require_free(uow, values["code"] or "")
    return uow.add(Library(**values | {"name": values.get("name") or values["code"]}))


def update(uow: UnitOfWork, code: str, version: int | None, fields: Fields) -> Library:
    uow.actor.require_admin()
    library = get(uow, code)
    check_version(library, version)
    values = validate_fields(fields)
    if library_key(new_code := values.get("code") or library.code) != library.key:
        _require_free(uow, new_code)
    if "name" in values:
        values["name"] = values["name"] or new_code
    uow.update(library, **values)
    return library


def delete(uow: UnitOfWork, code: str, version: int | None) -> None:
    uow.actor.require_admin()
    library = get(uow, code)
    check_version(library, version)
    if count := uow.session.scalar(select(func.count()).where(Holding.library_id == library.id)):
        raise ConflictError("in-use/holdings", count=count)
    uow.delete(library)


def _require_free(uow: UnitOfWork, code: str) -> None:
    if find(uow, code):
        raise ConflictError("duplicate-library", code=code)


def validate_fields(fields: Fields) -> dict[str, str | None]:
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
