"""What readers yield and what writers are given."""

from collections.abc import Callable, Generator, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from enum import Flag, auto
from types import MappingProxyType
from typing import Any, Literal, NamedTuple

from serials.cataloguing.links import Citation, LinkCode
from serials.cataloguing.record import SerialRecord
from serials.holding_fields import PUBLIC_DETAILS
from serials.holdings import Statement, merge, parse
from serials.messages import Language, Message


class LibraryRecord(NamedTuple):
    code: str
    name: str | None = None
    town: str | None = None
    isil: str | None = None
    acnp_code: str | None = None
    sbn_code: str | None = None


class HoldingRecord(NamedTuple):
    """One library's copy of a serial, with the public details of `serials.holding_fields`.

    It has no place for a staff note, so that none can leave in an export.
    """

    library: LibraryRecord | None
    statement: str
    shelfmark: str | None = None
    location: str | None = None
    inventory: str | None = None
    public_note: str | None = None
    source_id: str | None = None

    def text_fields(self) -> dict[str, str | None]:
        """Return the statement and the details, by name."""
        return {name: getattr(self, name) for name in ("statement", *PUBLIC_DETAILS)}


UnmappedMarc = dict[str, list[Any]]
"""The MARC fields that have no place in the model, by dialect, to be written back."""


class IncomingHolding(NamedTuple):
    holding: HoldingRecord
    staff_details: Mapping[str, str | None] = MappingProxyType({})
    """Details such as `staff_note`, which are imported but never exported."""
    summary: bool = False
    """Whether it is really the merge of a library's copies, as in a union list."""
    unmapped_marc: UnmappedMarc | None = None
    apart: bool = False
    """Whether only its source number can make it a stored copy: online coverage is not a shelf."""


class IncomingLink(NamedTuple):
    code: LinkCode
    forward: bool
    other: SerialRecord
    """Only a title and identifiers."""
    note: str | None = None
    sequence: str | None = None


class Problem(NamedTuple):
    """An error means that some input was invalid; a warning, that it deserves a look."""

    where: Message
    reason: Message
    severity: Literal["error", "warning"] = "error"


@dataclass(eq=False)
class FileEntry:
    """One row or record of a file. Without a `serial` it is only counted, as its `verdict` says."""

    where: Message
    serial: SerialRecord | None = None
    holdings: list[IncomingHolding] = field(default_factory=list)
    links: list[IncomingLink] = field(default_factory=list)
    origin: str | None = None
    unmapped_marc: UnmappedMarc | None = None
    from_other_catalogue: bool = False
    """Whether it comes from another catalogue, whose word that a title ceased is only evidence."""
    rows: int = 1
    holdings_without_library: int = 0
    problems: list[Problem] = field(default_factory=list)
    verdict: Literal["skipped", "rejected"] | None = None

    def flag(self, reason: Message) -> None:
        self.problems.append(Problem(self.where, reason))

    def warn(self, reason: Message) -> None:
        self.problems.append(Problem(self.where, reason, "warning"))

    def reject(self, reason: Message) -> "FileEntry":
        self.flag(reason)
        self.serial, self.verdict = None, "rejected"
        return self


Reading = Generator[FileEntry | Problem, None, None]
"""What a reader yields: entries, and problems with the file as a whole."""


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    library: str | None = None
    """The library of the holdings for which the file names none."""
    encoding: str | None = None
    today: date = date.max
    """Set by the import, for readers that put statements together."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """Headers of a table, and the fields that they stand for."""


@dataclass(frozen=True)
class LibraryHoldings:
    library: LibraryRecord
    summary: str
    statement: Statement | None
    """The meaning of the summary, if it has one."""
    holdings: list[HoldingRecord]
    """Empty for holdings that have been withdrawn, in a list of changes."""
    unmapped_marc: list[UnmappedMarc | None] = field(default_factory=list)

    @property
    def shelfmarks(self) -> str:
        return " | ".join(dict.fromkeys(copy.shelfmark for copy in self.holdings if copy.shelfmark))

    def to_verify(self, today: date) -> str:
        """Return, as typed, the statements that put the summary in doubt. A sure one has none."""
        if self.statement is not None and not self.statement.doubts:
            return ""
        results = (parse(copy.statement, today) for copy in self.holdings if copy.statement)
        texts = (result.text for result in results if result.doubtful or not result.valid)
        return " | ".join(dict.fromkeys(" ".join(text.splitlines()) for text in texts))


@dataclass(frozen=True)
class Title:
    record: SerialRecord
    first_year: int | None
    last_year: int | None
    holdings: list[LibraryHoldings]
    sort_key: str
    origin: str
    citations: list[Citation] = field(default_factory=list)
    unmapped_marc: UnmappedMarc | None = None

    def cumulated(self, today: date) -> Statement:
        """Return what the libraries hold between them, without their notes."""
        statements = (held.statement for held in self.holdings if held.statement)
        return merge(statements, as_of=today)._replace(notes=())


class Need(Flag):
    """What a writer needs of each title, besides its record."""

    HOLDINGS = auto()
    LINKS = auto()
    UNMAPPED_MARC = auto()
    HELD_ONLY = auto()
    WITHDRAWN = auto()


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

    titles: Callable[[Need], Iterator[Title]]
    claims: Callable[[], Iterator[Claim]]
    libraries: list[LibraryRecord]
    name: str
    """Of the catalogue, for a title page. It may be empty."""
    today: date
    language: Language
    since: date | None
    warn: Callable[[Message], None]
