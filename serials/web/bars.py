"""Draw what a library has of a serial as a horizontal bar along an axis of years.

The holdings statement `1950-1954;1958-1959` becomes a block that is held, one that is missing, and
another that is held. Years may also be partial (held but incomplete), doubtful (held, unless words
that were not understood say otherwise) or unknown.

A `Timeline` decides the status of each year. This module only places the blocks, in percentages of
the width, for the SVG in `templates/timeline.html`.
"""

from typing import Final, NamedTuple

from serials.holdings import Statement, Stretch, StretchStatus
from serials.services.holdings.timelines import Timeline
from serials.web.wording import translate

_STATUSES_IN_DESCRIPTION: Final = (
    StretchStatus.HELD,
    StretchStatus.PARTIAL,
    StretchStatus.DOUBTFUL,
    StretchStatus.UNKNOWN,
    StretchStatus.MISSING,
)
_YEARS_BETWEEN_TICKS: Final = (2, 5, 10, 20, 25, 50, 100, 200)
_MOST_TICKS: Final = 6


class Block(NamedTuple):
    """Consecutive years with one status. `start` and `width` are percentages of the bar."""

    status: StretchStatus
    start: str
    width: str
    years: str


class Bar(NamedTuple):
    """The drawing of one statement, and the same in words for those who cannot see it."""

    blocks: list[Block]
    description: str


class Tick(NamedTuple):
    """A year that is written on the axis, at a percentage of its width."""

    year: int
    position: str


class YearAxis:
    """The years along which all the bars of one page are drawn, so that they line up."""

    def __init__(self, timeline: Timeline) -> None:
        self.timeline = timeline
        self._year_count = timeline.last - timeline.first + 1
        self._status_names = {
            status: translate(f"held/{status}") for status in _STATUSES_IN_DESCRIPTION
        }

    @property
    def ticks(self) -> list[Tick]:
        """A few round years, but none so near an end that its label would be cut off."""
        # The smallest step that gives few enough ticks: for an axis of 50 years, 10.
        step = next(step for step in _YEARS_BETWEEN_TICKS if self._year_count / step <= _MOST_TICKS)
        margin = self._year_count / 20  # 5% of the axis at each end, in years
        ticks = []
        for year in range(self.timeline.first, self.timeline.last + 1):
            middle_of_year = year - self.timeline.first + 0.5
            is_clear_of_ends = margin <= middle_of_year <= self._year_count - margin
            if year % step == 0 and is_clear_of_ends:
                ticks.append(Tick(year, self._percentage(middle_of_year)))
        return ticks

    def bar(self, statement: Statement | None) -> Bar:
        """Draw a statement. None stands for holdings that could not be read."""
        blocks = [self._block(stretch) for stretch in self.timeline.stretches(statement)]
        return Bar(blocks, self._describe(blocks))

    def _block(self, stretch: Stretch) -> Block:
        first, last = stretch.first, stretch.last
        return Block(
            status=stretch.status,
            start=self._percentage(first - self.timeline.first),
            width=self._percentage(last - first + 1),
            years=str(first) if first == last else f"{first}–{last}",
        )

    def _describe(self, blocks: list[Block]) -> str:
        """List the years that have each status: "held: 1950–1954, 1958–1959; missing: 1955–1957"."""
        phrases = []
        for status, name in self._status_names.items():
            if years := [block.years for block in blocks if block.status == status]:
                phrases.append(f"{name}: {', '.join(years)}")
        return "; ".join(phrases) or self._status_names[StretchStatus.UNKNOWN]

    def _percentage(self, years: float) -> str:
        return f"{100 * years / self._year_count:.2f}%"
