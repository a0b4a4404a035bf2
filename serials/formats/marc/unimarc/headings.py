"""The other titles (5xx) and the names (7xx) under which a UNIMARC record can be looked up.

    517 1_  $aPonte$nTitolo sul dorso        a variant title, with the note "title on the spine"
    702 _1  $aCalamandrei,$bPiero            a person; `1` says that the surname comes first
    710 02  $aItalia$bSenato                 an organisation, and its department

In a name's tag the second digit is 0 for a person and 1 for an organisation (a *body*). The third
is the name's *responsibility*, its share in making the serial: 0 main, 1 joint, 2 secondary.
`Name.responsibility` has the same ranks, as 1, 2 and 3.

A field is shown as its tag, two indicators (`_` is a blank one) and subfields, each after `$` and a
one-character code.
"""

from functools import partial
from typing import Final

from serials.cataloguing import filing
from serials.cataloguing.record import Name, NameType, OtherTitle, OtherTitleKind
from serials.formats.marc.filing_marks import with_asterisk, with_marks, without_marks
from serials.formats.marc.headings import (
    INVERTED_NAME_TYPES,
    PERSON_NAME_TYPES,
    HeadingReader,
    HeadingReaders,
    body_type,
    person_type,
    with_qualifier,
)
from serials.formats.marc.record import Field, data_field

TITLE_TAGS: Final = {
    OtherTitleKind.PARALLEL: "510",
    OtherTitleKind.VARIANT: "517",
    OtherTitleKind.KEY: "530",
    OtherTitleKind.UNIFORM: "500",
    OtherTitleKind.ARTICLE: "545",
}
# Titles on the cover, an added title page, the first page, the page tops and the spine; a former
# title, one spelt out, and one supplied by the cataloguer. Here they are all variants.
_OTHER_VARIANT_TAGS: Final = ("512", "513", "514", "515", "516", "520", "532", "540")
_PERSON_TAGS: Final = ("700", "701", "702")
_BODY_TAGS: Final = ("710", "711", "712")


def _read_title(kind: OtherTitleKind, field: Field) -> OtherTitle | None:
    """$a is the title, $h and $i the number and name of a section, $n a note, and $v a volume."""
    parts = field.all("ahi")
    if len(parts) > 1:
        parts = [part.rstrip(".") for part in parts]
    title = ". ".join(parts)
    if not without_marks(title).strip():
        return None
    if kind == OtherTitleKind.KEY:
        title = with_qualifier(title, field)
    return OtherTitle(
        kind=kind, title=with_asterisk(title), note=field.first("n"), sequence=field.first("v")
    )


def _read_name(field: Field) -> Name | None:
    """$a is the part that is looked up, and $b the rest: a forename, or a department."""
    parts = [without_marks(part) for part in field.all("ab")]
    if not parts:
        return None
    if field.tag in _BODY_TAGS:
        name = " : ".join(part.strip(": ") for part in parts)
        name_type = body_type(parts, is_meeting=field.first_indicator == "1")
        rank = _BODY_TAGS.index(field.tag) + 1
    else:
        parts = [part.strip(", ") for part in parts]
        name = ", ".join(parts)
        is_inverted = field.second_indicator == "1"
        name_type = person_type(is_inverted=is_inverted, is_compound=" " in parts[0])
        rank = _PERSON_TAGS.index(field.tag) + 1
    # $c and $f tell namesakes apart, by a place or by dates. They are shown as `<1889-1956>`.
    qualifiers = " ; ".join(text.strip("()<> ") for text in field.all("cf"))
    if qualifiers:
        name += f" <{qualifiers}>"
    return Name(name=name, type=name_type, responsibility=rank)


TITLE_READERS: Final = {
    **dict.fromkeys(
        _OTHER_VARIANT_TAGS, HeadingReader(partial(_read_title, OtherTitleKind.VARIANT))
    ),
    **{
        tag: HeadingReader(partial(_read_title, kind), mapped_codes="anv")
        for kind, tag in TITLE_TAGS.items()
    },
}
NAME_READERS: Final = dict.fromkeys(
    _PERSON_TAGS + _BODY_TAGS, HeadingReader(_read_name, mapped_codes="ab")
)
READERS: Final[HeadingReaders] = {**TITLE_READERS, **NAME_READERS}


def other_title_field(other: OtherTitle) -> Field:
    """Return the field for another title.

    A leading article is marked as ignored in sorting only if an asterisk was typed: `Il *Ponte`.
    """
    title = with_marks(other.title) if filing.MARK in other.title else other.title
    tag = TITLE_TAGS[other.kind]
    return data_field(tag, "1 ", ("a", title), ("n", other.note), ("v", other.sequence))


def name_field(name: Name) -> Field:
    """Return the field for a person or an organisation."""
    if name.type in PERSON_NAME_TYPES:
        tag = _PERSON_TAGS[name.responsibility - 1]
        indicators = " 1" if name.type in INVERTED_NAME_TYPES else " 0"
        first, *others = name.name.split(", ", 1)
    else:
        tag = _BODY_TAGS[name.responsibility - 1]
        # The first indicator is 1 for a meeting. The second, 2, says that the name is not inverted.
        indicators = "12" if name.type == NameType.TEMPORARY_BODY else "02"
        first, *others = name.name.split(" : ")
    return Field(tag, indicators, (("a", first), *(("b", part) for part in others)))
