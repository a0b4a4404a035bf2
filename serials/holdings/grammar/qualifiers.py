"""Read what follows a run and describes it: `in microfilm`, `(lac.)`, `mancante`."""

from typing import Final, NamedTuple

from serials.holdings.grammar.cursor import Cursor
from serials.holdings.grammar.lists import HELD, Item, Lists
from serials.holdings.grammar.notes import BOUNDARIES, PROSE, SEPARATORS, list_start
from serials.holdings.grammar.runs import starts_run
from serials.holdings.vocabulary import fold, kinds as k

CARRIER_LEAD: Final = frozenset((k.ALSO, k.ON, k.FILLER))
_MARKS: Final = frozenset((".", ",", "(", ":"))


class _Qualifier(NamedTuple):
    """In `.

    anche in microfilm` the marks are `.`, the lead `anche in`, and the word `microfilm`.
    """

    marks: tuple[str, ...]
    lead: tuple[str, ...]
    word: int
    stop: int

    @property
    def enclosed(self) -> bool:
        return "(" in self.marks


def read_qualifier(cursor: Cursor, lists: Lists, items: list[Item]) -> bool:
    """If a qualifier follows the items just read, file them as it says and return True."""
    kinds = cursor.kinds
    lead = cursor.skip(cursor.at, _MARKS)
    word = cursor.skip(lead, CARRIER_LEAD)
    marks = kinds[cursor.at : lead]
    qualify = _QUALIFIERS.get(kinds[word])
    if qualify is None or marks.count("(") > 1:
        return False
    qualifier = _Qualifier(marks, kinds[lead:word], word, word + 1 + ("(" in marks))
    if qualifier.enclosed and kinds[word + 1] != ")":
        return False
    if not qualify(cursor, lists, items, qualifier):
        return False
    cursor.at = qualifier.stop
    return True


def _on_carrier(cursor: Cursor, lists: Lists, items: list[Item], qualifier: _Qualifier) -> bool:
    marks, lead, word, stop = qualifier
    following = cursor.kinds[stop]
    if following == ":" or (
        lists.target in (k.INDEXES, k.SUPPLEMENTS) and cursor.kinds[items[0].first - 1] != ";"
    ):
        return False
    loose = (marks or not lead) and not qualifier.enclosed
    if loose and (following in PROSE or list_start(cursor, word)):
        return False  # `. Microfilm disponibile`, `. In microfilm 1940-1949`
    if (
        lists.target == HELD
        and (lists.sentence or "." in marks)
        and len(lists.held) > lists.sentence
    ):
        # After a full stop the carrier speaks for the whole sentence.
        items = lists.held[lists.sentence :] + items
        del lists.held[lists.sentence :]
        lists.ceased = lists.sentence > 0
    also = k.ALSO in lead
    if lists.target == HELD and not lists.finished and not lists.group_end:
        if also and lists.comes_later(items[0].run) is not False:
            lists.hold(items)
        lists.after_held = True
        lists.ceased = not lists.is_open and ("." in marks or cursor.spellings[word].endswith("."))
    lists.reproduce(items, cursor.values[word], also)
    return True


def _incomplete(cursor: Cursor, lists: Lists, items: list[Item], qualifier: _Qualifier) -> bool:
    """Read `1881 (lac.)` and `1960 mancante`, but leave a final `lac` to the whole statement."""
    following, enclosed = cursor.kinds[qualifier.stop], qualifier.enclosed
    if lists.target != HELD or "." in qualifier.marks:
        return False
    if not enclosed and (following not in BOUNDARIES or list_start(cursor, qualifier.word)):
        return False
    if cursor.kinds[qualifier.word] == k.MISSING:
        if lists.held:
            lists.add(k.GAPS if lists.reader.cut_years else k.MISSING, items)
        return bool(lists.held)
    # `1950-1970; 1960 incompleto` remarks on a year; `1-10;1-5 lac` is two patchy series.
    set_off = enclosed or lists.ceased or cursor.spaced(items[0].first)
    if not (lists.group_end or (set_off and lists.comes_later(items[0].run) is False)):
        more = starts_run(cursor, qualifier.stop + (following in SEPARATORS))
        single = items[0].run.start == items[-1].run.end and not items[-1].run.open
        if not (more or lists.marked_inline or (enclosed and (single or lists.held))):
            return False
        lists.marked_inline = True
        lists.hold(items)
    wholes = (
        item.run._replace(start=item.run.start.whole, end=item.run.end.whole) for item in items
    )
    lists.add(k.GAPS, [Item(run, items[0].first, items[0].stop) for run in wholes])
    return True


def _extra(cursor: Cursor, lists: Lists, items: list[Item], qualifier: _Qualifier) -> bool:
    """Read `; 1998 (suppl.)`, but not `1950-1960 con indici`."""
    keyword, first = cursor.kinds[qualifier.word], items[0].first
    besides = any(
        fold(word) != "solo"
        for word in cursor.spellings[qualifier.word - len(qualifier.lead) : qualifier.word]
    )
    if lists.target != HELD or not lists.held or besides or set(qualifier.marks) - {"("}:
        return False
    if not qualifier.enclosed and (
        cursor.kinds[qualifier.stop] not in BOUNDARIES or list_start(cursor, qualifier.word)
    ):
        return False
    cursor.report("warning", f"ambiguous-list/{keyword}", first, items[0].stop)
    lists.add(keyword, items)
    return True


_QUALIFIERS: Final = {
    k.CARRIER: _on_carrier,
    k.GAPS: _incomplete,
    k.MISSING: _incomplete,
    k.INDEXES: _extra,
    k.SUPPLEMENTS: _extra,
}
