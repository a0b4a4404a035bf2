"""The numbering area (Guida SBN S3): what was published, never what is held.

It is read with the tokens and the grammar of holdings statements.
"""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Final, NamedTuple

from serials.cataloguing.numbering_forms import VAGUE_DATE, VAGUE_YEAR, blank, in_plain_terms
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
_THEN_A_DASH = re.compile(r"[\] ]*[-–—]")


class Sequence(NamedTuple):
    """One numbering, from its first issue to its last. An end that is not known is None."""

    series: str
    first: Unit | None
    last: Unit | None
    closed: bool
    supplied: bool
    uncertain: bool
    parallel: str | None


@dataclass(frozen=True)
class Numbering:
    sequences: tuple[Sequence, ...] = ()
    diagnostics: tuple[Diagnostic, ...] = ()

    @property
    def first(self) -> Unit | None:
        return self.sequences[0].first if self.sequences else None

    @property
    def last(self) -> Unit | None:
        return self.sequences[-1].last if self.sequences else None

    @property
    def closed(self) -> bool:
        return bool(self.sequences) and self.sequences[-1].closed

    @property
    def first_year(self) -> int | None:
        return self.first.year[0] if self.first and self.first.year else None

    @property
    def last_year(self) -> int | None:
        return self.last.year[1] if self.last and self.last.year else None

    def first_volume_in(self, year: int) -> int | None:
        """Return the first volume, if the area dates it to that year."""
        volume = self.first.volume if self.first else None
        return volume[0] if volume and self.first_year == year else None

    def last_volume_in(self, year: int | None) -> int | None:
        """Return the last volume, unless the area dates it to another year."""
        volume = self.last.volume if self.last else None
        return volume[1] if volume and self.last_year in (None, year) else None

    @cached_property
    def published(self) -> Statement | None:
        """Every issue that came out, or None if a start or an end before the last is unknown."""
        runs = []
        for sequence in self.sequences:
            is_open = not sequence.closed and sequence is self.sequences[-1]
            if sequence.first is None or not (sequence.last or is_open):
                return None
            runs.append(
                run_between(
                    sequence.first, sequence.last or sequence.first, is_open, sequence.series
                )
            )
        return normalise(Statement(tuple(runs), ceased=self.closed)) if runs else None

    @property
    def complete_holdings(self) -> str | None:
        return None if self.published is None else complete_set(self.published)


def complete_set(published: Statement) -> str:
    """Write a complete set, which names volumes and not issues (Guida SBN S8.1)."""
    runs = tuple(run._replace(start=run.start.whole, end=run.end.whole) for run in published.runs)
    return canonical(published._replace(runs=runs))


@lru_cache(maxsize=1024)
def parse_numbering(text: str, year: int) -> Numbering:
    """Read a numbering area. One that cannot be read has no sequences, and a warning."""
    if len(text) > MAX_LENGTH:
        return _unreadable(Message("too-long", length=len(text), limit=MAX_LENGTH), 0, len(text))
    sequences = []
    for part in _SEQUENCE.finditer(in_plain_terms(text)):
        found = _read_part(part[0], text[part.start() : part.end()], year)
        if isinstance(found, Diagnostic):
            return _unreadable(found.reason, part.start() + found.start, part.start() + found.end)
        if found:
            sequences.append(found)
    return Numbering(tuple(sequences))


def _read_part(plain: str, typed: str, year: int) -> Sequence | Diagnostic | None:
    """Read one sequence, leaving out the years that are known only by decade or century."""
    dates = list(VAGUE_DATE.finditer(plain))
    plain = VAGUE_DATE.sub(blank, plain)
    vague = list(VAGUE_YEAR.finditer(plain))
    found = _read_with_parallel(VAGUE_YEAR.sub(blank, plain), year)
    # Such a year may leave the start unknown, but not the end: that would read as still open.
    if vague and not (isinstance(found, Sequence) and found.first is None and len(vague) == 1):
        return Diagnostic(
            Message("vague-year", text=vague[-1][0]), Severity.ERROR, *vague[-1].span()
        )
    if not isinstance(found, Sequence):
        return found
    if found.first and any(_THEN_A_DASH.match(plain, date.end()) for date in dates):
        # The grammar lends the date of the last issue to a first that has none.
        found = found._replace(first=found.first._replace(year=None))
    if found.parallel:
        found = found._replace(parallel=typed.partition("=")[2].strip())
    return found._replace(supplied="[" in typed, uncertain=bool("?" in typed or dates or vague))


def _read_with_parallel(text: str, year: int) -> Sequence | Diagnostic | None:
    """A parallel numbering may follow each end, or else the whole run: `t. 1-20 = n. 1-240`."""
    found = _read_text(text, year)
    own, _, parallel = text.partition("=")
    if isinstance(found, Diagnostic) and parallel:
        alone = _read_text(own, year)
        if isinstance(alone, Sequence) and alone.closed and alone.first != alone.last:
            return alone._replace(parallel=parallel)
    return found


def _read_text(text: str, year: int) -> Sequence | Diagnostic | None:
    found = read_lone_run(text, year)
    if not isinstance(found, LoneRun):
        return found
    run = found.run
    return Sequence(
        series=run.series,
        first=run.start if found.has_start else None,
        last=None if run.open else run.end,
        closed=not run.open,
        supplied="[" in text,
        uncertain="?" in text,
        parallel=found.parallel,
    )


def _unreadable(fault: Message, start: int, end: int) -> Numbering:
    return Numbering(
        (),
        (Diagnostic(Message("unreadable-numbering", fault=fault), Severity.WARNING, start, end),),
    )
