"""The steps of an editor: each takes a statement and some units as typed, and returns new text."""

from collections.abc import Callable
from datetime import date
from typing import Final

from serials.errors import InvalidError
from serials.holdings.algebra import edit
from serials.holdings.algebra.doubt import doubtful_years
from serials.holdings.algebra.pace import Pace
from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.codes import Code, Ending
from serials.holdings.model import Run, Span, Statement, Unit, single
from serials.holdings.parser import parse
from serials.holdings.positions import is_split_year
from serials.holdings.ranges import meets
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


class EditorAction(Code):
    """A button of the statement editor."""

    ADD = "add"
    MARK = "mark"
    FILL = "fill"
    WITHDRAW = "withdraw"
    CLOSE = "close"
    CEASE = "cease"
    REOPEN = "reopen"


def apply_editor_action(text: str, step: str, units_text: str, as_of: date) -> str:
    """Without units, `add` adds the next year, and `close` and `cease` end at the current one."""
    units = _read_units(units_text, step, as_of)
    if not text.strip() and step == "add" and units:
        return canonical(units)
    typed = parse(text, as_of)
    statement = typed.statement
    if units and _is_split(statement) and _has_plain_year(units):
        raise InvalidError("split-year-needed", field="units")
    if step in _ON_UNITS:
        changed = _ON_UNITS[step](statement, _in_its_terms(statement, step, units), as_of=as_of)
    elif step == "reopen":
        changed = _reopen(statement._replace(ceased=False), units, as_of)
    else:
        changed = _close(statement, units, step == "cease", as_of)
    return reworded(typed, changed)


def _read_units(text: str, step: str, as_of: date) -> Statement | None:
    """Return the units that were typed, if any. Refuse them unless they were wholly understood."""
    if not text.strip():
        return None
    given = parse(text, as_of)
    if not (given.valid and _suits(given.statement, step)):
        raise InvalidError("invalid-units", field="units", value=text[:80])
    read = given.statement
    return Statement(
        read.runs,
        gaps=read.gaps,
        throughout=read.throughout,
        missing=read.missing,
        bis=read.bis,
        missing_bis=read.missing_bis,
    )


def _suits(units: Statement, step: str) -> bool:
    """Whether a step can be taken on some units without a guess."""
    if units.doubts:
        return False
    if step == "withdraw" and (units.gaps or units.throughout):
        return False  # `mar. 1990` is some of 1990, and nothing says which issues
    return bool(units.runs or (units.bis and step in _ON_UNITS))


def _reopen(statement: Statement, units: Statement | None, as_of: date) -> Statement:
    if units is None:
        return edit.reopen(statement)
    start = units.runs[0].start
    return edit.add(statement, Statement((Run(start, start, open=True),)), as_of=as_of)


def _close(statement: Statement, units: Statement | None, ceased: bool, as_of: date) -> Statement:
    end = units.runs[-1].end if units else Unit(single(as_of.year))
    if units and (statement.ending != Ending.OPEN or end.issue or end.number):
        raise InvalidError("cannot-close-there", field="units")
    year = None
    if end.year:
        year = end.year.first if is_split_year(end.year) else end.year.last
    volume = end.volume.last if end.volume else None
    return edit.close(statement, year=year, volume=volume, ceased=ceased, as_of=as_of)


def _has_plain_year(units: Statement) -> bool:
    return any(run.start.year and not is_split_year(run.start.year) for run in units.runs)


def _is_split(statement: Statement) -> bool:
    return bool(statement.runs) and all(is_split_year(run.start.year) for run in statement.runs)


def _in_its_terms(statement: Statement, step: str, units: Statement | None) -> Statement:
    """Give the next year its volume, so that it joins the run instead of starting another."""
    following = _following(statement) if step == "add" else None
    if following and not _is_in_doubt(statement, following):
        its_year = Statement((Run(Unit(following.year), Unit(following.year)),))
        if units in (None, its_year):
            return Statement((Run(following, following, series=statement.runs[-1].series),))
    if units is None:
        raise InvalidError("units-needed", field="units")
    return units


def _is_in_doubt(statement: Statement, following: Unit) -> bool:
    """Whether a doubt could change where a statement ends, and so what comes next."""
    if following.year is None:
        return bool(statement.doubts)
    return meets(doubtful_years(statement), (following.year.first - 1, following.year.last))


def _following(statement: Statement) -> Unit | None:
    if not statement.runs or statement.ending == Ending.OPEN:
        return None
    run = statement.runs[-1]
    year, volume = run.end.year, run.end.volume
    if run.end.issue or run.end.number:
        return None
    # Only a title with one volume a year says what its next volume is.
    if year and volume and not _has_one_a_year(run, statement):
        volume = None
    return Unit(
        year=_year_after(year) if year else None,
        volume=single(volume.last + 1) if volume else None,
    )


def _has_one_a_year(run: Run, statement: Statement) -> bool:
    if Pace.of([statement]).is_crowded(run):
        return False
    return run.start == run.end or VolumeYearMap(run).regular


def _year_after(year: Span) -> Span:
    """Return 1961 for 1960, and 1960/61 for 1959/60."""
    if is_split_year(year):
        return Span(year.last, year.last + 1)
    return single(year.last + 1)
