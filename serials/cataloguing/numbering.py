"""Read the numbering area: the part of a record that names the first and last issue published.

`A. 1, n. 1 (1949)-a. 12 (1960)` says that the serial ran from issue 1 of volume ("anno") 1, in
1949, to volume 12, in 1960. If the numbering started afresh, each *sequence* follows a semicolon.
The rules are in section S3 of the Guida SBN, the Italian cataloguing manual.

The area tells what was published. It looks much like a *holdings statement*, which tells what a
library has, and is read with the same grammar. In that grammar a `Unit` is one year, volume or
issue, and a *run* is an unbroken stretch from one unit to another.
"""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Final, NamedTuple

from serials.cataloguing.numbering_forms import VAGUE_DATE, VAGUE_YEAR, blank_out, in_plain_terms
from serials.holdings import (
    Diagnostic,
    LoneRun,
    Severity,
    Statement,
    Unit,
    canonical,
    normalise,
    read_lone_run,
    run_between,
)
from serials.messages import Message

MAX_LENGTH: Final = 4000

_SEQUENCE = re.compile(r"[^;]+")
_THEN_A_DASH = re.compile(r"[\] ]*[-–—]")  # what follows the date of a first issue


class Sequence(NamedTuple):
    """One numbering, from its first issue to its last. An end that is not known is None."""

    series: str
    """What tells it from the other sequences, as `n.s.` does for a new series."""
    first: Unit | None
    last: Unit | None
    closed: bool
    """Whether it has ended. `1950-1960` has, and `1950-`, which is called open, has not."""
    supplied: bool
    """Whether the cataloguer added something that the issues do not print, in square brackets."""
    uncertain: bool
    """Whether it has a question mark, or a year known only by its decade or century."""
    parallel: str | None
    """A second numbering of the same issues, which follows `=`."""


@dataclass(frozen=True)
class Numbering:
    """A whole numbering area. It has no sequences if it is empty or could not be read."""

    sequences: tuple[Sequence, ...] = ()
    diagnostics: tuple[Diagnostic, ...] = ()

    @property
    def first(self) -> Unit | None:
        """The first issue that was published, if it is known."""
        return self.sequences[0].first if self.sequences else None

    @property
    def last(self) -> Unit | None:
        """The last issue that was published, if the numbering has ended."""
        return self.sequences[-1].last if self.sequences else None

    @property
    def closed(self) -> bool:
        """Whether the last sequence has ended."""
        return bool(self.sequences) and self.sequences[-1].closed

    @property
    def first_year(self) -> int | None:
        """The year of the first issue: 1958, if it is dated `1958/59`."""
        return self.first.year.first if self.first and self.first.year else None

    @property
    def last_year(self) -> int | None:
        """The year of the last issue: 1959, if it is dated `1958/59`."""
        return self.last.year.last if self.last and self.last.year else None

    def first_volume_in(self, year: int) -> int | None:
        """Return the first volume, if the area dates it to that year."""
        if self.first and self.first.volume and self.first_year == year:
            return self.first.volume.first
        return None

    def last_volume_in(self, year: int | None) -> int | None:
        """Return the last volume, unless the area dates it to another year."""
        if self.last and self.last.volume and self.last_year in (None, year):
            return self.last.volume.last
        return None

    @cached_property
    def published(self) -> Statement | None:
        """Every issue that came out, or None if the area leaves a start or an end unknown.

        Only the last sequence may lack its end, and only because it is still running.
        """
        if not self.sequences:
            return None
        runs = []
        for sequence in self.sequences:
            is_open = not sequence.closed and sequence is self.sequences[-1]
            if sequence.first is None or not (sequence.last or is_open):
                return None
            end = sequence.last or sequence.first
            runs.append(run_between(sequence.first, end, is_open, sequence.series))
        return normalise(Statement(tuple(runs), ceased=self.closed))

    @property
    def complete_holdings(self) -> str | None:
        """The holdings statement of a library that has every issue, if that can be told."""
        return None if self.published is None else complete_set(self.published)


def complete_set(published: Statement) -> str:
    """Write all that was published as a holdings statement, such as `1(1949)-12(1960).`

    Issue numbers within a volume are left out, as the Italian cataloguing manual does (Guida SBN
    S8.1). If the last volume stopped at issue 2, whoever has both issues has that whole volume.
    """
    # `whole` drops the issue: `4(1953),n.2` becomes `4(1953)`.
    runs = tuple(run._replace(start=run.start.whole, end=run.end.whole) for run in published.runs)
    return canonical(published._replace(runs=runs))


@lru_cache(maxsize=1024)
def parse_numbering(text: str, year: int) -> Numbering:
    """Read a numbering area. If it cannot be read, the result has a warning that says why.

    `year` is the current year, which decides what is a plausible date.
    """
    if len(text) > MAX_LENGTH:
        return _unreadable(Message("too-long", length=len(text), limit=MAX_LENGTH), 0, len(text))
    sequences = []
    # `in_plain_terms` turns `1905 [i.e. 1950]` into `1950`, and the like. It pads with blanks, so
    # that an offset means the same in both texts.
    for part in _SEQUENCE.finditer(in_plain_terms(text)):
        start, end = part.span()
        reading = _read_sequence(part.group(), text[start:end], year)
        if isinstance(reading, Diagnostic):
            return _unreadable(reading.reason, start + reading.start, start + reading.end)
        if reading:
            sequences.append(reading)
    return Numbering(tuple(sequences))


_Reading = Sequence | Diagnostic | None
"""A sequence, or its first fault, or None if there is nothing to read, as in a blank text."""


def _read_sequence(plain: str, typed: str, year: int) -> _Reading:
    """Read one sequence, leaving out the years that are known only by decade or century.

    Such *vague* years are blanked out, and the sequence is marked as uncertain. `typed` is the
    text as it was typed, and `plain` is the same text after `in_plain_terms`.
    """
    vague_dates = list(VAGUE_DATE.finditer(plain))  # after a number: the `(197.)` of `1(197.)`
    plain = blank_out(VAGUE_DATE, plain)
    vague_years = list(VAGUE_YEAR.finditer(plain))  # alone: `[19..]`
    sequence = _read_with_parallel(blank_out(VAGUE_YEAR, plain), year)
    if fault := _vague_year_fault(sequence, vague_years):
        return fault
    if not isinstance(sequence, Sequence):
        return sequence
    if sequence.first and any(_THEN_A_DASH.match(plain, date.end()) for date in vague_dates):
        # In `1(197.)-5(1980)` the grammar would lend 1980 to the first volume, which has no date.
        sequence = sequence._replace(first=sequence.first._replace(year=None))
    if sequence.parallel:  # keep it as it was typed, without the blanks and corrections of `plain`
        _own, _, parallel = typed.partition("=")
        sequence = sequence._replace(parallel=parallel.strip())
    is_uncertain = "?" in typed or bool(vague_dates or vague_years)
    return sequence._replace(supplied="[" in typed, uncertain=is_uncertain)


def _vague_year_fault(reading: _Reading, vague_years: list[re.Match[str]]) -> Diagnostic | None:
    """Return an error unless the only vague year is the start, as in `[19..]-1950`.

    A vague end cannot be blanked out: `1950-[19..]` would become `1950-`, which has not ended.
    """
    if not vague_years:
        return None
    if isinstance(reading, Sequence) and reading.first is None and len(vague_years) == 1:
        return None
    last = vague_years[-1]
    return Diagnostic(Message("vague-year", text=last.group()), Severity.ERROR, *last.span())


def _read_with_parallel(text: str, year: int) -> _Reading:
    """Read a sequence that may give a second, parallel numbering of its issues after `=`.

    The grammar reads one that follows each end: `v. 1 = n. 1-v. 20 = n. 240`. It may refuse one that
    follows the whole run, as in `v. 1-v. 20 = n. 1-n. 240`. Then the text before `=` is read alone.
    """
    reading = _read_run(text, year)
    own, _, parallel = text.partition("=")
    if isinstance(reading, Diagnostic) and parallel:
        alone = _read_run(own, year)
        # It must have both ends. `v. 1 = n. 1-v. 20 xx` is refused for its stray `xx`, but its end
        # is after `=` and would be lost.
        if isinstance(alone, Sequence) and alone.closed and alone.first != alone.last:
            return alone._replace(parallel=parallel)
    return reading


def _read_run(text: str, year: int) -> _Reading:
    """Read a text with the grammar of holdings, as one run that may lack its start: `-1960`."""
    reading = read_lone_run(text, year)
    if not isinstance(reading, LoneRun):
        return reading
    run = reading.run
    return Sequence(
        series=run.series,
        first=run.start if reading.has_start else None,
        last=None if run.open else run.end,
        closed=not run.open,
        supplied="[" in text,
        uncertain="?" in text,
        parallel=reading.parallel,
    )


def _unreadable(fault: Message, start: int, end: int) -> Numbering:
    warning = Diagnostic(Message("unreadable-numbering", fault=fault), Severity.WARNING, start, end)
    return Numbering(diagnostics=(warning,))
