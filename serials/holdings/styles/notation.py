"""The notations that can be read back: the Guida's, which is canonical, REICAT's and Z39.71."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Final

from serials.holdings.grammar.reader import Reader
from serials.holdings.grammar.statement import read_statement
from serials.holdings.model import ALL_YEARS, YEAR, Doubt, Run, Statement, Unit
from serials.holdings.positions import stated_values
from serials.holdings.ranges import ENDLESS, Ranges
from serials.holdings.styles.runs import needs_brackets, runs_text, span_text

_LONGEST_PLAIN_NOTE: Final = 200
_ANY_YEAR: Final = 2100
_PLACES_OF_A_NOTE: Final = (
    "1500- {}",
    "1500-1510. {}; «a note»",
    "1500-1510 lac 1505; {} [da verificare: a doubt]",
    "1500-1510; 1520 ind. 1505. {}",
)


@dataclass(frozen=True)
class Notation:
    """The order of the parts is that of Guida SBN S8; a notation supplies the words."""

    runs: Callable[[Iterable[Run], bool], str] = runs_text
    gaps: str = "lac"
    mostly_gaps: str = "In gran parte lac"
    missing: str = "manca"
    on: str = "in"
    also: str = "anche in"
    supplements: str = "+ suppl."
    indexes: str = "ind."
    current_year: str = "solo anno corrente"
    last_years: str = "ultimi {} anni"
    to_verify: str = "da verificare"

    def write(self, statement: Statement) -> str:
        if statement == Statement(statement.runs, statement.ceased):
            return self.runs(statement.runs, False) + ("." if statement.ceased else "")
        text = self._held(statement)
        text = self._with_holes(statement, text)
        if statement.supplements:
            text += self._extras(statement, self.supplements, statement.supplements)
        if statement.indexes:
            text += self._extras(statement, self.indexes, statement.indexes)
            text += "" if statement.indexes[-1].open else "."
        if statement.notes:
            text += _notes_after(text, statement)
        for doubt in statement.doubts:
            text += f" [{self.to_verify}{_years_of(doubt)}: {doubt.words}]"
        return text.lstrip()

    def _listed(self, statement: Statement, runs: Iterable[Run]) -> str:
        """Write a list that comes after the held runs."""
        return self.runs(runs, not any(run.numbering for run in statement.runs[:1]))

    def _held(self, statement: Statement) -> str:
        closed = [run for run in statement.runs if not run.open]
        still_open = statement.runs[len(closed) :]
        if statement.wall:
            # A wall after an open run would be read as a limit on it.
            wall = (
                self.last_years.format(statement.wall) if statement.wall > 1 else self.current_year
            )
            before = self.runs([*closed, *statement.bis], False)
            return ";".join(filter(None, (before, wall, self.runs(still_open, bool(before)))))
        text = self.runs([*closed, *statement.bis, *still_open], False)
        text = text or self._reproductions(statement, "").lstrip("; ")
        return text + "." if statement.ceased else text

    def _with_holes(self, statement: Statement, text: str) -> str:
        """Add the gaps, what is missing, and the reproductions that come after them."""
        beside = statement.reproductions and (statement.runs or statement.wall or statement.bis)
        throughout = self.mostly_gaps if statement.throughout == "most" else self.gaps
        holes = (
            (self.gaps, statement.gaps),
            (self.missing, statement.missing + statement.missing_bis),
        )
        lists = " ".join(f"{word} {self._listed(statement, runs)}" for word, runs in holes if runs)
        if statement.throughout and not beside:
            lists = f"{throughout}; {lists}" if lists else throughout
        if lists:
            text += (";" if _may_pass_for_a_part(statement) else " ") + lists
        if beside:
            text += self._reproductions(statement, text)
            if statement.throughout:
                # A bare `lac` before another run would be read as speaking of one run only.
                text += f"; {throughout}"
        return text

    def _reproductions(self, statement: Statement, before: str) -> str:
        lists = (*statement.held_runs, *statement.gaps, *statement.missing, *statement.bis)
        among_issues = any(run.end.number for run in lists)
        text = ""
        for run, carrier, also in statement.reproductions:
            written = self.runs([run], bool(before or text))
            caption = "v." if among_issues and run.start.volume and written[0].isdigit() else ""
            text += f"; {caption}{written} {self.also if also else self.on} {carrier}"
        # After a full stop, `2004. v.129` and `n.3. 1951` would each be read as one unit.
        last = (statement.runs + statement.bis)[-1:]
        plain = text[2:3].isdigit() and all(run.end.year for run in last)
        return text[1:] if before.endswith(".") and plain else text

    def _extras(self, statement: Statement, keyword: str, runs: tuple[Run, ...]) -> str:
        """Write indexes or supplements. One that could be read as held has the keyword again."""
        lists = [[runs[0]]]
        held = stated_values(statement.held_runs, YEAR)
        for run in runs[1:]:
            if _lies_among(run, held):
                lists[-1].append(run)
            else:
                lists.append([run])
        return "".join(f" {keyword} {self._listed(statement, each)}" for each in lists)


def _may_pass_for_a_part(statement: Statement) -> bool:
    """Whether an issue of no known year would be read as one of the last unit: `1965 manca n.3`."""
    runs = (statement.runs + statement.bis) or statement.held_runs
    if not runs or not runs[-1].is_one_unit or any(run.start.number for run in runs):
        return False
    holes = (*statement.gaps, *statement.missing, *statement.missing_bis)
    return any(hole.start.number and not hole.start.year for hole in holes)


def _lies_among(run: Run, years: Ranges) -> bool:
    """Whether a run lies between the first and the last of some years."""
    if not (years and run.start.year and run.end.year):
        return False
    (first, _), (_, last) = years[0], years[-1]
    return first <= run.start.year.first and (ENDLESS if run.open else run.end.year.last) <= last


def _notes_after(text: str, statement: Statement) -> str:
    notes = (note if _reads_as_note(note) else f"«{note}»" for note in statement.notes)
    # After the dash of `lac 1950-`, words would be read as a remark on that gap.
    has_lists = statement.gaps or statement.missing or statement.supplements or statement.indexes
    is_parted = text[-1:] in ("", ".") or (text.endswith("-") and not has_lists)
    return (" " if is_parted else "; ") + "; ".join(notes)


@lru_cache(maxsize=1024)
def _reads_as_note(note: str) -> bool:
    """Whether a text would be read back as that note, and nothing else, without `«` and `»`."""
    if len(note) > _LONGEST_PLAIN_NOTE:
        return False
    for holdings in _PLACES_OF_A_NOTE:
        plain, quoted = (Reader(holdings.format(text), _ANY_YEAR) for text in (note, f"«{note}»"))
        meanings = [read_statement(reader).statement for reader in (plain, quoted)]
        if plain.error_count or meanings[0] != meanings[1]:
            return False
    return True


def _years_of(doubt: Doubt) -> str:
    """Write the years that a doubt touches: ` -1960;1975;1990-`, or nothing for all."""
    if doubt.years == ALL_YEARS:
        return ""
    ranges = []
    for first, last in doubt.years:
        end = "" if last == ENDLESS else last
        ranges.append(str(first) if first == last else f"{first or ''}-{end}")
    return " " + ";".join(ranges)


def _z3971_unit(unit: Unit, suffix: str) -> str:
    levels = [("v.", unit.volume), ("no.", unit.number or unit.issue)]
    enumeration = ":".join(caption + span_text(span) for caption, span in levels if span)
    if suffix:
        enumeration += f" {suffix}"
    if not unit.year:
        return enumeration
    if unit.numbering is None:
        return ":".join(filter(None, (span_text(unit.year), enumeration)))
    return f"{enumeration}({span_text(unit.year)})"


def _z3971_runs(runs: Iterable[Run], _among_years: bool) -> str:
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
        written = [_z3971_unit(unit, run.suffix) for unit in ends]
        if len(written) > 1 and not run.end.issue and needs_brackets(run.start, run.end):
            written[-1] = f"({written[-1]})"
        text += "-".join(written) + ("-" if run.open else "")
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
        to_verify="to be verified",
    ),
}


def canonical(statement: Statement) -> str:
    """Write a statement in the form of the Guida SBN, which loses nothing."""
    return SBN.write(statement)
