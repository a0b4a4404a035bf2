"""Write a statement down, in one of several styles."""

from datetime import date
from typing import Literal, get_args

from serials.holdings.model import Statement
from serials.holdings.styles import acnp, notation, sentence

Style = Literal["sbn", "reicat", "acnp", "z3971", "it", "en"]
STYLES: tuple[Style, ...] = get_args(Style)


def write(statement: Statement, style: Style = "sbn", *, as_of: date) -> str:
    """Write a statement: `sbn` is the canonical form, and `it` and `en` are plain sentences."""
    if style in ("it", "en"):
        return sentence.describe(statement, "it" if style == "it" else "en")
    if style == "acnp":
        return acnp.acnp_line(statement, as_of.year)
    return notation.NOTATIONS[style].write(statement)
