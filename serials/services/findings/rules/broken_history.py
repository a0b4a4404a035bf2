"""The links of a title do not tell one story."""

from collections.abc import Iterator
from itertools import combinations
from typing import Final

from serials.cataloguing.links import LinkCode, label_key
from serials.cataloguing.record import Nature
from serials.messages import Message
from serials.services.findings.dossier import Dossier
from serials.services.findings.observations import Observation

RULE: Final = "broken-history"


def check(dossier: Dossier) -> Iterator[Observation]:
    if dossier.relations:
        yield from (
            *_unresolved(dossier),
            *_overlaps(dossier),
            *_merger_without_4(dossier),
            *_merger_without_42(dossier),
        )


def _unresolved(dossier: Dossier) -> Iterator[Observation]:
    for relation in dossier.relations:
        if relation.id is None:
            evidence = Message(
                "evidence/unresolved",
                link=Message(label_key(relation.code, relation.forward)),
                title=relation.title,
            )
            yield dossier.observe(RULE, 0.5, [evidence], subject=f"link:{relation.link_id}")


def _overlaps(dossier: Dossier) -> Iterator[Observation]:
    for earlier in (
        dossier.earlier(LinkCode.CONTINUES)
        if dossier.first_year and dossier.nature != Nature.MONOGRAPH
        else ()
    ):
        if (earlier.last_year or 0) - (dossier.first_year or 0) > dossier.settings.overlap_years:
            evidence = Message(
                "evidence/overlap",
                title=earlier.title,
                first_year=dossier.first_year,
                last_year=earlier.last_year,
            )
            yield dossier.observe(RULE, 0.7, [evidence], subject=f"link:{earlier.link_id}")


def _merger_without_4(dossier: Dossier) -> Iterator[Observation]:
    if dossier.later(LinkCode.CONTINUES):
        return
    for partner in (
        each for each in dossier.relations if each.code == LinkCode.MERGES_WITH and each.id
    ):
        formed = {
            source
            for code, source, target in dossier.merger_links
            if (code, target) == (LinkCode.CONTINUES, partner.id) and source != dossier.id
        }
        if not formed and partner.id and partner.id < dossier.id:
            continue  # said once, on the other title
        fix = (
            {"action": "link", "links": [[LinkCode.CONTINUES, *formed, dossier.id]]}
            if len(formed) == 1 and all(formed)
            else None
        )
        yield dossier.observe(
            RULE, 0.9, [Message("evidence/merger-without-4", title=partner.title)], fix, "merger"
        )
        return


def _merger_without_42(dossier: Dossier) -> Iterator[Observation]:
    merged = [
        each
        for each in dossier.earlier(LinkCode.CONTINUES)
        if each.id and dossier.nature == Nature.PERIODICAL
    ]
    # Two titles of which one continues the other cannot be linked as merging too.
    joined = {frozenset(ends) for _, *ends in dossier.merger_links}
    lacking = [
        pair
        for pair in combinations(merged, 2)
        if frozenset(each.id for each in pair) not in joined
    ]
    if lacking:
        evidence = Message(
            "evidence/merger-without-42", titles="; ".join(each.title for each in merged)
        )
        links = [[LinkCode.MERGES_WITH, one.id, other.id] for one, other in lacking]
        yield dossier.observe(RULE, 0.8, [evidence], {"action": "link", "links": links}, "merged")
