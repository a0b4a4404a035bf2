"""Check an entry before the database is touched.

What is wrong is flagged, and kept if it can be.
"""

from dataclasses import replace
from datetime import date

from serials.cataloguing.identifiers import (
    ACNP,
    BID,
    ISSN,
    ISSN_L,
    SOURCE,
    WRONG_ISSN,
    Identifier,
    identifier,
)
from serials.cataloguing.validation import salvaged
from serials.errors import InvalidError
from serials.formats.records import CopyRecord, Entry, LibraryRecord
from serials.holdings.parser import MAX_LENGTH
from serials.messages import Message
from serials.services import copies, libraries
from serials.services.statements import read


def prepare(entry: Entry, today: date) -> None:
    if entry.serial is None:
        return
    had_title = bool(entry.serial.title)
    identifiers = tuple(_kept(entry, found) for found in entry.serial.identifiers)
    entry.serial, faults = salvaged(replace(entry.serial, identifiers=identifiers), today.year)
    for fault in faults:
        entry.flag(fault.message)
    if had_title and not entry.serial.title:
        entry.reject(Message("no-title"))
        return
    try:
        entry.copies = [_checked_copy(entry, copy, today) for copy in entry.copies]
        entry.staff_note = copies.checked({"staff_note": entry.staff_note})["staff_note"]
    except InvalidError as fault:
        entry.reject(fault.message)


def _kept(entry: Entry, found: Identifier) -> Identifier:
    """Return an identifier, or if it is malformed the same text under a kind that allows that."""
    try:
        return identifier(*found)
    except InvalidError as fault:
        if found.kind not in (ISSN, ISSN_L, BID, ACNP):
            return found
        entry.flag(fault.message)
        if found.kind in (BID, ACNP):
            return Identifier(SOURCE, f"{found.kind}:{found.value}")
        return Identifier(WRONG_ISSN, found.value)


def _checked_copy(entry: Entry, copy: CopyRecord, today: date) -> CopyRecord:
    if copy.library is None:
        raise InvalidError("no-library")
    if len(copy.statement) > MAX_LENGTH:
        raise InvalidError("too-long", length=len(copy.statement), limit=MAX_LENGTH)
    values = copies.checked(dict(zip(copy._fields[1:], copy[1:], strict=True)))
    text = values.pop("statement") or ""
    for found in read(text, today).diagnostics if text else ():
        if found.severity == "error":
            entry.flag(
                Message(
                    "unreadable-statement",
                    text=text[:200],
                    position=found.start + 1,
                    fault=found.reason,
                )
            )
            break
        if found.severity == "warning":
            entry.warn(found.reason)
    return CopyRecord(_checked_library(entry, copy.library), text, **values)


def _checked_library(entry: Entry, library: LibraryRecord) -> LibraryRecord:
    values: dict[str, str | None] = {}
    for name, value in zip(library._fields[1:], library[1:], strict=True):
        try:
            values |= libraries.checked({name: value}) if value else {}
        except InvalidError as fault:
            entry.flag(fault.message)
    return LibraryRecord(libraries.checked({"code": library.code})["code"] or "", **values)
