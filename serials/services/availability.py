"""Who holds it?"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Any, Final, NamedTuple

from sqlalchemy import bindparam, exists, select

from serials.errors import InvalidError
from serials.holdings import Answer, covers, merge
from serials.services import paging, search
from serials.services.paging import Page, Window
from serials.services.statements import read
from serials.services.work import Work
from serials.storage.catalogue import Holding, HoldingYears, Library, Serial

_UNREADABLE: Final = Answer("unknown", "unreadable", exact=False)

_COPIES: Final = (
    select(
        Holding.id,
        Holding.serial_id,
        Holding.statement,
        Holding.shelfmark,
        Library.code,
        Library.key,
    )
    .join(Library)
    .where(Holding.serial_id.in_(bindparam("serial_ids", expanding=True)))
)
_COPIES_OF_YEAR: Final = _COPIES.where(
    exists().where(
        HoldingYears.holding_id == Holding.id,
        HoldingYears.first_year <= bindparam("year"),
        HoldingYears.last_year >= bindparam("year"),
    )
)


class Question(NamedTuple):
    year: int | None = None
    volume: int | None = None
    issue: int | None = None


@dataclass(frozen=True)
class Copy:
    holding_id: int
    shelfmark: str | None
    statement: str
    answer: Answer


@dataclass(frozen=True)
class Holder:
    """A library's answer from all its copies together, and the copies that contribute, best first."""

    serial_id: int
    library: str
    answer: Answer
    copies: list[Copy]


def identify(work: Work, *, serial_id: int | None = None, **numbers: str | None) -> list[int]:
    """Return the serials that an id, ISSN, BID or ACNP number names. Several must agree."""
    found = [
        set(work.session.scalars(search.having(search.sought(work, kind, text))))
        for kind, text in numbers.items()
        if text
    ]
    if serial_id is not None:
        found.append({work.get(Serial, serial_id).id})
    if not found:
        raise InvalidError("no-serial-named")
    return sorted(set.intersection(*found))


def holders(
    work: Work, serial_ids: Sequence[int], question: Question, window: Window
) -> Page[Holder]:
    """List the libraries that may hold a unit, best first.

    With no unit, all that hold the title.
    """
    query = _COPIES if question.year is None else _COPIES_OF_YEAR
    rows = work.session.connection().execute(
        query, {"serial_ids": serial_ids, "year": question.year}
    )
    copies: dict[tuple[str, int], list[Any]] = defaultdict(list)
    for row in rows:
        copies[row.key, row.serial_id].append(row)
    keyed: list[tuple[tuple[int | str, ...], Holder]] = []
    for (key, serial_id), found in copies.items():
        holder = _holder(found, question, work.today)
        if holder.answer.status != "missing":
            rank, inexact = holder.answer.rank
            keyed.append(((rank, int(inexact), key, serial_id), holder))
    return paging.slice_of(keyed, window)


def _holder(rows: list[Any], question: Question, today: date) -> Holder:
    copies = [
        Copy(row.id, row.shelfmark, row.statement, answer(row.statement, question, today))
        for row in rows
    ]
    copies.sort(key=lambda copy: (copy.answer.rank, copy.holding_id))
    best = copies[0].answer
    if best.status == "partial" and len(copies) > 1 and any(part is not None for part in question):
        # Two incomplete copies may add up.
        results = (read(copy.statement, today) for copy in copies)
        merged = merge((result.statement for result in results if result.valid), as_of=today)
        best = min(
            best, covers(merged, **question._asdict(), as_of=today), key=lambda found: found.rank
        )
    useful = [copy for copy in copies if copy.answer.status != "missing"]
    return Holder(rows[0].serial_id, rows[0].code, best, useful)


@lru_cache(maxsize=4096)
def answer(text: str, question: Question, today: date) -> Answer:
    if question.year is not None and question.year > today.year:
        return Answer("missing", "future")
    result = read(text, today)
    if not result.valid:
        return _UNREADABLE
    if question == Question():
        return (
            Answer("held", "title")
            if result.statement.holds_anything
            else Answer("missing", "outside")
        )
    return covers(result.statement, **question._asdict(), as_of=today)
