"""What readers yield and what writers are given."""

from collections.abc import Callable, Generator, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Literal, NamedTuple

from serials.cataloguing.record import SerialRecord
from serials.holdings import Statement
from serials.messages import Language, Message


class LibraryRecord(NamedTuple):
    code: str
    name: str | None = None
    town: str | None = None
    isil: str | None = None
    acnp_code: str | None = None
    sbn_code: str | None = None


class CopyRecord(NamedTuple):
    """One holding. It has no staff note, so that none can leave in an export."""

    library: LibraryRecord | None
    statement: str
    shelfmark: str | None = None
    location: str | None = None
    inventory: str | None = None
    public_note: str | None = None
    source_id: str | None = None


class Problem(NamedTuple):
    """An error means that some input was invalid; a warning, that it deserves a look."""

    where: Message
    reason: Message
    severity: Literal["error", "warning"] = "error"


@dataclass
class Entry:
    """One row or record of a file. Without a `serial` it is only counted, as its `verdict` says."""

    where: Message
    serial: SerialRecord | None = None
    copies: list[CopyRecord] = field(default_factory=list)
    staff_note: str | None = None
    summarised: bool = False
    """Whether each of `copies` is really the merge of a library's copies, as in a union list."""
    problems: list[Problem] = field(default_factory=list)
    verdict: Literal["skipped", "rejected"] | None = None

    def flag(self, reason: Message) -> None:
        self.problems.append(Problem(self.where, reason))

    def warn(self, reason: Message) -> None:
        self.problems.append(Problem(self.where, reason, "warning"))

    def reject(self, reason: Message) -> "Entry":
        self.flag(reason)
        self.serial, self.verdict = None, "rejected"
        return self


Reading = Generator[Entry | Problem, None, None]
"""What a reader yields: entries, and problems with the file as a whole."""


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    library: str | None = None
    """The library of the holdings for which the file names none."""
    encoding: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    """Headers of a table, and the fields that they stand for."""


@dataclass(frozen=True)
class LibraryHoldings:
    library: LibraryRecord
    summary: str
    statement: Statement | None
    """The meaning of the summary, if it has one."""
    copies: list[CopyRecord]

    @property
    def shelfmarks(self) -> str:
        return " | ".join(dict.fromkeys(copy.shelfmark for copy in self.copies if copy.shelfmark))


@dataclass(frozen=True)
class Title:
    id: int
    record: SerialRecord
    first_year: int | None
    last_year: int | None
    holdings: list[LibraryHoldings]


class Claim(NamedTuple):
    """An issue to ask the supplier for: it is `late`, or was `skipped` by a later one."""

    library: str
    title: str
    issn: str | None
    publisher: str | None
    shelfmark: str | None
    issues: str
    reason: str
    expected_on: date | None
    holding_id: int


@dataclass(frozen=True)
class Listing:
    """The part of the catalogue to be written.

    `titles` streams it in filing order, at each call.
    """

    titles: Callable[[], Iterator[Title]]
    claims: Callable[[], Iterator[Claim]]
    libraries: list[LibraryRecord]
    today: date
    language: Language
