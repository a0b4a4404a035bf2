"""Fill an empty database with a made-up catalogue, the same for the same seed and size.

A holding is one library's copy of one title. As in a catalogue that many libraries share, a few
titles are held almost everywhere and most by one or two libraries, and a few libraries hold much of
everything. Some data is faulty on purpose, so that the checks have something to find.

Rows are inserted directly, with the service's own derived values, because a million holdings would
take an import many minutes.
"""

import random
from collections import defaultdict
from contextlib import closing
from datetime import date, datetime, timedelta
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from sqlalchemy import update
from stdnum.issn import calc_check_digit

from benchmarks.command_line import argument_parser
from serials.cataloguing.identifiers import BID, ISSN, Identifier
from serials.cataloguing.links import LinkCode
from serials.cataloguing.record import PublicationStatus, SerialRecord
from serials.checkin import IssueKind
from serials.holdings import Ending, Ranges
from serials.services.core import derived
from serials.services.core.actor import OPERATOR
from serials.services.core.app_context import AppContext
from serials.services.core.statements import merge_statements
from serials.settings import Settings
from serials.storage.arrivals import Arrival
from serials.storage.base import Counter, Json
from serials.storage.bulk import batches, insert_rows
from serials.storage.catalogue import (
    Holding,
    HoldingYears,
    Library,
    Link,
    Serial,
    SerialIdentifier,
    Summary,
)

KINDS = "Rivista di,Annali di,Bollettino di,Quaderni di,Studi di,Archivio di,Rassegna di".split(",")
SUBJECTS = "storia diritto economia filosofia medicina fisica chimica arte musica agraria".split()
PLACES = "Roma Milano Torino Firenze Napoli Bologna Genova Padova Palermo Bari".split()
SYLLABLES = [consonant + vowel for consonant in "bcdfglmnprstvz" for vowel in "aeiou"]
FREQUENCY_CODES = "FGHHJKK"
"""Keys of `cataloguing.frequency.FREQUENCIES`. A repeated one is twice as likely."""
TABLES = (Library, Serial, SerialIdentifier, Link, Holding, HoldingYears, Summary, Arrival)
"""In the order of insertion: a row comes after those that it refers to."""
TITLES_PER_TRANSACTION = 5000


def own_word(number: int) -> str:
    """Return a word of four syllables that only this title has, as a name or a place would be."""
    # Multiplying by a prime keeps the words distinct, and makes those of neighbours unlike.
    rest = number * 7919
    word = ""
    for _ in range(4):
        rest, syllable = divmod(rest, len(SYLLABLES))
        word += SYLLABLES[syllable]
    return word


def issn(number: int) -> str:
    """Return the ISSN (the standard number of a periodical) of the title with this id."""
    digits = f"{1_000_000 + number:07}"
    return f"{digits[:4]}-{digits[4:]}{calc_check_digit(digits)}"


def copies_by_title(chance: random.Random, titles: int, libraries: int, holdings: int) -> list[int]:
    """Return how many libraries hold each title: at least one, and `holdings` in all."""
    weights = [chance.paretovariate(1.3) for _ in range(titles)]
    scale = (holdings - titles) / sum(weights)
    counts = [min(libraries * 3 // 4, 1 + int(weight * scale)) for weight in weights]
    for _ in range(holdings - sum(counts)):
        counts[chance.randrange(titles)] += 1
    return counts


def random_statement(chance: random.Random, first: int, last: int | None, this_year: int) -> str:
    """Return what a library might hold of a title that came out from year `first` to `last`.

    `last` is None if it still comes out. The result is such as `3(1952)-20(1969) lac 1952`.
    """
    end = last or this_year
    start = first if chance.random() < 0.4 else chance.randint(first, end)
    stop = end if chance.random() < 0.6 else chance.randint(start, end)
    has_volumes = chance.random() < 0.6

    def unit(year: int) -> str:
        return f"{year - first + 1}({year})" if has_volumes else str(year)

    text = f"{unit(start)}-"
    if stop - start > 6 and chance.random() < 0.25:
        missing = chance.randint(start + 2, stop - 3)
        text += f"{unit(missing - 1)};{unit(missing + 1)}-"
    if stop < end or (last and chance.random() < 0.97):  # a few are left open by mistake
        text += unit(stop)
        if stop == last:
            text += "."  # says that the title has ceased
    if chance.random() < 0.2:
        text += f" lac {chance.choice((start, stop))}"  # a year with gaps
    if chance.random() <= 0.003:
        text += " (vedi"  # an unclosed bracket makes it invalid
    return text


class Generator:
    """Makes up the rows of a catalogue, one title at a time, for the caller to insert."""

    def __init__(self, now: datetime, libraries: int, seed: int) -> None:
        self.chance = random.Random(seed)
        self.now = now
        self.today = now.date()
        self.rows: dict[type, list[Json]] = defaultdict(list)
        """By table, the rows that have not been inserted yet."""
        self.last_ids: dict[type, int] = defaultdict(int)
        self._library_ids = range(1, libraries + 1)
        self._cumulative_sizes = list(accumulate(1 / (rank + 5) for rank in range(libraries)))
        """The earlier a library, the likelier it is to hold a title."""
        self._previous_last_year: int | None = None
        """When the title before ceased, if it did."""
        for number in self._library_ids:
            code = f"L{number:04}"
            self._add_row(Library, code=code, key=code, name=f"Biblioteca {number}")

    def add_title(self, copies: int) -> None:
        """Make up a title that so many libraries hold. It may continue the title before."""
        chance, this_year = self.chance, self.today.year
        predecessor_end = self._previous_last_year
        continues = predecessor_end is not None and chance.random() < 0.25
        first = predecessor_end + 1 if continues else self._random_first_year()
        has_ceased = first < this_year - 4 and chance.random() < 0.5
        last = chance.randint(first, this_year - 4) if has_ceased else None
        self._previous_last_year = last
        serial_id = self._add_serial(first, last)
        if continues:
            self._add_row(
                Link,
                code=LinkCode.CONTINUES,
                source_id=serial_id,
                target_id=serial_id - 1,
                **derived.link_columns(None, None),
            )
        for library_id in self._choose_libraries(copies):
            text = random_statement(chance, first, last, this_year)
            self._add_holding(serial_id, library_id, text)

    def _random_first_year(self) -> int:
        """Return a year from 1850 on, and most likely near 1985."""
        return int(self.chance.triangular(1850, self.today.year - 3, 1985))

    def _add_row(self, table: type, **values: object) -> int:
        """Add a row to a table whose rows have an id and a version, and return the id."""
        self.last_ids[table] += 1
        row_id = self.last_ids[table]
        self.rows[table].append({"id": row_id, "version": 1, "updated_at": self.now, **values})
        return row_id

    def _add_serial(self, first: int, last: int | None) -> int:
        """Add the record of a title that came out from year `first` to `last`, and return its id."""
        chance, serial_id = self.chance, self.last_ids[Serial] + 1
        numbering = f"A. 1, n. 1 ({first})-"
        status = PublicationStatus.CURRENT
        if last:
            numbering += f"a. {last - first + 1} ({last})"
            if chance.random() < 0.93:  # a few are left as current by mistake
                status = PublicationStatus.CEASED
        record = SerialRecord(
            title=f"{chance.choice(KINDS)} {chance.choice(SUBJECTS)} {own_word(serial_id)}",
            numbering=numbering,
            places=(chance.choice(PLACES),),
            frequency=chance.choice(FREQUENCY_CODES),
            status=status,
            identifiers=(Identifier(ISSN, issn(serial_id)), Identifier(BID, f"CFI{serial_id:07}")),
        )
        self.rows[SerialIdentifier] += [
            identifier._asdict() | {"serial_id": serial_id} for identifier in record.identifiers
        ]
        return self._add_row(
            Serial,
            description=record.to_json(),
            origin=f"serials{serial_id:016x}",
            **derived.serial_columns(record, self.today),
        )

    def _choose_libraries(self, count: int) -> list[int]:
        """Return the ids of so many different libraries, or of them all if there are fewer."""
        chosen: set[int] = set()
        while len(chosen) < min(count, len(self._library_ids)):
            drawn = self.chance.choices(
                self._library_ids, cum_weights=self._cumulative_sizes, k=count - len(chosen)
            )
            chosen.update(drawn)
        return sorted(chosen)

    def _add_holding(self, serial_id: int, library_id: int, text: str) -> None:
        values = _derive(text, self.today)
        pair = {"serial_id": serial_id, "library_id": library_id}
        holding_id = self._add_row(
            Holding, **pair, statement=text, shelfmark=f"PER {serial_id}", **values.holding
        )
        self.rows[HoldingYears] += [
            {"holding_id": holding_id, "first_year": first, "last_year": last}
            for first, last in values.years
        ]
        self.rows[Summary].append(pair | values.summary | {"updated_at": self.now})
        if values.holding["ending"] == Ending.OPEN and self.chance.random() < 0.05:
            self._add_arrivals(holding_id, text)

    def _add_arrivals(self, holding_id: int, text: str) -> None:
        """Record four issues as received 20 days apart, the last on average 120 days ago."""
        latest = self.today - timedelta(days=int(self.chance.expovariate(1 / 120)))
        for issue in range(1, 5):
            self._add_row(
                Arrival,
                holding_id=holding_id,
                kind=IssueKind.ORDINARY,
                year=latest.year,
                issue=issue,
                received_on=latest - timedelta(days=20 * (4 - issue)),
                statement_before=text,
                statement_after=text,
            )


class _Derived(NamedTuple):
    """What the service stores beside a statement: columns of two tables, and ranges of years."""

    holding: Json
    summary: Json
    years: Ranges


@cache  # many holdings have the same statement
def _derive(text: str, today: date) -> _Derived:
    merged = merge_statements([text], today)
    return _Derived(
        holding=derived.holding_columns(text, today),
        summary={"statement": merged.text, "unreadable": merged.unreadable},
        years=derived.possible_years(text, today),
    )


def generate(url: str, titles: int, libraries: int, holdings: int, seed: int = 1) -> None:
    """Fill the empty database at a URL."""
    with closing(AppContext.open(Settings(database_url=url))) as context:
        generator = Generator(context.settings.now(), libraries, seed)
        copies_of_titles = copies_by_title(generator.chance, titles, libraries, holdings)
        for batch in batches(copies_of_titles, TITLES_PER_TRANSACTION):
            for copies in batch:
                generator.add_title(copies)
            with context.writing(OPERATOR) as uow:
                for table in TABLES:
                    insert_rows(uow.session, table, generator.rows.pop(table, []))
        with context.writing(OPERATOR) as uow:
            # The service takes new ids from its counters, which must be past the ids used here.
            for table, last_id in generator.last_ids.items():
                counter = update(Counter).where(Counter.name == table.__tablename__)
                uow.session.execute(counter.values(last=last_id))
            if not context.database.is_sqlite:
                uow.session.connection().exec_driver_sql("ANALYZE")


def main() -> None:
    """Fill the database that the command line names."""
    parser = argument_parser("generate", __doc__)
    parser.add_argument("url", metavar="DATABASE_URL")
    parser.add_argument("titles", metavar="TITLES", type=int)
    parser.add_argument("libraries", metavar="LIBRARIES", type=int)
    parser.add_argument("holdings", metavar="HOLDINGS", type=int)
    parser.add_argument("seed", metavar="SEED", type=int, nargs="?", default=1)
    generate(**vars(parser.parse_args()))


if __name__ == "__main__":
    main()
