"""Write a holdings statement (what a library has of a periodical) so that it can be parsed again.

There are three notations: that of the Guida SBN (the guide of Italy's national library network),
REICAT (the Italian cataloguing rules) and Z39.71 (the American standard).

    1(1950)-2(1951);4(1953)- lac 1961                 sbn, the canonical form
    1(1950)-2(1951);4(1953)- Lac. 1961                reicat
    v.1(1950)-v.2(1951),v.4(1953)- incomplete 1961    z3971

Parsing the text must give the same statement again. Most of the care here goes into the punctuation
and the prefixes (`v.` for volume, `n.` for issue) that keep the parser from reading one part as
more of another.

`4(1953)` is volume 4, of 1953. A run is an unbroken range of units (years, volumes or issues), and
is open if it still goes on: `1950-`. A hole is a gap (`lac`: held, but incomplete) or something
missing (`manca`: not held at all). "Gaps throughout" is a bare `lac`, which does not say where they
are. A reproduction is a run held on microfilm or the like, rather than in the printed original. A
moving wall keeps only the latest few years. A `bis` is an extra unit, such as `4 bis` between 4 and
5. A doubt is a passage that the parser did not understand.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Final

from serials.holdings.grammar.reader import Reader
from serials.holdings.grammar.statement import read_statement
from serials.holdings.model import ALL_YEARS, YEAR, Doubt, Run, Statement, Throughout
from serials.holdings.positions import stated_values
from serials.holdings.ranges import ENDLESS, Ranges, hull
from serials.holdings.styles.runs import runs_text
from serials.holdings.styles.z3971 import z3971_runs_text

_LONGEST_PLAIN_NOTE: Final = 200
"""A note of more characters is put in quotation marks without being tried."""
_ANY_YEAR: Final = 2100
"""Stands for the current year when a note is tried, so that today's date makes no difference."""
_NOTE_TEMPLATES: Final = (
    "1500- {}",
    "1500-1510. {}; «a note»",
    "1500-1510 lac 1505; {} [da verificare: a doubt]",
    "1500-1510; 1520 ind. 1505. {}",
)
"""Sample statements in which a note is tried, to see whether it needs quotation marks."""


@dataclass(frozen=True)
class Notation:
    """The keywords of a notation, and its way to write runs. The defaults are the Guida's.

    Every notation has its parts in the order of Guida SBN S8: what is held, the holes, the
    reproductions, supplements, indexes, notes and doubts.
    """

    runs: Callable[[Iterable[Run], bool], str] = runs_text
    """Writes a list of runs. The flag says that a bare volume could be taken for a year there."""
    gaps: str = "lac"  # "gaps"
    mostly_gaps: str = "In gran parte lac"  # "mostly incomplete"
    missing: str = "manca"  # "lacks"
    on: str = "in"  # "on", before a medium such as microfilm
    also: str = "anche in"  # "also on"
    supplements: str = "+ suppl."
    indexes: str = "ind."
    current_year: str = "solo anno corrente"  # "current year only"
    last_years: str = "ultimi {} anni"  # "latest {} years"
    to_verify: str = "da verificare"  # "to be verified"

    def write(self, statement: Statement) -> str:
        """Return the text of a whole statement."""
        if statement == Statement(statement.runs, statement.ceased):  # most have only runs
            return self.runs(statement.runs, False) + _full_stop(statement)
        text = self._held_text(statement)
        if statement.reproductions and (statement.runs or statement.wall or statement.bis):
            text = self._with_holes_and_reproductions(text, statement)
        else:
            text = self._with_holes(text, statement, self._throughout_text(statement))
        text += self._extras_text(statement, self.supplements, statement.supplements)
        text += self._extras_text(statement, self.indexes, statement.indexes)
        # `ind. 1950-1960.`, but `ind. 1950-`.
        if statement.indexes and not statement.indexes[-1].open:
            text += "."
        if statement.notes:
            text += _notes_after(text, statement)
        for doubt in statement.doubts:
            text += f" [{self.to_verify}{_doubt_years_text(doubt)}: {doubt.words}]"
        return text.lstrip()

    def _held_text(self, statement: Statement) -> str:
        """Write the originals or, if there are none, the reproductions."""
        closed = [run for run in statement.runs if not run.open]
        still_open = statement.runs[len(closed) :]
        if statement.wall:
            # The wall comes before an open run: after it, it would be read as a limit on it.
            before = self.runs([*closed, *statement.bis], False)
            after = self.runs(still_open, bool(before))
            return ";".join(filter(None, (before, self._moving_wall_text(statement.wall), after)))
        text = self.runs([*closed, *statement.bis, *still_open], False)
        if not text:
            text = "; ".join(self._reproduction_texts(statement, follows_text=False))
        return text + _full_stop(statement)

    def _moving_wall_text(self, years: int) -> str:
        if years > 1:
            return self.last_years.format(years)
        return self.current_year

    def _throughout_text(self, statement: Statement) -> str:
        if statement.throughout is None:
            return ""
        if statement.throughout == Throughout.MOST:
            return self.mostly_gaps
        return self.gaps

    def _with_holes(self, text: str, statement: Statement, throughout: str = "") -> str:
        """Add the words for gaps throughout, if any, then the gaps and what is missing."""
        lists = []
        if statement.gaps:
            lists.append(f"{self.gaps} {self._list_text(statement, statement.gaps)}")
        if missing := statement.missing + statement.missing_bis:
            lists.append(f"{self.missing} {self._list_text(statement, missing)}")
        holes = "; ".join(filter(None, (throughout, " ".join(lists))))
        if not holes:
            return text
        if _may_pass_for_an_issue_of_last_unit(statement):
            return f"{text};{holes}"
        return f"{text} {holes}"

    def _with_holes_and_reproductions(self, text: str, statement: Statement) -> str:
        text = self._with_holes(text, statement)
        reproductions = "; ".join(self._reproduction_texts(statement, follows_text=bool(text)))
        if text.endswith(".") and _full_stop_is_enough(statement, reproductions):
            text += f" {reproductions}"
        else:
            text += f"; {reproductions}"
        if statement.throughout:
            # It comes last: before another run, a bare `lac` would speak of one run only.
            text += f"; {self._throughout_text(statement)}"
        return text

    def _reproduction_texts(self, statement: Statement, follows_text: bool) -> list[str]:
        """Write each reproduction with its medium: `1940-1950 in microfilm`."""
        runs = (*statement.held_runs, *statement.holes, *statement.bis)
        among_issues = any(run.end.number for run in runs)
        texts: list[str] = []
        for reproduction in statement.reproductions:
            text = self.runs([reproduction.run], follows_text or bool(texts))
            if among_issues and reproduction.run.start.volume and text[0].isdigit():
                text = f"v.{text}"  # after `n.25-28`, a bare 30 would be read as an issue
            keyword = self.also if reproduction.also else self.on
            texts.append(f"{text} {keyword} {reproduction.carrier}")
        return texts

    def _extras_text(self, statement: Statement, keyword: str, runs: tuple[Run, ...]) -> str:
        """Write indexes or supplements after their keyword.

        The keyword is repeated before one that lies outside the years held, which could otherwise
        be read as a held run: `1950-1960 ind. 1952 ind. 1970.`
        """
        if not runs:
            return ""
        held_years = stated_values(statement.held_runs, YEAR)
        lists: list[list[Run]] = []
        for run in runs:
            if lists and _lies_among(run, held_years):
                lists[-1].append(run)
            else:
                lists.append([run])
        return "".join(f" {keyword} {self._list_text(statement, listed)}" for listed in lists)

    def _list_text(self, statement: Statement, runs: Iterable[Run]) -> str:
        """Write a list that comes after the held runs, such as the gaps.

        The parser reads its bare numbers as volumes if the first held run is numbered. Otherwise
        they could be taken for years.
        """
        among_volumes = bool(statement.runs) and statement.runs[0].numbering is not None
        return self.runs(runs, not among_volumes)


def _full_stop(statement: Statement) -> str:
    """Return the full stop which says that the periodical has ended, if it has."""
    return "." if statement.ceased else ""


def _full_stop_is_enough(statement: Statement, following: str) -> bool:
    """Whether a full stop is enough to separate the held runs from the text that follows.

    It is not in `2004. v.129` or `n.3. 1951`, which would each be read as one unit.
    """
    held = statement.runs + statement.bis
    ends_with_a_year = not held or held[-1].end.year is not None
    return ends_with_a_year and following[:1].isdigit()


def _may_pass_for_an_issue_of_last_unit(statement: Statement) -> bool:
    """Whether an issue of no known year would be read as one of the last unit: `1965 manca n.3`."""
    runs = (statement.runs + statement.bis) or statement.held_runs
    if not runs or not runs[-1].is_one_unit:
        return False  # `1960-1965` does not end with a lone year or volume
    if any(run.start.number for run in runs):
        return False  # among running issue numbers, `n.3` is one of them
    holes = statement.holes + statement.missing_bis
    return any(hole.start.number and not hole.start.year for hole in holes)


def _lies_among(run: Run, years: Ranges) -> bool:
    """Whether a run lies between the first and the last of some years."""
    if not (years and run.start.year and run.end.year):
        return False
    first, last = hull(years)
    last_of_run = ENDLESS if run.open else run.end.year.last
    return first <= run.start.year.first and last_of_run <= last


def _notes_after(text: str, statement: Statement) -> str:
    """Write the notes, with the separator that they need after some text."""
    notes = "; ".join(map(_quoted_if_needed, statement.notes))
    # After the dash of `lac 1950-`, words would be read as a remark on that gap.
    has_lists = statement.holes or statement.supplements or statement.indexes
    if not text or text.endswith(".") or (text.endswith("-") and not has_lists):
        return f" {notes}"
    return f"; {notes}"


def _quoted_if_needed(note: str) -> str:
    if _reads_as_note(note):
        return note
    return f"«{note}»"


@lru_cache(maxsize=1024)
def _reads_as_note(note: str) -> bool:
    """Whether a text would be read back as that note, and nothing else, without `«` and `»`."""
    if len(note) > _LONGEST_PLAIN_NOTE:
        return False
    for sample in _NOTE_TEMPLATES:
        plain = Reader(sample.format(note), _ANY_YEAR)
        quoted = Reader(sample.format(f"«{note}»"), _ANY_YEAR)
        means_the_same = read_statement(plain).statement == read_statement(quoted).statement
        if plain.error_count or not means_the_same:
            return False
    return True


def _doubt_years_text(doubt: Doubt) -> str:
    """Write the years that a doubt touches: ` -1960;1975;1990-`, or nothing for all."""
    if doubt.years == ALL_YEARS:
        return ""
    texts = []
    for first, last in doubt.years:
        if first == last:
            texts.append(str(first))
        elif last == ENDLESS:
            texts.append(f"{first or ''}-")
        else:
            texts.append(f"{first or ''}-{last}")
    return " " + ";".join(texts)


SBN: Final = Notation()
NOTATIONS: Final = {
    "sbn": SBN,
    "reicat": replace(
        SBN, gaps="Lac.", mostly_gaps="In gran parte lac.", missing="Manca", indexes="Indici"
    ),
    "z3971": Notation(
        runs=z3971_runs_text,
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
