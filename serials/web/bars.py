"""Turn a timeline's stretches into what an SVG bar and its text alternative need."""

from typing import Final, NamedTuple

from serials.holdings import Statement
from serials.services.holdings.timelines import Timeline
from serials.web.wording import words

STATUSES: Final = ("held", "partial", "doubtful", "unknown", "missing")


class Block(NamedTuple):
    status: str
    start: str
    width: str
    """Like `start`, a percentage of the bar."""
    years: str


class Bar(NamedTuple):
    blocks: list[Block]
    description: str


class Scale:
    def __init__(self, timeline: Timeline) -> None:
        self.timeline = timeline
        self._span = timeline.last - timeline.first + 1
        self._names = {status: words(f"held/{status}") for status in STATUSES}

    def _share(self, years: float) -> str:
        return f"{100 * years / self._span:.2f}%"

    @property
    def ticks(self) -> list[tuple[int, str]]:
        step = next(step for step in (2, 5, 10, 20, 25, 50, 100, 200) if self._span / step <= 6)
        first, edge = self.timeline.first, self._span / 20
        years = (year for year in range(first, self.timeline.last + 1) if year % step == 0)
        return [
            (year, self._share(year - first + 0.5))
            for year in years
            if edge <= year - first + 0.5 <= self._span - edge
        ]

    def bar(self, statement: Statement | None) -> Bar:
        blocks = [
            Block(
                status,
                self._share(first - self.timeline.first),
                self._share(last - first + 1),
                str(first) if first == last else f"{first}–{last}",
            )
            for first, last, status in self.timeline.stretches(statement)
        ]
        listed = {
            name: [block.years for block in blocks if block.status == status]
            for status, name in self._names.items()
        }
        return Bar(
            blocks,
            "; ".join(f"{name}: {', '.join(years)}" for name, years in listed.items() if years)
            or self._names["unknown"],
        )
