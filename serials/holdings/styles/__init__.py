"""Write a statement down, in one of several styles."""

from datetime import date
from typing import Literal, get_args

from serials.holdings.model import Statement
from serials.holdings.styles import acnp, notation, sentence
from serials.messages import LANGUAGES, Language

Style = Literal["sbn", "reicat", "acnp", "z3971", "it", "en"]
STYLES: tuple[Style, ...] = get_args(Style)


def write(statement: Statement, style: Style | Language = "sbn", *, as_of: date) -> str:
    """Write a statement: `sbn` is the canonical form, and `it` and `en` are plain sentences."""
    if style in LANGUAGES:
        return sentence.describe(statement, style)
    if style == "acnp":
        return acnp.acnp_line(statement, as_of.year)
    return notation.NOTATIONS[style].write(statement)
