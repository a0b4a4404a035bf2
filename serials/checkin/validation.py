"""Refuse an arrival that is impossible, ambiguous or already recorded."""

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
    """The issue's own year; that of its arrival, unless given."""
    volume: int | None = None
    issue: int | None = None
    last_issue: int | None = None
    kind: str = IssueKind.ORDINARY
    received_on: date | None = None
    """Today, unless given."""
    never: bool = False
    """Record that the issue will never come, so that it is not claimed."""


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
    """Refuse a receipt that cannot be told from those recorded, which are given by their ids.

    All must have been through `align`. That may have lent the new one a volume, so `names_volume`
    says whether it was typed with one: `2026, n. 2` is ambiguous if 2026 has volumes 13 and 14.

    An issue that was recorded as never coming may still be recorded as received.
    """
    year = new.issue.year
    volumes = {each.issue.volume for each in recorded.values() if each.issue.year == year}
    if len(volumes) > 1 and not names_volume:
        raise InvalidError("volume-needed", year=year)
    for arrival_id, earlier in recorded.items():
        came_after_all = new.received_on and not earlier.received_on
        if earlier.issue.overlaps(new.issue) and not came_after_all:
            raise ConflictError("duplicate-arrival", key=arrival_id)
