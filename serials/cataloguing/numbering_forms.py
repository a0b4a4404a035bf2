"""Ways of writing that a numbering area has and a holdings statement does not.

A cataloguer may correct a misprint (`1905 [i.e. 1950]`), translate a date from another calendar,
or know a year only by its decade (`197.`). The grammar of holdings reads none of these, so they are
rewritten first. Each is replaced by text of the same length, so that the position of a fault still
points into the area as it was typed.
"""

import re
from typing import Final

from serials.holdings import CORRECTION_PATTERN

_CORRECTED = re.compile(
    r"(?<![0-9/])(?P<printed_number>[0-9]+)[0-9/]* ?"
    rf"\[(?:{CORRECTION_PATTERN}) ?(?P<correction>(?P<right_number>[0-9]+)[0-9/]*)\]"
)
_OTHER_CALENDAR = re.compile(r"\([^()]*\)(?=\s*\[[^\[\]]*[0-9]{4}[^\[\]]*\])")

_CENTURY: Final = r"(?<![0-9])(?:1[4-9]|20)"
_VAGUE: Final = rf"{_CENTURY}(?:[0-9][-.?]|[-.?]{{2}})\??"
VAGUE_DATE: Final = re.compile(rf"(?<=[0-9\]]) ?\((?:[^\W\d]+\.? )?\[?{_VAGUE}\]?\)")
"""The date of a numbered issue, known only by its decade or century: `(197.)`, `(19--)`."""
VAGUE_YEAR: Final = re.compile(rf"\[{_VAGUE}\]|{_CENTURY}(?:\.\.|--|\?\?)")
"""Such a year on its own. Without brackets `197-` is a volume."""


def in_plain_terms(text: str) -> str:
    """Return a numbering area with its corrections made, and only its Gregorian dates.

    Of `(Shevat 5745) [feb. 1985]`, only the part in square brackets counts (Guida SBN S3A2).
    """
    return blank_out(_OTHER_CALENDAR, corrected(text))


def corrected(text: str) -> str:
    """Replace `1905 [i.e. 1950]` by `1950`.

    Only a year corrects a year: in `12 [i.e. 1950]` the two are not the same kind of number.
    """
    return _CORRECTED.sub(_correction, text)


def _correction(match: re.Match[str]) -> str:
    printed_a_year = len(match["printed_number"]) == 4
    corrected_to_a_year = len(match["right_number"]) == 4
    if printed_a_year != corrected_to_a_year:
        return match.group()
    return match["correction"].rjust(len(match.group()))


def blank_out(pattern: re.Pattern[str], text: str) -> str:
    """Replace each match of a pattern by as many blanks as it has characters."""
    return pattern.sub(lambda match: " " * len(match.group()), text)
