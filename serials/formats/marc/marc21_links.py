"""MARC 21's linking fields, 76x to 78x."""

from collections.abc import Callable, Iterator
from typing import Final

from serials.cataloguing import filing
from serials.cataloguing.identifiers import ACNP, BID, ISSN, ORIGIN, SOURCE
from serials.cataloguing.links import KINDS, Citation, LinkCode, label_key
from serials.cataloguing.record import Nature, SerialRecord
from serials.formats.marc import common
from serials.formats.marc.filing_marks import with_asterisk, without_marks
from serials.formats.marc.record import Field, RemainingFields, optional_field
from serials.formats.records import IncomingLink
from serials.messages import say

# By tag, and for 780 and 785 second indicator: the code, whether this record is the source, and any
# wording that the code loses. The first entry for a code and direction is the one that is written.
TAGS: Final[dict[str, tuple[LinkCode, bool, str | None]]] = {
    "760": (LinkCode.PART_OF, True, None),
    "773": (LinkCode.PART_OF, True, None),
    "762": (LinkCode.PART_OF, False, None),
    "772": (LinkCode.SUPPLEMENT_TO, True, None),
    "770": (LinkCode.SUPPLEMENT_TO, False, None),
    "7800": (LinkCode.CONTINUES, True, None),
    "7850": (LinkCode.CONTINUES, False, None),
    "7804": (LinkCode.CONTINUES, True, None),
    "7802": (LinkCode.CONTINUES, True, "Sostituisce"),
    "7852": (LinkCode.CONTINUES, False, "Sostituito da"),
    "7858": (LinkCode.CONTINUES, False, "Riprende il titolo precedente"),
    "780": (LinkCode.CONTINUES, True, "Titolo precedente"),
    "785": (LinkCode.CONTINUES, False, "Titolo successivo"),
    "7805": (LinkCode.ABSORBS, True, None),
    "7854": (LinkCode.ABSORBS, False, None),
    "7806": (LinkCode.ABSORBS, True, "Assorbe in parte"),
    "7855": (LinkCode.ABSORBS, False, "Assorbito in parte da"),
    "7857": (LinkCode.MERGES_WITH, True, None),
    "7801": (LinkCode.SPLITS_FROM, True, None),
    "7851": (LinkCode.SPLITS_FROM, False, None),
    "7807": (LinkCode.SPLITS_FROM, True, None),
    "7856": (LinkCode.SPLITS_FROM, False, None),
    "7803": (LinkCode.SPLITS_FROM, True, "Sostituisce in parte"),
    "7853": (LinkCode.SPLITS_FROM, False, "Sostituito in parte da"),
    "775": (LinkCode.OTHER_EDITION_OF, True, None),
    "776": (LinkCode.OTHER_EDITION_OF, True, None),
}
_WRITTEN: Final = {(code, forward): tag for tag, (code, forward, _) in reversed(TAGS.items())}
_OTHER_RELATION: Final = "787"


def _label(code: LinkCode, forward: bool) -> str:
    return say(label_key(code, forward), "it").capitalize()


def read(unread: RemainingFields, trim: Callable[[str], str]) -> Iterator[IncomingLink]:
    """Read the links. Where no tag tells a code, our own exports name it in `$i`."""
    labels = {_label(code, forward): (code, forward) for code in KINDS for forward in (False, True)}
    fields = unread.take(*sorted({tag[:3] for tag in TAGS}), _OTHER_RELATION)
    mergers = [each for each in fields if each.tag + each.indicators[1] == "7857"]
    for each in fields:
        meaning = TAGS.get(each.tag + each.indicators[1]) or TAGS.get(each.tag)
        if (label := each.first("i")) in labels:
            meaning = (*labels[label], None)
        elif len(mergers) > 1 and each is mergers[-1]:
            meaning = LinkCode.CONTINUES, False, None  # the title that the merger forms
        other = _named(each, trim)
        if meaning is None or not other.stated():
            unread.put_all_back([each])
            continue
        code, forward, wording = meaning
        sequence = each.first("g") if KINDS[code].sequenced else None
        notes = [
            wording,
            None if label in labels else label and trim(label),
            *each.all("n" if sequence else "gn"),
        ]
        yield IncomingLink(code, forward, other, ". ".join(filter(None, notes)) or None, sequence)


def _named(found: Field, trim: Callable[[str], str]) -> SerialRecord:
    title, body = with_asterisk(trim(found.first("tsa") or "")), trim(found.first("a") or "")
    if found.first("ts") and body and filing.is_generic(title):
        title = f"{title} / {without_marks(body)}"
    numbers = [*map(common.control_number, found.all("w")), *common.cited_issns(found.all("x"))]
    return SerialRecord(title=title, identifiers=tuple(numbers))


def write(citations: list[Citation]) -> Iterator[Field]:
    merged = sum((each.code, each.forward) == (LinkCode.CONTINUES, True) for each in citations) > 1
    merging = any(each.code == LinkCode.MERGES_WITH for each in citations)
    # The partners of a merger come before the title that it forms.
    for each in sorted(citations, key=lambda found: found.code != LinkCode.MERGES_WITH):
        tag = _WRITTEN.get((each.code, each.forward or KINDS[each.code].symmetric), _OTHER_RELATION)
        tag = {
            "7800": "7804" if merged else tag,
            "7850": "7857" if merging else tag,
            "760": "773" if each.nature == Nature.PERIODICAL else tag,
        }.get(tag, tag)
        kinds = (ORIGIN, BID) if each.serial_id else (ORIGIN, BID, ACNP, SOURCE)
        yield from optional_field(
            tag[:3],
            "0" + (tag[3:] or " "),
            ("i", _label(each.code, each.forward) if tag in ("7857", _OTHER_RELATION) else None),
            ("t", filing.unmarked(common.cited_title(each))),
            ("g", each.sequence),
            ("n", each.note),
            ("x", each.first(ISSN)),
            *(
                ("w", common.system_text(found))
                for found in each.identifiers
                if found.kind in kinds
            ),
        )
