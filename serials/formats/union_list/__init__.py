"""The union list as it is published. Its content is decided here, and laid out as HTML or PDF."""

from collections.abc import Iterator
from heapq import merge
from typing import Final, NamedTuple

from serials.cataloguing import filing, isbd
from serials.cataloguing.identifiers import ISSN, ORIGIN
from serials.cataloguing.links import HISTORY, label_key
from serials.formats import acnp
from serials.formats.records import LibraryHoldings, LibraryRecord, Listing, Need, Title
from serials.holdings import Statement, canonical
from serials.messages import say

_LISTED: Final = Need.HELD_ONLY | Need.WITHDRAWN | Need.LINKS
_DOUBT_SIGN: Final = "(?)"


class Relative(NamedTuple):
    label: str
    title: str
    number: int | None
    """Its entry, if it has one in this list."""


class Line(NamedTuple):
    library: str
    years: str
    statement: str
    """Empty if it says no more than the years."""
    shelfmarks: str
    to_verify: str = ""
    """The text as typed, if it was not wholly understood."""


class Item(NamedTuple):
    sort_key: str
    number: int
    heading: str
    description: str
    """What follows the heading, from its punctuation on."""
    relatives: list[Relative]
    lines: list[Line]
    cumulated: str
    cumulated_is_doubtful: bool


class Reference(NamedTuple):
    """A title that leads to an entry: another title of it, or an earlier or later one."""

    sort_key: str
    number: int
    heading: str
    target: str


class UnionList:
    """Entries are numbered in a first pass, so that references and the index can point to them."""

    def __init__(self, listing: Listing) -> None:
        self.listing = listing
        self.name = listing.name or self.say("name")
        self.doubt_mark = f"{_DOUBT_SIGN} {self.say('to-verify')}"
        self.issns: list[tuple[str, int]] = []
        self.initials: dict[str, None] = {}
        self._numbers: dict[str, int] = {}
        references: list[tuple[str | None, Reference]] = []
        self.count = 0
        for self.count, title in enumerate(listing.titles(_LISTED), 1):
            self._numbers[title.origin] = self.count
            self.issns += [(issn, self.count) for issn in title.record.values_of(ISSN)]
            self.initials[initial(title.sort_key)] = None
            references += _references(title, self.count)
        self.issns.sort()
        self._references = sorted(
            {each for origin, each in references if origin not in self._numbers}
        )
        self.initials = dict.fromkeys(
            sorted(
                {*self.initials, *(initial(each.sort_key) for each in self._references)},
                key=lambda letter: "0" if letter == "0–9" else letter,
            )
        )

    def say(self, key: str, **arguments: object) -> str:
        return say(f"list/{key}", self.listing.language, **arguments)

    @property
    def subtitles(self) -> list[str]:
        listing = self.listing
        changes = [self.say("since", date=f"{listing.since:%d/%m/%Y}")] if listing.since else []
        return [
            *changes,
            self.say("extent", titles=self.count, libraries=len(listing.libraries)),
            self.say("as-of", date=f"{listing.today:%d/%m/%Y}"),
        ]

    @property
    def legend(self) -> list[tuple[str, str]]:
        samples = {
            "open": "1977-",
            "ceased": "1919-1943.",
            "stopped": "1934-1937;",
            "break": "1950-1951;1953-",
            "gaps": "lac. 1961",
            "doubtful": _DOUBT_SIGN,
        }
        return [(sample, self.say(f"legend-{key}")) for key, sample in samples.items()]

    def items(self) -> Iterator[Item | Reference]:
        titles = enumerate(self.listing.titles(_LISTED | Need.HOLDINGS), 1)
        entries = (self._item(title, number) for number, title in titles)
        return merge(entries, self._references, key=lambda item: item.sort_key)

    def _item(self, title: Title, number: int) -> Item:
        history = [each for each in title.citations if each.code in HISTORY]
        description = isbd.describe(
            title.record, (each for each in title.citations if each not in history)
        )
        heading = filing.unmarked(title.record.title_proper)
        relatives = [
            Relative(
                say(label_key(each.code, each.forward), self.listing.language).capitalize(),
                filing.unmarked(each.title),
                self._numbers.get(each.first(ORIGIN) or "?"),
            )
            for each in sorted(history, key=lambda each: not each.forward)
        ]
        lines = [self._line(title, held) for held in title.holdings]
        # A list of changes leaves lines out, so what is left does not add up to the whole.
        several = (
            sum(held.statement is not None for held in title.holdings) > 1
            and not self.listing.since
        )
        cumulated = title.cumulated(self.listing.today) if several else Statement()
        return Item(
            title.sort_key,
            number,
            heading,
            description.removeprefix(heading),
            relatives,
            lines,
            self._years(title, cumulated),
            bool(cumulated.doubts),
        )

    def _line(self, title: Title, held: LibraryHoldings) -> Line:
        if not held.holdings:
            return Line(held.library.code, self.say("withdrawn"), "", "")
        to_verify = held.to_verify(self.listing.today)
        if held.statement is None:
            return Line(held.library.code, "", "", held.shelfmarks, to_verify)
        years = self._years(title, held.statement)
        summary = held.summary
        if to_verify:
            # The text of a lone copy follows as typed, and says all that its summary would.
            several = len(held.holdings) > 1
            summary = canonical(held.statement._replace(doubts=())) if several else ""
        if filing.title_key(years) == filing.title_key(summary):
            summary = ""
        return Line(held.library.code, years, summary, held.shelfmarks, to_verify)

    def _years(self, title: Title, statement: Statement) -> str:
        """Write the years that were understood. A doubt has its own mark."""
        held, gaps = acnp.in_years(title, statement._replace(doubts=()), self.listing)
        if not gaps:
            return held
        return f"{held} {gaps}" if gaps.startswith("lac") else f"{held} lac. {gaps}"


def _references(title: Title, number: int) -> Iterator[tuple[str | None, Reference]]:
    """Yield each other title, with the origin of its own record if it has one."""
    record = title.record
    others: list[tuple[str | None, str]] = [
        (None, each.title) for each in record.other_titles if each.kind != "article"
    ]
    others += [(each.first(ORIGIN), each.title) for each in title.citations if each.code in HISTORY]
    for origin, other in others:
        key = filing.sort_key(other)
        # A title that files next to its own entry needs no signpost, and neither does a bare
        # number.
        if not key.startswith(title.sort_key.partition("  ")[0]) and any(map(str.isalpha, key)):
            yield origin, Reference(key, number, filing.unmarked(other), record.heading)


def initial(sort_key: str) -> str:
    """Return the letter under which a key files. Scripts without an alphabet share a section."""
    return "0–9" if sort_key < "a" else sort_key[0].upper() if sort_key < "\u0530" else "…"


def library_details(library: LibraryRecord) -> list[str]:
    codes = ("ISIL", library.isil), ("ACNP", library.acnp_code), ("SBN", library.sbn_code)
    return [*filter(None, [library.town]), *(f"{name} {code}" for name, code in codes if code)]
