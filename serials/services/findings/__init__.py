"""Findings: what needs a person's attention, the checks that raise it, and its fixes.

No library owns anything of a periodical after 1990, yet its record says that it is still published.
The checks (rules that are applied to the whole catalogue, usually every night) raise the finding
"probably ceased", with that evidence and the fix "mark it as ceased in 1990". Nothing in the
catalogue changes until a person accepts it.

In the order in which things happen:

- `scheduling` and `cron` decide when the checks run, and `runner` takes them through the catalogue.
- `dossier_loading` fetches a `Dossier` of facts on each serial.
- `checking` shows it to each of the `rules`, which yield `observations`, often with `fixes`.
- `reconciling` stores those as findings, and `digest` mails the new ones.
- `inbox` lists and dismisses findings, and `accepting` applies their fixes.

`moves` works out the fixes that move years to another title, and `placing` applies those.

This package exports only what `inbox` offers. docs/checks.md describes the rules as users see them.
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
