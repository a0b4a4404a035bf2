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

from serials.errors import InvalidError
from serials.holdings import Span, Statement, canonical, split
from serials.messages import Message
from serials.services.core.statements import read
from serials.services.findings.dossier import Dossier, HoldingFacts, LinkedTitle
from serials.services.findings.fixes import MoveHoldings, Remainder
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
            fix = _move_to_predecessor(dossier, holding, statement, first_year)
        elif last_year and any(span.first > last_year for span in spans):
            evidence = Message(
                "evidence/after-last-year", statement=holding.statement, year=last_year
            )
            fix = _move_to_successor(dossier, holding, statement, last_year + 1)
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


def _move_to_predecessor(
    dossier: Dossier, holding: HoldingFacts, statement: Statement, first_year: int
) -> MoveHoldings | None:
    """Offer to move what lies before this title's `first_year`."""
    predecessors = dossier.predecessors()
    if not _serial_ids(predecessors):
        return None
    # The record's numbering says what was published: `12(1961)-` starts with volume 12.
    volume = dossier.life.numbering.first_volume_in(first_year)
    try:
        # `runs_on=False`: the later title may have started counting its volumes again.
        before, after = split(
            statement, year=first_year, volume=volume, runs_on=False, as_of=dossier.today
        )
    except InvalidError:  # the statement cannot be cut there with certainty
        return None
    if before.holds_anything and after.holds_anything:
        # `ceased` is the full stop. The moved part gets it only if every earlier title did end in
        # the year before this one began.
        ended_at_cut = all(title.last_year == first_year - 1 for title in predecessors)
        before = before._replace(ceased=ended_at_cut)
    return _move(holding, moved=before, remainder=after, targets=predecessors)


def _move_to_successor(
    dossier: Dossier, holding: HoldingFacts, statement: Statement, from_year: int
) -> MoveHoldings | None:
    """Offer to move what lies in `from_year` and later."""
    successors = dossier.successors()
    if not _serial_ids(successors):
        return None
    volume = None
    if len(successors) == 1:  # with several, it is not known whose volume numbers apply
        volume = successors[0].first_volume_in(from_year, dossier.today)
    try:
        # `runs_on=False`: the later title may have started counting its volumes again.
        before, after = split(
            statement, year=from_year, volume=volume, runs_on=False, as_of=dossier.today
        )
    except InvalidError:  # the statement cannot be cut there with certainty
        return None
    if before.holds_anything and after.holds_anything:
        before = before._replace(ceased=True)  # it runs to the title's end, so it gets a full stop
    return _move(holding, moved=after, remainder=before, targets=successors)


def _move(
    holding: HoldingFacts, *, moved: Statement, remainder: Statement, targets: list[LinkedTitle]
) -> MoveHoldings | None:
    """Return the fix, with both parts written in standard wording, or None if nothing moves."""
    if not moved:
        return None
    return MoveHoldings(
        holding_id=holding.id,
        moved=canonical(moved),
        remainder=canonical(remainder) or Remainder.NOTHING,  # if empty, the whole holding moves
        target_ids=_serial_ids(targets),
    )


def _serial_ids(titles: list[LinkedTitle]) -> tuple[int, ...]:
    """Return the ids of those titles that have a record, and so can take holdings."""
    return tuple(title.serial_id for title in titles if title.serial_id)
