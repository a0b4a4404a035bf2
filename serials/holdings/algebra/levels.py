"""How well a run holds each of its positions: from merely stated to surely complete.

By year, `1(1950)-20(1959) lac 1952 manca 1955` has these levels:

    stated      1950-1959
    held        all but 1955, which is missing
    complete    the held years but 1952, which has a gap
    sure        the complete years but 1959, since volume 21 may also be of 1959

Each operation takes the level that it needs. Only what is `sure` fills a gap of another statement.

`4(1953)` is volume 4, of 1953. A run is an unbroken range of units (years, volumes or issues). An
axis is a way to count (by year, by volume, or by issue number running on across the years), and
positions are integers along it, fine enough to tell single issues apart. `lac` marks a gap (held,
but incomplete), and `manca` what is missing (not held at all). Both are holes. A hole "could not be
placed" if it is not known where on this axis it lies, as for an undated volume on the axis of
years.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from operator import attrgetter
from typing import NamedTuple

from serials.holdings.ranges import Range, Ranges, difference, intersection, union, within


class Levels(NamedTuple):
    """The positions of one run on one axis, by how well they are held."""

    stated: Ranges
    """Inside the run."""
    held: Ranges
    """Stated, and not named as missing."""
    present: Ranges
    """Held, and clear of anything missing that could not be placed."""
    complete: Ranges
    """Held, and not known to be incomplete."""
    sure: Ranges
    """Complete, not shared, and clear of any gap that could not be placed."""
    shared: Ranges
    """The years of which the run may have only some volumes or issues."""
    unsettled: Ranges
    """Counted as incomplete, though in fact it may be complete, or not held at all."""

    @classmethod
    def flawless(cls, stated: Ranges) -> "Levels":
        """Return the levels of positions that are all surely complete."""
        return cls(
            stated,
            held=stated,
            present=stated,
            complete=stated,
            sure=stated,
            shared=[],
            unsettled=[],
        )

    @property
    def gaps_are_placed(self) -> bool:
        """Whether it is known, on this axis, where each of the run's holes lies."""
        return self.sure == difference(self.complete, self.shared)

    def within(self, bounds: Range) -> "Levels":
        """Return the same levels, limited to some bounds."""
        return Levels(
            stated=within(self.stated, bounds),
            held=within(self.held, bounds),
            present=within(self.present, bounds),
            complete=within(self.complete, bounds),
            sure=within(self.sure, bounds),
            shared=within(self.shared, bounds),
            unsettled=within(self.unsettled, bounds),
        )


Level = Callable[[Levels], Ranges]
"""Picks one level, such as `attrgetter("sure")`."""


def levels_within(levels: list[Levels], bounds: Range) -> Levels:
    """Return what several runs hold between them, within some bounds."""
    if len(levels) == 1:
        return levels[0].within(bounds)

    def pooled(level: Level) -> Ranges:
        return union([piece for of_run in levels for piece in within(level(of_run), bounds)])

    return Levels(
        stated=pooled(attrgetter("stated")),
        held=pooled(attrgetter("held")),
        present=pooled(attrgetter("present")),
        complete=pooled(attrgetter("complete")),
        sure=pooled(attrgetter("sure")),
        shared=pooled(attrgetter("shared")),
        unsettled=pooled(attrgetter("unsettled")),
    )


@dataclass(slots=True)
class Flaws:
    """What is wrong with one run on one axis, gathered in no order, from which its levels follow."""

    absent: Ranges = field(default_factory=list)
    """Certainly not held."""
    incomplete: Ranges = field(default_factory=list)
    """Certainly not complete."""
    partly_absent: Ranges = field(default_factory=list)
    """The years that lack some numbers and certainly have others."""
    likely_incomplete: Ranges = field(default_factory=list)
    """Counted as incomplete without being sure: any volume of 1955, given `lac 1955`."""
    maybe_absent: Ranges = field(default_factory=list)
    """Where a missing unit that could not be placed may lie."""
    maybe_incomplete: Ranges = field(default_factory=list)
    """Where a gap that could not be placed may lie."""
    shared: Ranges = field(default_factory=list)
    """The years of which the run may have only some volumes or issues."""

    def levels(self, stated: Range) -> Levels:
        """Return the levels of a run that states some positions and has these flaws."""
        held = difference([stated], union(self.absent))
        without_sure_flaw = difference(held, union(self.incomplete + self.partly_absent))
        complete = difference(without_sure_flaw, union(self.likely_incomplete))
        maybe_absent = union(self.maybe_absent)
        # Where a missing unit may lie, unless it is certain that the year has others as well.
        maybe_all_absent = difference(intersection(held, maybe_absent), union(self.partly_absent))
        uncertain = union(self.maybe_incomplete + self.maybe_absent + self.shared)
        return Levels(
            stated=[stated],
            held=held,
            present=difference(held, maybe_absent),
            complete=complete,
            sure=difference(complete, uncertain),
            shared=self.shared,
            unsettled=difference(union(without_sure_flaw + maybe_all_absent), complete),
        )
