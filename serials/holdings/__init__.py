"""The language of holdings statements (consistenza): read, query, merge, split and write.

The names in `__all__` are public. The package needs nothing outside the standard library.

>>> from datetime import date
>>> today = date(2026, 12, 20)
>>> statement = parse("1(1950)-2(1951);4(1953)- lac 1961", today).statement
>>> covers(statement, year=1961, as_of=today).status
'partial'
"""

from serials.holdings.algebra.answer import Answer, covers
from serials.holdings.algebra.edit import add, close, fill_gap, mark_gap, reopen, withdraw
from serials.holdings.algebra.merge import merge
from serials.holdings.algebra.split import split
from serials.holdings.algebra.subtract import subtract
from serials.holdings.diagnostics import Diagnostic
from serials.holdings.model import Statement
from serials.holdings.parser import InvalidStatementError, ParseResult, parse
from serials.holdings.styles import write

__all__ = [
    "Answer",
    "Diagnostic",
    "InvalidStatementError",
    "ParseResult",
    "Statement",
    "add",
    "close",
    "covers",
    "fill_gap",
    "mark_gap",
    "merge",
    "parse",
    "reopen",
    "split",
    "subtract",
    "withdraw",
    "write",
]
