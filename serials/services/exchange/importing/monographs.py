"""Decide which books of a MARC file belong in a catalogue of serials.

A library's export often has all its books as well. Those are skipped, except a book that is tied
to a serial, such as a supplement to a periodical or a volume in a series. The tie may be stated by
a record later in the file, so books are looked at only after everything else.
"""

from serials.cataloguing.links import LinkCode
from serials.cataloguing.record import Nature, SerialRecord
from serials.formats.records import FileEntry, IncomingLink
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.titles.links.candidates import Candidates
from serials.services.titles.links.unresolved import awaited_records


def is_outside_book(entry: FileEntry) -> bool:
    """Whether an entry is a book from another catalogue. Our own exports have only wanted ones."""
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
    assert book.serial
    stored = candidates.find(SerialRecord(identifiers=book.serial.identifiers))
    return stored is not None and stored.heading == book.serial.heading


def _leads_to_serial(link: IncomingLink, candidates: Candidates) -> bool:
    if link.code == LinkCode.SUPPLEMENT_TO and link.forward:
        return True  # even if the serial that it supplements has no record here
    other = candidates.find(link.other)
    return other is not None and other.nature != Nature.MONOGRAPH
