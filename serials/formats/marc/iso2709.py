"""MARC records in ISO 2709.

They are written with pymarc. They are read here, by their separators, because the lengths and the
character set that pymarc would have to trust are often wrong in real files.
"""

import re
from collections.abc import Iterator
from operator import itemgetter
from typing import BinaryIO, Final

import pymarc

from serials.formats.marc.charsets import decoder_for
from serials.formats.marc.record import Field, Record
from serials.messages import Message

MAX_FIELD: Final = 9_999
MAX_RECORD: Final = 99_999
_END: Final = b"\x1d"
_FIELD_END: Final = b"\x1e"
_DIRECTORY = re.compile("([ -~]{3})[0-9]{4}([0-9]{5})")
_LEADER: Final = 24
_ENTRY: Final = 12
_START = re.compile(rb"(?:\xef\xbb\xbf)?\s*[0-9 ]{5}[ -~]{7}[0-9]{5}[ -~]{7}[0-9A-Za-z]{3}[0-9]{9}")
_BETWEEN_RECORDS: Final = b"\r\n\x00\x1a\xef\xbb\xbf"


def recognises(head: bytes) -> bool:
    return bool(_START.match(head)) or (b"\x1e" in head and b"\x1f" in head and b"\0" not in head)


def read(file: BinaryIO, encoding: str | None = None) -> Iterator[Record | Message]:
    """Yield each record, or why it cannot be read. Their stated lengths are not relied on."""
    rest = b""
    while chunk := file.read(1 << 16):
        *whole, rest = (rest + chunk).split(_END)
        yield from (
            _decode(data, encoding)
            for piece in whole
            if (data := piece.lstrip(_BETWEEN_RECORDS)).strip()
        )
        rest = rest[: 2 * MAX_RECORD]
    if rest.strip(_BETWEEN_RECORDS).strip():
        yield Message("truncated-record")


def _decode(data: bytes, encoding: str | None) -> Record | Message:
    if len(data) >= MAX_RECORD:
        return Message("unreadable-record/too-long")
    base = data.find(_FIELD_END) + 1
    entries = _DIRECTORY.findall(data[_LEADER:base].decode("latin-1"))
    contents = data[base:].split(_FIELD_END)[:-1]
    if not entries or _LEADER + _ENTRY * len(entries) + 1 != base or len(contents) != len(entries):
        return Message("unreadable-record/directory")
    # Only the order of the offsets is relied on: a file that was recoded as text has them all
    # wrong.
    tags = [tag for tag, _ in sorted(entries, key=itemgetter(1))]
    decode = decoder_for(data, unimarc="200" in tags and "245" not in tags, encoding=encoding)
    fields = []
    for tag, text in zip(tags, decode(contents), strict=True):
        if tag < "010":
            fields.append(Field(tag, data=text))
        else:
            indicators, *parts = text.split("\x1f")
            fields.append(
                Field(
                    tag,
                    indicators[:2].ljust(2),
                    tuple([(part[0], part[1:]) for part in parts if part]),
                )
            )
    return Record(data[:_LEADER].decode("latin-1"), fields)


def size(field: Field) -> int:
    """Return the bytes of a field, with its terminator."""
    if field.data is not None:
        return len(field.data.encode()) + 1
    return 3 + sum(2 + len(value.encode()) for _, value in field.subfields)


def encode(record: Record) -> bytes:
    """Return a record whose fields and whole are known to be within the limits."""
    written = pymarc.Record(force_utf8=True)
    for each in record.fields:
        if each.data is not None:
            written.add_field(pymarc.Field(each.tag, data=each.data))
        else:
            subfields = [pymarc.Subfield(*subfield) for subfield in each.subfields]
            written.add_field(
                pymarc.Field(each.tag, pymarc.Indicators(*each.indicators), subfields)
            )
    data: bytes = written.as_marc()
    # The library writes a MARC 21 leader; all but the two lengths are put back.
    leader = record.leader.encode("ascii")
    return data[:5] + leader[5:12] + data[12:17] + leader[17:] + data[_LEADER:]


def fitted(record: Record, repeated: frozenset[str]) -> Iterator[Record]:
    """Yield a record as several, if it is too long for one. Each repeats the tags that name it."""
    core = [each for each in record.fields if each.tag in repeated]
    while core and sum(size(each) + _ENTRY for each in core) > MAX_RECORD // 2:
        core.pop()
    room = MAX_RECORD - _LEADER - 2 - sum(size(each) + _ENTRY for each in core)
    part: list[Field] = []
    used = 0
    for each in record.fields:
        if each.tag in repeated and each in core:
            continue
        if used + (length := size(each) + _ENTRY) > room:
            yield Record(record.leader, sorted(core + part, key=lambda found: found.tag))
            part, used = [], 0
        part.append(each)
        used += length
    yield Record(record.leader, sorted(core + part, key=lambda found: found.tag))
