"""Read a whole statement: decide which list each run belongs to, and what is only a note."""

from typing import Final, NamedTuple

from serials.holdings.grammar.cursor import Cursor, UnreadableError
from serials.holdings.grammar.notes import (
    BOUNDARIES,
    LIST_KEYWORDS,
    list_start,
    note_end,
    note_text,
    report_note,
    tidy,
)
from serials.holdings.grammar.runs import RunReader, starts_run
from serials.holdings.model import YEAR, Reproduction, Run, Throughout, Unit
from serials.holdings.vocabulary import kinds as k

HELD: Final = "held"
_SEPARATORS: Final = frozenset((";", ",", k.AND, "+", "&"))
_LEAD_IN: Final = frozenset((k.FILLER, ":"))
_CARRIER_LEAD: Final = frozenset((k.ALSO, k.ON, k.FILLER))
_MARKS_BEFORE_QUALIFIER: Final = frozenset((".", ",", "(", ":"))
_PROSE: Final = frozenset(
    (k.WORD, k.FILLER, k.ON, k.OF, k.TO, k.ALSO, k.ONWARD, k.MONTH, k.CARRIER, k.CEASED, k.BIS)
)
_MAY_START_NOTE: Final = _PROSE | LIST_KEYWORDS | {
    k.VOLUME_CAPTION, k.ISSUE_CAPTION, k.SERIES, k.FROM, k.WALL, '"', "'", "“", "*",
}  # fmt: skip


class Item(NamedTuple):
    """A run, and the tokens it was read from."""

    run: Run
    first: int
    stop: int


class Sections:
    """The lists of a statement, filled by one pass over its tokens."""

    ceased = False
    throughout: Throughout | None = None
    wall = 0
    reproductions: tuple[Reproduction, ...] = ()
    notes: tuple[str, ...] = ()

    _target = HELD
    _carrier: tuple[str, bool] | None = None
    _separated = True
    _after_held = False
    _marked_inline = False
    _group_end = 0
    _sentence = 0
    """The index of the first held run since the last full stop."""

    def __init__(self, cursor: Cursor) -> None:
        self.cursor = cursor
        self.held: list[Item] = []
        self.lists: dict[str, list[Item]] = {HELD: self.held}
        self._reader = self._held_reader = RunReader(cursor)
        kinds = cursor.kinds
        while kinds[cursor.at] != k.END:
            try:
                self._step(kinds[cursor.at])
            except UnreadableError:
                self._recover()

    def _recover(self) -> None:
        cursor = self.cursor
        while cursor.kinds[cursor.at] not in (";", k.END):
            cursor.at += 1
        self._group_end = 0

    def _step(self, kind: str) -> None:
        cursor = self.cursor
        index = cursor.at
        if kind == k.NUMERAL or starts_run(cursor, index):
            self._read_item(index)
        elif kind in _SEPARATORS:
            cursor.at += 1
            self._separated, self._after_held = True, False
        elif kind == ".":
            cursor.at += 1
            self._end_sentence()
        elif kind == "(":
            self._open_group(index)
        elif kind == ")" and index == self._group_end:
            cursor.at += 1
            self._group_end = 0
            self._switch(HELD)
        elif kind == k.QUOTED:
            cursor.at += 1
            self._keep(tidy(cursor.source(index, index + 1)[1:-1]))
        elif not self._read_words(index):
            self._read_prose(index, kind)

    def _switch(self, target: str, carrier: tuple[str, bool] | None = None) -> None:
        self._target, self._carrier = target, carrier
        self._reader = self._held_reader if target == HELD else RunReader(self.cursor)
        self._separated = target != HELD

    def _end_sentence(self) -> None:
        if self._after_held and not self._finished:
            self.ceased = True
        self._after_held = False
        self._sentence = len(self.held)
        self._switch(HELD)

    @property
    def _finished(self) -> bool:
        """Whether the held runs have had their ending."""
        return self.ceased or (bool(self.held) and self.held[-1].run.open)

    # Runs

    def _read_item(self, first: int) -> None:
        cursor, reader = self.cursor, self._reader
        reported, remembered = len(cursor.diagnostics), (reader.previous, reader.series)
        runs = reader.read()
        stop = cursor.at
        items = [Item(run, first, stop) for run in runs]
        goes_on = cursor.kinds[stop + 1] == k.NUMERAL and cursor.kinds[stop] == ","
        if not (goes_on or cursor.kinds[stop] in (k.END, ";")) or self._group_end or self.notes:
            if self._read_qualifier(items):
                self._separated = False
                return
            if self._is_prose(items):
                del cursor.diagnostics[reported:]
                reader.previous, reader.series = remembered
                self._read_note(first)
                return
        if not self._separated and first and cursor.kinds[first - 1] not in (".", k.FILLER):
            self._report_no_separator(first)
        self._separated = False
        if self._target == HELD or self._resumes_holdings(items[-1]):
            self._hold(items)
        elif self._carrier:
            self._reproduce(runs, *self._carrier)
        else:
            self._add(self._target, items)
        for year in reader.cut_years if self._target in (HELD, k.CARRIER) else ():
            cursor.report("info", "part-of-year", first, stop, year=year[0])
            self._add(k.GAPS, [Item(Run(Unit(year), Unit(year)), first, stop)])

    def _add(self, target: str, items: list[Item]) -> None:
        self.lists.setdefault(target, []).extend(items)

    def _hold(self, items: list[Item]) -> None:
        self.held += items
        self.ceased, self._after_held = False, True

    def _report_no_separator(self, first: int) -> None:
        cursor = self.cursor
        if cursor.kinds[first] != k.SERIES:
            cursor.report(
                "warning",
                "missing-separator",
                first,
                first + 1,
                "; " + cursor.source(first, first + 1),
            )

    def _is_prose(self, items: list[Item]) -> bool:
        """Whether what looked like a run is the start of a note: `. Dal 1955 in deposito`."""
        first, stop = items[0].first, items[0].stop
        following = self.cursor.kinds[stop]
        if self._target == HELD and (self._group_end or (self.notes and self._finished)):
            return True
        if following not in _PROSE and following != k.VOLUME_CAPTION:
            return False
        if stop == first + 1 and not items[0].run.start.year and first:
            return True  # `; 2 copie`
        return self._target == HELD and bool(self.held) and (not self._separated or self._finished)

    def _resumes_holdings(self, item: Item) -> bool:
        """Whether a list has ended, as that of `1950-1960 lac 1955; 1970-` has at its `;`."""
        cursor = self.cursor
        if cursor.kinds[item.first - 1] != ";" or self._finished or not self.held or self._carrier:
            return False
        last = self.held[-1].run.end
        axis = YEAR if last.year and item.run.start.year else last.numbering
        if axis is None or not (end := last[axis]) or (item.run.start[axis] or end)[0] <= end[1]:
            return False
        if self._target in (k.GAPS, k.MISSING) and (
            item.run.open or cursor.kinds[item.stop] == self._target
        ):
            self._switch(HELD)
            return True
        if self._target in (k.INDEXES, k.SUPPLEMENTS):
            cursor.report("warning", f"ambiguous-list/{self._target}", item.first, item.stop)
        return False

    # Qualifiers, which follow the run they describe

    def _read_qualifier(self, items: list[Item]) -> bool:
        cursor = self.cursor
        kinds = cursor.kinds
        index = cursor.skip(cursor.at, _MARKS_BEFORE_QUALIFIER)
        marks = kinds[cursor.at : index]
        word = cursor.skip(index, _CARRIER_LEAD)
        kind = kinds[word]
        if kind not in (k.CARRIER, k.GAPS, k.MISSING) or marks.count("(") > 1:
            return False
        enclosed = "(" in marks
        if enclosed and kinds[word + 1] != ")":
            return False
        after = word + 1 + enclosed
        if kind == k.CARRIER:
            found = self._qualify_carrier(items, marks, index, word, after)
        elif self._target == HELD and (enclosed or not list_start(cursor, word)):
            found = self._qualify_incomplete(items, marks, kind, after)
        else:
            found = False
        if found:
            cursor.at = after
        return found

    def _qualify_carrier(
        self, items: list[Item], marks: tuple[str, ...], index: int, word: int, after: int
    ) -> bool:
        cursor = self.cursor
        lead = cursor.kinds[index:word]
        loose = bool(marks) or not lead
        if self._target in (k.INDEXES, k.SUPPLEMENTS) and cursor.kinds[items[0].first - 1] != ";":
            return False
        if (
            "(" not in marks
            and loose
            and (cursor.kinds[after] in _PROSE or list_start(cursor, word))
        ):
            return False
        if cursor.kinds[after] == ":":
            return False
        also = k.ALSO in lead
        if (
            self._target == HELD
            and (self._sentence or "." in marks)
            and len(self.held) > self._sentence
        ):
            # After a full stop the carrier speaks for the whole sentence.
            items = self.held[self._sentence :] + items
            del self.held[self._sentence :]
            self.ceased = self._sentence > 0
        inline = self._target == HELD and not self._finished and not self._group_end
        if also and inline and not self._within_held(items[0].run):
            self._hold(items)
            self.ceased = "." in marks
        elif inline:
            self._after_held = True
            self.ceased = "." in marks or cursor.spellings[word].endswith(".")
        self._sentence = min(self._sentence, len(self.held))
        self._reproduce([item.run for item in items], cursor.values[word], also)
        return True

    def _within_held(self, run: Run) -> bool:
        if not self.held:
            return False
        last = self.held[-1].run.end
        return any(
            (start := run.start[axis]) and (end := last[axis]) and start[0] <= end[1]
            for axis in ((YEAR,) if last.year and run.start.year else (1, 2))
        )

    def _reproduce(self, runs: list[Run], carrier: str, also: bool) -> None:
        self.reproductions += tuple(Reproduction(run, carrier, also) for run in runs)

    def _qualify_incomplete(
        self, items: list[Item], marks: tuple[str, ...], kind: str, after: int
    ) -> bool:
        """Read `1881 (lac.)` and `1960 mancante`, but leave a final `lac` to the whole statement."""
        cursor = self.cursor
        following = cursor.kinds[after]
        enclosed = "(" in marks
        if "." in marks or not (enclosed or following in BOUNDARIES):
            return False
        if kind == k.MISSING:
            if not self.held:
                return False
            self._add(k.MISSING, items)
            return True
        # `1950-1970; 1960 incompleto` remarks on a year; `1-10;1-5 lac` is two patchy series.
        first = items[0].first
        set_off = enclosed or self.ceased or cursor.spaced(first)
        aside = bool(self._group_end) or (set_off and self._within_held(items[0].run))
        if not aside:
            more = starts_run(cursor, after + (following in _SEPARATORS))
            single = items[0].run.start == items[-1].run.end and not items[-1].run.open
            if not (more or self._marked_inline or (enclosed and (single or self.held))):
                return False
            self._marked_inline = True
            self._hold(items)
        self._add(k.GAPS, [item._replace(run=_whole(item.run)) for item in items])
        return True

    # Keywords and prose

    def _open_group(self, index: int) -> None:
        cursor = self.cursor
        closing = cursor.closer(index)
        if closing is None or self._group_end:
            fix = (
                cursor.source(index, index + 2) + ")"
                if cursor.is_year(index + 1) and cursor.kinds[index + 2] in ("-", ";", k.END)
                else None
            )
            raise cursor.refuse("syntax/unclosed", index, index + (2 if fix else 1), fix)
        inside = cursor.kinds[index + 1 : closing]
        if k.WORD in inside and not (inside[0] in LIST_KEYWORDS and list_start(cursor, index + 1)):
            self._keep(tidy(cursor.source(index + 1, closing)))
            report_note(
                cursor,
                index + 1,
                closing,
                apart=cursor.kinds[index - 1] != k.NUMERAL or not index or cursor.spaced(index),
            )
            cursor.at = closing + 1
        elif not inside:
            raise cursor.refuse("syntax/no-year", index, closing + 1)
        else:
            cursor.at, self._group_end = index + 1, closing
            self._switch(HELD)

    def _read_words(self, first: int) -> bool:
        """Read a keyword with what leads up to it. Return False if the words are only prose."""
        cursor = self.cursor
        kinds = cursor.kinds
        index = cursor.skip(first, _LEAD_IN)
        kind, following = kinds[index], kinds[index + 1]
        carrier = cursor.skip(index, _CARRIER_LEAD)
        if kind in LIST_KEYWORDS and (start := list_start(cursor, index)):
            self._switch(kind)
            self._after_held = self._after_held and bool(self._group_end)
            cursor.at = start
        elif kinds[carrier] == k.CARRIER and (start := list_start(cursor, carrier)):
            self._switch(k.CARRIER, (cursor.values[carrier], k.ALSO in kinds[index:carrier]))
            self._after_held, cursor.at = False, start
        elif kind == k.GAPS and (
            following not in _PROSE or cursor.spellings[index].lower() in ("lac", "lac.")
        ):
            self.throughout = max(
                self.throughout or "some", cursor.values[index], key="most".__eq__
            )
            self._after_held = self._after_held and bool(self._group_end)
            self._switch(HELD)
            cursor.at = index + 1
        elif kind == k.WALL and not (following in _PROSE and self.held):
            self._read_wall(index)
        elif (
            kind == k.CEASED
            and following in BOUNDARIES
            and self.held
            and not self.held[-1].run.open
        ):
            self.ceased, cursor.at = True, index + 1
        elif (
            index > first
            and starts_run(cursor, index)
            and (self._separated or not self.held or ":" in kinds[first:index])
        ):
            if ":" in kinds[first:index]:
                self._switch(HELD)
            self._separated, cursor.at = True, index
        else:
            return False
        return True

    def _read_wall(self, index: int) -> None:
        cursor = self.cursor
        self.wall = max(self.wall, cursor.values[index])
        if self.held and self.held[-1].run.open:
            # `1990- (ultimi 5 anni)` has been received since 1990, and only five years are kept.
            dropped = self.held.pop()
            self._sentence = min(self._sentence, len(self.held))
            cursor.report("warning", "wall-limits-run", dropped.first, dropped.stop)
        self._switch(HELD)
        cursor.at = index + 1

    def _read_prose(self, index: int, kind: str) -> None:
        cursor = self.cursor
        if kind == "-" and index and cursor.spaced(index + 1) and not starts_run(cursor, index + 1):
            cursor.at += 1  # the `. - ` that parts the notes of a description
        elif kind == "-" and not self.held and starts_run(cursor, index + 1):
            raise cursor.refuse("syntax/no-start", index)
        elif kind not in _MAY_START_NOTE or (index and cursor.kinds[index - 1] in (k.NUMERAL, "-") and self._is_slip(index)):
            raise cursor.refuse("syntax/unexpected", index)
        elif not self._read_label(index):
            self._read_note(index)

    def _is_slip(self, index: int) -> bool:
        """Whether words are a broken part of the run: `195O`, `1950-l960`, `1-n. speciale`."""
        cursor = self.cursor
        captioned = cursor.kinds[index] in (k.VOLUME_CAPTION, k.ISSUE_CAPTION)
        return not cursor.spaced(index) or (captioned and cursor.kinds[index + 1] != k.WORD)

    def _read_label(self, first: int) -> bool:
        """Read a leading `Sede centrale:`, and keep it as a note."""
        cursor = self.cursor
        if first:
            return False
        colon = cursor.skip(first, _PROSE | {",", "/", "'"})
        if cursor.kinds[colon] != ":" or not starts_run(cursor, colon + 1):
            return False
        self._keep(note_text(cursor, first, colon))
        cursor.report("info", "note", first, colon)
        cursor.at = colon + 1
        return True

    def _read_note(self, first: int) -> None:
        cursor = self.cursor
        stop = note_end(cursor, first)
        if self._group_end:
            stop = min(stop, self._group_end)
        self._keep(note_text(cursor, first, stop))
        apart = bool(self._group_end) or (first > 0 and cursor.spellings[first - 1].endswith("."))
        report_note(cursor, first, stop, apart)
        cursor.at = stop
        self._after_held = self._after_held and bool(self._group_end)

    def _keep(self, note: str) -> None:
        if note:
            self.notes += (note,)


def _whole(run: Run) -> Run:
    """Return the volumes or years that a run touches."""
    return run._replace(start=run.start.whole, end=run.end.whole)
