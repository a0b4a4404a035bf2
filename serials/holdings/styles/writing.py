"""Write a holdings statement (what a library has of a periodical) in the style asked for."""

from datetime import date
from typing import Final, Literal, get_args

from serials.holdings.model import Statement
from serials.holdings.styles.acnp import acnp_line
from serials.holdings.styles.notation import NOTATIONS
from serials.holdings.styles.sentence import describe
from serials.messages import LANGUAGES, Language

Style = Literal["sbn", "reicat", "acnp", "z3971", "it", "en"]
"""Plain text rather than an enum, so that a `Language` is a style too."""
STYLES: Final[tuple[Style, ...]] = get_args(Style)


def write(statement: Statement, style: Style | Language = "sbn", *, as_of: date) -> str:
    """Write a statement as text.

    `sbn` is the canonical form, that of Italy's national library network. `reicat` follows the
    Italian cataloguing rules and `z3971` the American standard. `acnp` gives only years, as the
    shared catalogue of Italian periodicals does. A language, such as `it` or `en`, gives plain
    sentences. `as_of` is today's date, which `acnp` needs to turn "the last 5 years" into years.
    """
    if style in LANGUAGES:
        return describe(statement, style)
    if style == "acnp":
        return acnp_line(statement, as_of.year)
    return NOTATIONS[style].write(statement)
