"""The list of the rules that look for problems in the catalogue, by name.

A rule takes a `Dossier`, the facts about one serial (a periodical), and yields an `Observation` for
each problem. Those are stored as findings, for a person to accept or dismiss.

A new rule is added here. It also needs the message `rule/NAME`, and a row in docs/checks.md.
The order of the list is the order in which one serial's findings are raised.
"""

from collections.abc import Callable, Iterable
from typing import Final

from serials.services.findings.dossier import Dossier
from serials.services.findings.observations import Observation
from serials.services.findings.rules import (
    broken_history,
    doubtful_statement,
    holdings_to_place,
    late_issue,
    open_after_cessation,
    outside_title_life,
    possible_duplicate,
    probably_ceased,
    resumed,
    review_due,
    unreadable_statement,
)

Rule = Callable[[Dossier], Iterable[Observation]]

RULES: Final[dict[str, Rule]] = {
    module.RULE: module.check
    for module in (
        probably_ceased,
        open_after_cessation,
        resumed,
        outside_title_life,
        late_issue,
        unreadable_statement,
        doubtful_statement,
        possible_duplicate,
        broken_history,
        review_due,
        holdings_to_place,
    )
}
