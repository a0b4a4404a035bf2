"""Holdings lie before the title began, or after it ended."""

from collections.abc import Iterator
from typing import Final

from serials.errors import InvalidError
from serials.holdings import Statement, canonical, split
from serials.messages import Message
from serials.services.core.statements import read
from serials.services.findings.dossier import Copy, Dossier, Relation
from serials.services.findings.observations import Observation
from serials.storage.base import Json

RULE: Final = "outside-title-life"


def check(dossier: Dossier) -> Iterator[Observation]:
    first, last = dossier.first_year, dossier.last_year
    for copy in dossier.copies:
        early = first and copy.first_year and copy.first_year < first
        if not early and not (last and copy.last_year and copy.last_year > last):
            continue
        statement = read(copy.statement, dossier.today).statement
        # A volume such as 1959/60 is within a life that takes in either of its years.
        runs = statement.held_with_bis
        years = [unit.year for run in runs for unit in (run.start, run.end) if unit.year]
        if first and any(year[1] < first for year in years):
            evidence = Message("evidence/before-first-year", statement=copy.statement, year=first)
            fix = _fix(dossier, copy, statement, first, dossier.earlier(), earlier=True)
        elif last and any(year[0] > last for year in years):
            evidence = Message("evidence/after-last-year", statement=copy.statement, year=last)
            fix = _fix(dossier, copy, statement, last + 1, dossier.later(), earlier=False)
        else:
            continue
        yield copy.observe_reading(RULE, 0.8, evidence, fix)


def _first_volume(
    dossier: Dossier, year: int, relatives: list[Relation], *, earlier: bool
) -> int | None:
    """Return the volume that the later title starts with, if its numbering area says."""
    if earlier:
        return dossier.life.numbering.first_volume_in(year)
    return relatives[0].first_volume_in(year, dossier.today) if len(relatives) == 1 else None


def _fix(
    dossier: Dossier,
    copy: Copy,
    statement: Statement,
    year: int,
    relatives: list[Relation],
    *,
    earlier: bool,
) -> Json | None:
    choices = [relative.id for relative in relatives if relative.id]
    if not choices:
        return None
    try:
        volume = _first_volume(dossier, year, relatives, earlier=earlier)
        before, after = split(
            statement, year=year, volume=volume, runs_on=False, as_of=dossier.today
        )
    except InvalidError:
        return None
    if before.holds_anything and after.holds_anything:
        before = before._replace(
            ceased=not earlier or all(each.last_year == year - 1 for each in relatives)
        )
    moved, kept = (before, after) if earlier else (after, before)
    if not moved:
        return None
    return {
        "action": "place",
        "holding_id": copy.id,
        "kept": canonical(kept) or None,
        "statement": canonical(moved),
        "choices": choices,
    }
