"""Parse a holdings statement."""

from dataclasses import dataclass
from datetime import date
from typing import Final

from serials.errors import InvalidError
from serials.holdings.diagnostics import Diagnostic
from serials.holdings.grammar.cursor import Cursor
from serials.holdings.grammar.sections import read_sections
from serials.holdings.grammar.statement import read_statement
from serials.holdings.model import VOLUME, YEAR, Axis, Ending, Run, Statement, Unit
from serials.holdings.positions import known_ranges, stated_values, values_in
from serials.holdings.ranges import ENDLESS, Ranges, difference
from serials.holdings.styles.notation import canonical
from serials.messages import Language, Message

MAX_LENGTH: Final = 20_000

OpenRanges = list[tuple[int, int | None]]


class InvalidStatementError(InvalidError):
    """A statement was needed, and the text is not a valid one."""

    def __init__(self, result: "ParseResult") -> None:
        fault = next(found for found in result.diagnostics if found.severity == "error")
        super().__init__("invalid-statement", fault=fault.reason, position=fault.start + 1)
        self.result = result


@dataclass(slots=True)
class ParseResult:
    """A text, what it means, and what is wrong with it. An invalid text means nothing."""

    text: str
    as_of: date
    diagnostics: list[Diagnostic]
    valid: bool
    _statement: Statement

    @property
    def statement(self) -> Statement:
        """The meaning of the text. Raises `InvalidStatementError` if it has none."""
        if not self.valid:
            raise InvalidStatementError(self)
        return self._statement

    @property
    def canonical(self) -> str | None:
        return canonical(self._statement) if self.valid else None

    @property
    def ending(self) -> Ending | None:
        return self._statement.ending if self.valid else None

    @property
    def years(self) -> OpenRanges:
        return _open_ended(held_values(self._statement, YEAR, self.as_of.year))

    @property
    def volumes(self) -> OpenRanges:
        return _open_ended(held_values(self._statement, VOLUME, self.as_of.year))

    @property
    def partial_years(self) -> OpenRanges:
        return self._named_incomplete(YEAR)

    @property
    def partial_volumes(self) -> OpenRanges:
        return self._named_incomplete(VOLUME)

    @property
    def gaps_throughout(self) -> bool:
        return self._statement.throughout is not None

    def _named_incomplete(self, axis: Axis) -> OpenRanges:
        statement = self._statement
        issues = (item for item in statement.missing if _names_issues(item))
        return _open_ended(stated_values((*statement.gaps, *issues), axis))

    def to_json(self, language: Language = "en") -> dict[str, object]:
        statement = self._statement
        return {
            "text": self.text,
            "valid": self.valid,
            "canonical": self.canonical,
            "ending": self.ending,
            "years": list(map(list, self.years)),
            "volumes": list(map(list, self.volumes)),
            "partial_years": list(map(list, self.partial_years)),
            "partial_volumes": list(map(list, self.partial_volumes)),
            "gaps_throughout": self.gaps_throughout,
            "runs": list(map(_run_json, statement.runs)),
            "gaps": list(map(_run_json, statement.gaps)),
            "missing": list(map(_run_json, statement.missing)),
            "carriers": [
                _run_json(run) | {"carrier": carrier, "also": also}
                for run, carrier, also in statement.reproductions
            ],
            "supplements": list(map(_run_json, statement.supplements)),
            "indexes": list(map(_run_json, statement.indexes)),
            "moving_wall": statement.wall or None,
            "notes": list(statement.notes),
            "diagnostics": [diagnostic.to_json(language) for diagnostic in self.diagnostics],
        }


def parse(text: str, as_of: date) -> ParseResult:
    """Read a statement. It never raises: what is wrong is in the diagnostics.

    `as_of` is today's date, which decides what is a plausible year and what a moving wall keeps.
    """
    if len(text) > MAX_LENGTH:
        reason = Message("too-long", limit=MAX_LENGTH, length=len(text))
        return ParseResult(
            text, as_of, [Diagnostic(reason, "error", MAX_LENGTH, len(text))], False, Statement()
        )
    cursor = Cursor(text, as_of.year)
    if not cursor.spellings:
        return ParseResult(
            text, as_of, [Diagnostic(Message("empty"), "error", 0, len(text))], False, Statement()
        )
    statement = read_statement(cursor, as_of.year)
    diagnostics = cursor.diagnostics
    if not diagnostics:
        return ParseResult(text, as_of, diagnostics, True, statement)
    diagnostics = sorted(dict.fromkeys(diagnostics), key=lambda found: (found.start, found.end))
    valid = all(found.severity != "error" for found in diagnostics)
    return ParseResult(text, as_of, diagnostics, valid, statement if valid else Statement())


def places_of_runs(result: ParseResult) -> dict[Run, tuple[int, int]]:
    """Return where in the text each held run was typed."""
    cursor = Cursor(result.text, result.as_of.year)
    return {
        run._replace(series=series): cursor.offsets(first, stop)
        for run, first, stop in read_sections(cursor).held
        for series in ("", run.series)
    }


def held_values(statement: Statement, axis: Axis, year: int) -> Ranges:
    """Return the years or numbers of which anything is held, on any carrier."""
    runs = (*statement.runs, statement.wall_run(year)) if statement.wall else statement.runs
    copies = [copy.run for copy in statement.reproductions]
    absent = (
        known_ranges((item for item in statement.missing if not _names_issues(item)), axis)
        if statement.missing
        else []
    )
    if not absent:
        return stated_values((*runs, *copies), axis)
    originals = known_ranges(runs, axis)
    reproduced = difference(known_ranges(copies, axis), difference(absent, originals))
    return values_in([*difference(originals, absent), *reproduced], axis)


def _names_issues(item: Run) -> bool:
    return bool(item.start.issue or item.end.issue or (item.start.number and item.start.year))


def _open_ended(ranges: Ranges) -> OpenRanges:
    return [(low, None if high == ENDLESS else high) for low, high in ranges]


def _run_json(run: Run) -> dict[str, object]:
    return {
        "start": unit_json(run.start),
        "end": None if run.open and run.end == run.start else unit_json(run.end),
        "open": run.open,
        "series": run.series or None,
    }


def unit_json(unit: Unit) -> dict[str, list[int] | None]:
    return {
        name: list(span) if span else None for name, span in zip(unit._fields, unit, strict=True)
    }
