"""List, create, change and delete the libraries whose periodicals the catalogue records.

People and files name a library by its code, such as `BIB1`, in capitals or not. Anybody
may read the list. Only an administrator changes it.

A library may also have a code in each of three outside registers: the international ISIL, SBN
(Italy's national library network) and ACNP (Italy's shared catalogue of periodicals).
"""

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
MAX_TEXT_LENGTH: Final = 500

_EMAIL = re.compile(r"[^@\s,;<>]+@[^@\s,;<>]+")
"""One bare address, such as `info@example.org`: no list, and no `Name <address>`."""

Fields = Mapping[str, str | None]
"""Some of `Library.FIELDS`, as they were typed. An empty value clears its field."""


def find(uow: UnitOfWork, code: str) -> Library | None:
    """Return the library with a code, if there is one."""
    return uow.session.scalar(select(Library).where(Library.key == library_key(one_line(code))))


def get(uow: UnitOfWork, code: str) -> Library:
    """Return the library that a request is about, or raise `NotFoundError`."""
    library = find(uow, code)
    if library is None:
        raise NotFoundError("not-found", entity="library", key=one_line(code))
    return library


def named(uow: UnitOfWork, code: str) -> Library:
    """Return a library that a request names in its body or its filter.

    An unknown code is bad input there, and not a missing page, so it raises `InvalidError`.
    """
    library = find(uow, code)
    if library is None:
        raise InvalidError("unknown-library", code=one_line(code))
    return library


def listing(uow: UnitOfWork, window: Window) -> Page[Library]:
    """Return one page of the libraries, in order of code."""
    return paging.fetch(uow.session, select(Library), [Library.key], window)


def list_all(uow: UnitOfWork) -> list[Library]:
    """Return every library in order of code, as a menu needs."""
    return list(uow.session.scalars(select(Library).order_by(Library.key)))


def codes(uow: UnitOfWork) -> dict[int, str]:
    """Return the code of every library, by id."""
    return {library.id: library.code for library in list_all(uow)}


def editable_by_actor(uow: UnitOfWork) -> list[Library]:
    """Return the libraries whose holdings the actor may change."""
    return [library for library in list_all(uow) if uow.actor.may_edit_holdings(library.id)]


def create(uow: UnitOfWork, fields: Fields) -> Library:
    """Create a library. Only the code is required, and it stands in for a missing name."""
    uow.actor.require_admin()
    values = validate_fields({"code": None, **fields})  # so that a missing code is checked too
    code = values["code"]
    assert code  # `validate_fields` refuses an empty or missing code
    _refuse_duplicate_code(uow, code)
    values["name"] = values.get("name") or code
    return uow.add(Library(**values))


def update(uow: UnitOfWork, code: str, version: int | None, fields: Fields) -> Library:
    """Change some fields of a library, its code too, provided that it is still at `version`."""
    uow.actor.require_admin()
    library = get(uow, code)
    check_version(library, version)
    values = validate_fields(fields)
    new_code = values.get("code") or library.code
    if library_key(new_code) != library.key:
        _refuse_duplicate_code(uow, new_code)
    if "name" in values:
        values["name"] = values["name"] or new_code
    uow.update(library, **values)
    return library


def delete(uow: UnitOfWork, code: str, version: int | None) -> None:
    """Delete a library, provided that it is still at `version` and has no holdings."""
    uow.actor.require_admin()
    library = get(uow, code)
    check_version(library, version)
    holding_count = uow.session.scalar(select(func.count()).where(Holding.library_id == library.id))
    if holding_count:
        raise ConflictError("in-use/holdings", count=holding_count)
    uow.delete(library)


def _refuse_duplicate_code(uow: UnitOfWork, code: str) -> None:
    if find(uow, code):
        raise ConflictError("duplicate-library", code=code)


def validate_fields(fields: Fields) -> dict[str, str | None]:
    """Return the fields in normal form, with None for an empty one, or raise `InvalidError`."""
    return {name: _validate_field(name, value or "") for name, value in fields.items()}


def validate_code(typed: str) -> str:
    """Return a library's code in normal form, or raise `InvalidError`.

    A code is one part of a URL's path, as in `/libraries/BIB1`, so it cannot be `..` or `A/B`.
    """
    code = _validate_text("code", typed)
    if not code.strip(".") or len(code) > MAX_CODE or "/" in code:
        raise InvalidError("invalid-library-code/own", value=code, limit=MAX_CODE)
    return code


def _validate_field(name: str, typed: str) -> str | None:
    if name == "code":
        return validate_code(typed)
    text = _validate_text(name, typed)
    if not text:
        return None
    if name == "sbn_code":
        return identifiers.sbn_library(typed)  # as typed: spaces count in `CFI CF`
    if name in _VALIDATORS:
        return _VALIDATORS[name](text)
    return text


def _validate_text(name: str, typed: str) -> str:
    text = one_line(typed)
    if len(text) > MAX_TEXT_LENGTH:
        raise InvalidError("invalid-length", field=name, limit=MAX_TEXT_LENGTH)
    return text


def _validate_email(text: str) -> str:
    if not _EMAIL.fullmatch(text):
        raise InvalidError("invalid-email", value=text)
    return text


_VALIDATORS: Final[dict[str, Callable[[str], str]]] = {
    "email": _validate_email,
    "isil": identifiers.isil,
    "acnp_code": identifiers.acnp_library,
}
