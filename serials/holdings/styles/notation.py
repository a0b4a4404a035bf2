"""The notations that can be read back: the Guida's, which is canonical, REICAT's and Z39.71."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Final

from serials.holdings.grammar.notes import reads_as_note
from serials.holdings.model import Run, Statement, Unit
from serials.holdings.styles.runs import runs_text, span_text


@dataclass(frozen=True)
class Notation:
    """The order of the parts is that of Guida SBN S8; a notation supplies the words."""

    runs: Callable[[Iterable[Run]], str] = runs_text
    gaps: str = "lac"
    mostly_gaps: str = "In gran parte lac"
    missing: str = "manca"
    on: str = "in"
    also: str = "anche in"
    supplements: str = "+ suppl."
    indexes: str = "ind."
    current_year: str = "solo anno corrente"
    last_years: str = "ultimi {} anni"

    def write(self, statement: Statement) -> str:
        text = self._held(statement)
        if not any(statement[2:]):
            return text
        beside = bool(statement.reproductions and (statement.runs or statement.wall))
        throughout = self.mostly_gaps if statement.throughout == "most" else self.gaps
        holes = [(self.gaps, statement.gaps), (self.missing, statement.missing)]
        lists = " ".join(f"{word} {self.runs(runs)}" for word, runs in holes if runs)
        if statement.throughout and not beside:
            lists = f"{throughout}; {lists}" if lists else throughout
        text += f" {lists}" if lists else ""
        if beside:
            # A bare `lac` before another run would be read as speaking of one run only.
            text += self._reproductions(statement, text) + (
                f"; {throughout}" if statement.throughout else ""
            )
        if statement.supplements:
            text += f" {self.supplements} {self.runs(statement.supplements)}"
        if statement.indexes:
            stop = "" if statement.indexes[-1].open else "."
            text += f" {self.indexes} {self.runs(statement.indexes)}{stop}"
        if statement.notes:
            notes = (note if reads_as_note(note) else f"«{note}»" for note in statement.notes)
            text += (" " if text[-1:] in ".-" else "; ") + "; ".join(notes)
        return text.lstrip()

    def _held(self, statement: Statement) -> str:
        if statement.wall:
            # A wall after an open run would be read as a limit on it.
            wall = (
                self.last_years.format(statement.wall) if statement.wall > 1 else self.current_year
            )
            closed = [run for run in statement.runs if not run.open]
            lists = self.runs(closed), wall, self.runs(statement.runs[len(closed) :])
            return ";".join(filter(None, lists))
        text = self.runs(statement.runs) or self._reproductions(statement, "").lstrip("; ")
        return text + "." if statement.ceased else text

    def _reproductions(self, statement: Statement, before: str) -> str:
        lists = (*statement.held_runs, *statement.gaps, *statement.missing)
        among_issues = any(run.end.number for run in lists)
        text = ""
        for run, carrier, also in statement.reproductions:
            written = self.runs([run])
            caption = "v." if among_issues and run.start.volume and written[0].isdigit() else ""
            text += f"; {caption}{written} {self.also if also else self.on} {carrier}"
        # After a full stop, `2004. v.129` and `n.3. 1951` would each be read as one unit.
        last = statement.runs[-1:]
        plain = text[2:3].isdigit() and all(run.end.year for run in last)
        return text[1:] if before.endswith(".") and plain else text


def _z3971_unit(unit: Unit) -> str:
    levels = [("v.", unit.volume), ("no.", unit.number or unit.issue)]
    enumeration = ":".join(caption + span_text(span) for caption, span in levels if span)
    if not unit.year:
        return enumeration
    if unit.numbering is None:
        return ":".join(filter(None, (span_text(unit.year), enumeration)))
    return f"{enumeration}({span_text(unit.year)})"


def _z3971_runs(runs: Iterable[Run]) -> str:
    """In Z39.71 a comma is a gap, and a semicolon a break that is none, such as a new series."""
    text, previous = "", None
    for run in runs:
        if previous:
            restart = (
                run.start.volume and previous.end.volume and run.start.volume < previous.end.volume
            )
            text += ";" if restart or run.series != previous.series else ","
        if run.series and (previous is None or run.series != previous.series):
            text += run.series + " "
        ends = dict.fromkeys((run.start, run.end))
        text += "-".join(map(_z3971_unit, ends)) + ("-" if run.open else "")
        previous = run
    return text


SBN: Final = Notation()
NOTATIONS: Final = {
    "sbn": SBN,
    "reicat": replace(
        SBN, gaps="Lac.", mostly_gaps="In gran parte lac.", missing="Manca", indexes="Indici"
    ),
    "z3971": Notation(
        runs=_z3971_runs,
        gaps="incomplete",
        mostly_gaps="mostly incomplete",
        missing="lacks",
        on="on",
        also="also on",
        indexes="index",
        current_year="current year only",
        last_years="latest {} years",
    ),
}


def canonical(statement: Statement) -> str:
    """Write a statement in the form of the Guida SBN, which loses nothing."""
    return SBN.write(statement)
