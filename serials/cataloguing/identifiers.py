"""Standard numbers of serials and codes of libraries, each in its one normal form."""

import re
import secrets
from collections.abc import Callable
from functools import lru_cache
from typing import Final, NamedTuple

from stdnum import issn as stdnum_issn

from serials.errors import InvalidError

ISSN: Final = "issn"
ISSN_L: Final = "issn-l"
WRONG_ISSN: Final = "issn-wrong"
BID: Final = "bid"
ACNP: Final = "acnp"
SOURCE: Final = "source"
"""The record's number in another system, written `system:number`."""

UNNAMED_SYSTEMS: Final = ("marc", "kbart")
"""These stand in for the system of a number whose file does not say whose it is."""
ORIGIN: Final = "origin"
"""The random name that a serial is given here, by which an export finds it again."""

MAX_LENGTH: Final = 200

_ISSN = re.compile(
    r"(?:[EP]-?)?(?:ISSN(?:-L)?:?)?([0-9]{4})[-\u2010-\u2015\u2212]?([0-9]{3}[0-9X])"
)
_BID = re.compile(r"(?:IT[\\/]?ICCU[\\/]?)?([A-Z][A-Z0-9]{2})[\\/]?([0-9]{7}|E[0-9]{6})")
_ACNP = re.compile(r"(P[IT]?)([0-9]{8})")
_ORIGIN = re.compile("serials[0-9a-f]{16}")
_ISIL = re.compile(r"[A-Z]{1,4}-[A-Z0-9/:-]{1,11}")
_ACNP_LIBRARY = re.compile(r"[A-Z]{2}[A-Z0-9]{3}")


class Identifier(NamedTuple):
    kind: str
    value: str


def _compact(text: str) -> str:
    return "".join(text.upper().split())


@lru_cache(maxsize=4096)
def issn(text: str) -> str:
    found = _ISSN.fullmatch(_compact(text))
    if not found or found[1] + found[2] == "00000000":
        raise InvalidError("invalid-issn", value=text)
    digit = stdnum_issn.calc_check_digit(found[1] + found[2][:3])
    if digit != found[2][3]:
        raise InvalidError("invalid-issn/check-digit", value=text, digit=digit)
    return f"{found[1]}-{found[2]}"


def wrong_issn(text: str) -> str:
    """Return a number known to be wrong: with its hyphen if it has the shape, or else as typed."""
    found = _ISSN.fullmatch(_compact(text))
    return f"{found[1]}-{found[2]}" if found else text.strip()


def bid(text: str) -> str:
    if not (found := _BID.fullmatch(_compact(text))):
        raise InvalidError("invalid-bid", value=text)
    return found[1] + found[2]


def acnp(text: str) -> str:
    if not (found := _ACNP.fullmatch(_compact(text))):
        raise InvalidError("invalid-acnp", value=text)
    return found[1].ljust(2) + found[2]


_FORMS: Final[dict[str, Callable[[str], str]]] = {
    ISSN: issn,
    ISSN_L: issn,
    WRONG_ISSN: wrong_issn,
    BID: bid,
    ACNP: acnp,
    "bni": str.strip,
    "crp": str.strip,
    SOURCE: str.strip,
}
KINDS: Final = tuple(_FORMS)


def identifier(kind: str, text: str) -> Identifier:
    if kind not in _FORMS:
        raise InvalidError(
            "invalid-code", field="identifiers", value=kind, choices=", ".join(KINDS)
        )
    if not 0 < len(text.strip()) <= MAX_LENGTH:
        raise InvalidError("invalid-length", field=kind, limit=MAX_LENGTH)
    return Identifier(kind, _FORMS[kind](text))


def recognise(text: str) -> list[Identifier]:
    """Return the identifiers that a text typed into a search box could be."""
    found = []
    for kind in (ISSN, BID, ACNP):
        try:
            found.append(identifier(kind, text))
        except InvalidError:
            continue
    if _ISSN.fullmatch(_compact(text)):
        found += [Identifier(kind, wrong_issn(text)) for kind in (ISSN_L, WRONG_ISSN)]
    return found


def as_source(found: Identifier) -> Identifier:
    """Return how a record keeps a BID or ACNP number that is not its own: a merged or a wrong one."""
    return Identifier(SOURCE, f"{found.kind}:{found.value}")


def new_origin() -> str:
    return f"serials{secrets.token_hex(8)}"


def is_origin(text: str) -> bool:
    return _ORIGIN.fullmatch(text) is not None


def isil(text: str) -> str:
    if not _ISIL.fullmatch(code := _compact(text)):
        raise InvalidError("invalid-library-code", field="isil", value=text, example="IT-RM0521")
    return code


def acnp_library(text: str) -> str:
    if not _ACNP_LIBRARY.fullmatch(code := _compact(text)):
        raise InvalidError("invalid-library-code", field="acnp_code", value=text, example="RM313")
    return code


def sbn_library(text: str) -> str:
    """Return an SBN library code: three characters of the pole and three, blanks included, of its
    own.
    """
    if len(text) == 5:
        text = f"{text[:3]} {text[3:]}" if " " not in text else text.ljust(6)
    if len(text) != 6 or not text.replace(" ", "").isalnum():
        raise InvalidError("invalid-library-code", field="sbn_code", value=text, example="CFI CF")
    return text.upper()
