"""Create, change and delete holdings. A holding is one library's copy of a serial.

    holdings.create(uow, serial.id, "BIB1", {"statement": "1950-1960", "shelfmark": "PER 12"})

The statement says which years or volumes the copy has. It is stored as it was typed, and refused
if it cannot be read. `serials.holding_fields` declares the other fields, which it calls details.
One of them is the shelfmark, the code of the copy's place on the shelves.
"""

from collections.abc import Mapping, Sequence

from sqlalchemy import select

from serials.cataloguing.conformity import against_serial
from serials.cataloguing.text import clean, one_line
from serials.errors import InvalidError
from serials.holding_fields import DETAIL_BY_NAME, DETAILS, Detail, OnMove
from serials.holdings import Diagnostic, InvalidStatementError
from serials.services import libraries
from serials.services.core import paging
from serials.services.core.paging import Page, Window
from serials.services.core.statements import read
from serials.services.core.unit_of_work import UnitOfWork, check_version
from serials.storage.arrivals import Arrival
from serials.storage.catalogue import Holding, Library, Serial

Fields = Mapping[str, str | None]
"""Some of `Holding.FIELDS`, as they were typed. An empty value clears its field."""


def listing(
    uow: UnitOfWork, serial_id: int, window: Window, library: str | None = None
) -> Page[Holding]:
    """Return a page of a serial's holdings: all of them, or those of the library with a code."""
    serial = uow.get(Serial, serial_id)
    query = select(Holding).where(Holding.serial_id == serial.id)
    if library:
        query = query.where(Holding.library_id == libraries.named(uow, library).id)
    return paging.fetch(uow.session, query, [Holding.id], window)


def of_serial(uow: UnitOfWork, serial_id: int) -> dict[int, list[Holding]]:
    """Return every holding of a serial, by the id of its library."""
    query = select(Holding).where(Holding.serial_id == serial_id).order_by(Holding.id)
    by_library: dict[int, list[Holding]] = {}
    for holding in uow.session.scalars(query):
        by_library.setdefault(holding.library_id, []).append(holding)
    return by_library


def create(uow: UnitOfWork, serial_id: int, library_code: str, fields: Fields) -> Holding:
    """Give a library a holding of a serial. It may have others of that serial already."""
    serial = uow.get(Serial, serial_id)
    library = libraries.named(uow, library_code)
    uow.actor.require_holdings_editor(library.id)
    _require_readable(uow, fields.get("statement") or "")
    return add(uow, serial, library, validate_fields(fields))


def update(uow: UnitOfWork, holding_id: int, version: int | None, fields: Fields) -> Holding:
    """Change some fields of a holding, provided that it is still at `version`.

    `fields` may also have `library`, a library's code. The holding then moves to that library,
    whose holdings the actor must be allowed to edit too.
    """
    holding = get_for_editing(uow, holding_id, version)
    values = validate_fields({name: value for name, value in fields.items() if name != "library"})
    # An import may have stored an unreadable statement. It may stay while other fields change.
    if values.get("statement", holding.statement) != holding.statement:
        _require_readable(uow, fields["statement"] or "")
    library_code = fields.get("library")
    if library_code:
        library = libraries.named(uow, library_code)
        uow.actor.require_holdings_editor(library.id)
        uow.update(holding, library=library, library_id=library.id)
    uow.update(holding, **values)
    return holding


def delete(uow: UnitOfWork, holding_id: int, version: int | None) -> None:
    """Delete a holding that is still at `version`, and the record of which issues it received."""
    holding = get_for_editing(uow, holding_id, version)
    for arrival in uow.session.scalars(select(Arrival).where(Arrival.holding_id == holding.id)):
        uow.delete(arrival)
    uow.delete(holding)


def get_for_editing(uow: UnitOfWork, holding_id: int, version: int | None) -> Holding:
    """Return a holding, provided that the actor may edit it and that it is still at `version`."""
    holding = uow.get(Holding, holding_id)
    uow.actor.require_holdings_editor(holding.library_id)
    check_version(holding, version)
    return holding


def add(uow: UnitOfWork, serial: Serial, library: Library, values: Mapping[str, object]) -> Holding:
    """Store a new holding. The caller has checked the actor's permission and the values."""
    return uow.add(
        Holding(
            serial=serial, serial_id=serial.id, library=library, library_id=library.id, **values
        )
    )


def diagnostics(uow: UnitOfWork, holding: Holding) -> list[Diagnostic]:
    """Return the problems in a holding's statement, including years that were never published."""
    result = read(holding.statement, uow.today)
    return result.diagnostics + against_serial(result, holding.serial.record)


def inherited_details(
    sources: Sequence[Holding], whole: Sequence[Holding] = ()
) -> dict[str, str | None]:
    """Return the details for a holding that is made from the years of others.

    `sources` are the holdings that give it any years, and `whole` those among them that give it
    all of theirs. Each detail's `on_move` says which of them it is taken from.
    """
    details = {}
    for detail in DETAILS:
        if detail.on_move is OnMove.COPY:  # as the shelfmark: moved years stand where they stood
            details[detail.name] = _joined_values(detail.name, sources)
        elif detail.on_move is OnMove.ONLY_WITH_WHOLE_HOLDING:  # as the inventory numbers
            details[detail.name] = _joined_values(detail.name, whole)
        else:  # a value that cannot be joined
            values = (getattr(holding, detail.name) for holding in whole)
            details[detail.name] = next(filter(None, values), None)
    return details


def _joined_values(name: str, holdings: Sequence[Holding]) -> str | None:
    """Return the different values that holdings have in one field, as `PER 1 | PER 2`."""
    values: list[str] = []
    for holding in holdings:
        text = getattr(holding, name)
        if text:  # it may itself have been joined by an earlier move
            values += [value for value in text.split(" | ") if value not in values]
    return " | ".join(values) or None


def validate_fields(fields: Fields) -> dict[str, str | None]:
    """Return a holding's fields as they are stored, or refuse one that is too long.

    The statement is cleaned, but not parsed: an import may store one that cannot be read.
    """
    values: dict[str, str | None] = {}
    for name, text in fields.items():
        if name == "statement":
            values[name] = clean(text or "")
        else:
            values[name] = _validate_detail(DETAIL_BY_NAME[name], text or "")
    return values


def _validate_detail(detail: Detail, text: str) -> str | None:
    if len(text) > detail.max_length:
        raise InvalidError("invalid-length", field=detail.name, limit=detail.max_length)
    if detail.multiline:
        return clean(text) or None
    return one_line(text) or None


def _require_readable(uow: UnitOfWork, text: str) -> None:
    """Check the text as typed, so that an error points to the right character, then as stored."""
    for form in (text, clean(text)):
        result = read(form, uow.today)
        if not result.valid:
            raise InvalidStatementError(result)
