"""UNIMARC's linking fields, 4xx."""

from collections.abc import Iterator, Sequence
from typing import Final

from serials.cataloguing import filing
from serials.cataloguing.identifiers import ACNP, BID, ISSN, ORIGIN, SOURCE, Identifier
from serials.cataloguing.links import Citation, LinkCode
from serials.cataloguing.record import Nature, SerialRecord
from serials.formats.marc import common
from serials.formats.marc.filing_marks import with_asterisk, without_marks
from serials.formats.marc.record import Field, RemainingFields, optional_field
from serials.formats.records import IncomingLink

# For each tag: the code, whether this record is the source, and any wording that the code loses.
# The first tag for a code and direction is the one that is written.
TAGS: Final[dict[str, tuple[LinkCode, bool, str | None]]] = {
    "410": (LinkCode.PART_OF, True, None),
    "461": (LinkCode.PART_OF, True, None),
    "411": (LinkCode.PART_OF, False, None),
    "422": (LinkCode.SUPPLEMENT_TO, True, None),
    "421": (LinkCode.SUPPLEMENT_TO, False, None),
    "430": (LinkCode.CONTINUES, True, None),
    "440": (LinkCode.CONTINUES, False, None),
    "436": (LinkCode.CONTINUES, True, None),
    "432": (LinkCode.CONTINUES, True, "Sostituisce"),
    "442": (LinkCode.CONTINUES, False, "Sostituito da"),
    "448": (LinkCode.CONTINUES, False, "Riprende il titolo precedente"),
    "434": (LinkCode.ABSORBS, True, None),
    "444": (LinkCode.ABSORBS, False, None),
    "435": (LinkCode.ABSORBS, True, "Assorbe in parte"),
    "445": (LinkCode.ABSORBS, False, "Assorbito in parte da"),
    "447": (LinkCode.MERGES_WITH, True, None),
    "431": (LinkCode.SPLITS_FROM, True, None),
    "441": (LinkCode.SPLITS_FROM, False, None),
    "437": (LinkCode.SPLITS_FROM, True, None),
    "446": (LinkCode.SPLITS_FROM, False, None),
    "433": (LinkCode.SPLITS_FROM, True, "Sostituisce in parte"),
    "443": (LinkCode.SPLITS_FROM, False, "Sostituito in parte da"),
    "455": (LinkCode.LATER_EDITION_OF, True, None),
    "456": (LinkCode.LATER_EDITION_OF, False, None),
    "451": (LinkCode.OTHER_EDITION_OF, True, None),
    "452": (LinkCode.OTHER_EDITION_OF, True, None),
}
_WRITTEN: Final = {(code, forward): tag for tag, (code, forward, _) in reversed(TAGS.items())}


def read(unread: RemainingFields) -> Iterator[IncomingLink]:
    for tag in unread.tags_among(TAGS):
        (code, forward, wording), fields = TAGS[tag], unread.take(tag)
        for each in fields:
            embedded = _embedded(each)
            other, note, sequence = _sbn_parts(embedded) if embedded else _plain_parts(each)
            if not other.stated():
                unread.put_all_back([each])
            elif (
                code == LinkCode.MERGES_WITH
                and not embedded
                and len(fields) > 1
                and each is fields[-1]
            ):
                yield IncomingLink(
                    LinkCode.CONTINUES, False, other, note
                )  # the title that the merger forms
            else:
                yield IncomingLink(
                    code, forward, other, ". ".join(filter(None, (wording, note))) or None, sequence
                )


def _embedded(found: Field) -> list[Field]:
    """Return the fields inside a link written as `$1 001… $1 2001# $a title`."""
    fields: list[Field] = []
    for code, value in found.subfields:
        if code == "1" and value[:3] == "001":
            fields.append(Field("001", data=value[3:]))
        elif code == "1" and value[:3].isdigit() and len(value.rstrip()) <= 5:
            fields.append(Field(value[:3]))
        elif fields:
            fields[-1] = fields[-1]._replace(subfields=(*fields[-1].subfields, (code, value)))
    return fields


def _sbn_parts(embedded: list[Field]) -> tuple[SerialRecord, str | None, str | None]:
    def tagged(*tags: str) -> list[Field]:
        return [each for each in embedded if each.tag in tags]

    area = next(iter(tagged("200", "530", "500")), Field("200"))
    numbers = [
        common.control_number(each.data)
        for each in tagged("001")
        if each.data and each.data.strip()
    ]
    numbers += common.cited_issns(text for each in tagged("011") for text in each.all("a"))
    numbers += filter(None, (common.system_number(each.first("a") or "") for each in tagged("035")))
    note = next((each.first("a") for each in tagged("300")), None)
    return _named(area.all("ahi"), area.first("f"), numbers), note, area.first("v")


def _plain_parts(found: Field) -> tuple[SerialRecord, str | None, str | None]:
    numbers = [*map(common.control_number, found.all("01")), *common.cited_issns(found.all("x"))]
    titles = (
        found.all("t")[:1] + found.all("hi")
        if found.all("t")
        else found.all("a")[:1] + found.all("hi")
    )
    return (
        _named(titles, found.first("fa" if found.all("t") else "f"), numbers),
        None,
        found.first("v"),
    )


def _named(parts: list[str], responsibility: str | None, numbers: list[Identifier]) -> SerialRecord:
    title = with_asterisk(". ".join([*(part.rstrip(".") for part in parts[:-1]), *parts[-1:]]))
    generic = responsibility and title and filing.is_generic(title)
    title = f"{title} / {without_marks(responsibility or '')}" if generic else title
    return SerialRecord.of({"title": title, "identifiers": tuple(numbers)})


def write(citations: list[Citation]) -> Iterator[Field]:
    merged = sum((each.code, each.forward) == (LinkCode.CONTINUES, True) for each in citations) > 1
    for each in citations:
        tag = _WRITTEN.get((each.code, each.forward)) or _WRITTEN[each.code, True]
        tag = (
            "436"
            if tag == "430" and merged
            else "461"
            if tag == "410" and each.nature == Nature.PERIODICAL
            else tag
        )
        number = each.first(BID) or each.first(ORIGIN)
        others = [
            found
            for found in each.identifiers
            if found.kind in ((ORIGIN,) if each.serial_id else (ACNP, SOURCE))
            and found.value != number
        ]
        skipped, rest = filing.split_filing(common.cited_title(each))
        parts: list[tuple[str, Sequence[tuple[str, str | None]]]] = [
            ("011  ", [("a", each.first(ISSN))]),
            *(("035  ", [("a", common.system_text(found))]) for found in others),
            (
                "2001 ",
                [("a", f"\x88{skipped}\x89{rest}" if skipped else rest), ("v", each.sequence)],
            ),
            ("300  ", [("a", each.note)]),
        ]
        subfields = [("1", number and f"001{number}")]
        for head, inner in parts:
            subfields += [("1", head), *inner] if any(value for _, value in inner) else []
        yield from optional_field(tag, " 1", *subfields)
