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
    ORIGIN,
    WRONG_ISSN,
    Identifier,
    as_source,
    identifier,
)
from serials.cataloguing.links import KINDS
from serials.cataloguing.record import Name
from serials.cataloguing.text import one_line
from serials.cataloguing.validation import salvage_record
from serials.errors import InvalidError
from serials.formats.records import FileEntry, HoldingRecord, IncomingLink, LibraryRecord
from serials.holdings import MAX_LENGTH, ParseResult
from serials.messages import Message
from serials.services import holdings, libraries
from serials.services.core.statements import read
from serials.services.titles import links


def prepare(entry: FileEntry, today: date) -> None:
    if entry.serial is None:
        return
    had_title = bool(entry.serial.title)
    given = entry.serial
    entry.serial, faults = salvage_record(given, today.year)
    if faults:
        identifiers = tuple(_kept(entry, found) for found in given.identifiers)
        mended = replace(given, identifiers=identifiers, names=_with_one_main(given.names))
        entry.serial, faults = salvage_record(mended, today.year)
    for fault in faults:
        entry.flag(fault.message)
    if had_title and not entry.serial.title:
        entry.reject(Message("no-title"))
        return
    entry.links = list(filter(None, (_checked_link(link, today) for link in entry.links)))
    incoming, entry.holdings = entry.holdings, []
    for each in incoming:
        if entry.from_other_catalogue and had_title and each.holding.library is None:
            entry.holdings_without_library += 1
            continue
        try:
            staff_details = holdings.validate_fields(each.staff_details)
            entry.holdings.append(
                each._replace(
                    holding=_checked_copy(entry, each.holding, today), staff_details=staff_details
                )
            )
        except InvalidError as fault:
            # A record is worth having without one of its copies; a row is nothing but its copy.
            (entry.flag if entry.from_other_catalogue and had_title else entry.reject)(
                fault.message
            )


def _with_one_main(names: tuple[Name, ...]) -> tuple[Name, ...]:
    main = next((name for name in names if name.responsibility == 1), None)
    return tuple(
        name._replace(responsibility=2) if name.responsibility == 1 and name != main else name
        for name in names
    )


def _checked_link(link: IncomingLink, today: date) -> IncomingLink | None:
    origins = tuple(each for each in link.other.identifiers if each.kind == ORIGIN)
    other, _ = salvage_record(link.other, today.year)
    other = replace(other, identifiers=origins + other.identifiers) if origins else other
    texts = {name: one_line(getattr(link, name) or "") for name in ("note", "sequence")}
    if not KINDS[link.code].sequenced or len(texts["sequence"]) > links.MAX_TEXT["sequence"]:
        texts = {"note": ". ".join(filter(None, texts.values())), "sequence": ""}
    note = texts["note"][: links.MAX_TEXT["note"]]
    return (
        link._replace(other=other, note=note or None, sequence=texts["sequence"] or None)
        if other.stated()
        else None
    )


def _kept(entry: FileEntry, found: Identifier) -> Identifier:
    """Return an identifier, or if it is malformed the same text under a kind that allows that."""
    try:
        return identifier(*found)
    except InvalidError as fault:
        if found.kind not in (ISSN, ISSN_L, BID, ACNP):
            return found
        entry.flag(fault.message)
        if found.kind in (BID, ACNP):
            return as_source(found)
        return Identifier(WRONG_ISSN, found.value)


def _checked_copy(entry: FileEntry, copy: HoldingRecord, today: date) -> HoldingRecord:
    if copy.library is None:
        raise InvalidError("no-library")
    if len(copy.statement) > MAX_LENGTH:
        raise InvalidError("too-long", length=len(copy.statement), limit=MAX_LENGTH)
    values = holdings.validate_fields(copy.text_fields())
    text = values.pop("statement") or ""
    if text:
        _report_on_statement(entry, read(text, today))
    return HoldingRecord(_checked_library(entry, copy.library), text, **values)


def _report_on_statement(entry: FileEntry, result: ParseResult) -> None:
    text = result.text
    for found in result.diagnostics:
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
    if result.doubtful:
        entry.warn(Message("doubtful-statement", text=text[:200]))


def _checked_library(entry: FileEntry, library: LibraryRecord) -> LibraryRecord:
    values: dict[str, str | None] = {}
    for name, value in zip(library._fields[1:], library[1:], strict=True):
        try:
            values |= libraries.validate_fields({name: value}) if value else {}
        except InvalidError as fault:
            entry.flag(fault.message)
    return LibraryRecord(libraries.validate_fields({"code": library.code})["code"] or "", **values)
