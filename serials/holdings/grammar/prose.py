"""Read what is neither a run nor a keyword: a note, a label, a bracket, or a slip."""

from typing import Final

from serials.holdings.grammar.cursor import Cursor
from serials.holdings.grammar.lists import HELD, Lists
from serials.holdings.grammar.notes import (
    LIST_KEYWORDS,
    PROSE,
    list_start,
    note_end,
    note_text,
    report_note,
    tidy,
)
from serials.holdings.grammar.runs import starts_run
from serials.holdings.vocabulary import kinds as k

_CAPTIONS: Final = frozenset((k.VOLUME_CAPTION, k.ISSUE_CAPTION))
_MAY_START_NOTE: Final = PROSE | LIST_KEYWORDS | _CAPTIONS | {k.SERIES, k.FROM, k.WALL, *"\"'“*"}
_WORDS: Final = frozenset((k.WORD, k.ABSENT, k.CAVEAT))
_IN_LABEL: Final = PROSE | {",", "/", "'"}


def open_group(cursor: Cursor, lists: Lists) -> None:
    """Read a `(` that opens no date: it holds a note, or sections of its own."""
    opening = cursor.at
    closing = cursor.closer(opening)
    if closing is None or lists.group_end:
        if cursor.is_year(opening + 1) and cursor.kinds[opening + 2] in ("-", ";", k.END):
            raise cursor.refuse(
                "syntax/unclosed", opening, opening + 2, cursor.source(opening, opening + 2) + ")"
            )
        raise cursor.refuse("syntax/unclosed", opening)
    inside = cursor.kinds[opening + 1 : closing]
    if not inside:
        raise cursor.refuse("syntax/no-year", opening, closing + 1)
    if not _WORDS.isdisjoint(inside) and not (
        inside[0] in LIST_KEYWORDS and list_start(cursor, opening + 1)
    ):
        lists.keep(tidy(cursor.source(opening + 1, closing)))
        apart = cursor.kinds[opening - 1] != k.NUMERAL or (
            cursor.spaced(opening) and inside[0] != k.NUMERAL
        )
        report_note(cursor, opening + 1, closing, apart, lists.is_open)
        cursor.at = closing + 1
    else:
        cursor.at, lists.group_end = opening + 1, closing
        lists.switch(HELD)


def read_prose(cursor: Cursor, lists: Lists) -> None:
    index = cursor.at
    kind = cursor.kinds[index]
    if kind == "-" and index and cursor.spaced(index + 1) and not starts_run(cursor, index + 1):
        cursor.at += 1  # the `. - ` that parts the notes of a description
    elif kind == "-" and not lists.held and starts_run(cursor, index + 1):
        raise cursor.refuse("syntax/no-start", index)
    elif kind not in _MAY_START_NOTE or _is_slip(cursor, index):
        raise cursor.refuse("syntax/unexpected", index)
    elif index or not _read_label(cursor, lists):
        read_note(cursor, lists, index)


def _is_slip(cursor: Cursor, index: int) -> bool:
    """Whether words are a broken part of the run: `195O`, `1950-l960`, `1-no. (2011)`."""
    if cursor.kinds[index - 1] not in (k.NUMERAL, "-"):
        return False
    captioned = cursor.kinds[index] in _CAPTIONS and cursor.kinds[index + 1] != k.WORD
    return captioned or not cursor.spaced(index)


def _read_label(cursor: Cursor, lists: Lists) -> bool:
    """Read a leading `Sede centrale:`, and keep it as a note."""
    colon = cursor.skip(0, _IN_LABEL)
    if cursor.kinds[colon] != ":" or not starts_run(cursor, colon + 1):
        return False
    lists.keep(note_text(cursor, 0, colon))
    cursor.report("info", "note", 0, colon)
    cursor.at = colon + 1
    return True


def read_note(cursor: Cursor, lists: Lists, first: int) -> None:
    stop = note_end(cursor, first)
    if lists.group_end:
        stop = min(stop, lists.group_end)
    lists.keep(note_text(cursor, first, stop))
    apart = bool(lists.group_end) or (first > 0 and cursor.spellings[first - 1].endswith("."))
    report_note(cursor, first, stop, apart, lists.is_open)
    cursor.at = stop
    lists.leave_holdings()
