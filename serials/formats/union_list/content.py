"""What the published union list says, apart from how it is laid out.

A union list says which libraries hold which years of each periodical. Titles are numbered in filing
(alphabetical) order. Another name of a title is listed in its own place, and points to the entry:

        Miscellanea  see  Vecchia rassegna [2]                 <- a SeeReference
    2   Vecchia rassegna. - Roma. - ISSN 0035-8118             <- a TitleEntry
        Continued by: Nuova rassegna [1]                       <- a RelatedTitle
        BIB1    1950-1951;1953-1960. · PER 12                  <- a HoldingsLine
        BIB2    1952;
        In all  1950-1960.

`BIB1` is a library, and `PER 12` a shelfmark, the code of a place on its shelves. A *statement* is
the library's own text for what it holds, which the list also gives in years alone. A *doubt* is a
part of it that was not understood. A *list of changes* has only the lines that changed since a day.
A title's *origin* is its random, permanent name in this catalogue.
"""

import heapq
from collections.abc import Iterator
from itertools import groupby
from operator import attrgetter
from typing import Final, NamedTuple

from serials.cataloguing import filing, isbd
from serials.cataloguing.identifiers import ISSN, ORIGIN
from serials.cataloguing.links import HISTORY, Citation, label_key
from serials.formats import acnp
from serials.formats.records import LibraryHoldings, LibraryRecord, Listing, Need, Title
from serials.holdings import Statement, canonical
from serials.messages import say

_LIST_NEEDS: Final = Need.HELD_ONLY | Need.WITHDRAWN | Need.LINKS
_DOUBT_SIGN: Final = "(?)"
_LEGEND_SAMPLES: Final = {
    "open": "1977-",
    "ceased": "1919-1943.",
    "stopped": "1934-1937;",
    "break": "1950-1951;1953-",
    "gaps": "lac. 1961",  # "lacune": 1961 is incomplete
    "doubtful": _DOUBT_SIGN,
}
_FIRST_AFTER_CYRILLIC: Final = "\u0530"  # where the Armenian block starts


class RelatedTitle(NamedTuple):
    """An earlier or later title, named under an entry."""

    label: str
    """How it is related: "Continued by"."""
    title: str
    number: int | None
    """The number of its entry, if it has one in this list."""


class HoldingsLine(NamedTuple):
    """What one library holds of a title."""

    library: str
    years: str = ""
    statement: str = ""
    """The whole statement, with volumes and issues. It is empty if it would add nothing."""
    shelfmarks: str = ""
    to_verify: str = ""
    """The text as typed, if it was not wholly understood."""


class TitleEntry(NamedTuple):
    """A title's numbered paragraph."""

    sort_key: str
    number: int
    heading: str
    description: str
    """What follows the heading, with the punctuation between them: `. - Roma. - ISSN 0035-8118`."""
    related_titles: list[RelatedTitle]
    lines: list[HoldingsLine]
    cumulated: str
    """The years that the libraries hold between them; empty unless there are several."""
    cumulated_is_doubtful: bool


class SeeReference(NamedTuple):
    """A title that leads to an entry: another title of it, or an earlier or later one."""

    sort_key: str
    number: int
    """The number of the entry that it leads to."""
    heading: str
    target: str
    """The heading of that entry."""


class Section(NamedTuple):
    """Everything that files under one letter."""

    initial: str
    items: Iterator[TitleEntry | SeeReference]


class IndexedIssn(NamedTuple):
    """A line of the index at the end: an ISSN, and the number of its title's entry."""

    issn: str
    number: int


class LegendLine(NamedTuple):
    """A line of the key that explains how years are written."""

    sample: str
    meaning: str


class _OtherName(NamedTuple):
    """A title that may need a see-reference."""

    title: str
    origin: str | None = None
    """The origin of its own record, if it has one."""


class UnionList:
    """The content of one list.

    The titles are streamed twice. The first pass, on construction, numbers them, so that references
    and the index can point to any entry. The second, in `sections`, builds the entries one by one.
    """

    def __init__(self, listing: Listing) -> None:
        self.listing = listing
        self.name = listing.name or self.say("name")
        self.doubt_mark = f"{_DOUBT_SIGN} {self.say('to-verify')}"
        self.title_count = 0
        self.issns: list[IndexedIssn] = []
        self.initials: list[str] = []
        self._number_by_origin: dict[str, int] = {}
        self._references: list[SeeReference] = []
        self._number_titles()

    def _number_titles(self) -> None:
        initials = set()
        candidates: list[tuple[_OtherName, SeeReference]] = []
        for number, title in enumerate(self.listing.titles(_LIST_NEEDS), 1):
            self.title_count = number
            self._number_by_origin[title.origin] = number
            self.issns += [IndexedIssn(issn, number) for issn in title.record.values_of(ISSN)]
            initials.add(_initial(title.sort_key))
            for name in _other_names(title):
                reference = _see_reference(name, title, number)
                if reference:
                    candidates.append((name, reference))
        # An earlier or later title that has an entry of its own needs no reference.
        references = {
            reference for name, reference in candidates if name.origin not in self._number_by_origin
        }
        self._references = sorted(references, key=attrgetter("sort_key", "number", "heading"))
        self.issns.sort(key=attrgetter("issn", "number"))
        initials.update(_initial(reference.sort_key) for reference in references)
        self.initials = sorted(initials)

    def say(self, key: str, **arguments: object) -> str:
        """Return the message `list/KEY` in the list's language."""
        return say(f"list/{key}", self.listing.language, **arguments)

    @property
    def subtitles(self) -> list[str]:
        """The lines under the list's name: what it covers, and its date."""
        listing = self.listing
        lines = []
        if listing.since:
            lines.append(self.say("since", date=f"{listing.since:%d/%m/%Y}"))
        lines.append(self.say("extent", titles=self.title_count, libraries=len(listing.libraries)))
        lines.append(self.say("as-of", date=f"{listing.today:%d/%m/%Y}"))
        return lines

    @property
    def legend(self) -> list[LegendLine]:
        """The key to the marks in a library's line."""
        return [
            LegendLine(sample=sample, meaning=self.say(f"legend-{key}"))
            for key, sample in _LEGEND_SAMPLES.items()
        ]

    def sections(self) -> Iterator[Section]:
        """Yield the entries and references, letter by letter. Finish a section before the next."""
        titles = self.listing.titles(_LIST_NEEDS | Need.HOLDINGS)
        entries = (self._entry(title, number) for number, title in enumerate(titles, 1))
        items: Iterator[TitleEntry | SeeReference]
        items = iter(heapq.merge(entries, self._references, key=attrgetter("sort_key")))
        for initial, group in groupby(items, key=lambda item: _initial(item.sort_key)):
            yield Section(initial=initial, items=group)

    def _entry(self, title: Title, number: int) -> TitleEntry:
        # A citation is a link to another title. Those in `HISTORY` are changes of title.
        history = [citation for citation in title.citations if citation.code in HISTORY]
        history.sort(key=lambda citation: not citation.forward)  # earlier titles first
        other_links = [citation for citation in title.citations if citation.code not in HISTORY]
        heading = filing.unmarked(title.record.title_proper)
        cumulated = self._cumulated(title)
        return TitleEntry(
            sort_key=title.sort_key,
            number=number,
            heading=heading,
            # ISBD is the standard order and punctuation of a catalogue's description.
            description=isbd.describe(title.record, other_links).removeprefix(heading),
            related_titles=[self._related_title(citation) for citation in history],
            lines=[self._line(title, held) for held in title.holdings],
            cumulated=self._years(title, cumulated),
            cumulated_is_doubtful=bool(cumulated.doubts),
        )

    def _related_title(self, citation: Citation) -> RelatedTitle:
        label = say(label_key(citation.code, citation.forward), self.listing.language)
        origin = citation.first(ORIGIN)
        return RelatedTitle(
            label=label.capitalize(),
            title=filing.unmarked(citation.title),
            number=self._number_by_origin.get(origin) if origin else None,
        )

    def _cumulated(self, title: Title) -> Statement:
        """Return what the libraries hold between them, or an empty statement if no total is shown."""
        readable = [held for held in title.holdings if held.statement is not None]
        # A list of changes leaves lines out, so what is left does not add up to the whole.
        if len(readable) < 2 or self.listing.since:
            return Statement()
        return title.cumulated(self.listing.today)

    def _line(self, title: Title, held: LibraryHoldings) -> HoldingsLine:
        """Return a library's line: years, statement if it says more, and any doubtful text."""
        library = held.library.code
        if not held.holdings:
            return HoldingsLine(library=library, years=self.say("withdrawn"))
        to_verify = held.to_verify(self.listing.today)
        if held.statement is None:
            return HoldingsLine(library=library, shelfmarks=held.shelfmarks, to_verify=to_verify)
        years = self._years(title, held.statement)
        if not to_verify:
            statement = held.summary
        elif len(held.holdings) > 1:  # several copies: show what was understood of them all
            statement = canonical(held.statement._replace(doubts=()))
        else:
            statement = ""  # `to_verify` already shows the whole text of the only copy
        # Leave out a statement that differs from the years only in punctuation.
        if filing.title_key(years) == filing.title_key(statement):
            statement = ""
        return HoldingsLine(
            library=library,
            years=years,
            statement=statement,
            shelfmarks=held.shelfmarks,
            to_verify=to_verify,
        )

    def _years(self, title: Title, statement: Statement) -> str:
        """Write the years that were understood, and their gaps. Doubts are shown separately."""
        years = acnp.in_years(title, statement._replace(doubts=()), self.listing)
        if not years.gaps:
            return years.held
        if years.gaps.startswith("lac"):  # it already has the word for gaps
            return f"{years.held} {years.gaps}"
        return f"{years.held} lac. {years.gaps}"


def _other_names(title: Title) -> Iterator[_OtherName]:
    """Yield a title's variants, and its earlier and later titles, but not those of its articles."""
    for other in title.record.other_titles:
        if other.kind != "article":
            yield _OtherName(title=other.title)
    for citation in title.citations:
        if citation.code in HISTORY:
            yield _OtherName(title=citation.title, origin=citation.first(ORIGIN))


def _see_reference(name: _OtherName, title: Title, number: int) -> SeeReference | None:
    """Return the reference from another name to the entry with `number`, if one is needed.

    None is needed if the name starts with the title itself, and so would be listed next to the
    entry, or if it has no letters.
    """
    sort_key = filing.sort_key(name.title)
    # In a title's sort key, two spaces separate the title from the name of who issues it.
    main_title_key, _, _ = title.sort_key.partition("  ")
    if sort_key.startswith(main_title_key) or not any(map(str.isalpha, sort_key)):
        return None
    return SeeReference(
        sort_key=sort_key,
        number=number,
        heading=filing.unmarked(name.title),
        target=title.record.heading,
    )


def _initial(sort_key: str) -> str:
    """Return the letter under which a key files. Scripts beyond Cyrillic share a section."""
    if sort_key < "a":  # a key is in lower case, and digits sort before letters
        return "0–9"
    if sort_key < _FIRST_AFTER_CYRILLIC:
        return sort_key[0].upper()
    return "…"


def library_details(library: LibraryRecord) -> list[str]:
    """Return what the key to the libraries says after a name: `["Firenze", "ISIL IT-FI0098"]`."""
    details = [library.town] if library.town else []
    # Its international code, and its codes in the two Italian national catalogues.
    codes = {"ISIL": library.isil, "ACNP": library.acnp_code, "SBN": library.sbn_code}
    return details + [f"{name} {code}" for name, code in codes.items() if code]
