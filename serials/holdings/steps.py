"""The steps of an editor: each takes a statement and some units as typed, and returns new text."""

from collections.abc import Callable
from datetime import date
from typing import Final

from serials.errors import InvalidError
from serials.holdings.algebra import edit
from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.model import Run, Span, Statement, Unit, single
from serials.holdings.parser import parse
from serials.holdings.positions import is_split_year
from serials.holdings.styles.notation import canonical
from serials.holdings.styles.rewording import reworded


def _fill(statement: Statement, units: Statement, *, as_of: date) -> Statement:
    """To a librarian a break between two runs is a gap too."""
    added = edit.add(statement, units, as_of=as_of)
    is_break = (
        len(added.runs) <= len(statement.runs)
        and added.runs != statement.runs
        and not statement.throughout
    )
    return added if is_break else edit.fill_gap(statement, units, as_of=as_of)


_ON_UNITS: Final[dict[str, Callable[..., Statement]]] = {
    "add": edit.add,
    "mark": edit.mark_gap,
    "fill": _fill,
    "withdraw": edit.withdraw,
}
STEPS: Final = (*_ON_UNITS, "close", "cease", "reopen")


def take_step(text: str, step: str, units_text: str, as_of: date) -> str:
    """Without units, `add` adds the next year, and `close` and `cease` end at the current one."""
    given = parse(units_text, as_of)
    if units_text.strip() and not (given.valid and given.statement.runs):
        raise InvalidError("invalid-units", field="units", value=units_text[:80])
    units = Statement(given.statement.runs) if given.valid else None
    if not text.strip() and step == "add" and units:
        return canonical(units)
    typed = parse(text, as_of)
    statement = typed.statement
    if (
        units
        and _is_split(statement)
        and any(run.start.year and not is_split_year(run.start.year) for run in units.runs)
    ):
        raise InvalidError("split-year-needed", field="units")
    if step == "reopen" and units:
        resumed = Statement((Run(units.runs[0].start, units.runs[0].start, open=True),))
        changed = edit.add(statement._replace(ceased=False), resumed, as_of=as_of)
    elif step == "reopen":
        changed = edit.reopen(statement._replace(ceased=False))
    elif step in _ON_UNITS:
        changed = _ON_UNITS[step](statement, _in_its_terms(statement, step, units), as_of=as_of)
    else:
        end = units.runs[-1].end if units else Unit(single(as_of.year))
        if units and (statement.ending != "open" or end.issue or end.number):
            raise InvalidError("cannot-close-there", field="units")
        year = end.year[1] - is_split_year(end.year) if end.year else None
        changed = edit.close(
            statement,
            year=year,
            volume=end.volume[1] if end.volume else None,
            ceased=step == "cease",
            as_of=as_of,
        )
    return reworded(typed, changed)


def _is_split(statement: Statement) -> bool:
    return bool(statement.runs) and all(is_split_year(run.start.year) for run in statement.runs)


def _in_its_terms(statement: Statement, step: str, units: Statement | None) -> Statement:
    """Give the next year its volume, so that it joins the run instead of starting another."""
    following = _following(statement) if step == "add" else None
    if following and (
        units is None or units.runs == (Run(Unit(following.year), Unit(following.year)),)
    ):
        return Statement((Run(following, following, series=statement.runs[-1].series),))
    if units is None:
        raise InvalidError("units-needed", field="units")
    return units


def _following(statement: Statement) -> Unit | None:
    if not statement.runs or statement.ending == "open":
        return None
    run = statement.runs[-1]
    year, volume = run.end.year, run.end.volume
    if run.end.issue or run.end.number:
        return None
    # Only a title with one volume a year says what its next volume is.
    if year and volume and run.start != run.end and not VolumeYearMap(run).regular:
        volume = None
    return Unit(
        year=_year_after(year) if year else None,
        volume=single(volume.last + 1) if volume else None,
    )


def _year_after(year: Span) -> Span:
    """Return 1961 for 1960, and 1960/61 for 1959/60."""
    if is_split_year(year):
        return Span(year.last, year.last + 1)
    return single(year.last + 1)
