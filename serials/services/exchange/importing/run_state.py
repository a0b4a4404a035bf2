"""What an import remembers from one batch to the next, in next to no memory whatever the file."""

import pickle
import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any, Literal

from serials.cataloguing.identifiers import Identifier

Queue = Literal["books", "holdings", "links"]


class IdSet:
    """A set of ids at one bit each."""

    def __init__(self) -> None:
        self._blocks: dict[int, int] = defaultdict(int)

    def add(self, number: int) -> None:
        self._blocks[number >> 10] |= 1 << (number & 1023)

    def __contains__(self, number: int) -> bool:
        return bool(self._blocks.get(number >> 10, 0) >> (number & 1023) & 1)


class RunState:
    def __init__(self) -> None:
        self.serials, self.holdings = IdSet(), IdSet()
        """Those that earlier rows of the same file have used."""
        self.has_new_names = False
        """Whether a record was saved that some link may be waiting for."""
        self._scratch = sqlite3.connect("")  # on disk, private, and gone when it is closed
        self._scratch.execute("CREATE TABLE waiting (queue TEXT, item BLOB)")
        self._scratch.execute("CREATE TABLE skipped (number TEXT PRIMARY KEY)")

    def postpone(self, queue: Queue, item: object) -> None:
        self._scratch.execute("INSERT INTO waiting VALUES (?, ?)", (queue, pickle.dumps(item)))

    def take(self, queue: Queue) -> Iterator[Any]:
        rows = self._scratch.execute(
            "SELECT item FROM waiting WHERE queue = ? ORDER BY rowid", [queue]
        )
        yield from (pickle.loads(item) for (item,) in rows)
        self._scratch.execute("DELETE FROM waiting WHERE queue = ?", [queue])

    def note_skipped(self, numbers: Iterable[Identifier]) -> None:
        self._scratch.executemany(
            "INSERT OR IGNORE INTO skipped VALUES (?)", [[value] for _, value in numbers]
        )

    def was_skipped(self, numbers: Iterable[Identifier]) -> bool:
        query = "SELECT 1 FROM skipped WHERE number = ?"
        return any(self._scratch.execute(query, [value]).fetchone() for _, value in numbers)

    def close(self) -> None:
        self._scratch.close()
