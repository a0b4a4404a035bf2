"""Read a holdings statement, the text that says which parts of a periodical a library has.

It is cut into *segments*, each a *run* (a stretch of years, volumes or issues) with the words
around it. These are recorded in order, and the result is checked.

    >>> reading = read_statement(Reader("1950-1970, manca 1955", year=2026))  # "lacks 1955"
    >>> [(run.start.year.first, run.end.year.last) for run in reading.statement.runs]
    [(1950, 1954), (1956, 1970)]

A *hole* is a gap (held, but not whole) or something missing (not held at all). A *doubt* keeps
words that were unclear, for a person to check. A *unit* is one end of a run. Its `issue` is counted
within a year or volume, while its `number` is an issue counted on across the years.
"""

from typing import NamedTuple

from serials.holdings.algebra.normal import normalise
from serials.holdings.codes import Severity
from serials.holdings.grammar.doubt_years import doubts_of
from serials.holdings.grammar.reader import Reader
from serials.holdings.grammar.record import record_segments
from serials.holdings.grammar.segments import Segment, SegmentReader
from serials.holdings.grammar.state import LocatedRun, ParserState, Role
from serials.holdings.grammar.validate_holes import HoleCheck
from serials.holdings.grammar.validate_runs import runs_in_order
from serials.holdings.model import NUMBER, VOLUME, Axis, Run, Statement, Unit, run_between


class Reading(NamedTuple):
    """What a text means, and the state that tells where each part of it was typed."""

    statement: Statement
    state: ParserState


def read_statement(reader: Reader) -> Reading:
    """statement := (segment | separator | "(" statement ")")*

    Read all the tokens. What is wrong, or doubtful, is reported to the reader.
    """
    segments = SegmentReader(reader).read()
    state = record_segments(reader, segments)
    held = state.held
    if len(held) > 1:
        held = runs_in_order(reader, held)
    runs = tuple([item.run for item in held])
    if reader.has_guesses:
        _doubt_guesses(reader, segments)
    # For speed: a plain list of runs needs no `normalise`, unless it names a series (a numbering
    # that started again).
    if runs and state.is_plain and not (reader.doubts or runs[-1].series):
        has_ceased = state.ceased and not runs[-1].open  # a title that still arrives has not
        return Reading(Statement(runs, ceased=has_ceased), state)
    return Reading(_full_statement(reader, runs, segments, state), state)


def _full_statement(
    reader: Reader, runs: tuple[Run, ...], segments: list[Segment], state: ParserState
) -> Statement:
    """Build a statement that has more than held runs: holes, notes, doubts, microfilms and so on."""
    statement = Statement(
        runs=runs,
        ceased=state.ceased,
        throughout=state.throughout,
        reproductions=tuple(state.reproductions),
        supplements=_runs_of(state, Role.SUPPLEMENT),
        indexes=_runs_of(state, Role.INDEX),
        wall=state.wall,
        bis=_runs_of(state, Role.HELD),  # extra volumes or issues, such as `4 bis`
    )
    if reader.error_count or not _has_holdings(reader, statement, state):
        return statement  # it is invalid, so further checks would only add noise
    if state.has_holes:
        statement = _with_holes(statement, state, HoleCheck(reader, statement, segments, state))
    if reader.doubts:
        state.doubts += doubts_of(reader, segments, state)
    if state.notes or state.doubts:
        statement = statement._replace(notes=tuple(state.notes), doubts=tuple(state.doubts))
    return statement if reader.error_count else normalise(statement)


def _runs_of(state: ParserState, role: Role) -> tuple[Run, ...]:
    return tuple([item.run for item in state.lists.get(role, ())])


def _doubt_guesses(reader: Reader, segments: list[Segment]) -> None:
    """Cast doubt on the runs that rest on a guess of the lexer: `1960?`, `'15-'18`."""
    for segment in segments:
        if segment.typed and any(token.uncertain for token in reader.tokens(segment.typed.extent)):
            reader.report_doubt("uncertain", segment.typed.extent)


def _has_holdings(reader: Reader, statement: Statement, state: ParserState) -> bool:
    """Whether the statement says enough to be valid. If not, report that as its only error.

    Something must be held. Indexes, supplements or a `[da verificare: …]` ("to be checked") are
    enough by themselves, unless the statement also says that something is lacking.
    """
    if statement.holds_anything:
        return True
    everything = reader.whole_extent
    if not (state.has_holes or statement.throughout):  # `throughout`: gaps at unnamed places
        if statement.indexes or statement.supplements:
            reader.report(Severity.WARNING, "only-extras", everything)
            return True
        if state.doubts:
            return True
    reader.diagnostics.clear()
    reader.report(Severity.ERROR, "no-holdings", everything)
    return False


def _with_holes(statement: Statement, state: ParserState, check: HoleCheck) -> Statement:
    """Add the holes that pass the check.

    An extra issue or volume such as `4 bis`, which came out between 4 and 5, has a list of its own.
    """
    gaps = check.accepted(Role.GAP, _holes_counted_like_runs(statement, state, Role.GAP))
    missing = check.accepted(Role.MISSING, _holes_counted_like_runs(statement, state, Role.MISSING))
    return statement._replace(
        gaps=tuple(run for run in gaps if not run.suffix),
        missing=tuple(run for run in missing if not run.suffix),
        missing_bis=tuple(run for run in (*gaps, *missing) if run.suffix),
    )


def _holes_counted_like_runs(
    statement: Statement, state: ParserState, role: Role
) -> list[LocatedRun]:
    """Return the holes of one role, with their numbers read the way the held runs count."""
    if role not in state.lists:
        return []
    numberings = {unit.numbering for run in statement.held_runs for unit in (run.start, run.end)}
    holes = []
    for run, extent in state.lists[role]:
        start, end = _converted_ends(run, numberings)
        if run.open:
            end = start  # an open hole is given by its start alone
        converted = run_between(start, end, run.open, run.series)
        holes.append(LocatedRun(converted._replace(suffix=run.suffix), extent))
    return holes


def _converted_ends(run: Run, numberings: set[Axis | None]) -> tuple[Unit, Unit]:
    """Return the start and the end of a hole, given the ways in which the held runs count."""
    both_or_neither_dated = bool(run.start.year) == bool(run.end.year)
    if NUMBER not in numberings and run.start.number and run.end.number and both_or_neither_dated:
        # Among volumes or years, `n.3(1997)` is the third issue of 1997.
        return _as_issue(run.start), _as_issue(run.end)
    if NUMBER in numberings and VOLUME not in numberings and _has_one_number_at_each_end(run):
        # Among issues numbered across the years, `1997,n.3` and a bare `3` are issue number 3.
        return _as_number(run.start), _as_number(run.end)
    return run.start, run.end


def _has_one_number_at_each_end(run: Run) -> bool:
    """Whether each end has one number: a volume or an issue, and not both."""
    return all(bool(unit.volume) != bool(unit.issue) for unit in (run.start, run.end))


def _as_issue(unit: Unit) -> Unit:
    """Read a unit's continuous number as an issue within its year, if it has a year."""
    return Unit(unit.year, issue=unit.number) if unit.year else unit


def _as_number(unit: Unit) -> Unit:
    """Read a unit's volume or issue as a continuous issue number."""
    return Unit(unit.year, number=unit.volume or unit.issue)
