"""Which database transaction a route runs in. API routes and pages both declare it."""

from enum import Enum, auto
from typing import Final

OPERATION_HEADER: Final = "X-Operation-ID"
"""It gives the id of the operation that a request's writes belong to, if it changed anything."""


class Transaction(Enum):
    """The transaction that is opened around a view, and that `current_unit_of_work()` then returns."""

    READ = auto()
    """A read-only transaction. It never waits for a writer."""
    WRITE = auto()
    """A writing transaction: committed if the view returns, and rolled back if it raises."""
    LEFT_TO_VIEW = auto()
    """No transaction. The view opens what it needs, if anything, from `current_context()`.

    It suits a view that needs no database, such as one that only parses a text, and one that must
    not hold a transaction while a file is sent or received.
    """
