"""Findings: what needs a person's attention, the checks that raise it, and its fixes."""

from serials.services.findings.inbox import (
    Criteria,
    count_to_settle,
    dismiss,
    evidence,
    get,
    listing,
    may_settle,
    settle,
    to_settle,
)

__all__ = [
    "Criteria",
    "count_to_settle",
    "dismiss",
    "evidence",
    "get",
    "listing",
    "may_settle",
    "settle",
    "to_settle",
]
