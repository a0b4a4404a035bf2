"""MARC records in XML.

Each record is cut out of the text and parsed alone. So any envelope will do, or none; one broken
record costs only itself; and no entity can be declared, let alone expanded.
"""

import re
from collections.abc import Iterable, Iterator
from typing import Final, TextIO
from xml.parsers import expat
from xml.sax.saxutils import escape, quoteattr

from serials.errors import InvalidError
from serials.formats.decoding import repaired
from serials.formats.marc.record import Field, Record
from serials.messages import Message

MAX_RECORD: Final = 20_000_000
_CHUNK: Final = 1 << 18
_TAG = re.compile(r"<(/?)(?:[\w.-]{1,50}:)?record(?=[\s>])")
_IS_MARC = re.compile(r"<(?:[\w.-]{1,50}:)?(?:datafield|controlfield|leader)[\s>]")
_ROOT = re.compile(r"<([A-Za-z][\w.:-]{0,50})")
_ESCAPES = re.compile(r"(?:\x1b|&#x0*1[bB];|&#0*27;)([HI])")
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def read(text: TextIO) -> Iterator[Record | Message]:
    head = text.read(_CHUNK)
    if "<!ENTITY" in head:
        raise InvalidError("xml-entities")
    found = False
    for piece in _pieces(head, text):
        if isinstance(piece, Message) or _IS_MARC.search(piece):
            found = True
            yield piece if isinstance(piece, Message) else _parse(piece)
    root = match[1] if (match := _ROOT.search(head)) else "?"
    if not found and not root.endswith("collection"):
        raise InvalidError(
            "wrong-file-kind", kind="HTML" if root.lower() == "html" else f"XML <{root}>"
        )


def _pieces(buffer: str, text: TextIO) -> Iterator[str | Message]:
    """Yield each innermost `record` element: an envelope has records of its own around them."""
    while True:
        start = None
        for tag in _TAG.finditer(buffer):
            if start is not None and tag[1]:
                yield buffer[start : tag.end()] + ">"
            elif start is not None and _IS_MARC.search(buffer, start, tag.start()):
                yield Message("truncated-record")
            start = None if tag[1] else tag.start()
        buffer = buffer[-100:].rpartition(">")[2] if start is None else buffer[start:]
        if len(buffer) > MAX_RECORD:
            raise InvalidError("xml-record-too-long", limit=MAX_RECORD)
        if not (more := text.read(max(_CHUNK, len(buffer)))):
            if start is not None and _IS_MARC.search(buffer):
                yield Message("truncated-record")
            return
        buffer += more


def _parse(piece: str) -> Record | Message:
    builder = _Builder()
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler = builder.text.append
    piece = _ESCAPES.sub(lambda mark: "\x88" if mark[1] == "H" else "\x89", piece)
    try:
        parser.Parse(_FORBIDDEN.sub("", piece), True)
    except expat.ExpatError as error:
        return Message("unreadable-record", cause=expat.ErrorString(error.code))
    return Record(builder.leader, builder.fields)


class _Builder:
    def __init__(self) -> None:
        self.leader = ""
        self.fields: list[Field] = []
        self.text: list[str] = []
        self._field: dict[str, str] = {}
        self._subfields: list[tuple[str, str]] = []
        self._code = ""

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if name.endswith("subfield"):
            self._code = attributes.get("code", "")[:1]
        elif name.endswith("field"):
            self._field, self._subfields = attributes, []
        elif not name.endswith("leader"):
            return
        self.text.clear()

    def end(self, name: str) -> None:
        value, tag = repaired("".join(self.text)), self._field.get("tag", "")
        if name.endswith("subfield") and self._code:
            self._subfields.append((self._code, value))
        elif name.endswith("leader"):
            self.leader = value
        elif name.endswith("controlfield"):
            self.fields.append(Field(tag, data=value))
        elif name.endswith("datafield"):
            indicators = "".join(self._field.get(key, "")[:1] or " " for key in ("ind1", "ind2"))
            self.fields.append(Field(tag, indicators, tuple(self._subfields)))


def write(records: Iterable[Record]) -> Iterator[bytes]:
    yield b'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim">\n'
    for record in records:
        lines = ["<record>", f"  <leader>{record.leader}</leader>"]
        for each in sorted(record.fields, key=lambda found: found.tag):
            if each.data is not None:
                lines.append(f'  <controlfield tag="{each.tag}">{escape(each.data)}</controlfield>')
                continue
            first, second = map(quoteattr, each.indicators)
            lines.append(f'  <datafield tag="{each.tag}" ind1={first} ind2={second}>')
            lines += [
                f"    <subfield code={quoteattr(code)}>{escape(value)}</subfield>"
                for code, value in each.subfields
            ]
            lines.append("  </datafield>")
        yield "\n".join([*lines, "</record>\n"]).encode()
    yield b"</collection>\n"
