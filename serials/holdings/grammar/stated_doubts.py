"""Read a doubt back from a holdings statement that this program wrote out.

The statement says which parts of a periodical a library has. A *doubt* is a passage of it that was
not understood, kept for a person to check. It is written as `[da verificare 1970-1989: xyz 1975]`
("to be checked"): the words `xyz 1975` may change what is held from 1970 to 1989.
"""

import re
from typing import Final

from serials.holdings.codes import Severity
from serials.holdings.grammar.reader import Extent, Reader
from serials.holdings.model import Doubt
from serials.holdings.ranges import ENDLESS, union

_STATED_RANGE = re.compile(r"(?P<first>[0-9]{1,4})?(?P<dash>-)?(?P<last>[0-9]{1,4})?")
"""Matches `1975`, `1970-1989`, `1970-` and `-1989`."""
_SAFE_IN_BRACKETS: Final = str.maketrans("[]«»", '()""')
_LONGEST_QUOTE: Final = 80
"""How many characters of the words a warning quotes."""


def doubt_words(text: str) -> str:
    """Return a passage in a form that can stand inside `[da verificare: …]`."""
    return " ".join(text.translate(_SAFE_IN_BRACKETS).split())


def stated_doubt(reader: Reader, extent: Extent) -> Doubt:
    """Return the doubt that one token states, and warn that it is still to be checked.

        doubt := "[da verificare" [years (";" years)*] ":" words "]"
        years := "1975" | "1970-1989" | "1970-" | "-1989"

    If its years are absent or unreadable, the doubt touches every year.
    """
    (token,) = reader.tokens(extent)
    # The words lie between the colon and the closing bracket. The token's value is the years.
    words = doubt_words(reader.source(extent)[token.spelling.index(":") + 1 : -1])
    reader.report(Severity.WARNING, "to-verify", extent, words=words[:_LONGEST_QUOTE])
    years = []
    for part in token.value.split(";"):
        match = _STATED_RANGE.fullmatch(part.strip())
        if match is None or not (match["first"] or match["last"]):
            return Doubt(words)
        first = int(match["first"] or 0)  # 0 is no lower limit: `-1989`
        if match["last"]:
            last = int(match["last"])
        elif match["dash"]:
            last = ENDLESS  # `1970-`
        else:
            last = first  # `1975`
        years.append((min(first, last), max(first, last)))
    return Doubt(words, tuple(union(years)))
