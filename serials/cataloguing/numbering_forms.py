"""Rewrite the forms that a numbering area may have and the grammar of holdings cannot read.

The numbering area is the part of a record that names the first and last issue published. It is
read with the grammar of holdings statements, which say what a library has.

A cataloguer may correct a misprint (`1905 [i.e. 1950]`), translate a date from another calendar,
or know a year only by its decade (`197.`). The grammar reads none of these, so they are rewritten
first. Each is replaced by text of the same length, so that the position of a fault still points
into the area as it was typed.
"""

import re
from typing import Final

from serials.holdings import CORRECTION_PATTERN

# `1905 [i.e. 1950]`
_CORRECTED = re.compile(
    r"(?<![0-9/])(?P<printed_number>[0-9]+)[0-9/]* ?"
    rf"\[(?:{CORRECTION_PATTERN}) ?(?P<correction>(?P<right_number>[0-9]+)[0-9/]*)\]"
)
# A date in parentheses that is followed by a year in square brackets: `(5730) [1970]`.
_OTHER_CALENDAR = re.compile(r"\([^()]*\)(?=\s*\[[^\[\]]*[0-9]{4}[^\[\]]*\])")

_CENTURY: Final = r"(?<![0-9])(?:1[4-9]|20)"  # the first two digits of a year
_VAGUE: Final = rf"{_CENTURY}(?:[0-9][-.?]|[-.?]{{2}})\??"  # `197.`, `197?`, `19--`
VAGUE_DATE: Final = re.compile(rf"(?<=[0-9\]]) ?\((?:[^\W\d]+\.? )?\[?{_VAGUE}\]?\)")
"""The date of a numbered issue, known only by its decade or century: `(197.)`, `(19--)`."""
VAGUE_YEAR: Final = re.compile(rf"\[{_VAGUE}\]|{_CENTURY}(?:\.\.|--|\?\?)")
"""Such a year on its own: `[197-]`, `19..`. Without brackets, `197-` means "from volume 197"."""


def in_plain_terms(text: str) -> str:
    """Return a numbering area with its corrections made, and only its Gregorian dates.

    Of `(Shevat 5745) [feb. 1985]`, only the part in square brackets counts, according to the
    Italian cataloguing manual (Guida SBN S3A2).
    """
    return blank_out(_OTHER_CALENDAR, corrected(text))


def corrected(text: str) -> str:
    """Replace `1905 [i.e. 1950]` by `1950`, with blanks before it that keep the length.

    `12 [i.e. 1950]` is left as it is, because one of its numbers is a year and the other is not.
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
