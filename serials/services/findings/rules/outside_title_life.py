"""Find holdings that name years before their title began, or after it ended.

A title ended in 1990, and a library has `1950-1999` of it. The years from 1991 most likely belong
to the title that followed, so the fix moves `1991-1999` there and leaves `1950-1990.`. Years that
are too early move to an earlier title in the same way. Without such a title there is no fix.

The `Dossier` has the facts about one title (a periodical). A holding is one library's copy of it,
and its statement says which years it has, as runs (unbroken stretches). A final full stop says that
the title ended there.
"""

from collections.abc import Iterator
from typing import Final

from serials.holdings import Span, Statement
from serials.messages import Message
from serials.services.core.statements import read
from serials.services.findings import moves
from serials.services.findings.dossier import Dossier, HoldingFacts
from serials.services.findings.observations import Observation

RULE: Final = "outside-title-life"
_CONFIDENCE: Final = 0.8


def check(dossier: Dossier) -> Iterator[Observation]:
    """Yield an observation for each holding that starts too early or, failing that, ends too late."""
    first_year = dossier.first_year
    last_year = dossier.last_year
    for holding in dossier.holdings:
        if not _may_be_outside(dossier, holding):
            continue
        statement = read(holding.statement, dossier.today).statement
        # Each is a span, since a volume may be dated 1959/60. That is in order if the title was
        # published in either of its years.
        spans = _years_at_ends_of_runs(statement)
        if first_year and any(span.last < first_year for span in spans):
            evidence = Message(
                "evidence/before-first-year", statement=holding.statement, year=first_year
            )
            fix = moves.to_earlier_titles(dossier, holding)
        elif last_year and any(span.first > last_year for span in spans):
            if dossier.is_waiting_to_be_placed(holding.id):
                continue
            evidence = Message(
                "evidence/after-last-year", statement=holding.statement, year=last_year
            )
            fix = moves.to_later_titles(dossier, holding)
        else:
            continue
        yield holding.observe_reading(RULE, _CONFIDENCE, evidence, fix)


def _may_be_outside(dossier: Dossier, holding: HoldingFacts) -> bool:
    """Whether the holding's stored first or last year is outside the title's years.

    This quick test spares parsing nearly every statement.
    """
    if dossier.first_year and holding.first_year and holding.first_year < dossier.first_year:
        return True
    return bool(dossier.last_year and holding.last_year and holding.last_year > dossier.last_year)


def _years_at_ends_of_runs(statement: Statement) -> list[Span]:
    """Return the years at which the runs start and end, those of extra volumes (`4 bis`) too."""
    years: list[Span] = []
    for run in statement.held_with_bis:
        years += [unit.year for unit in (run.start, run.end) if unit.year]
    return years
