"""Forms that numbering areas have and holdings statements do not, put in the grammar's terms.

Each is replaced by text of the same length, so that offsets still point into the area as typed.
"""

import re
from typing import Final

from serials.cataloguing.text import fold
from serials.holdings import roman_value

_CORRECTED = re.compile(r"(?<![0-9/])([0-9]+)[0-9/]* ?\[i\. ?e\.? ?(([0-9]+)[0-9/]*)\]")
_OTHER_CALENDAR = re.compile(r"\([^()]*\)(?=\s*\[[^\[\]]*[0-9]{4}[^\[\]]*\])")
_FASCIST_ERA = re.compile(
    r"(?<=(19[2-4][0-9]))(?:[-–,]| -)? ?(?:a\. ?|anno )?([IVX]+)(?: ?E\. ?F\.)?(?=\))"
)
_ERA_STARTS: Final = 1922
_WORDS_TO_SKIP = re.compile(
    r"(?:, ?)?\b(?:numero|n\.) ?unico(?= ?\()"
    r"|(?<=[0-9])[.ªa°]? ?ed(?:izione\b|\.)"
    r"|\b(?:a\. ?[as]\.|anno (?:accademico|scolastico))(?= ?[0-9]{4})"
    r"|(?<=[^\W\d] )de(?= [0-9]{4})",
    re.IGNORECASE,
)
_WORD = re.compile(r"[^\W\d_]+")
_SPANISH: Final = {
    "ano": "a.", "ene": "gen", "enero": "gen", "febrero": "feb", "abr": "apr", "abril": "apr",
    "mayo": "mag", "junio": "giu", "julio": "lug", "septiembre": "set", "setiembre": "set",
    "octubre": "ott", "noviembre": "nov", "diciembre": "dic", "verano": "estate",
    "otono": "fall", "invierno": "inverno",
}  # fmt: skip

_CENTURY: Final = r"(?<![0-9])(?:1[4-9]|20)"
_VAGUE: Final = rf"{_CENTURY}(?:[0-9][-.?]|[-.?]{{2}})\??"
VAGUE_DATE: Final = re.compile(rf"(?<=[0-9\]]) ?\((?:[^\W\d]+\.? )?\[?{_VAGUE}\]?\)")
"""The date of a numbered issue, known only by its decade or century: `(197.)`, `(19--)`."""
VAGUE_YEAR: Final = re.compile(rf"\[{_VAGUE}\]|{_CENTURY}(?:\.\.|--|\?\?)")
"""Such a year on its own. Without brackets `197-` is a volume."""


def in_plain_terms(text: str) -> str:
    text = _FASCIST_ERA.sub(_without_era, corrected(text))
    # Of `(Shevat 5745) [feb. 1985]` only the Gregorian date counts (Guida SBN S3A2).
    text = _WORDS_TO_SKIP.sub(blank, _OTHER_CALENDAR.sub(blank, text))
    return _WORD.sub(lambda word: _SPANISH.get(fold(word[0]), word[0]).rjust(len(word[0])), text)


def corrected(text: str) -> str:
    """Of `1905 [i.e. 1950]` keep the correction, if it is of a like number."""

    def correction(found: re.Match[str]) -> str:
        alike = (len(found[1]) == 4) == (len(found[3]) == 4)
        return found[2].rjust(len(found[0])) if alike else found[0]

    return _CORRECTED.sub(correction, text)


def blank(found: re.Match[str]) -> str:
    return " " * len(found[0])


def _without_era(found: re.Match[str]) -> str:
    """The years of the Fascist era began in late October, so two of them meet each of ours."""
    return (
        blank(found)
        if (roman_value(found[2]) or 0) - (int(found[1]) - _ERA_STARTS) in (0, 1)
        else found[0]
    )
