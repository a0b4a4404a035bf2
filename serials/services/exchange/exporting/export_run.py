"""Write the catalogue, or a part of it, as a stream."""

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
from serials.services.exchange.exporting.title_stream import TitleStream


@dataclass(frozen=True, kw_only=True)
class Selection:
    libraries: Sequence[str] = ()
    status: str | None = None
    since: date | None = None
    """Only what changed on this day or later, withdrawals included."""
    language: Language = "it"


def named_format(name: str) -> Format:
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
    """Yield a file piece by piece, all from one moment. Bad arguments raise at the first piece."""
    file_format = named_format(name)
    if selection.status not in (None, *PublicationStatus.choices()):
        raise InvalidError(
            "invalid-code",
            field="status",
            value=selection.status,
            choices=", ".join(PublicationStatus.choices()),
        )
    with context.reading(actor, snapshot=True) as uow:
        chosen = {libraries.named(uow, code) for code in selection.libraries}
        records = {
            library.id: LibraryRecord(*(getattr(library, name) for name in LibraryRecord._fields))
            for library in libraries.list_all(uow)
            if not chosen or library in chosen
        }
        titles = TitleStream(uow, records, bool(chosen), selection.status, selection.since).titles
        yield from file_format.write(
            Listing(
                titles,
                partial(claims, uow, records),
                list(records.values()),
                context.settings.catalogue_name,
                uow.today,
                selection.language,
                selection.since,
                warn,
            )
        )
