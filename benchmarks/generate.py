"""Fill an empty database with a made-up catalogue, the same for the same seed and size.

    python -m benchmarks.generate DATABASE_URL TITLES LIBRARIES HOLDINGS

As in a union catalogue, a few titles are held almost everywhere and most by one or two libraries,
and a few libraries hold much of everything. Rows are inserted directly, with the service's own
derived values, because a million holdings would take an import many minutes.
"""

import random
import sys
from collections import defaultdict
from contextlib import closing
from datetime import date, datetime, timedelta
from functools import cache
from itertools import accumulate

from sqlalchemy import update
from stdnum.issn import calc_check_digit

from serials.cataloguing.identifiers import Identifier
from serials.cataloguing.record import SerialRecord
from serials.services.core import derived
from serials.services.core.actor import OPERATOR
from serials.services.core.app_context import AppContext
from serials.services.core.statements import merge_statements
from serials.settings import Settings
from serials.storage.arrivals import Arrival
from serials.storage.base import Counter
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
TABLES = (Library, Serial, SerialIdentifier, Link, Holding, HoldingYears, Summary, Arrival)


def own_word(number: int) -> str:
    """Return a word that only this title has, as a name or a place would be."""
    number = number * 7919 % 70**4
    return "".join(SYLLABLES[number // 70**place % 70] for place in range(4))


def issn(number: int) -> str:
    digits = f"{1_000_000 + number:07}"
    return f"{digits[:4]}-{digits[4:]}{calc_check_digit(digits)}"


def copies_by_title(chance: random.Random, titles: int, libraries: int, holdings: int) -> list[int]:
    weights = [chance.paretovariate(1.3) for _ in range(titles)]
    scale = (holdings - titles) / sum(weights)
    counts = [min(libraries * 3 // 4, 1 + int(weight * scale)) for weight in weights]
    for _ in range(holdings - sum(counts)):
        counts[chance.randrange(titles)] += 1
    return counts


def statement(chance: random.Random, first: int, last: int | None, year: int) -> str:
    end = last or year
    start = first if chance.random() < 0.4 else chance.randint(first, end)
    stop = end if chance.random() < 0.6 else chance.randint(start, end)
    numbered = chance.random() < 0.6

    def unit(value: int) -> str:
        return f"{value - first + 1}({value})" if numbered else str(value)

    text = f"{unit(start)}-"
    if stop - start > 6 and chance.random() < 0.25:
        hole = chance.randint(start + 2, stop - 3)
        text += f"{unit(hole - 1)};{unit(hole + 1)}-"
    if stop < end or (last and chance.random() < 0.97):
        text += unit(stop) + ("." if stop == last else "")
    if chance.random() < 0.2:
        text += f" lac {chance.choice((start, stop))}"
    return text if chance.random() > 0.003 else f"{text} (vedi"


class Generator:
    def __init__(self, now: datetime, libraries: int, seed: int) -> None:
        self.chance, self.now, self.libraries = random.Random(seed), now, libraries
        self.rows: dict[type, list[dict]] = defaultdict(list)
        self.counts: dict[type, int] = defaultdict(int)
        self._sizes = list(accumulate(1 / (rank + 5) for rank in range(libraries)))
        self._previous: SerialRecord | None = None
        for number in range(1, libraries + 1):
            self.add(
                Library, code=f"L{number:04}", key=f"L{number:04}", name=f"Biblioteca {number}"
            )

    def add(self, table: type, **values: object) -> int:
        self.counts[table] += 1
        self.rows[table].append(
            {"id": self.counts[table], "version": 1, "updated_at": self.now, **values}
        )
        return self.counts[table]

    def title(self, copies: int) -> None:
        chance, today, number = self.chance, self.now.date(), self.counts[Serial] + 1
        follows = self._previous and self._previous.last_year and chance.random() < 0.25
        first = (
            self._previous.last_year + 1
            if follows
            else int(chance.triangular(1850, today.year - 3, 1985))
        )
        last = (
            chance.randint(first, today.year - 4)
            if first < today.year - 4 and chance.random() < 0.5
            else None
        )
        marked = last and chance.random() < 0.93
        record = SerialRecord(
            title=f"{chance.choice(KINDS)} {chance.choice(SUBJECTS)} {own_word(number)}",
            numbering=f"A. 1, n. 1 ({first})-"
            + (f"a. {last - first + 1} ({last})" if last else ""),
            places=(chance.choice(PLACES),),
            frequency=chance.choice("FGHHJKK"),
            status="ceased" if marked else "current",
            identifiers=(Identifier("issn", issn(number)), Identifier("bid", f"CFI{number:07}")),
        )
        self._previous = SerialRecord(last_year=last)
        self.add(
            Serial,
            description=record.to_json(),
            origin=f"serials{number:016x}",
            **derived.serial_columns(record, today),
        )
        self.rows[SerialIdentifier] += [
            found._asdict() | {"serial_id": number} for found in record.identifiers
        ]
        if follows:
            self.add(
                Link,
                code="4",
                source_id=number,
                target_id=number - 1,
                **derived.link_columns(None, None),
            )
        holders: set[int] = set()
        while len(holders) < min(copies, self.libraries):
            holders.update(
                chance.choices(
                    range(1, self.libraries + 1), cum_weights=self._sizes, k=copies - len(holders)
                )
            )
        for library_id in sorted(holders):
            self.holding(number, library_id, statement(chance, first, last, today.year))

    def holding(self, serial_id: int, library_id: int, text: str) -> None:
        today = self.now.date()
        columns, years, summary = _derived(text, today)
        pair = {"serial_id": serial_id, "library_id": library_id}
        holding_id = self.add(
            Holding, **pair, statement=text, shelfmark=f"PER {serial_id}", **columns
        )
        self.rows[HoldingYears] += [
            {"holding_id": holding_id, "first_year": a, "last_year": b} for a, b in years
        ]
        self.rows[Summary].append(pair | summary | {"updated_at": self.now})
        if columns["ending"] == "open" and self.chance.random() < 0.05:
            latest = today - timedelta(int(self.chance.expovariate(1 / 120)))
            for issue in range(1, 5):
                self.add(
                    Arrival,
                    holding_id=holding_id,
                    kind="ordinary",
                    year=latest.year,
                    issue=issue,
                    received_on=latest - timedelta(20 * (4 - issue)),
                    statement_before=text,
                    statement_after=text,
                )


@cache
def _derived(text: str, today: date) -> tuple:
    merged = merge_statements([text], today)
    summary = {"statement": merged.text, "unreadable": merged.unreadable}
    return derived.holding_columns(text, today), derived.possible_years(text, today), summary


def generate(url: str, titles: int, libraries: int, holdings: int, seed: int = 1) -> None:
    with closing(AppContext.open(Settings(database_url=url))) as context:
        generator = Generator(context.settings.now(), libraries, seed)
        for batch in batches(copies_by_title(generator.chance, titles, libraries, holdings), 5000):
            for copies in batch:
                generator.title(copies)
            with context.writing(OPERATOR) as uow:
                for table in TABLES:
                    insert_rows(uow.session, table, generator.rows.pop(table, []))
        with context.writing(OPERATOR) as uow:
            for table, count in generator.counts.items():
                uow.session.execute(
                    update(Counter).where(Counter.name == table.__tablename__).values(last=count)
                )
            if not context.database.is_sqlite:
                uow.session.connection().exec_driver_sql("ANALYZE")


if __name__ == "__main__":
    generate(sys.argv[1], *map(int, sys.argv[2:]))
