"""What the segments of a statement add up to, as far as they have been read."""

from bisect import bisect_left, bisect_right
from enum import Enum, StrEnum, auto
from typing import NamedTuple

from serials.holdings.grammar.reader import Extent
from serials.holdings.model import (
    AXES,
    NUMBER,
    VOLUME,
    YEAR,
    Axis,
    Doubt,
    Reproduction,
    Run,
    Span,
    Throughout,
)
from serials.holdings.positions import known_range, value_at, whole
from serials.holdings.ranges import Range, Ranges, includes, meets


class Role(StrEnum):
    """What the numbers of a passage are there for."""

    HELD = "held"
    GAP = "gap"
    MISSING = "missing"
    SUPPLEMENT = "supplement"
    INDEX = "index"
    COUNT = "count"
    SHELFMARK = "shelfmark"
    DATE = "date"
    """Of a copy, a gift or a binding, or when a subscription ended."""
    NOTE = "note"
    """Years that are held anyway, named to say where or how they are kept."""
    DOUBT = "doubt"


class Placement(Enum):
    """Where a run lies, with respect to what is held so far."""

    INSIDE = auto()
    AMONG = auto()
    """In a break between two runs, or partly inside."""
    LATER = auto()
    EARLIER = auto()
    UNRELATED = auto()
    """Nothing is held yet in the same terms."""


class LocatedRun(NamedTuple):
    """A run, and the tokens it was read from."""

    run: Run
    extent: Extent


class ParserState:
    """The defaults are on the class, so that a plain statement pays for none of them."""

    ceased = False
    throughout: Throughout | None = None
    wall = 0
    series = ""
    """The label of the series that the held runs are in."""

    def __init__(self) -> None:
        self.held: list[LocatedRun] = []
        self.lists: dict[Role, list[LocatedRun]] = {}
        self.reproductions: list[Reproduction] = []
        self.notes: list[str] = []
        self.doubts: list[Doubt] = []
        """Those that the text states in canonical form."""
        self.roles: list[tuple[Extent, Role]] = []
        self._unindexed: list[Run] = []
        self._known: dict[Axis, Ranges] = {}

    @property
    def is_open(self) -> bool:
        return bool(self.held) and self.held[-1].run.open

    @property
    def is_plain(self) -> bool:
        """Whether there is nothing but held runs."""
        extras = self.lists or self.reproductions or self.notes or self.doubts
        return not (extras or self.throughout or self.wall)

    @property
    def has_holes(self) -> bool:
        return Role.GAP in self.lists or Role.MISSING in self.lists

    @property
    def holds_anything(self) -> bool:
        return bool(self.held or self.reproductions or self.wall or Role.HELD in self.lists)

    def hold(self, runs: list[Run], extent: Extent) -> None:
        for run in runs:
            if run.suffix:
                self.add(Role.HELD, [run], extent)
                continue
            if run.series:
                self.series = run.series
            elif self.series:
                run = run._replace(series=self.series)
            self.held.append(LocatedRun(run, extent))
            self._unindexed.append(run)

    def add(self, role: Role, runs: list[Run], extent: Extent) -> None:
        self.lists.setdefault(role, []).extend(LocatedRun(run, extent) for run in runs)

    def reproduce(self, runs: list[Run], carrier: str, also: bool) -> None:
        self.reproductions += [Reproduction(run, carrier, also) for run in runs]
        self._unindexed += runs

    def replace_last(self, run: Run) -> None:
        """Put another run in the place of the last, as when a remark gives its end."""
        former = self.held[-1].run
        self.held[-1] = LocatedRun(run, self.held[-1].extent)
        self._index()
        for axis, known in self._known.items():
            if former.open and (gone := known_range(former, axis)):
                del known[bisect_left(known, (gone[0], gone[0])) :]
                if known and known[-1][1] >= gone[0]:
                    known[-1] = known[-1][0], gone[0]
        self._unindexed.append(run)

    def keep(self, note: str) -> None:
        if note:
            self.notes.append(note)

    def mark_throughout(self, most: bool) -> None:
        is_most = most or self.throughout == Throughout.MOST
        self.throughout = Throughout.MOST if is_most else Throughout.SOME

    def placement_of(self, run: Run) -> Placement:
        """Compare by years where possible. To be inside, a run must be so by its numbers too."""
        self._index()
        spans = self._comparable(run)
        if not spans:
            return Placement.UNRELATED
        if not run.series and all(includes(self._known[axis], span) for axis, span in spans):
            return Placement.INSIDE
        axis, (low, high) = spans[0]
        known = self._known[axis]
        first, last = value_at(known[0][0], axis), value_at(known[-1][1], axis)
        if value_at(low, axis) >= last and value_at(high, axis) > last:
            return Placement.LATER
        return Placement.EARLIER if value_at(high, axis) < first else Placement.AMONG

    def has_some_of(self, year: Span) -> bool:
        """Whether anything of a year is held so far."""
        self._index()
        return meets(self._known.get(YEAR, []), whole(year, YEAR))

    def held_within(self, years: Range) -> Ranges:
        """Return the stretch from the first to the last of some years that is held so far, if any."""
        self._index()
        known = self._known.get(YEAR, [])
        if not meets(known, years):
            return []
        return [(max(years[0], known[0][0]), min(years[1], known[-1][1]))]

    def last_year(self) -> int | None:
        """Return the last year held so far: ENDLESS, if a run is open."""
        self._index()
        years = self._known.get(YEAR)
        return value_at(years[-1][1], YEAR) if years else None

    def _comparable(self, run: Run) -> list[tuple[Axis, Range]]:
        if run.numbering == VOLUME and VOLUME not in self._known and not run.start.year:
            # Among continuously numbered issues, a bare number is one of them.
            span = known_range(run, VOLUME)
            return [(NUMBER, span)] if span and self._known.get(NUMBER) else []
        axes = [axis for axis in AXES if self._known.get(axis) and run.states(axis)]
        return [(axis, span) for axis in axes if (span := known_range(run, axis))]

    def _index(self) -> None:
        for run in self._unindexed:
            for axis in AXES:
                if span := known_range(run, axis):
                    insert_range(self._known.setdefault(axis, []), span)
        self._unindexed.clear()


def insert_range(ranges: Ranges, new: Range) -> None:
    """Add a range to a set in place, which keeps a long statement from being sorted anew."""
    low, high = new
    first = bisect_left(ranges, low - 1, key=lambda each: each[1])
    stop = bisect_right(ranges, high + 1, key=lambda each: each[0])
    if first < stop:
        low, high = min(low, ranges[first][0]), max(high, ranges[stop - 1][1])
    ranges[first:stop] = [(low, high)]
