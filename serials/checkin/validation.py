"""Refuse an arrival that is impossible, ambiguous or already recorded.

An arrival is a library's record that one issue of a periodical has come. Tomorrow's date is
impossible, for example, and `n. 4` is already recorded if the combined issue `n. 3/4` is.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from serials.checkin.issue import MAIN_KINDS, Issue, IssueKind, Receipt
from serials.errors import ConflictError, InvalidError
from serials.holdings import FIRST_YEAR


@dataclass(frozen=True, kw_only=True)
class ArrivalRequest:
    """The fields of the form or API call that records an arrival, not yet checked."""

    year: int | None = None
    """The year printed on the issue. It defaults to the year of `received_on`."""
    volume: int | None = None
    issue: int | None = None
    """The issue's number: the 3 of `n. 3`."""
    last_issue: int | None = None
    """The last number of a combined issue: the 4 of `n. 3/4`."""
    kind: str = IssueKind.ORDINARY
    received_on: date | None = None
    """Today, unless given."""
    never: bool = False
    """Record that the issue will never come, so that the supplier is not asked for it."""


def validate_arrival(request: ArrivalRequest, today: date) -> Receipt:
    """Return the receipt that a request describes, with its defaults filled in, or raise."""
    kind = IssueKind.validate("kind", request.kind)
    _check_numbers(request, kind)
    received_on = request.received_on or today
    if received_on > today or received_on.year < FIRST_YEAR:
        raise InvalidError("invalid-arrival-date", value=received_on.isoformat())
    year = request.year or received_on.year
    next_year = today.year + 1  # a January issue often comes in December
    if not FIRST_YEAR <= year <= next_year:
        raise InvalidError(
            "invalid-year", field="year", value=year, first_year=FIRST_YEAR, last_year=next_year
        )
    if request.last_issue and kind == IssueKind.ORDINARY:
        kind = IssueKind.COMBINED
    issue = Issue(year, request.volume, request.issue, request.last_issue, kind)
    if request.never:
        return Receipt(issue, received_on=None)
    return Receipt(issue, received_on)


def _check_numbers(request: ArrivalRequest, kind: IssueKind) -> None:
    names_nothing = request.year is None and request.volume is None and request.issue is None
    if names_nothing and kind in MAIN_KINDS:
        raise InvalidError("empty-question")
    if request.last_issue is None:
        return
    if request.issue is None or request.last_issue <= request.issue:
        raise InvalidError("invalid-combined-issue")


def check_is_distinct(new: Receipt, recorded: Mapping[int, Receipt], *, names_volume: bool) -> None:
    """Refuse a new receipt if it repeats a `recorded` one, or if its volume is ambiguous.

    `recorded` is keyed by arrival id. All the receipts must have been through `alignment.align`,
    which may have filled in the new one's volume. So `names_volume` says whether the person typed a
    volume: `2026, n. 2` without one is ambiguous if 2026 has volumes 13 and 14.

    An issue that was recorded as never coming may still be recorded as received.
    """
    year = new.issue.year
    volumes = {receipt.issue.volume for receipt in recorded.values() if receipt.issue.year == year}
    if len(volumes) > 1 and not names_volume:
        raise InvalidError("volume-needed", year=year)
    for arrival_id, earlier in recorded.items():
        came_after_all = new.received_on and not earlier.received_on
        if earlier.issue.overlaps(new.issue) and not came_after_all:
            raise ConflictError("duplicate-arrival", key=arrival_id)
