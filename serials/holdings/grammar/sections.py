"""Read a whole statement, and decide which list each run belongs to."""

from typing import Final

from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.grammar.cursor import Cursor, UnreadableError
from serials.holdings.grammar.lists import HELD, Item, Lists
from serials.holdings.grammar.notes import (
    BOUNDARIES,
    LIST_KEYWORDS,
    PROSE,
    SEPARATORS,
    list_start,
    tidy,
)
from serials.holdings.grammar.prose import open_group, read_note, read_prose
from serials.holdings.grammar.qualifiers import CARRIER_LEAD, read_qualifier
from serials.holdings.grammar.runs import starts_run
from serials.holdings.model import YEAR, Run, Span, Unit
from serials.holdings.positions import possible_range, whole
from serials.holdings.ranges import difference, union
from serials.holdings.vocabulary import fold, kinds as k

_LEAD_IN: Final = frozenset((k.FILLER, ":"))


def read_sections(cursor: Cursor) -> Lists:
    lists, kinds = Lists(cursor), cursor.kinds
    while (kind := kinds[cursor.at]) != k.END:
        try:
            if kind == k.NUMERAL:
                _read_item(cursor, lists)
            elif kind in SEPARATORS:
                cursor.at += 1
                lists.separated, lists.after_held = True, False
            else:
                _step(cursor, lists, kind)
        except UnreadableError:
            while kinds[cursor.at] not in (";", k.END):
                cursor.at += 1
            lists.group_end = 0
    return lists


def _step(cursor: Cursor, lists: Lists, kind: str) -> None:
    index = cursor.at
    if starts_run(cursor, index):
        _read_item(cursor, lists)
    elif kind == ".":
        cursor.at += 1
        lists.end_sentence()
    elif kind == "(":
        open_group(cursor, lists)
    elif kind == ")" and index == lists.group_end > 0:
        cursor.at += 1
        lists.group_end = 0
        lists.switch(HELD)
    elif kind == k.QUOTED:
        cursor.at += 1
        lists.keep(tidy(cursor.source(index, index + 1)[1:-1]))
    elif not _read_keyword(cursor, lists):
        read_prose(cursor, lists)


def _read_item(cursor: Cursor, lists: Lists) -> None:
    kinds, reader, first = cursor.kinds, lists.reader, cursor.at
    reported, remembered = len(cursor.diagnostics), (reader.previous, reader.series)
    runs = reader.read()
    stop = cursor.at
    items = [Item(run, first, stop) for run in runs]
    plain_end = kinds[stop] in (k.END, ";") or (kinds[stop] == "," and kinds[stop + 1] == k.NUMERAL)
    if not plain_end or lists.group_end or lists.notes:
        if read_qualifier(cursor, lists, items):
            lists.separated = False
            return
        if _is_prose(cursor, lists, items[0]):
            del cursor.diagnostics[reported:]
            reader.previous, reader.series = remembered
            read_note(cursor, lists, first)
            return
    if not lists.separated and kinds[first - 1] not in (".", k.FILLER) and kinds[first] != k.SERIES:
        cursor.report(
            "warning", "missing-separator", first, first + 1, "; " + cursor.source(first, first + 1)
        )
    if lists.target == HELD or _resumes_holdings(cursor, lists, items[-1]):
        lists.hold(items)
    elif lists.carrier:
        lists.reproduce(items, *lists.carrier)
    elif lists.target == k.MISSING and reader.cut_years:
        lists.add(k.MISSING, _whole_years(items[0], reader.cut_years))
    else:
        lists.add(lists.target, items)
    lists.separated = False
    for year in reader.cut_years if lists.target in (HELD, k.CARRIER, k.MISSING) else ():
        cursor.report("info", "part-of-year", first, stop, year=year[0])
        lists.add(k.GAPS, [Item(Run(Unit(year), Unit(year)), first, stop)])


def _whole_years(item: Item, cut: tuple[Span, ...]) -> list[Item]:
    """Return the years that lie wholly inside `nov. 1943-feb. 1946`."""
    left = difference([possible_range(item.run, YEAR)], union(whole(year, YEAR) for year in cut))
    pieces = VolumeYearMap(item.run).pieces(YEAR, left) if item.run.states(YEAR) else []
    return [item._replace(run=piece) for piece in pieces]


def _is_prose(cursor: Cursor, lists: Lists, item: Item) -> bool:
    """Whether what looked like a run is the start of a note: `. Dal 1955 in deposito`."""
    following = cursor.kinds[item.stop]
    if lists.target == HELD and (lists.group_end or (lists.notes and lists.finished)):
        return True
    if following == k.ABSENT and lists.target == HELD and lists.held:
        return True  # `; 1944-45 non pubblicato`
    if following not in PROSE and following != k.VOLUME_CAPTION:
        return False
    if item.first and item.stop == item.first + 1 and not item.run.start.year:
        return True  # `; 2 copie`
    return lists.target == HELD and bool(lists.held) and (not lists.separated or lists.finished)


def _resumes_holdings(cursor: Cursor, lists: Lists, item: Item) -> bool:
    """Whether a list has ended, as that of `1950-1960 lac 1955; 1970-` has at its `;`."""
    if cursor.kinds[item.first - 1] != ";" or lists.finished or not lists.comes_later(item.run):
        return False
    if lists.target in (k.INDEXES, k.SUPPLEMENTS):
        cursor.report("warning", f"ambiguous-list/{lists.target}", item.first, item.stop)
    elif not lists.carrier and (item.run.open or cursor.kinds[item.stop] == lists.target):
        lists.switch(HELD)
    elif not lists.carrier and item.run.start != item.run.end and cursor.spaced(item.first):
        cursor.report("warning", "ambiguous-list/held", item.first, item.stop)
        lists.switch(HELD)
    return lists.target == HELD


def _read_keyword(cursor: Cursor, lists: Lists) -> bool:
    """Read a keyword with what leads up to it. Return False if the words are only prose."""
    kinds, first = cursor.kinds, cursor.at
    index = cursor.skip(first, _LEAD_IN)
    kind, following = kinds[index], kinds[index + 1]
    carrier = cursor.skip(index, CARRIER_LEAD)
    labelled = ":" in kinds[first:index]
    if kind in LIST_KEYWORDS and (start := list_start(cursor, index)):
        lists.switch(kind)
        lists.leave_holdings()
        cursor.at = start
    elif (
        kinds[carrier] == k.CARRIER
        and (start := list_start(cursor, carrier))
        and not _is_its_date(cursor, carrier)
    ):
        lists.switch(k.CARRIER, (cursor.values[carrier], k.ALSO in kinds[index:carrier]))
        lists.leave_holdings()
        cursor.at = start
    elif kind == k.GAPS and (following not in PROSE or fold(cursor.spellings[index]) == "lac"):
        lists.throughout = "most" if "most" in (lists.throughout, cursor.values[index]) else "some"
        lists.switch(HELD)
        lists.leave_holdings()
        cursor.at = index + 1
    elif kind == k.WALL and not (
        lists.held and (following in PROSE or (following == k.GAPS and not lists.separated))
    ):
        _read_wall(cursor, lists, index)
    elif kind == k.CEASED and following in BOUNDARIES and lists.held and not lists.is_open:
        lists.ceased, cursor.at = True, index + 1
    elif (
        index > first
        and starts_run(cursor, index)
        and (lists.separated or labelled or not lists.held)
    ):
        if labelled:
            lists.switch(HELD)
        lists.separated, cursor.at = True, index
    else:
        return False
    return True


def _is_its_date(cursor: Cursor, carrier: int) -> bool:
    """Whether a year says when a copy was made, as in `(ristampa 1975)`, not what it holds."""
    return cursor.values[carrier] == "ristampa" and cursor.kinds[carrier + 1] != ":"


def _read_wall(cursor: Cursor, lists: Lists, index: int) -> None:
    years = cursor.values[index]
    # In `ultimi 2 anni + anno corrente` the current year is named apart from the others.
    lists.wall = (
        lists.wall + years
        if 1 in (lists.wall, years) and lists.wall != years
        else max(lists.wall, years)
    )
    if lists.is_open:
        # `1990- (ultimi 5 anni)` has been received since 1990, and only five years are kept.
        dropped = lists.held.pop()
        cursor.report("warning", "wall-limits-run", dropped.first, dropped.stop)
    lists.switch(HELD)
    cursor.at = index + 1
