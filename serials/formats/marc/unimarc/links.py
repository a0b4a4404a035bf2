"""UNIMARC's linking fields, 4xx, which name another title. The tag says how it is related.

There are two ways to write "continues Casa novità". The first has subfields of its own:

    430 _1  $tCasa novità$x0003-598X

The second *embeds* fields of the other record. SBN, the Italian library network, uses it, and so do
our exports. Each $1 starts a field, with its tag and then its indicators or its data:

    430 _1  $1001CFI0388383  $1011__$a0003-598X  $12001_$aCasa novità

A field is shown as its tag, two indicators (`_` is a blank one) and subfields, each after `$` and a
one-character code. A `Citation` is a link as it is exported: the relation, and the title and
numbers of the other serial. Among those numbers, the BID is SBN's, ACNP is the Italian union
catalogue's, and the *origin* is the random name that this catalogue gives a serial.
"""

from collections.abc import Iterator
from typing import Final, NamedTuple

from serials.cataloguing import filing
from serials.cataloguing.identifiers import ACNP, BID, ISSN, ORIGIN, SOURCE, Identifier
from serials.cataloguing.links import Citation, LinkCode
from serials.cataloguing.record import Nature, SerialRecord
from serials.formats.marc import links
from serials.formats.marc.filing_marks import with_asterisk, with_marks, without_marks
from serials.formats.marc.numbers import (
    CONTROL_NUMBER,
    OTHER_SYSTEM_NUMBER,
    cited_issns,
    control_number,
    other_system_field,
    system_number,
)
from serials.formats.marc.record import Field, RemainingFields, Subfield, data_field, first_with_tag
from serials.formats.marc.unimarc import tags
from serials.formats.records import IncomingLink

_PART_OF_A_SET: Final = "461"
_FORMED_BY_MERGER_OF: Final = "436"

_RELATIONS: Final = {
    "410": links.PART_OF,  # of a series
    _PART_OF_A_SET: links.PART_OF,
    "411": links.HAS_PART,
    "422": links.SUPPLEMENT_TO,
    "421": links.HAS_SUPPLEMENT,
    "430": links.CONTINUES,
    "440": links.CONTINUED_BY,
    _FORMED_BY_MERGER_OF: links.CONTINUES,
    "432": links.SUPERSEDES,
    "442": links.SUPERSEDED_BY,
    "448": links.CHANGED_BACK_TO,
    "434": links.ABSORBS,
    "444": links.ABSORBED_BY,
    "435": links.ABSORBS_IN_PART,
    "445": links.ABSORBED_IN_PART_BY,
    "447": links.MERGES_WITH,
    "431": links.SPLITS_FROM,  # continues in part
    "441": links.SPLITS_INTO,  # continued in part by
    "437": links.SPLITS_FROM,
    "446": links.SPLITS_INTO,
    "433": links.SUPERSEDES_IN_PART,
    "443": links.SUPERSEDED_IN_PART_BY,
    "455": links.LATER_EDITION_OF,  # a reproduction
    "456": links.HAS_LATER_EDITION,
    "451": links.OTHER_EDITION_OF,  # in the same medium
    "452": links.OTHER_EDITION_OF,  # in another medium
}
_TAG_BY_RELATION: Final = links.first_for_each_relation(_RELATIONS)

_EMBEDS: Final = "1"
_EMBEDDED_TITLE_TAGS: Final = (tags.TITLE, "530", "500")  # the title, or else a standardised one


class _Target(NamedTuple):
    """What a linking field says, apart from the relation."""

    other: SerialRecord
    sequence: str | None
    """The number that a title has within a series."""
    note: str | None = None


def read(remaining: RemainingFields) -> Iterator[IncomingLink]:
    """Yield a record's links. A field with neither a title nor a number stays in `remaining`."""
    for tag in remaining.tags_among(_RELATIONS):
        fields = remaining.take(tag)
        for field in fields:
            embedded = _embedded_fields(field)
            target = _read_embedded(embedded) if embedded else _read_subfields(field)
            if not target.other.stated():  # none of its fields is filled
                remaining.put_back(field)
            elif not embedded and _names_result_of_merger(field, fields):
                yield IncomingLink(code=LinkCode.CONTINUES, forward=False, other=target.other)
            else:
                relation = _RELATIONS[tag]
                yield IncomingLink(
                    code=relation.code,
                    forward=relation.forward,
                    other=target.other,
                    note=links.join_notes(relation.wording, target.note),
                    sequence=target.sequence,
                )


def _names_result_of_merger(field: Field, fields_with_its_tag: list[Field]) -> bool:
    """Whether a field names the title that a merger formed, rather than a partner in the merger.

    Field 447 means "merged with … to form …", so the last of several names the new title. The
    caller does not apply this to embedded fields, since SBN lists only the partners.
    """
    if _RELATIONS[field.tag] != links.MERGES_WITH:
        return False
    return len(fields_with_its_tag) > 1 and field is fields_with_its_tag[-1]


def _embedded_fields(link: Field) -> list[Field]:
    """Return the fields inside a link; none if it has subfields of its own instead."""
    fields: list[Field] = []
    for code, value in link.subfields:
        tag = value[:3]  # if this is a $1: `001` in `001CFI0388383`, and `200` in `2001_`
        if code == _EMBEDS and tag == CONTROL_NUMBER:
            fields.append(Field(tag, data=value[3:]))
        elif code == _EMBEDS and tag.isdigit() and len(value.rstrip()) <= len("2001_"):
            # Only a tag and two indicators. Anything longer is a record number, not a field.
            fields.append(Field(tag))
        elif fields:  # a subfield of the latest embedded field
            fields[-1] = fields[-1]._replace(subfields=(*fields[-1].subfields, (code, value)))
    return fields


def _read_embedded(fields: list[Field]) -> _Target:
    title = first_with_tag(fields, *_EMBEDDED_TITLE_TAGS) or Field(tags.TITLE)
    note = first_with_tag(fields, tags.NOTE)
    return _Target(
        other=_other_record(title.all("ahi"), title.first("f"), _embedded_numbers(fields)),
        sequence=title.first("v"),
        note=note.first("a") if note else None,
    )


def _embedded_numbers(fields: list[Field]) -> list[Identifier]:
    own_numbers = []
    issns = []
    other_numbers = []
    for field in fields:
        if field.tag == CONTROL_NUMBER and field.data and field.data.strip():
            own_numbers.append(control_number(field.data))
        elif field.tag == tags.ISSN.tag:
            issns += cited_issns(field.all("a"))
        elif field.tag == OTHER_SYSTEM_NUMBER and (number := system_number(field.first("a") or "")):
            other_numbers.append(number)
    return own_numbers + issns + other_numbers


def _read_subfields(field: Field) -> _Target:
    """$t title, $h and $i section, $a or $f author, $v volume, $0 record number, $x ISSN.

    Some catalogues put the title in $a, and the record number in $1.
    """
    if title := field.first("t"):
        responsibility = field.first("fa")
    else:
        title = field.first("a")
        responsibility = field.first("f")
    title_parts = [title, *field.all("hi")] if title else field.all("hi")
    numbers = [*map(control_number, field.all("01")), *cited_issns(field.all("x"))]
    other = _other_record(title_parts, responsibility, numbers)
    return _Target(other=other, sequence=field.first("v"))


def _other_record(
    title_parts: list[str], responsibility: str | None, numbers: list[Identifier]
) -> SerialRecord:
    """Return the other title, with just its name and its identifying numbers.

    A generic title such as `Annali` ("Annals") is followed by who issues it:
    `Annali / Istituto Cervi`.
    """
    # `Annali.` and `Serie A` give `Annali. Serie A`. Only the last part keeps its own full stop.
    leading_parts = [part.rstrip(".") for part in title_parts[:-1]]
    title = with_asterisk(". ".join(leading_parts + title_parts[-1:]))
    if responsibility and title and filing.is_generic(title):
        title = f"{title} / {without_marks(responsibility)}"
    return SerialRecord.of({"title": title, "identifiers": tuple(numbers)})


def write(citations: list[Citation]) -> Iterator[Field]:
    """Yield a field for each link, with fields of the other record embedded in it."""
    is_formed_by_merger = links.is_formed_by_merger(citations)
    for citation in citations:
        subfields: list[Subfield] = []
        for field in _fields_to_embed(citation):
            if field.data:
                subfields.append((_EMBEDS, field.tag + field.data))
            elif field.subfields:
                subfields += [(_EMBEDS, field.tag + field.indicators), *field.subfields]
        # The second indicator asks the receiving system to show the link as a note.
        yield data_field(_tag_for(citation, is_formed_by_merger), " 1", *subfields)


def _tag_for(citation: Citation, is_formed_by_merger: bool) -> str:
    relation = links.Relation(code=citation.code, forward=citation.forward)
    if relation == links.CONTINUES and is_formed_by_merger:
        return _FORMED_BY_MERGER_OF
    if relation == links.PART_OF and citation.nature == Nature.PERIODICAL:
        return _PART_OF_A_SET
    if relation in _TAG_BY_RELATION:
        return _TAG_BY_RELATION[relation]
    # A symmetric relation, such as "merges with", is listed only in its forward direction.
    return _TAG_BY_RELATION[relation._replace(forward=True)]


def _fields_to_embed(citation: Citation) -> list[Field]:
    main_number = citation.first(BID) or citation.first(ORIGIN)
    # If the other title has a record here, its origin identifies it. If not, give all its numbers.
    kinds = (ORIGIN,) if citation.serial_id else (ACNP, SOURCE)
    other_numbers = [
        number
        for number in citation.identifiers
        if number.kind in kinds and number.value != main_number
    ]
    title = with_marks(links.cited_title(citation))
    return [
        Field(CONTROL_NUMBER, data=main_number),
        data_field(tags.ISSN.tag, "  ", ("a", citation.first(ISSN))),
        *map(other_system_field, other_numbers),
        data_field(tags.TITLE, "1 ", ("a", title), ("v", citation.sequence)),
        data_field(tags.NOTE, "  ", ("a", citation.note)),
    ]
