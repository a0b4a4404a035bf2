"""SBN's links between records (Guida SBN, chapter 4.1). A link reads "source, code, target"."""

import re
from typing import Final, NamedTuple

from serials.cataloguing.identifiers import Identifier
from serials.cataloguing.record import Nature
from serials.codes import Code
from serials.errors import InvalidError


class LinkCode(Code):
    """SBN's number for a kind of link. "B 4 A" says that title B continues title A."""

    PART_OF = "1"
    SUPPLEMENT_TO = "2"
    CONTINUES = "4"
    ABSORBS = "41"
    MERGES_WITH = "42"
    SPLITS_FROM = "43"
    LATER_EDITION_OF = "5"
    OTHER_EDITION_OF = "7"


class LinkKind(NamedTuple):
    natures: tuple[str, ...]
    """The pairs allowed, each as the natures of source and target."""
    order: str | None = None
    """The relation in which it may not form a cycle."""
    symmetric: bool = False
    sequenced: bool = False


KINDS: Final = {
    LinkCode.PART_OF: LinkKind(("SC", "CC", "MS", "MC"), "containment", sequenced=True),
    LinkCode.SUPPLEMENT_TO: LinkKind(("SS", "MS"), "containment", sequenced=True),
    LinkCode.CONTINUES: LinkKind(("SS", "CC", "MS"), "succession"),
    LinkCode.ABSORBS: LinkKind(("SS",), "succession"),
    LinkCode.MERGES_WITH: LinkKind(("SS",), symmetric=True),
    LinkCode.SPLITS_FROM: LinkKind(("SS",), "succession"),
    LinkCode.LATER_EDITION_OF: LinkKind(("SS", "CC", "MS"), "succession"),
    LinkCode.OTHER_EDITION_OF: LinkKind(("SS", "CC"), symmetric=True),
}
SUCCESSION: Final = (LinkCode.CONTINUES, LinkCode.ABSORBS, LinkCode.SPLITS_FROM)
"""The codes whose source is the later title."""
HISTORY: Final = (*SUCCESSION, LinkCode.MERGES_WITH)

_WITHDRAWN: Final = ("3", "6")
_TO_OTHER_TITLES: Final = ("8", "9", "51")
_NUMBER = re.compile("[0-9]+")


def validate_link_code(code: str) -> LinkCode:
    code = code.strip().removeprefix("0")
    if code in _WITHDRAWN:
        raise InvalidError("link-code/withdrawn", link=code)
    if code in _TO_OTHER_TITLES:
        raise InvalidError("link-code/other-title", link=code)
    if code not in KINDS:
        raise InvalidError("link-code", link=code, choices=", ".join(KINDS))
    return LinkCode(code)


def check_natures(code: LinkCode, source: Nature | None, target: Nature | None) -> None:
    """Refuse a pair that the table does not have. None stands for a title with no record yet."""
    pairs = KINDS[code].natures
    if not any(source in (None, pair[0]) and target in (None, pair[1]) for pair in pairs):
        key = (
            "link-natures/section"
            if (code, source, target) == (LinkCode.PART_OF, Nature.PERIODICAL, Nature.PERIODICAL)
            else "link-natures"
        )
        allowed = ", ".join("→".join(pair) for pair in pairs)
        raise InvalidError(
            key, link=code, source=source or "?", target=target or "?", allowed=allowed
        )


def sequence_key(sequence: str | None) -> str:
    """Return a key that sorts `1`, `1 bis`, `8.2`, `8.10`, `116/117` in this order, and none last."""
    return _NUMBER.sub(lambda number: number[0].zfill(8), sequence.lower()) if sequence else "~"


def label_key(code: LinkCode, forward: bool) -> str:
    """Return the message that names a link as seen from its source, or from its target."""
    return f"link/{code}" if forward or KINDS[code].symmetric else f"link/{code}-reverse"


class Citation(NamedTuple):
    """A link as one of its ends sees it, for notes and exports."""

    code: LinkCode
    forward: bool
    title: str
    """With its filing mark, if it has one."""
    identifiers: tuple[Identifier, ...] = ()
    note: str | None = None
    sequence: str | None = None
    serial_id: int | None = None
    nature: Nature | None = None

    def first(self, kind: str) -> str | None:
        return next((value for other, value in self.identifiers if other == kind), None)
