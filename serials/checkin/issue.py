"""One issue of a serial, and the record of its reaching a library.

A serial (a periodical) usually groups a year's issues into a volume. In this package an `issue` is
the whole thing that arrives, and its `number` is the 3 of `vol. 7, n. 3`. A holdings statement is
the text that says which volumes and issues a library owns.
"""

from datetime import date
from typing import Final, NamedTuple

from serials.codes import Code
from serials.holdings import Statement


class IssueKind(Code):
    """What came in the post."""

    ORDINARY = "ordinary"
    COMBINED = "combined"
    """Several numbers under one cover: `n. 3/4`."""
    SUPPLEMENT = "supplement"
    INDEX = "index"
    MEDIA = "media"
    """An attachment, such as a disc."""


MAIN_KINDS: Final = (IssueKind.ORDINARY, IssueKind.COMBINED)
"""The issues that make up the serial itself. The others are recorded, but change no statement."""


class Issue(NamedTuple):
    """An issue, as its cover names it: `vol. 7 (2026), n. 3/4` is `Issue(2026, 7, 3, 4)`.

    Many serials have no volumes, and a yearbook has no issue numbers.
    """

    year: int
    """For a volume that spans two years, such as 2025/26, this is the first of them."""
    volume: int | None = None
    number: int | None = None
    last_number: int | None = None
    """The 4 of a combined `n. 3/4`."""
    kind: IssueKind = IssueKind.ORDINARY

    @property
    def highest_number(self) -> int | None:
        """The last number under this cover: 4 for `n. 3/4`, and 3 for `n. 3`."""
        return self.last_number or self.number

    @property
    def order(self) -> tuple[int, int, int]:
        """The key that sorts issues as they were published."""
        return self.year, self.volume or 0, self.highest_number or 0

    def shares_volume_with(self, other: "Issue") -> bool:
        """Whether two issues are of one volume or, if either names none, of one year."""
        if self.volume is not None and other.volume is not None:
            return self.volume == other.volume
        return self.year == other.year

    def overlaps(self, other: "Issue") -> bool:
        """Whether recording both would record a number twice, as with `n. 3/4` and `n. 4`."""
        if self.year != other.year or not self.shares_volume_with(other):
            return False
        if self.number is None or other.number is None:
            return self.number == other.number  # an unnumbered issue repeats only another such
        own_last = self.last_number or self.number
        other_last = other.last_number or other.number
        return self.number <= other_last and other.number <= own_last


class Receipt(NamedTuple):
    """An issue that a library has recorded, with the day it came and what was held until then."""

    issue: Issue
    received_on: date | None
    """None if the library recorded that the issue will never come."""
    statement_before: Statement = Statement()
    """The holdings statement just before this. It tells a back issue (an old one) from a new one."""
