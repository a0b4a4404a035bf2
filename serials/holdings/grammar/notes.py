"""Tell prose from holdings: where a note ends, and whether it may hide something."""

from difflib import get_close_matches
from typing import Final

from serials.holdings.grammar.cursor import Cursor
from serials.holdings.grammar.runs import starts_run
from serials.holdings.vocabulary import fold, kinds as k

LIST_KEYWORDS: Final = frozenset((k.GAPS, k.MISSING, k.INDEXES, k.SUPPLEMENTS))
BOUNDARIES: Final = frozenset((k.END, ";", ",", ".", ")"))
SEPARATORS: Final = frozenset((";", ",", k.AND, "+", "&"))
PROSE: Final = frozenset(
    (
        k.WORD,
        k.FILLER,
        k.ON,
        k.OF,
        k.TO,
        k.ALSO,
        k.ONWARD,
        k.MONTH,
        k.CARRIER,
        k.CEASED,
        k.BIS,
        k.ABSENT,
        k.CAVEAT,
    )
)
_BEFORE_LIST: Final = frozenset((k.FILLER, k.OF, k.ON, ":", "."))
_BEFORE_SECTION: Final = frozenset((",", ".", "-", "+", "(", ":"))
_OFTEN_MISTYPED: Final = ("lac", "lacune", "lacunoso", "manca", "mancano", "indici")
_NO_NOTE: Final = 2000


def list_start(cursor: Cursor, keyword: int) -> int:
    """Return the index of the first run after a keyword, or 0 if no list follows it."""
    index = cursor.skip(keyword + 1, _BEFORE_LIST)
    if cursor.kinds[index] == k.TO and cursor.kinds[keyword] in (k.SUPPLEMENTS, k.INDEXES):
        index += 1  # `suppl. al n. 5`; but `lac fino al 1940` does not name 1940
    elif cursor.kinds[index] == k.VOLUME_CAPTION and cursor.kinds[index + 1] in (":", k.FROM):
        index += 1 + (cursor.kinds[index + 1] == ":")  # `mancano le annate: 1950, 1961`
    if cursor.kinds[index + 1] == "%":
        return 0
    return index if starts_run(cursor, index) else 0


def note_end(cursor: Cursor, first: int) -> int:
    """Return where the prose that starts here stops: at a `;`, or where a section starts."""
    kinds, index = cursor.kinds, first + 1
    while kinds[index] not in (k.END, ";", k.QUOTED):
        if kinds[index] in LIST_KEYWORDS:
            apart = kinds[index - 1] in _BEFORE_SECTION or cursor.spellings[index - 1].endswith(".")
            if kinds[index] == k.GAPS:
                found = list_start(cursor, index) or (apart and kinds[index + 1] in BOUNDARIES)
            else:
                found = apart and list_start(cursor, index)
            if found:
                return index - 1 if kinds[index - 1] == "(" and index - 1 > first else index
        index += 1
    return index


def note_text(cursor: Cursor, first: int, stop: int) -> str:
    start, _ = cursor.offsets(first, first + 1)
    end, _ = cursor.offsets(stop, stop + 1)
    return tidy(cursor.text[start:end])


def tidy(note: str) -> str:
    return " ".join(note.replace("«", '"').replace("»", '"').split()).rstrip(" ,;+-[(")


def report_note(cursor: Cursor, first: int, stop: int, apart: bool, is_open: bool) -> None:
    """Say that prose was kept as a note: loudly, if it may have been meant as holdings.

    A note is `apart` when a full stop or brackets set it off from the runs. `is_open` is
    whether they are open, in which case a note that speaks of an end contradicts them.
    """
    kinds = cursor.kinds
    inside = kinds[first:stop]
    has_range = any(
        kinds[at] in ("-", "(") and kinds[at - 1] == k.NUMERAL and kinds[at + 1] != k.WORD
        for at in range(first + 1, stop)
    )
    if k.GAPS in inside or k.MISSING in inside or "lost" in cursor.values[first:stop]:
        cursor.report("warning", "gap-in-note", first, stop)
    elif k.CAVEAT in inside or (
        is_open and (k.CEASED in inside or k.ABSENT in inside) and inside.count(k.NUMERAL) < 2
    ):
        cursor.report("warning", "caveat-in-note", first, stop)
    elif keyword := _mistyped_keyword(cursor, first, stop):
        cursor.report("warning", "unknown-word", first, first + 1, keyword, keyword=keyword)
    elif (
        has_range
        or (kinds[first - 1] == "(" and cursor.is_year(first))
        or (k.NUMERAL in inside and not (apart and inside.count(k.NUMERAL) < len(inside) - 1))
    ):
        cursor.report("warning", "number-in-note", first, stop)
    else:
        cursor.report("info", "note", first, stop)


def _mistyped_keyword(cursor: Cursor, first: int, stop: int) -> str | None:
    if cursor.kinds[first] != k.WORD or not (stop == first + 1 or starts_run(cursor, first + 1)):
        return None
    word = fold(cursor.spellings[first])
    if sorted(word) == sorted("lac"):
        return "lac"
    return next(iter(get_close_matches(word[:20], _OFTEN_MISTYPED, 1, cutoff=0.8)), None)


def reads_as_note(text: str) -> bool:
    """Whether a text, written after the holdings, would be read back as one note."""
    cursor = Cursor(text, _NO_NOTE)
    first = cursor.skip(0, frozenset((k.FILLER, k.ON, k.OF)))
    if cursor.kinds[first] != k.WORD or cursor.offsets(0, 1)[0]:
        return False
    # Set after a number, the word must not turn into its suffix or what it counts.
    if Cursor(f"1 {text}", _NO_NOTE).kinds != (k.NUMERAL, *cursor.kinds):
        return False
    return (
        cursor.kinds[note_end(cursor, 0)] == k.END
        and ";" not in cursor.kinds
        and "[" not in cursor.kinds
    )
