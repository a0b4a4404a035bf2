"""UNIMARC and MARC 21, each in ISO 2709 and in XML."""

import re
from collections.abc import Callable, Iterable, Iterator
from datetime import date

from serials.formats.marc import iso2709, marc21, marc21_holdings, marcxml, unimarc
from serials.formats.marc.record import Field, Record, field
from serials.formats.records import FileEntry, Listing, Need, Reading, ReadOptions, Title, Verdict
from serials.messages import Message

_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\ufffe\uffff]")

Writer = Callable[[Title, date], Iterator[Record]]


def read_records(records: Iterable[Record | Message], options: ReadOptions) -> Reading:
    """Turn records into entries. Each tells its own dialect, so a file may mix them."""
    for number, record in enumerate(records, 1):
        if isinstance(record, Message):
            yield FileEntry(Message("where/record", number=number)).reject(record)
            continue
        tags = {each.tag: each for each in reversed(record.fields)}
        control = (tags["001"].data or "").strip()[:40] if "001" in tags else ""
        where = Message(
            "where/record-with-id" if control else "where/record", number=number, id=control
        )
        entry = FileEntry(where, from_other_catalogue=True)
        if record.leader[5:6] == "d":
            entry.warn(Message("deleted-record"))
            entry.verdict = Verdict.SKIPPED
        elif marc21_holdings.is_holdings(record):
            marc21_holdings.read(entry, record, options)
        elif record.leader[6:7] in ("z", "w", "q"):  # authority, classification, community
            entry.verdict = Verdict.SKIPPED
        elif "245" in tags or "200" in tags:
            (marc21 if "245" in tags else unimarc).read(entry, record, options)
            if any("\ufffd" in value for each in record.fields for _, value in each.subfields):
                entry.warn(Message("undecodable-letters"))
        else:
            entry.reject(Message("no-title"))
        yield entry


def _records(listing: Listing, write: Writer) -> Iterator[tuple[Title, Record]]:
    for title in listing.titles(Need.HOLDINGS | Need.LINKS | Need.UNMAPPED_MARC):
        for record in write(title, listing.today):
            yield title, Record(record.leader, list(filter(None, map(_well_formed, record.fields))))


def _well_formed(found: Field) -> Field | None:
    """Return a field as both containers can carry it. An imported one may have had any shape."""
    control = found.tag < "010"
    if not (len(found.tag) == 3 and found.tag.isascii() and found.tag.isalnum()) or control != (
        found.data is not None
    ):
        return None
    if found.data is not None:
        return found._replace(data=_CONTROLS.sub("", found.data))
    indicators = "".join(
        char if " " <= char <= "~" else " " for char in found.indicators.ljust(2)[:2]
    )
    subfields = tuple(
        (code, _CONTROLS.sub(_replacement, value))
        for code, value in found.subfields
        if " " < code <= "~"
    )
    return Field(found.tag, indicators, subfields) if subfields else None


def _replacement(control: re.Match[str]) -> str:
    return " " if control[0] in "\t\r" else ""


def _binary(
    listing: Listing, write: Writer, naming: frozenset[str], note_tag: str
) -> Iterator[bytes]:
    for title, record in _records(listing, write):
        fields = []
        for each in record.fields:
            if iso2709.size(each) <= iso2709.MAX_FIELD:
                fields.append(each)
                continue
            omission = Message("field-too-long", tag=each.tag, title=title.record.heading[:200])
            listing.warn(omission)
            fields += field(note_tag, "  ", ("a", omission.text("it")))
        yield from map(iso2709.encode, iso2709.fitted(Record(record.leader, fields), naming))


def write_unimarc(listing: Listing) -> Iterator[bytes]:
    return _binary(listing, unimarc.write, unimarc.NAMING_TAGS, "830")


def write_marc21(listing: Listing) -> Iterator[bytes]:
    return _binary(listing, marc21.write, marc21.NAMING_TAGS, "590")


def write_unimarc_xml(listing: Listing) -> Iterator[bytes]:
    return marcxml.write(record for _, record in _records(listing, unimarc.write))


def write_marc21_xml(listing: Listing) -> Iterator[bytes]:
    return marcxml.write(record for _, record in _records(listing, marc21.write))
