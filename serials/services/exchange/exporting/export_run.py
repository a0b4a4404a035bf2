"""Run one export: check what was asked for, and give the format's writer the titles.

A title is a periodical, and a holding is one library's copy of it. The writer is given a `Listing`,
from which it takes the titles or, for a list of claims, the issues that have not come and must be
asked for again.
"""

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial

from serials.cataloguing.record import PublicationStatus
from serials.errors import InvalidError, NotFoundError
from serials.formats.records import LibraryRecord, Listing
from serials.formats.writing import FORMATS, Format
from serials.messages import Language, Message
from serials.services import libraries
from serials.services.checkin.claims import claims
from serials.services.core.actor import Actor
from serials.services.core.app_context import AppContext
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.exchange.exporting.title_stream import TitleStream


@dataclass(frozen=True, kw_only=True)
class Selection:
    """The part of the catalogue to export. By default it is the whole."""

    libraries: Sequence[str] = ()
    """Library codes. If there are any, export only their holdings and the titles that they hold."""
    status: str | None = None
    """Only the titles with this `PublicationStatus`, as the caller typed it."""
    since: date | None = None
    """Only what changed on this day or later, including holdings that were deleted."""
    language: Language = "it"


def named_format(name: str) -> Format:
    """Return the format with a name such as `acnp`, or raise an error that lists the names."""
    if name not in FORMATS:
        raise NotFoundError("unknown-format", name=name, choices=", ".join(FORMATS))
    return FORMATS[name]


def export(
    context: AppContext,
    actor: Actor,
    name: str,
    selection: Selection,
    warn: Callable[[Message], None] = lambda _omission: None,
) -> Generator[bytes, None, None]:
    """Yield a file piece by piece, as the catalogue was at the moment of the first piece.

    Nothing runs until that piece is asked for, so bad arguments raise only then. `warn` is told of
    whatever the format cannot carry.
    """
    file_format = named_format(name)
    if selection.status not in (None, *PublicationStatus.choices()):
        raise InvalidError(
            "invalid-code",
            field="status",
            value=selection.status,
            choices=", ".join(PublicationStatus.choices()),
        )
    with context.reading(actor, snapshot=True) as uow:
        library_records = _libraries_to_list(uow, selection.libraries)
        stream = TitleStream(
            uow,
            library_records,
            only_these_libraries=bool(selection.libraries),
            status=selection.status,
            since=selection.since,
        )
        listing = Listing(
            titles=stream.titles,
            claims=partial(claims, uow, library_records),
            libraries=list(library_records.values()),
            name=context.settings.catalogue_name,
            today=uow.today,
            language=selection.language,
            since=selection.since,
            warn=warn,
        )
        yield from file_format.write(listing)


def _libraries_to_list(uow: UnitOfWork, codes: Sequence[str]) -> dict[int, LibraryRecord]:
    """Return by id the libraries with some codes, or all if no code is given, in listing order."""
    chosen = {libraries.named(uow, code) for code in codes}
    records = {}
    for library in libraries.list_all(uow):
        if not chosen or library in chosen:
            fields = {name: getattr(library, name) for name in LibraryRecord._fields}
            records[library.id] = LibraryRecord(**fields)
    return records
