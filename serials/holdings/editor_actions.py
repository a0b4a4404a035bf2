"""The buttons of the statement editor: each takes typed text and returns the changed text.

    >>> apply_editor_action("1950-1960", EditorAction.WITHDRAW, "1955", date(2026, 12, 20))
    '1950-1954;1956-1960'

The changes themselves are in `algebra/edit.py`. This module reads what the librarian typed, fills
in what may be left out, and refuses what would need a guess.

A statement is a library's list of what it has of a periodical. `4(1953)` is volume 4, of 1953. A
run is an unbroken range of units (years, volumes or issues), and is open if it still goes on:
`1950-`. A gap is a unit that is held but incomplete, and `throughout` is set if there are gaps and
the statement does not say where. A `bis` is an extra unit, such as `4 bis` between 4 and 5. A doubt
is a passage that the parser did not understand. A split year, `1958/59`, is the second half of one
year and the first half of the next.
"""

from collections.abc import Callable
from datetime import date
from typing import Final

from serials.codes import Code
from serials.errors import InvalidError
from serials.holdings.algebra import edit
from serials.holdings.algebra.doubt import doubtful_years
from serials.holdings.algebra.pace import Pace
from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.codes import Ending
from serials.holdings.model import Run, Span, Statement, Unit, single
from serials.holdings.parser import parse
from serials.holdings.positions import is_split_year
from serials.holdings.ranges import meets
from serials.holdings.styles.notation import canonical
from serials.holdings.styles.rewording import reworded

_LONGEST_QUOTATION: Final = 80
"""How many characters of the typed units an error message repeats."""


class EditorAction(Code):
    """A button of the statement editor."""

    ADD = "add"
    """Hold the units or, if none are typed, the next year."""
    MARK = "mark"
    """Mark the units as incomplete."""
    FILL = "fill"
    """Mark the units as complete."""
    WITHDRAW = "withdraw"
    """Hold the units no longer."""
    CLOSE = "close"
    """The library stopped receiving the title: at the unit typed, or else this year."""
    CEASE = "cease"
    """Like `CLOSE`, but the title itself ended."""
    REOPEN = "reopen"
    """The title arrives again: from the unit typed, or else without a break."""


def _fill_gap_or_break(statement: Statement, units: Statement, *, as_of: date) -> Statement:
    """Mark units as complete, or add them if they extend or join the runs.

    A librarian also calls the break in `1950-1951;1953-` a gap, so filling 1952 gives `1950-`.
    """
    added = edit.add(statement, units, as_of=as_of)
    extends_a_run = added.runs != statement.runs and len(added.runs) <= len(statement.runs)
    # With gaps throughout, `add` would leave the new unit incomplete like all the rest.
    if extends_a_run and not statement.throughout:
        return added
    return edit.fill_gap(statement, units, as_of=as_of)


_EDITS_OF_UNITS: Final[dict[EditorAction, Callable[..., Statement]]] = {
    EditorAction.ADD: edit.add,
    EditorAction.MARK: edit.mark_gap,
    EditorAction.FILL: _fill_gap_or_break,
    EditorAction.WITHDRAW: edit.withdraw,
}


def apply_editor_action(text: str, action: EditorAction, units_text: str, as_of: date) -> str:
    """Return the statement `text` after an action on the units typed in `units_text`, if any.

    Raises `InvalidError` if either text is not understood, or the action makes no sense for them.
    """
    units = _read_units(units_text, action, as_of)
    if not text.strip() and action == EditorAction.ADD and units:
        return canonical(units)
    typed = parse(text, as_of)
    statement = typed.statement
    # In `1950/51-1960/61`, a typed `1955` could be 1954/55 or 1955/56.
    if units and _has_only_split_years(statement) and _has_plain_year(units):
        raise InvalidError("split-year-needed", field="units")
    return reworded(typed, _changed(statement, action, units, as_of))


def _changed(
    statement: Statement, action: EditorAction, units: Statement | None, as_of: date
) -> Statement:
    """Return the statement after an action. `units` is None if none were typed."""
    if action == EditorAction.REOPEN:
        return _reopen(statement._replace(ceased=False), units, as_of)
    if action not in _EDITS_OF_UNITS:  # `CLOSE` or `CEASE`
        return _close(statement, units, action == EditorAction.CEASE, as_of)
    if action == EditorAction.ADD:
        units = _units_to_add(statement, units)
    if units is None:
        raise InvalidError("units-needed", field="units")
    return _EDITS_OF_UNITS[action](statement, units, as_of=as_of)


def _read_units(text: str, action: EditorAction, as_of: date) -> Statement | None:
    """Return the units that were typed, if any. Refuse them unless they were wholly understood."""
    if not text.strip():
        return None
    result = parse(text, as_of)
    if not (result.valid and _are_usable_for(result.statement, action)):
        raise InvalidError("invalid-units", field="units", value=text[:_LONGEST_QUOTATION])
    units = result.statement
    return Statement(
        units.runs,
        gaps=units.gaps,
        throughout=units.throughout,
        missing=units.missing,
        bis=units.bis,
        missing_bis=units.missing_bis,
    )


def _are_usable_for(units: Statement, action: EditorAction) -> bool:
    """Whether an action can be taken on some units without a guess."""
    if units.doubts:
        return False
    if action == EditorAction.WITHDRAW and (units.gaps or units.throughout):
        return False  # `mar. 1990` (March) is some of 1990, and nothing says which issues
    if units.runs:
        return True
    # A `bis` alone can be added, marked, filled or withdrawn, but no run starts or ends at one.
    return bool(units.bis) and action in _EDITS_OF_UNITS


def _reopen(statement: Statement, units: Statement | None, as_of: date) -> Statement:
    if units is None:
        return edit.reopen(statement)
    start = units.runs[0].start
    return edit.add(statement, Statement((Run(start, start, open=True),)), as_of=as_of)


def _close(statement: Statement, units: Statement | None, ceased: bool, as_of: date) -> Statement:
    if not units:
        return edit.close(statement, year=as_of.year, ceased=ceased, as_of=as_of)
    end = units.runs[-1].end
    # Only an open run can be closed, and only at a whole year or volume: not at `1955,n.3`.
    if statement.ending != Ending.OPEN or end.issue or end.number:
        raise InvalidError("cannot-close-there", field="units")
    year = volume = None
    if end.year:
        # The algebra counts `1970/71` as the volume of 1970.
        year = end.year.first if is_split_year(end.year) else end.year.last
    if end.volume:
        volume = end.volume.last
    return edit.close(statement, year=year, volume=volume, ceased=ceased, as_of=as_of)


def _has_plain_year(units: Statement) -> bool:
    return any(run.start.year and not is_split_year(run.start.year) for run in units.runs)


def _has_only_split_years(statement: Statement) -> bool:
    return bool(statement.runs) and all(is_split_year(run.start.year) for run in statement.runs)


def _units_to_add(statement: Statement, units: Statement | None) -> Statement | None:
    """Return the units that the `ADD` button adds.

    If nothing was typed, or only the next year, that is the next unit with its volume: to
    `1(1950)-11(1960)`, `1961` is added as `12(1961)`, and so joins the run. Otherwise it is what
    was typed.
    """
    next_unit = _next_unit(statement)
    if next_unit is None or _is_end_in_doubt(statement, next_unit):
        return units
    next_year = Unit(next_unit.year)
    if units is None or units == Statement((Run(next_year, next_year),)):
        return Statement((Run(next_unit, next_unit, series=statement.runs[-1].series),))
    return units


def _is_end_in_doubt(statement: Statement, next_unit: Unit) -> bool:
    """Whether a doubt could change where a statement ends, and so what comes next."""
    if next_unit.year is None:
        return bool(statement.doubts)
    # The last year held, and the next.
    return meets(doubtful_years(statement), (next_unit.year.first - 1, next_unit.year.last))


def _next_unit(statement: Statement) -> Unit | None:
    """Return the year and volume that follow a closed statement, as far as they can be told."""
    if not statement.runs or statement.ending == Ending.OPEN:
        return None
    run = statement.runs[-1]
    end = run.end
    if end.issue or end.number:  # after an issue, it is not known whether the year has more
        return None
    year = volume = None
    if end.year:
        year = _year_after(end.year)
    if end.volume and (end.year is None or _has_one_volume_a_year(run, statement)):
        volume = single(end.volume.last + 1)
    return Unit(year, volume)


def _has_one_volume_a_year(run: Run, statement: Statement) -> bool:
    if Pace.of([statement]).is_crowded(run):  # some year is known to have several
        return False
    # A lone volume is taken for its year. A longer run needs exactly one volume for each.
    return run.start == run.end or VolumeYearMap(run).regular


def _year_after(year: Span) -> Span:
    """Return 1961 for 1960, and 1960/61 for 1959/60."""
    if is_split_year(year):
        return Span(year.last, year.last + 1)
    return single(year.last + 1)
