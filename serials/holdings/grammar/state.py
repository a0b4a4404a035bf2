"""What has been gathered from a holdings statement, as far as it has been read.

The statement says which parts of a periodical a library has, as *runs*: stretches of years, volumes
or issues. After `1950-1970, manca 1955` ("lacks 1955") the state has one held run, and one run in
the list of what is missing. Asked where 1960 lies it answers INSIDE, and for 1975 LATER. `classify`
uses these answers to decide what the next run is there for.

An *axis* is a way to count: by year, by volume or by issue number. The ranges in this module are of
positions on an axis (see `positions`), which are finer than years, and `value_at` turns them back.
A *carrier* is a medium, such as paper or microfilm. An *extent* is a stretch of tokens.
"""

from bisect import bisect_left, bisect_right
from enum import Enum, StrEnum, auto
from operator import itemgetter
from typing import Final, NamedTuple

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
from serials.holdings.ranges import Range, Ranges, hull, includes, meets, within

_LOW: Final = itemgetter(0)
_HIGH: Final = itemgetter(1)


class Role(StrEnum):
    """What the numbers of a passage are there for."""

    HELD = "held"
    GAP = "gap"
    """Held, but not whole."""
    MISSING = "missing"
    """Not held at all."""
    SUPPLEMENT = "supplement"
    INDEX = "index"
    COUNT = "count"
    """How many there are of something, such as the 16 of "16 volumes"."""
    SHELFMARK = "shelfmark"
    """The code that says where a copy stands on the shelves."""
    DATE = "date"
    """When a copy was made, given or bound, or when a subscription ended."""
    NOTE = "note"
    """Years that are held anyway, named to say where or how they are kept."""
    DOUBT = "doubt"
    """Not understood, and kept for a person to check."""


class Placement(Enum):
    """Where a run lies, with respect to what is held so far."""

    INSIDE = auto()
    AMONG = auto()
    """In a break between two runs, or partly inside."""
    LATER = auto()
    EARLIER = auto()
    UNRELATED = auto()
    """It cannot be compared, as when nothing is held yet, or it names volumes among bare years."""


class LocatedRun(NamedTuple):
    """A run, and the tokens it was read from."""

    run: Run
    extent: Extent


def only_run(items: list[LocatedRun]) -> Run | None:
    """Return the run of a list that has exactly one, and otherwise None."""
    return items[0].run if len(items) == 1 else None


class ParserState:
    """The parts of a `Statement` in the making, with where each was typed.

    The defaults are on the class, so that a plain statement pays for none of them.
    """

    ceased = False
    """Whether the title is no longer published."""
    throughout: Throughout | None = None
    """How much is lacking, if the statement says that there are gaps but not where."""
    wall = 0
    """How many of the latest years are kept, if the older ones are discarded."""
    series = ""
    """The name of the current series, such as `n.s.` ("new series"), if the numbering restarted."""

    def __init__(self) -> None:
        self.held: list[LocatedRun] = []
        self.lists: dict[Role, list[LocatedRun]] = {}
        """The other runs, by role. Under HELD are extra volumes or issues, such as `4 bis`."""
        self.reproductions: list[Reproduction] = []
        self.notes: list[str] = []
        self.doubts: list[Doubt] = []
        """The unclear passages. At first only those typed as `[da verificare: …]` (to check)."""
        self.roles: list[tuple[Extent, Role]] = []
        """What each passage was taken for, which the editor shows."""
        # For speed, held runs wait in `_unindexed` until a question needs them in the index,
        # `_held_positions`.
        self._unindexed: list[Run] = []
        self._held_positions: dict[Axis, Ranges] = {}

    @property
    def last_run(self) -> Run | None:
        """The last run that is held on paper so far."""
        return self.held[-1].run if self.held else None

    @property
    def is_open(self) -> bool:
        """Whether the last run goes on to this day, as `1990-` does."""
        return self.last_run is not None and self.last_run.open

    @property
    def ends_with_plain_years(self) -> bool:
        """Whether there is a last run, and it counts neither volumes nor issues."""
        return self.last_run is not None and self.last_run.numbering is None

    @property
    def is_plain(self) -> bool:
        """Whether there is nothing but held runs."""
        extras = self.lists or self.reproductions or self.notes or self.doubts
        return not (extras or self.throughout or self.wall)

    @property
    def has_holes(self) -> bool:
        """Whether any run has been recorded as a gap or as missing."""
        return Role.GAP in self.lists or Role.MISSING in self.lists

    @property
    def holds_anything(self) -> bool:
        """Whether anything is held so far, on any carrier."""
        return bool(self.held or self.reproductions or self.wall or Role.HELD in self.lists)

    def hold(self, runs: list[Run], extent: Extent) -> None:
        """Add runs that are held. One that names no series is in the series of the run before."""
        for run in runs:
            if run.suffix:  # `4 bis`, an extra volume or issue after 4, has a list of its own
                self.add(Role.HELD, [run], extent)
                continue
            if run.series:
                self.series = run.series
            elif self.series:
                run = run._replace(series=self.series)
            self.held.append(LocatedRun(run, extent))
            self._unindexed.append(run)

    def add(self, role: Role, runs: list[Run], extent: Extent) -> None:
        """Add runs to the list of a role."""
        self.lists.setdefault(role, []).extend(LocatedRun(run, extent) for run in runs)

    def reproduce(self, runs: list[Run], carrier: str, also: bool) -> None:
        """Add runs on a carrier such as microfilm, instead of the paper or `also` beside it."""
        self.reproductions += [Reproduction(run, carrier, also) for run in runs]
        self._unindexed += runs

    def replace_last(self, run: Run) -> None:
        """Put another run in the place of the last, as when later words give its end."""
        former, extent = self.held[-1]
        self.held[-1] = LocatedRun(run, extent)
        self._update_index()
        if former.open:  # it put all the later years in the index, and they may be held no longer
            self._forget_from_start_of(former)
        self._unindexed.append(run)

    def _forget_from_start_of(self, run: Run) -> None:
        """Take out of the index all that an open run put in it."""
        for axis, known in self._held_positions.items():
            if span := known_range(run, axis):
                start, _ = span
                _cut_at(known, start)

    def add_note(self, note: str) -> None:
        """Add a note, unless it is empty."""
        if note:
            self.notes.append(note)

    def mark_throughout(self, most: bool) -> None:
        """Record that there are gaps at unnamed places, or that `most` of the holdings is lacking.

        `most` is for words such as "mostly incomplete". Once that has been recorded, it stays.
        """
        is_most = most or self.throughout == Throughout.MOST
        self.throughout = Throughout.MOST if is_most else Throughout.SOME

    def placement_of(self, run: Run) -> Placement:
        """Return where a run lies, with respect to what is held so far.

        Years are compared where possible. To be inside, a run must be so by its numbers too.
        """
        self._update_index()
        spans = self._ranges_by_axis(run)
        if not spans:
            return Placement.UNRELATED
        is_covered = all(includes(self._held_positions[axis], span) for axis, span in spans.items())
        if is_covered and not run.series:  # a new series uses the same numbers for other volumes
            return Placement.INSIDE
        axis = min(spans)  # years if they can be compared, else volumes, else issue numbers
        start, end = _values(spans[axis], axis)
        first_held, last_held = _values(hull(self._held_positions[axis]), axis)
        if start >= last_held and end > last_held:  # 1960-1970 is later than 1950-1960
            return Placement.LATER
        return Placement.EARLIER if end < first_held else Placement.AMONG

    def has_some_of(self, year: Span) -> bool:
        """Whether anything of a year is held so far."""
        self._update_index()
        return meets(self._held_positions.get(YEAR, []), whole(year, YEAR))

    def held_within(self, years: Range) -> Ranges:
        """Return the part of `years` that lies between the start and the end of what is held.

        The list has that one range, or is empty if nothing of `years` is held.
        """
        self._update_index()
        known = self._held_positions.get(YEAR, [])
        if not meets(known, years):
            return []
        return within([hull(known)], years)

    def last_year(self) -> int | None:
        """Return the last year held so far: ENDLESS if a run is open, None if none has a year."""
        self._update_index()
        years = self._held_positions.get(YEAR)
        if not years:
            return None
        _, last = hull(years)
        return value_at(last, YEAR)

    def _ranges_by_axis(self, run: Run) -> dict[Axis, Range]:
        """Return where a run lies, on each axis that both it and the holdings state."""
        is_bare_numbers = run.numbering == VOLUME and not run.start.year  # `36-39`
        if is_bare_numbers and VOLUME not in self._held_positions:
            return self._as_issue_numbers(run)
        spans = {}
        for axis in AXES:
            if (
                self._held_positions.get(axis)
                and run.states(axis)
                and (span := known_range(run, axis))
            ):
                spans[axis] = span
        return spans

    def _as_issue_numbers(self, run: Run) -> dict[Axis, Range]:
        """Return where a run lies if its bare numbers, first read as volumes, are issue numbers.

        That is what they are if the holdings count issues on across the years, and give no volumes.
        """
        span = known_range(run, VOLUME)
        return {NUMBER: span} if span and self._held_positions.get(NUMBER) else {}

    def _update_index(self) -> None:
        """Bring `_held_positions` up to date."""
        for run in self._unindexed:
            for axis in AXES:
                if span := known_range(run, axis):
                    insert_range(self._held_positions.setdefault(axis, []), span)
        self._unindexed.clear()


def insert_range(ranges: Ranges, new: Range) -> None:
    """Add a range to a set in place, which keeps a long statement from being sorted anew.

    It merges with those that it overlaps or adjoins: (4, 6) turns [(1, 3), (9, 9)] into
    [(1, 6), (9, 9)].
    """
    low, high = new
    # `ranges[first:stop]` are those that it touches.
    first = bisect_left(ranges, low - 1, key=_HIGH)
    stop = bisect_right(ranges, high + 1, key=_LOW)
    if first < stop:
        touched_low, touched_high = hull(ranges[first:stop])
        low, high = min(low, touched_low), max(high, touched_high)
    ranges[first:stop] = [(low, high)]


def _cut_at(ranges: Ranges, position: int) -> None:
    """Drop the ranges that start at a position or later, and end there one that goes past it."""
    del ranges[bisect_left(ranges, position, key=_LOW) :]
    if ranges:
        low, high = ranges[-1]
        ranges[-1] = low, min(high, position)


def _values(positions: Range, axis: Axis) -> Range:
    """Turn a range of positions into its first and last year, volume or number."""
    low, high = positions
    return value_at(low, axis), value_at(high, axis)
