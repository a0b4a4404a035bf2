"""The other titles and the names under which a MARC 21 catalogue record can be looked up.

    246 3_  $aPonte                          a variant title
    100 1_  $aCalamandrei, Piero             a person; `1` says that the surname comes first
    710 2_  $aItalia$bSenato                 an organisation, and its department

The tag of a name starts with 1 for the main one, and with 7 for any other. It ends with 00 for a
person, 10 for an organisation and 11 for a meeting.

A field is shown as its tag, two indicators (`_` is a blank one) and subfields, each after `$` and a
one-character code. A name's *responsibility* is its share in making the serial: main, coordinate
(joint) or secondary. A *body* is an organisation. `OtherTitleKind` explains the kinds of title.
"""

import re
from functools import partial
from typing import Final, NamedTuple

from serials.cataloguing import filing
from serials.cataloguing.record import (
    COORDINATE_RESPONSIBILITY,
    MAIN_RESPONSIBILITY,
    SECONDARY_RESPONSIBILITY,
    Name,
    NameType,
    OtherTitle,
    OtherTitleKind,
)
from serials.formats.marc.filing_marks import with_asterisk, without_marks
from serials.formats.marc.headings import (
    INVERTED_NAME_TYPES,
    PERSON_NAME_TYPES,
    HeadingReader,
    HeadingReaders,
    body_type,
    person_type,
    with_qualifier,
)
from serials.formats.marc.marc21.punctuation import trimmed
from serials.formats.marc.record import Field, data_field

_MAIN_UNIFORM_TITLE: Final = "130"
_KEY_TITLE: Final = "222"
_VARIANT_TITLE: Final = "246"  # with a second indicator 1, the title in a second language
_FORMER_TITLE: Final = "247"
_UNIFORM_TITLE: Final = "730"
_TITLE_OF_A_PART: Final = "740"

# The start and the end of a name's tag.
_MAIN: Final = "1"
_ADDED: Final = "7"
_PERSON: Final = "00"
_BODY: Final = "10"
_MEETING: Final = "11"
_AUTHOR: Final = "aut"
"""The role, in $4, of an added name that shares the main responsibility."""

# Two full stops, left by joining a part that already ends with one. An ellipsis is not matched.
_DOUBLED_STOP = re.compile(r"(?<!\.)\.\. ")


class _TitleField(NamedTuple):
    tag: str
    indicators: str


# The indicators: in 246, `3` asks for the title to be indexed and `1` marks a second language. In
# the others `0` says that no leading characters are ignored in sorting, and `2` marks a part.
_TITLE_FIELDS: Final = {
    OtherTitleKind.PARALLEL: _TitleField(_VARIANT_TITLE, "31"),
    OtherTitleKind.VARIANT: _TitleField(_VARIANT_TITLE, "3 "),
    OtherTitleKind.KEY: _TitleField(_KEY_TITLE, " 0"),
    OtherTitleKind.UNIFORM: _TitleField(_UNIFORM_TITLE, "0 "),
    OtherTitleKind.ARTICLE: _TitleField(_TITLE_OF_A_PART, "02"),
}


def _read_title(kind: OtherTitleKind, field: Field) -> OtherTitle | None:
    """$a is the title, and $n and $p the number and name of a section."""
    title = _DOUBLED_STOP.sub(". ", ". ".join(map(trimmed, field.all("anp"))))
    if not without_marks(title).strip():
        return None
    if field.tag == _VARIANT_TITLE and field.second_indicator == "1":
        kind = OtherTitleKind.PARALLEL
    if field.tag == _KEY_TITLE:
        title = with_qualifier(title, field)
    title = with_asterisk(title)
    if field.tag in (_VARIANT_TITLE, _FORMER_TITLE):
        # Only in these does $f say which issues bore the title, and $g anything else.
        return OtherTitle(kind=kind, title=title, note=field.first("f"), sequence=field.first("g"))
    return OtherTitle(kind=kind, title=title)


def _read_name(field: Field) -> Name | None:
    """Read a name from $a and, for an organisation, its departments from $b.

    A field with a title in $t cites a work by that author, and is not read as a name.
    """
    codes = "ab" if field.tag.endswith(_BODY) else "a"
    parts = [trimmed(without_marks(part)) for part in field.all(codes)]
    if not parts or not parts[0] or field.first("t"):
        return None
    if field.tag.endswith(_PERSON):
        surname, _, _ = parts[0].partition(",")
        is_inverted = field.first_indicator == "1"
        name_type = person_type(is_inverted=is_inverted, is_compound=" " in surname)
    else:
        name_type = body_type(parts, is_meeting=field.tag.endswith(_MEETING))
    return Name(name=" : ".join(parts), type=name_type, responsibility=_responsibility(field))


def _responsibility(field: Field) -> int:
    if field.tag.startswith(_MAIN):
        return MAIN_RESPONSIBILITY
    if field.first("4") == _AUTHOR:
        return COORDINATE_RESPONSIBILITY
    return SECONDARY_RESPONSIBILITY


def _title_reader(kind: OtherTitleKind, mapped_codes: str = "") -> HeadingReader[OtherTitle]:
    return HeadingReader(partial(_read_title, kind), mapped_codes)


TITLE_READERS: Final = {
    _VARIANT_TITLE: _title_reader(OtherTitleKind.VARIANT, mapped_codes="afg"),
    _KEY_TITLE: _title_reader(OtherTitleKind.KEY, mapped_codes="afg"),
    _UNIFORM_TITLE: _title_reader(OtherTitleKind.UNIFORM, mapped_codes="afg"),
    _TITLE_OF_A_PART: _title_reader(OtherTitleKind.ARTICLE, mapped_codes="afg"),
    _MAIN_UNIFORM_TITLE: _title_reader(OtherTitleKind.UNIFORM),
    _FORMER_TITLE: _title_reader(OtherTitleKind.VARIANT),
}
NAME_READERS: Final = dict.fromkeys(
    ("100", "110", "111", "700", "710", "711"), HeadingReader(_read_name, mapped_codes="ab")
)
READERS: Final[HeadingReaders] = {**TITLE_READERS, **NAME_READERS}


def other_title_field(other: OtherTitle) -> Field:
    """Return the field for another title. Only a 246 has room for its note."""
    tag, indicators = _TITLE_FIELDS[other.kind]
    title = filing.unmarked(other.title)
    if tag == _VARIANT_TITLE:
        return data_field(tag, indicators, ("a", title), ("f", other.note), ("g", other.sequence))
    return data_field(tag, indicators, ("a", title))


def name_field(name: Name) -> Field:
    """Return the field for a person, an organisation or a meeting."""
    subfields = [("a", name.name)]
    indicators = "2 "  # an organisation or meeting whose name is not inverted
    if name.type in PERSON_NAME_TYPES:
        tag_end = _PERSON
        indicators = "1 " if name.type in INVERTED_NAME_TYPES else "0 "
    elif name.type == NameType.TEMPORARY_BODY:
        tag_end = _MEETING
    else:
        tag_end = _BODY
        body, *departments = name.name.split(" : ")
        subfields = [("a", body), *(("b", department) for department in departments)]
    if name.responsibility == COORDINATE_RESPONSIBILITY:
        subfields.append(("4", _AUTHOR))
    tag_start = _MAIN if name.responsibility == MAIN_RESPONSIBILITY else _ADDED
    return Field(tag_start + tag_end, indicators, tuple(subfields))
