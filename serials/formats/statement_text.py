"""Put a statement together from the pieces that an exchange format gives."""

from collections.abc import Sequence
from datetime import date
from typing import Final

from serials.holdings import merge, parse
from serials.holdings.grammar.lexer import Tokens
from serials.holdings.grammar.notes import tidy
from serials.holdings.styles.notation import canonical
from serials.holdings.vocabulary import kinds

_LONGEST_KEYWORD: Final = 40


def speaks_of_gaps(text: str) -> bool:
    return Tokens(text[:_LONGEST_KEYWORD]).kinds[0] in (kinds.GAPS, kinds.MISSING)


def with_gaps(text: str, gaps: str) -> str:
    return f"{text} {gaps}" if speaks_of_gaps(gaps) else f"{text} lac {gaps}"


def with_gap_note(text: str, gaps: str, today: date) -> str:
    """Add a note on gaps. If it cannot be read for certain, any unit may be incomplete."""
    whole = with_gaps(text, gaps)
    result = parse(whole, today)
    faults = [
        found for found in result.diagnostics if found.severity != "info" and found.end > len(text)
    ]
    return f"{text} lac; «{tidy(gaps)}»" if faults and parse(text, today).valid else whole


def joined(pieces: Sequence[str], today: date, *, compact: bool = False) -> tuple[str, list[str]]:
    """Return one statement for several lines of one, and the lines that could not be read.

    Those become notes, unless no line can be read. `compact` joins the runs that touch.
    """
    if len(pieces) < 2:
        return "".join(pieces), []
    pieces = [piece.strip().rstrip(",") for piece in pieces]
    results = [parse(piece, today) for piece in pieces]
    good, bad = (
        [result for result in results if result.valid is wanted] for wanted in (True, False)
    )
    if not good:
        return "; ".join(pieces), []
    text = "; ".join(result.text for result in good)
    merged = merge([result.statement for result in good], as_of=today)
    together = parse(text, today)
    # A line may change the sense of the next, as a list of gaps does, or leave a run open.
    if compact or not together.valid or merge([together.statement], as_of=today) != merged:
        text = canonical(merged)
    return "; ".join([text, *(f"«{tidy(result.text)}»" for result in bad)]), [
        result.text for result in bad
    ]
