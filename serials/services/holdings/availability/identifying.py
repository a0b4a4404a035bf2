"""Find the serials that a reader's question is about, from an id or a standard number.

The standard numbers are the international ISSN, the BID of Italy's national library network, and
the number in ACNP, Italy's shared catalogue of periodicals. The result is a list, since a title
that changed its name sometimes kept its ISSN.
"""

from typing import Final, NamedTuple

from sqlalchemy import and_, bindparam, exists, or_, select

from serials.cataloguing.links import SUCCESSION
from serials.errors import InvalidError, NotFoundError
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.titles import search
from serials.storage.catalogue import Link, Redirect, Serial, SerialIdentifier
from serials.storage.graph import has_code


class AskedTitle(NamedTuple):
    """The few columns of a serial that are needed to look up the libraries that hold it."""

    id: int
    heading: str
    """Its title, as it is shown."""
    first_year: int | None
    last_year: int | None
    has_earlier: bool
    has_later: bool
    """Whether it has an earlier title, and a later one. Without either, a query is saved."""


# Building a query takes time, so these are built once and not for each request. Their columns are
# the fields of `AskedTitle`.
_IS_SUCCESSION: Final = has_code(SUCCESSION)  # a link from a later title to an earlier one
_TITLES: Final = select(
    Serial.id,
    Serial.heading,
    Serial.first_year,
    Serial.last_year,
    exists().where(Link.source_id == Serial.id, _IS_SUCCESSION),
    exists().where(Link.target_id == Serial.id, _IS_SUCCESSION),
)
_TITLES_BY_ID: Final = _TITLES.where(Serial.id == bindparam("id"))
# It takes two forms of one number, such as the BID `CFI0388383` and `bid:CFI0388383`. The second is
# how a record keeps the number of a duplicate that was merged into it.
_TITLES_BY_NUMBER: Final = _TITLES.join(SerialIdentifier).where(
    or_(
        and_(
            SerialIdentifier.value == bindparam("value"),
            SerialIdentifier.kind == bindparam("kind"),
        ),
        and_(
            SerialIdentifier.value == bindparam("other_value"),
            SerialIdentifier.kind == bindparam("other_kind"),
        ),
    )
)


def identify(
    uow: UnitOfWork, *, serial_id: int | None = None, **numbers: str | None
) -> list[AskedTitle]:
    """Return the serials that fit all that is given: an id, an `issn`, a `bid` or an `acnp`.

    An unknown id is an error, while an unknown number just fits nothing.
    """
    matches = [_with_number(uow, kind, text) for kind, text in numbers.items() if text]
    if serial_id is not None:
        matches.append(_with_id(uow, serial_id))
    if not matches:
        raise InvalidError("no-serial-named")
    return list(set.intersection(*matches))


def _with_number(uow: UnitOfWork, kind: str, text: str) -> set[AskedTitle]:
    """Return the serials that have a number, in either of the forms in which it may be stored."""
    forms = search.identifiers_to_match(uow, kind, text)
    form, other_form = forms[0], forms[-1]  # if there is only one, it is passed twice
    parameters = {
        "value": form.value,
        "kind": form.kind,
        "other_value": other_form.value,
        "other_kind": other_form.kind,
    }
    rows = uow.session.connection().execute(_TITLES_BY_NUMBER, parameters)
    return {AskedTitle(*row) for row in rows}


def _with_id(uow: UnitOfWork, serial_id: int) -> set[AskedTitle]:
    """Return the serial with an id or, if that was a duplicate, the one it was merged into."""
    rows = uow.session.connection().execute(_TITLES_BY_ID, {"id": serial_id})
    titles = {AskedTitle(*row) for row in rows}
    if titles:
        return titles
    redirect = uow.session.get(Redirect, serial_id)
    if redirect is None:
        raise NotFoundError("not-found", entity="serial", key=serial_id)
    return _with_id(uow, redirect.serial_id)
