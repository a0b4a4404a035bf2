"""The lists of a statement, as one pass over its tokens fills them."""

from typing import Final, NamedTuple

from serials.holdings.grammar.cursor import Cursor
from serials.holdings.grammar.runs import RunReader
from serials.holdings.model import NUMBERINGS, YEAR, Reproduction, Run, Throughout

HELD: Final = "held"


class Item(NamedTuple):
    """A run, and the tokens it was read from."""

    run: Run
    first: int
    stop: int


class Lists:
    ceased = False
    throughout: Throughout | None = None
    wall = 0
    reproductions: tuple[Reproduction, ...] = ()
    notes: tuple[str, ...] = ()

    target = HELD
    """Where the next run goes: the holdings, or the list of the last keyword."""
    carrier: tuple[str, bool] | None = None
    separated = True
    after_held = False
    """Whether a full stop here would end the holdings themselves."""
    marked_inline = False
    group_end = 0
    """The index of the `)` that the cursor is inside, if any."""
    sentence = 0
    """The index of the first held run since the last full stop."""

    def __init__(self, cursor: Cursor) -> None:
        self.held: list[Item] = []
        self.named: dict[str, list[Item]] = {}
        self.reader = self._held_reader = RunReader(cursor)

    @property
    def is_open(self) -> bool:
        return bool(self.held) and self.held[-1].run.open

    @property
    def finished(self) -> bool:
        """Whether the held runs have had their ending."""
        return self.ceased or self.is_open

    def switch(self, target: str, carrier: tuple[str, bool] | None = None) -> None:
        self.target, self.carrier = target, carrier
        self.reader = self._held_reader if target == HELD else RunReader(self.reader.cursor)
        self.separated = target != HELD

    def end_sentence(self) -> None:
        if self.after_held and not self.finished:
            self.ceased = True
        self.after_held = False
        self.sentence = len(self.held)
        self.switch(HELD)

    def leave_holdings(self) -> None:
        """Note that something has come between the runs and any full stop, unless in brackets."""
        self.after_held = self.after_held and bool(self.group_end)

    def hold(self, items: list[Item]) -> None:
        self.held += items
        self.ceased, self.after_held = False, True

    def add(self, keyword: str, items: list[Item]) -> None:
        self.named.setdefault(keyword, []).extend(items)

    def reproduce(self, items: list[Item], carrier: str, also: bool) -> None:
        self.reproductions += tuple(Reproduction(item.run, carrier, also) for item in items)

    def keep(self, note: str) -> None:
        if note:
            self.notes += (note,)

    def comes_later(self, run: Run) -> bool | None:
        """Whether a run starts after the holdings so far; None if that cannot be told."""
        if not self.held:
            return None
        for axis in (YEAR, *NUMBERINGS):
            start, end = run.start[axis], self.held[-1].run.end[axis]
            if start and end:
                return start[0] > end[1]
        return None
