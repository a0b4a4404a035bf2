"""Put a statement together from the pieces that an exchange format gives.

A piece that cannot be read becomes a doubt. Only a person may call it a note, with `«` and `»`.
"""

from collections.abc import Sequence
from datetime import date

from serials.holdings import (
    ENDLESS,
    Doubt,
    ParseResult,
    Ranges,
    Statement,
    canonical,
    difference,
    doubt_words,
    merge,
    parse,
    speaks_of_gaps,
)


def with_doubt(text: str, words: str) -> str:
    """Add words that were not understood, and so may change any year."""
    return f"{text} {canonical(Statement(doubts=(Doubt(doubt_words(words)),)))}"


def with_gaps(text: str, gaps: str, today: date) -> str:
    """Add a list of gaps. One that lies outside the runs would be read as held, and is a doubt."""
    whole = f"{text} {gaps}" if speaks_of_gaps(gaps) else f"{text} lac {gaps}"
    alone, together = parse(text, today), parse(whole, today)
    if alone.valid and difference(_held_years(together), _held_years(alone)):
        return with_unread_gaps(text, gaps)
    return whole


def _held_years(result: ParseResult) -> Ranges:
    return [(first, last or ENDLESS) for first, last in result.years]


def with_unread_gaps(text: str, gaps: str) -> str:
    """Add a note on gaps that cannot be read: any unit may be incomplete, or worse."""
    return with_doubt(f"{text} lac", gaps)


def with_gap_note(text: str, gaps: str, today: date) -> str:
    """Add a note on gaps: as a list if it can be read for certain, and otherwise as a doubt."""
    whole = with_gaps(text, gaps, today)
    result = parse(whole, today)
    if result.valid and not result.doubtful:
        return whole
    is_at_fault = any(
        found.severity != "info" and found.end > len(text) for found in result.diagnostics
    )
    return with_unread_gaps(text, gaps) if is_at_fault and parse(text, today).valid else whole


def joined(pieces: Sequence[str], today: date, *, compact: bool = False) -> tuple[str, list[str]]:
    """Return one statement for several lines of one, and the lines that could not be read.

    Those become doubts, unless no line can be read. `compact` joins the runs that touch.
    """
    if len(pieces) < 2:
        return "".join(pieces), []
    pieces = [piece.strip().rstrip(",") for piece in pieces]
    results = [parse(piece, today) for piece in pieces]
    good = [result for result in results if result.valid]
    if not good:
        return "; ".join(pieces), []
    text = "; ".join(result.text for result in good)
    meaning = _merged_lines([result.statement for result in good], today)
    # A line may change the sense of the next, as a list of gaps does, or leave a run open.
    if compact or not _means(parse(text, today), meaning):
        text = canonical(meaning)
    unread = [result.text for result in results if result.text and not result.valid]
    for line in unread:
        text = with_doubt(text, line)
    return text, unread


def _merged_lines(lines: Sequence[Statement], today: date) -> Statement:
    """Merge the lines of one copy. Unlike another copy, a sure line settles no doubt."""
    merged = merge([line._replace(doubts=()) for line in lines], as_of=today)
    doubts = dict.fromkeys(doubt for line in lines for doubt in line.doubts)
    return merged._replace(doubts=tuple(doubts))


def _means(result: ParseResult, meaning: Statement) -> bool:
    """Whether a text has some meaning, and is in doubt about the same words."""
    if not result.valid:
        return False
    found = _merged_lines([result.statement], result.as_of)
    same_words = {each.words for each in found.doubts} == {each.words for each in meaning.doubts}
    return same_words and found._replace(doubts=()) == meaning._replace(doubts=())
