"""SBN's links between records (Guida SBN, chapter 4.1). A link reads "source, code, target"."""

import re
from typing import Final, NamedTuple

from serials.cataloguing.identifiers import Identifier
from serials.errors import InvalidError


class LinkKind(NamedTuple):
    natures: tuple[str, ...]
    """The pairs allowed, each as the natures of source and target."""
    order: str | None = None
    """The relation in which it may not form a cycle."""
    symmetric: bool = False
    sequenced: bool = False


KINDS: Final = {
    "1": LinkKind(("SC", "CC", "MS", "MC"), "containment", sequenced=True),
    "2": LinkKind(("SS", "MS"), "containment", sequenced=True),
    "4": LinkKind(("SS", "CC", "MS"), "succession"),
    "41": LinkKind(("SS",), "succession"),
    "42": LinkKind(("SS",), symmetric=True),
    "43": LinkKind(("SS",), "succession"),
    "5": LinkKind(("SS", "CC", "MS"), "succession"),
    "7": LinkKind(("SS", "CC"), symmetric=True),
}
CONTINUES: Final = "4"
ABSORBS: Final = "41"
MERGES_WITH: Final = "42"
SPLITS_FROM: Final = "43"
SUCCESSION: Final = (CONTINUES, ABSORBS, SPLITS_FROM)
"""The codes whose source is the later title."""
HISTORY: Final = (*SUCCESSION, MERGES_WITH)

_WITHDRAWN: Final = ("3", "6")
_TO_OTHER_TITLES: Final = ("8", "9", "51")
_NUMBER = re.compile("[0-9]+")


def validate_link_code(code: str) -> str:
    code = code.strip().removeprefix("0")
    if code in _WITHDRAWN:
        raise InvalidError("link-code/withdrawn", link=code)
    if code in _TO_OTHER_TITLES:
        raise InvalidError("link-code/other-title", link=code)
    if code not in KINDS:
        raise InvalidError("link-code", link=code, choices=", ".join(KINDS))
    return code


def check_natures(code: str, source: str | None, target: str | None) -> None:
    """Refuse a pair that the table does not have. None stands for a title with no record yet."""
    pairs = KINDS[code].natures
    if not any(source in (None, pair[0]) and target in (None, pair[1]) for pair in pairs):
        key = (
            "link-natures/section" if (code, source, target) == ("1", "S", "S") else "link-natures"
        )
        allowed = ", ".join("→".join(pair) for pair in pairs)
        raise InvalidError(
            key, link=code, source=source or "?", target=target or "?", allowed=allowed
        )


def sequence_key(sequence: str | None) -> str:
    """Return a key that sorts `1`, `1 bis`, `8.2`, `8.10`, `116/117` in this order, and none last."""
    return _NUMBER.sub(lambda number: number[0].zfill(8), sequence.lower()) if sequence else "~"


def label_key(code: str, forward: bool) -> str:
    """Return the message that names a link as seen from its source, or from its target."""
    return f"link/{code}" if forward or KINDS[code].symmetric else f"link/{code}-reverse"


class Citation(NamedTuple):
    """A link as one of its ends sees it, for notes and exports."""

    code: str
    forward: bool
    title: str
    """With its filing mark, if it has one."""
    identifiers: tuple[Identifier, ...] = ()
    note: str | None = None
    sequence: str | None = None
    serial_id: int | None = None
    nature: str | None = None

    def first(self, kind: str) -> str | None:
        return next((value for other, value in self.identifiers if other == kind), None)
