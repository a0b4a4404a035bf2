"""Forms that numbering areas have and holdings statements do not, put in the grammar's terms.

Each is replaced by text of the same length, so that offsets still point into the area as typed.
"""

import re
from typing import Final

from serials.holdings import CORRECTION_PATTERN

_CORRECTED = re.compile(
    rf"(?<![0-9/])([0-9]+)[0-9/]* ?\[(?:{CORRECTION_PATTERN}) ?(([0-9]+)[0-9/]*)\]"
)
_OTHER_CALENDAR = re.compile(r"\([^()]*\)(?=\s*\[[^\[\]]*[0-9]{4}[^\[\]]*\])")

_CENTURY: Final = r"(?<![0-9])(?:1[4-9]|20)"
_VAGUE: Final = rf"{_CENTURY}(?:[0-9][-.?]|[-.?]{{2}})\??"
VAGUE_DATE: Final = re.compile(rf"(?<=[0-9\]]) ?\((?:[^\W\d]+\.? )?\[?{_VAGUE}\]?\)")
"""The date of a numbered issue, known only by its decade or century: `(197.)`, `(19--)`."""
VAGUE_YEAR: Final = re.compile(rf"\[{_VAGUE}\]|{_CENTURY}(?:\.\.|--|\?\?)")
"""Such a year on its own. Without brackets `197-` is a volume."""


def in_plain_terms(text: str) -> str:
    """Return a numbering area without what the grammar of holdings has no use for."""
    # Of `(Shevat 5745) [feb. 1985]` only the Gregorian date counts (Guida SBN S3A2).
    return _OTHER_CALENDAR.sub(blank, corrected(text))


def corrected(text: str) -> str:
    """Of `1905 [i.e. 1950]` keep the correction, if it is of a like number."""

    def correction(found: re.Match[str]) -> str:
        alike = (len(found[1]) == 4) == (len(found[3]) == 4)
        return found[2].rjust(len(found[0])) if alike else found[0]

    return _CORRECTED.sub(correction, text)


def blank(found: re.Match[str]) -> str:
    return " " * len(found[0])
