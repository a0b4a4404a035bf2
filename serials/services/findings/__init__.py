"""Findings: what needs a person's attention, the checks that raise it, and its fixes.

Every library's holdings of a title stopped in 1990, yet its record says that it is current. A
nightly check raises the finding "probably ceased", with that evidence and the fix "mark it as
ceased in 1990". Nothing in the catalogue changes until a person accepts it.

In the order in which things happen:

- `scheduling` and `cron` decide when the checks run, and `runner` takes them through the catalogue.
- `dossier_loading` fetches a `Dossier` of facts on each serial.
- `checking` shows it to each of the `rules`, which yield `observations`, often with `fixes`.
- `reconciling` stores those as findings, and `digest` mails the new ones.
- `inbox` lists and dismisses findings, and `accepting` applies their fixes.

The names here are those of the inbox. docs/checks.md describes the rules as users see them.
"""

from serials.services.findings.inbox import (
    ALL_STATES,
    Criteria,
    count_to_settle,
    dismiss,
    evidence,
    get,
    listing,
    may_settle,
)

__all__ = [
    "ALL_STATES",
    "Criteria",
    "count_to_settle",
    "dismiss",
    "evidence",
    "get",
    "listing",
    "may_settle",
]
