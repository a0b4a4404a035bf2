"""Turn the lists that were read into a statement, and review it."""

from collections.abc import Iterator

from serials.holdings.algebra.normal import normalise
from serials.holdings.grammar.cursor import Cursor
from serials.holdings.grammar.lists import Item
from serials.holdings.grammar.review import review_holes, review_order
from serials.holdings.grammar.sections import read_sections
from serials.holdings.model import NUMBER, VOLUME, Run, Statement, Unit, run_between
from serials.holdings.vocabulary import kinds as k


def read_statement(cursor: Cursor, year: int) -> Statement:
    sections = read_sections(cursor)
    held, lists = sections.held, sections.named
    if len(held) > 1:
        review_order(cursor, held)
    runs = tuple([item.run for item in held])
    statement = Statement(
        runs, sections.ceased, (), sections.throughout, (), sections.reproductions, (), (),
        sections.wall, sections.notes,
    )  # fmt: skip
    if not lists and runs and not (runs[-1].series or sections.reproductions or sections.wall):
        return statement
    gaps, missing = (
        list(_in_terms_of(statement, lists.get(kind, []))) for kind in (k.GAPS, k.MISSING)
    )
    statement = statement._replace(
        gaps=tuple(item.run for item in gaps),
        missing=tuple(item.run for item in missing),
        supplements=tuple(item.run for item in lists.get(k.SUPPLEMENTS, ())),
        indexes=tuple(item.run for item in lists.get(k.INDEXES, ())),
    )
    if _has_errors(cursor):
        return statement
    if statement.holds_anything:
        if gaps or missing:
            review_holes(cursor, statement, gaps + missing, year)
    elif (statement.indexes or statement.supplements) and not (
        gaps or missing or statement.throughout
    ):
        cursor.report("warning", "only-extras", 0, len(cursor.spellings))
    else:
        cursor.diagnostics.clear()
        cursor.report("error", "no-holdings", 0, len(cursor.spellings))
    return statement if _has_errors(cursor) else normalise(statement)


def _has_errors(cursor: Cursor) -> bool:
    return any(diagnostic.severity == "error" for diagnostic in cursor.diagnostics)


def _in_terms_of(statement: Statement, items: list[Item]) -> Iterator[Item]:
    """Read the numbers in a list of gaps the way the runs count.

    Among volumes or years, `n.3(1997)` is the third issue of 1997. Among continuously numbered
    issues, `1997,n.3` and a bare `3` are issue number 3.
    """
    if not items:
        return
    runs = statement.held_runs
    numberings = {unit.numbering for run in runs for unit in (run.start, run.end)}
    alone = len(runs) == 1 and not runs[0].open and runs[0].start.whole == runs[0].end.whole
    context = runs[0].start.whole if alone else None
    for item in items:
        run = item.run
        start, end = run.start, run.end
        if NUMBER not in numberings and start.number and end.number:
            start, end = _as_issue(start, context), _as_issue(end, context)
        elif NUMBER in numberings and VOLUME not in numberings and _all_numbered(run):
            start, end = _as_number(start), _as_number(end)
        if end.issue:
            context = end.whole
        yield item._replace(
            run=run_between(start, start if run.open else end, run.open, run.series)
        )


def _all_numbered(run: Run) -> bool:
    return all(bool(unit.volume) != bool(unit.issue) for unit in (run.start, run.end))


def _as_issue(unit: Unit, context: Unit | None) -> Unit:
    within = Unit(unit.year) if unit.year else context
    return within._replace(issue=unit.number) if within else unit


def _as_number(unit: Unit) -> Unit:
    return Unit(unit.year, number=unit.volume or unit.issue)
