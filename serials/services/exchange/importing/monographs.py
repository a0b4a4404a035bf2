"""Decide which books of a MARC file belong in a catalogue of serials.

MARC is the format in which library catalogues exchange records. A library's MARC file often has all
its books ("monographs") as well as its serials (periodicals and series). Books are skipped, except
one that is linked to a serial, such as a supplement to a periodical or a volume in a series. The
link may be stated by a record later in the file, so books wait until the serials are saved.
"""

from serials.cataloguing.links import LinkCode
from serials.cataloguing.record import Nature, SerialRecord
from serials.formats.records import FileEntry, IncomingLink
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.titles.links.candidates import Candidates
from serials.services.titles.links.unresolved import awaited_records


def is_outside_book(entry: FileEntry) -> bool:
    """Whether an entry is a book from another catalogue.

    An entry with an `origin` comes from an export of this service, whose books are all wanted.
    """
    if entry.serial is None or entry.origin or not entry.from_other_catalogue:
        return False
    return entry.serial.nature == Nature.MONOGRAPH


def related_to_serials(uow: UnitOfWork, books: list[FileEntry]) -> set[FileEntry]:
    """Return the books that a stored link names, that link to a serial, or that are stored."""
    if not books:
        return set()
    records = [book.serial for book in books if book.serial]
    link_targets = [link.other for book in books for link in book.links]
    candidates = Candidates(uow, [*records, *link_targets])
    named_by_stored_links = awaited_records(uow, records)
    return {
        book
        for book in books
        if book.serial in named_by_stored_links
        or _is_stored(book, candidates)
        or any(_leads_to_serial(link, candidates) for link in book.links)
    }


def _is_stored(book: FileEntry, candidates: Candidates) -> bool:
    """Whether the catalogue already has a record with one of the book's numbers, and its title."""
    assert book.serial
    stored = candidates.find(SerialRecord(identifiers=book.serial.identifiers))
    return stored is not None and stored.heading == book.serial.heading


def _leads_to_serial(link: IncomingLink, candidates: Candidates) -> bool:
    if link.code == LinkCode.SUPPLEMENT_TO and link.forward:
        return True  # even if the serial that it supplements has no record here
    other = candidates.find(link.other)
    return other is not None and other.nature != Nature.MONOGRAPH
