"""Find titles whose links to earlier and later titles are incomplete or contradict their years.

When A and B merge to form C, the catalogue needs three links: "A merges with B", "C continues A"
and "C continues B". If one is missing, the rule says so, and offers to add it where it is clear
which. The 4 and the 42 in the message keys are the codes that SBN, the Italian library network,
gives to "continues" and to "merges with".

It also reports a title that starts years before the one it continues has ended, and a link to a
title that has no record.

The `Dossier` has the facts about one title (a periodical), and an `Observation` reports a problem.
"""

from collections.abc import Iterator
from itertools import combinations
from typing import Final

from serials.cataloguing.links import LinkCode, label_key
from serials.cataloguing.record import Nature
from serials.messages import Message
from serials.services.findings.dossier import Dossier
from serials.services.findings.fixes import AddLinks, NewLink
from serials.services.findings.observations import Observation

RULE: Final = "broken-history"
# From 0 to 1. These are our own estimates, and not measured probabilities.
_CONFIDENCE_NO_RECORD: Final = 0.5
_CONFIDENCE_OVERLAP: Final = 0.7
_CONFIDENCE_NO_SUCCESSOR: Final = 0.9
_CONFIDENCE_NO_MERGER_LINK: Final = 0.8


def check(dossier: Dossier) -> Iterator[Observation]:
    """Yield an observation for each fault in the serial's links."""
    if not dossier.linked_titles:
        return
    yield from _links_without_record(dossier)
    yield from _overlaps_with_predecessors(dossier)
    yield from _merger_without_successor(dossier)
    yield from _predecessors_not_linked_as_merging(dossier)


def _links_without_record(dossier: Dossier) -> Iterator[Observation]:
    """This title is linked to one that is only named, and has no record in the catalogue."""
    for linked in dossier.linked_titles:
        if linked.serial_id is None:
            label = Message(label_key(linked.code, linked.forward))  # such as "continued by"
            evidence = Message("evidence/unresolved", link=label, title=linked.title)
            yield dossier.observe(
                RULE, _CONFIDENCE_NO_RECORD, [evidence], subject=f"link:{linked.link_id}"
            )


def _overlaps_with_predecessors(dossier: Dossier) -> Iterator[Observation]:
    """This title starts in 1950, yet continues one that ran until 1960."""
    if not dossier.first_year or dossier.nature == Nature.MONOGRAPH:  # a single book
        return
    for predecessor in dossier.predecessors([LinkCode.CONTINUES]):
        if not predecessor.last_year:
            continue
        overlap_years = predecessor.last_year - dossier.first_year
        if overlap_years > dossier.settings.overlap_years:  # a short overlap is tolerated
            evidence = Message(
                "evidence/overlap",
                title=predecessor.title,
                first_year=dossier.first_year,
                last_year=predecessor.last_year,
            )
            yield dossier.observe(
                RULE, _CONFIDENCE_OVERLAP, [evidence], subject=f"link:{predecessor.link_id}"
            )


def _merger_without_successor(dossier: Dossier) -> Iterator[Observation]:
    """This title merges with another, yet nothing continues it.

    If exactly one title continues the other, that must be what they formed together.
    """
    if dossier.successors([LinkCode.CONTINUES]):
        return
    for partner in dossier.merger_partners():
        if partner.serial_id is None:
            continue  # `_links_without_record` reports that
        successor_ids = _ids_continuing(dossier, partner.serial_id)
        if not successor_ids and partner.serial_id < dossier.id:
            continue  # both lack a successor, which is reported once, on the one with the lower id
        evidence = Message("evidence/merger-without-4", title=partner.title)
        fix = _link_to_only_successor(dossier, successor_ids)
        yield dossier.observe(RULE, _CONFIDENCE_NO_SUCCESSOR, [evidence], fix, subject="merger")
        return  # one report is enough, however many partners there are


def _ids_continuing(dossier: Dossier, partner_id: int) -> set[int | None]:
    """Return the ids of the other titles that continue a merger partner.

    The set has None in it if one of them has no record.
    """
    return {
        link.source_id
        for link in dossier.merger_links
        if link.code == LinkCode.CONTINUES and link.target_id == partner_id
    } - {dossier.id}


def _link_to_only_successor(dossier: Dossier, successor_ids: set[int | None]) -> AddLinks | None:
    if len(successor_ids) != 1:
        return None
    [successor_id] = successor_ids
    if successor_id is None:
        return None  # it has no record to link
    return AddLinks((NewLink(LinkCode.CONTINUES, source_id=successor_id, target_id=dossier.id),))


def _predecessors_not_linked_as_merging(dossier: Dossier) -> Iterator[Observation]:
    """This title continues several others, yet they are not all linked as merging."""
    if dossier.nature != Nature.PERIODICAL:  # books and series of books do not merge
        return
    titles_by_id = {
        predecessor.serial_id: predecessor.title
        for predecessor in dossier.predecessors([LinkCode.CONTINUES])
        if predecessor.serial_id
    }
    # A "continues" link between two of them is enough, since they cannot then also have merged.
    linked_pairs = {frozenset((link.source_id, link.target_id)) for link in dossier.merger_links}
    missing_links = tuple(
        NewLink(LinkCode.MERGES_WITH, one_id, other_id)
        for one_id, other_id in combinations(titles_by_id, 2)
        if frozenset((one_id, other_id)) not in linked_pairs
    )
    if missing_links:
        evidence = Message("evidence/merger-without-42", titles="; ".join(titles_by_id.values()))
        yield dossier.observe(
            RULE, _CONFIDENCE_NO_MERGER_LINK, [evidence], AddLinks(missing_links), subject="merged"
        )
