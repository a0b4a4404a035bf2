"""The rules of receiving issues (check-in), as pure functions over plain values.

A library's holdings statement (the text that says what it owns) for a quarterly is
`1(2020)-6(2025)`: volume 1 of 2020 to volume 6 of 2025. Issues 1 and 3 of volume 7 arrive. This
package works out the new statement, `1(2020)-7(2026),n.3 manca 7(2026),n.2` (`manca` is Italian
for "is missing"); that issue 2 is to be claimed, or asked for again, from the supplier; and that
issue 4 is due in three months.

The modules, in the order in which an arrival meets them:

- `issue`: an `Issue`, and the `Receipt` that says when it came.
- `validation`: refuse an arrival that is impossible, ambiguous or already recorded.
- `alignment`: give the issues of one volume the same year and volume, however they were typed.
- `periods`: find the periods in which the library was recording every issue.
- `pattern`: within such a period, which issues were skipped.
- `statement_update`: update the holdings statement.
- `prediction` and `claims`: which issue comes next, and which to ask the supplier for.
"""

from serials.checkin.alignment import align
from serials.checkin.claims import skipped_issues
from serials.checkin.issue import MAIN_KINDS, Issue, IssueKind, Receipt
from serials.checkin.pattern import issue_as_unit
from serials.checkin.prediction import ExpectedIssue, is_overdue, is_suspended, predict_next
from serials.checkin.statement_update import text_after_receipt
from serials.checkin.validation import ArrivalRequest, check_is_distinct, validate_arrival

__all__ = [
    "MAIN_KINDS",
    "ArrivalRequest",
    "ExpectedIssue",
    "Issue",
    "IssueKind",
    "Receipt",
    "align",
    "check_is_distinct",
    "is_overdue",
    "is_suspended",
    "issue_as_unit",
    "predict_next",
    "skipped_issues",
    "text_after_receipt",
    "validate_arrival",
]
