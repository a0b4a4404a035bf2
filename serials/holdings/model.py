"""What a holdings statement means, apart from how it was typed."""

from enum import IntEnum
from functools import lru_cache
from typing import Final, NamedTuple

from serials.holdings.codes import Code, Ending
from serials.holdings.ranges import ENDLESS, Range

FIRST_YEAR: Final = 1450
LONGEST_COMBINED_VOLUME: Final = 3
"""In years: `1972/74` is one volume. `1950/1955` may be a run, and `2005/09` a month."""


class Axis(IntEnum):
    """A way to count the units of a serial: by year, by volume, or by continuous issue number."""

    YEAR = 0
    VOLUME = 1
    NUMBER = 2


YEAR: Final = Axis.YEAR
VOLUME: Final = Axis.VOLUME
NUMBER: Final = Axis.NUMBER
AXES: Final[tuple[Axis, ...]] = (YEAR, VOLUME, NUMBER)
NUMBERINGS: Final[tuple[Axis, ...]] = (VOLUME, NUMBER)


class Throughout(Code):
    """How many units may be incomplete, in a statement that does not say which."""

    SOME = "some"
    MOST = "most"


class Span(NamedTuple):
    """The first and last value of one designation: `1958/59` is Span(1958, 1959)."""

    first: int
    last: int


@lru_cache(maxsize=8192)  # a look-up is quicker than building a named tuple
def single(value: int) -> Span:
    """Return the span of a designation with one value, such as volume `4`."""
    return Span(value, value)


class Unit(NamedTuple):
    """One place in a serial.

    `number` is an issue numbered continuously across the years (`n.25(1953)`), and never comes
    with a volume. `issue` is counted within its volume or year (`1953,n.3`).
    """

    year: Span | None = None
    volume: Span | None = None
    number: Span | None = None
    issue: Span | None = None

    def on(self, axis: Axis) -> Span | None:
        """Return the unit's year, volume or number, whichever the axis counts."""
        if axis is YEAR:
            return self.year
        return self.volume if axis is VOLUME else self.number

    @property
    def whole(self) -> "Unit":
        """The volume or year that this unit lies in."""
        return Unit(self.year, self.volume, self.number) if self.issue else self

    @property
    def numbering(self) -> Axis | None:
        return VOLUME if self.volume else NUMBER if self.number else None


class Run(NamedTuple):
    """Everything from `start` to `end`, and beyond if `open`. One unit starts and ends itself.

    Only a run of one unit has a `suffix`: the `bis` of `4 bis`, which is another unit than 4.
    """

    start: Unit
    end: Unit
    open: bool = False
    series: str = ""
    suffix: str = ""

    @property
    def numbering(self) -> Axis | None:
        return self.start.numbering or self.end.numbering

    @property
    def is_one_unit(self) -> bool:
        """Whether it stays inside one volume, year or continuously numbered issue."""
        return not self.open and self.start.whole == self.end.whole

    def states(self, axis: Axis) -> bool:
        """Whether both ends are given on the axis: `11(1982)-33` states volumes, not years."""
        return self.start.on(axis) is not None and self.end.on(axis) is not None


class Reproduction(NamedTuple):
    """A run on another carrier, instead of the original or `also` (Guida SBN S8.3, S8.4)."""

    run: Run
    carrier: str
    also: bool = False


ALL_YEARS: Final[tuple[Range, ...]] = ((0, ENDLESS),)


class Doubt(NamedTuple):
    """Words of a statement that were not understood, and the calendar years that they may change.

    `years` are sorted, disjoint, inclusive ranges, and never empty. 0 stands for no lower bound
    and `ENDLESS` for no upper one.
    """

    words: str
    years: tuple[Range, ...] = ALL_YEARS


class Statement(NamedTuple):
    """A holdings statement. It is false when it holds and says nothing.

    `bis` and `missing_bis` are the units with a suffix. They lie between the numbers, so they are
    kept apart from the runs: to hold `4 bis`, or to lack it, says nothing of 4.
    """

    runs: tuple[Run, ...] = ()
    ceased: bool = False
    gaps: tuple[Run, ...] = ()
    throughout: Throughout | None = None
    missing: tuple[Run, ...] = ()
    reproductions: tuple[Reproduction, ...] = ()
    supplements: tuple[Run, ...] = ()
    indexes: tuple[Run, ...] = ()
    wall: int = 0
    notes: tuple[str, ...] = ()
    bis: tuple[Run, ...] = ()
    missing_bis: tuple[Run, ...] = ()
    doubts: tuple[Doubt, ...] = ()

    def __bool__(self) -> bool:
        return any(self)

    @property
    def held_runs(self) -> tuple[Run, ...]:
        """The runs on every carrier, without the moving wall."""
        if not self.reproductions:
            return self.runs
        return (*self.runs, *(copy.run for copy in self.reproductions))

    @property
    def held_with_bis(self) -> tuple[Run, ...]:
        """The runs on every carrier, and the `bis` units that lie between them."""
        return (*self.held_runs, *self.bis)

    @property
    def holds_anything(self) -> bool:
        return bool(self.runs or self.reproductions or self.wall or self.bis)

    @property
    def ending(self) -> Ending:
        if self.wall or any(run.open for run in self.held_runs):
            return Ending.OPEN
        return Ending.CEASED if self.ceased else Ending.CLOSED

    def wall_run(self, year: int) -> Run:
        """Return what the moving wall keeps in a given year."""
        return years_run(year - self.wall + 1, year)


def years_run(first: int, last: int) -> Run:
    return Run(Unit(single(first)), Unit(single(last)))


def run_between(start: Unit, end: Unit, is_open: bool = False, series: str = "") -> Run:
    """Return a run in its one normal form: `n.1` starts it only if it stays inside one unit."""
    if start.issue or end.issue:
        if is_open and start == end and start.issue and start.issue.first == 1:
            start = end = start.whole
        elif end.issue and start.whole == end.whole:
            start = start if start.issue else start._replace(issue=min(single(1), end.issue))
        elif start.issue and start.issue.first == 1:
            start = start.whole
    return Run(start, end, is_open, series)
