"""What the linking fields of the two dialects of MARC, UNIMARC and MARC 21, have in common.

A linking field names another title, and its tag says how the two are related. The record of
`Abitare` has a 430, "continues", that names `Casa novità`. The record of `Casa novità` has a 440,
"continued by". Both fields state the same link, `CONTINUES`. It is *forward* in the record of its
source, `Abitare`, and backward in that of its target.
"""

from collections.abc import Mapping
from typing import Final, NamedTuple, TypeVar

from serials.cataloguing.links import Citation, LinkCode
from serials.cataloguing.record import SerialRecord

Key = TypeVar("Key")


class Relation(NamedTuple):
    """What a linking field says of the other title."""

    code: LinkCode
    forward: bool
    """Whether the record that has the field is the link's source."""
    wording: str | None = None
    """Any shade of meaning that the code loses. It becomes the link's note, so it is in Italian."""


PART_OF: Final = Relation(LinkCode.PART_OF, forward=True)
HAS_PART: Final = Relation(LinkCode.PART_OF, forward=False)
SUPPLEMENT_TO: Final = Relation(LinkCode.SUPPLEMENT_TO, forward=True)
HAS_SUPPLEMENT: Final = Relation(LinkCode.SUPPLEMENT_TO, forward=False)
CONTINUES: Final = Relation(LinkCode.CONTINUES, forward=True)
CONTINUED_BY: Final = Relation(LinkCode.CONTINUES, forward=False)
ABSORBS: Final = Relation(LinkCode.ABSORBS, forward=True)
ABSORBED_BY: Final = Relation(LinkCode.ABSORBS, forward=False)
MERGES_WITH: Final = Relation(LinkCode.MERGES_WITH, forward=True)
SPLITS_FROM: Final = Relation(LinkCode.SPLITS_FROM, forward=True)
SPLITS_INTO: Final = Relation(LinkCode.SPLITS_FROM, forward=False)
LATER_EDITION_OF: Final = Relation(LinkCode.LATER_EDITION_OF, forward=True)
HAS_LATER_EDITION: Final = Relation(LinkCode.LATER_EDITION_OF, forward=False)
OTHER_EDITION_OF: Final = Relation(LinkCode.OTHER_EDITION_OF, forward=True)

# MARC tells these apart, and this catalogue does not. The Italian says what the name says.
SUPERSEDES: Final = CONTINUES._replace(wording="Sostituisce")
SUPERSEDED_BY: Final = CONTINUED_BY._replace(wording="Sostituito da")
CHANGED_BACK_TO: Final = CONTINUED_BY._replace(wording="Riprende il titolo precedente")
ABSORBS_IN_PART: Final = ABSORBS._replace(wording="Assorbe in parte")
ABSORBED_IN_PART_BY: Final = ABSORBED_BY._replace(wording="Assorbito in parte da")
SUPERSEDES_IN_PART: Final = SPLITS_FROM._replace(wording="Sostituisce in parte")
SUPERSEDED_IN_PART_BY: Final = SPLITS_INTO._replace(wording="Sostituito in parte da")


def first_for_each_relation(relations: Mapping[Key, Relation]) -> dict[Relation, Key]:
    """Invert a dialect's table, for writing. Of several tags for a relation, the first is used."""
    # In a dict the last value wins, so the table is read backwards.
    return {relation: key for key, relation in reversed(list(relations.items()))}


def is_formed_by_merger(citations: list[Citation]) -> bool:
    """Whether a title continues several others, for which MARC has a field of its own."""
    predecessors = [
        citation
        for citation in citations
        if citation.code == LinkCode.CONTINUES and citation.forward
    ]
    return len(predecessors) > 1


def cited_title(citation: Citation) -> str:
    """Return the title that a link names; "" if it is known only by its numbers."""
    # A record with no title is cited by a list of its numbers, which is no title to export.
    numbers_as_title = SerialRecord(identifiers=citation.identifiers).citation
    if citation.title == numbers_as_title:
        return ""
    return citation.title


def join_notes(*notes: str | None) -> str | None:
    """Join the notes that are not empty into one, or return None if all are empty."""
    return ". ".join(filter(None, notes)) or None
