"""MARC 21's linking fields, 760 to 787, which name another title.

    780 00  $tCasa novità$x0003-598X        continues Casa novità

The tag says how the two are related. For earlier titles (780) and later ones (785), the second
indicator says more exactly how. The subfields are $t title (or $s), $a author, $x ISSN, $w record
number, $g which issues, $n note, and $i the relation in words. If the tag cannot say exactly which
relation it is, our exports put the relation's Italian name (its *label*) in $i.

A field is shown as its tag, two indicators (`_` is a blank one) and subfields, each after `$` and a
one-character code. A `Citation` is a link as it is exported: the relation, and the title and
numbers of the other serial. Among those numbers, the BID and ACNP are those of the two Italian
national catalogues, and the *origin* is the random name that this catalogue gives a serial.
"""

from collections.abc import Iterator
from functools import cache
from typing import Final, NamedTuple

from serials.cataloguing import filing
from serials.cataloguing.identifiers import ACNP, BID, ISSN, ORIGIN, SOURCE
from serials.cataloguing.links import KINDS, Citation, LinkCode, label_key
from serials.cataloguing.record import Nature, SerialRecord
from serials.formats.marc import links
from serials.formats.marc.filing_marks import with_asterisk, without_marks
from serials.formats.marc.marc21.punctuation import Trim
from serials.formats.marc.numbers import cited_issns, control_number, with_system
from serials.formats.marc.record import Field, RemainingFields, data_field
from serials.formats.records import IncomingLink
from serials.messages import say


class _FieldKind(NamedTuple):
    """A tag and a second indicator. In `_RELATIONS`, a blank one stands for any that is not listed."""

    tag: str
    second_indicator: str = " "


_PART_OF_A_HOST: Final = _FieldKind("773")
_FORMED_BY_MERGER_OF: Final = _FieldKind("780", "4")
_MERGED_WITH_TO_FORM: Final = _FieldKind("785", "7")
"""Repeated: each names a partner in the merger, but the last names the new title."""
_OTHER_RELATION: Final = _FieldKind("787")

_RELATIONS: Final = {
    _FieldKind("760"): links.PART_OF,  # of a series
    _PART_OF_A_HOST: links.PART_OF,
    _FieldKind("762"): links.HAS_PART,
    _FieldKind("772"): links.SUPPLEMENT_TO,
    _FieldKind("770"): links.HAS_SUPPLEMENT,
    _FieldKind("780", "0"): links.CONTINUES,
    _FieldKind("780", "1"): links.SPLITS_FROM,  # continues in part
    _FieldKind("780", "2"): links.SUPERSEDES,
    _FieldKind("780", "3"): links.SUPERSEDES_IN_PART,
    _FORMED_BY_MERGER_OF: links.CONTINUES,
    _FieldKind("780", "5"): links.ABSORBS,
    _FieldKind("780", "6"): links.ABSORBS_IN_PART,
    _FieldKind("780", "7"): links.SPLITS_FROM,
    _FieldKind("780"): links.CONTINUES._replace(wording="Titolo precedente"),  # earlier title
    _FieldKind("785", "0"): links.CONTINUED_BY,
    _FieldKind("785", "1"): links.SPLITS_INTO,  # continued in part by
    _FieldKind("785", "2"): links.SUPERSEDED_BY,
    _FieldKind("785", "3"): links.SUPERSEDED_IN_PART_BY,
    _FieldKind("785", "4"): links.ABSORBED_BY,
    _FieldKind("785", "5"): links.ABSORBED_IN_PART_BY,
    _FieldKind("785", "6"): links.SPLITS_INTO,
    _MERGED_WITH_TO_FORM: links.MERGES_WITH,
    _FieldKind("785", "8"): links.CHANGED_BACK_TO,
    _FieldKind("785"): links.CONTINUED_BY._replace(wording="Titolo successivo"),  # later title
    _FieldKind("775"): links.OTHER_EDITION_OF,
    _FieldKind("776"): links.OTHER_EDITION_OF,  # in another medium
}
_KIND_BY_RELATION: Final = links.first_for_each_relation(_RELATIONS)
_TAGS: Final = sorted({kind.tag for kind in (*_RELATIONS, _OTHER_RELATION)})


def _label(code: LinkCode, forward: bool) -> str:
    return say(label_key(code, forward), "it").capitalize()


@cache
def _relations_by_label() -> dict[str, links.Relation]:
    """Return the relation for each label. One that reads the same both ways is taken as forward."""
    return {
        _label(code, forward): links.Relation(code=code, forward=forward)
        for code in KINDS
        for forward in (False, True)
    }


def read(remaining: RemainingFields, trim: Trim) -> Iterator[IncomingLink]:
    """Yield a record's links. A field stays in `remaining` if its title or relation is unknown."""
    fields = remaining.take(*_TAGS)
    merger_fields = [field for field in fields if _kind_of(field) == _MERGED_WITH_TO_FORM]
    for field in fields:
        relation = _relation_in(field, merger_fields)
        other = _other_record(field, trim)
        if relation and other.stated():
            yield _link(field, relation, other, trim)
        else:
            remaining.put_back(field)


def _kind_of(field: Field) -> _FieldKind:
    return _FieldKind(field.tag, field.second_indicator)


def _relation_in(field: Field, merger_fields: list[Field]) -> links.Relation | None:
    """Return the relation that a field states: by our label in $i, or else by tag and indicator."""
    if labelled := _relations_by_label().get(field.first("i") or ""):
        return labelled
    if len(merger_fields) > 1 and field is merger_fields[-1]:
        return links.CONTINUED_BY  # the last one names the title that the merger formed
    return _RELATIONS.get(_kind_of(field)) or _RELATIONS.get(_FieldKind(field.tag))


def _other_record(field: Field, trim: Trim) -> SerialRecord:
    """Return the other title, with just its name and its identifying numbers.

    A generic title such as `Annali` ("Annals") is followed by who issues it:
    `Annali / Istituto Cervi`.
    """
    title = with_asterisk(trim(field.first("tsa") or ""))  # $t, or else $s or $a
    author = trim(field.first("a") or "")
    if field.first("ts") and author and filing.is_generic(title):
        title = f"{title} / {without_marks(author)}"
    numbers = [*map(control_number, field.all("w")), *cited_issns(field.all("x"))]
    return SerialRecord(title=title, identifiers=tuple(numbers))


def _link(field: Field, relation: links.Relation, other: SerialRecord, trim: Trim) -> IncomingLink:
    """Return the link in a field. Whatever a link has no place for goes in its note."""
    # $g is a title's number within a series, for the links that have one. Otherwise it is a note.
    sequence = field.first("g") if KINDS[relation.code].sequenced else None
    notes = [relation.wording]
    label = field.first("i")
    if label and label not in _relations_by_label():  # another catalogue's words for the relation
        notes.append(trim(label))
    notes += field.all("n" if sequence else "gn")
    return IncomingLink(
        code=relation.code,
        forward=relation.forward,
        other=other,
        note=links.join_notes(*notes),
        sequence=sequence,
    )


def write(citations: list[Citation]) -> Iterator[Field]:
    """Yield a field for each link. The partners of a merger come before the title that it forms."""
    partners = [citation for citation in citations if citation.code == LinkCode.MERGES_WITH]
    others = [citation for citation in citations if citation.code != LinkCode.MERGES_WITH]
    is_formed_by_merger = links.is_formed_by_merger(citations)
    for citation in partners + others:
        kind = _kind_for(citation, is_formed_by_merger=is_formed_by_merger, merges=bool(partners))
        yield _link_field(citation, kind)


def _kind_for(citation: Citation, *, is_formed_by_merger: bool, merges: bool) -> _FieldKind:
    # A symmetric relation, such as "merges with", is listed only in its forward direction.
    forward = citation.forward or KINDS[citation.code].symmetric
    relation = links.Relation(code=citation.code, forward=forward)
    if relation == links.CONTINUES and is_formed_by_merger:
        return _FORMED_BY_MERGER_OF  # this title continues several
    if relation == links.CONTINUED_BY and merges:
        return _MERGED_WITH_TO_FORM  # this title merged with another, to form the cited one
    if relation == links.PART_OF and citation.nature == Nature.PERIODICAL:
        return _PART_OF_A_HOST  # a part of a periodical, and not of a series of books
    return _KIND_BY_RELATION.get(relation, _OTHER_RELATION)


def _link_field(citation: Citation, kind: _FieldKind) -> Field:
    needs_label = kind in (_MERGED_WITH_TO_FORM, _OTHER_RELATION)
    # If the other title has a record here, its origin identifies it. If not, give all its numbers.
    number_kinds = (ORIGIN, BID) if citation.serial_id else (ORIGIN, BID, ACNP, SOURCE)
    numbers = [number for number in citation.identifiers if number.kind in number_kinds]
    return data_field(
        kind.tag,
        "0" + kind.second_indicator,  # `0` asks the receiving system to show the link as a note
        ("i", _label(citation.code, citation.forward) if needs_label else None),
        ("t", filing.unmarked(links.cited_title(citation))),
        ("g", citation.sequence),
        ("n", citation.note),
        ("x", citation.first(ISSN)),
        *(("w", with_system(number)) for number in numbers),
    )
