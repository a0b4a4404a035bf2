"""The kinds of token. A punctuation mark is its own kind: `(`, `;`, `-`."""

from typing import Final

NUMERAL: Final = "numeral"
WORD: Final = "word"  # prose
QUOTED: Final = "quoted"  # a note between « and »
END: Final = "end"

VOLUME_CAPTION: Final = "volume"  # the value tells `anno` from `vol.` from `tomo`
ISSUE_CAPTION: Final = "issue"
SERIES: Final = "series"  # the value is the label: `n.s.`, `2. ser.`
MONTH: Final = "month"  # also a season; the value is its first and last month
FROM: Final = "from"
TO: Final = "to"
ONWARD: Final = "onward"
OF: Final = "of"
AND: Final = "and"
FILLER: Final = "filler"  # labels and articles, which add nothing before a run
CEASED: Final = "ceased"
BIS: Final = "bis"

GAPS: Final = "gaps"  # the value is how much is incomplete, when no list follows
MISSING: Final = "missing"
ABSENT: Final = "absent"  # says that the run before it is not held: `1944-45 non pubblicato`
CAVEAT: Final = "caveat"  # prose that may change what is held
INDEXES: Final = "indexes"
SUPPLEMENTS: Final = "supplements"
CARRIER: Final = "carrier"  # the value is its name
ON: Final = "on"
ALSO: Final = "also"
WALL: Final = "wall"  # the value is the number of years kept

# The lexer folds these into the kinds above, or leaves them as prose.
SERIES_WORD: Final = "series word"
PERIOD: Final = "period"  # the value is its length in months
ORDINAL: Final = "ordinal"
ORDINAL_SUFFIX: Final = "ordinal suffix"
COUNT: Final = "count"
LAST: Final = "last"
YEARS: Final = "years"

ANNO: Final = "anno"

Entry = tuple[str, object]
Table = dict[Entry, str]
"""The words of one language: a kind and a value, then their spellings separated by commas."""


def numbered(kind: str, spellings: str) -> Table:
    """Return entries valued 1, 2, 3… from groups of spellings separated by semicolons."""
    return {(kind, value): group for value, group in enumerate(spellings.split(";"), 1)}


def months(spellings: str) -> Table:
    return {(MONTH, (value, value)): group for (_, value), group in numbered("", spellings).items()}


# Spring or winter may be the first issue of a year. No season is a whole year.
SPRING: Final = (MONTH, (1, 6))
SUMMER: Final = (MONTH, (6, 9))
AUTUMN: Final = (MONTH, (9, 12))
WINTER: Final = (MONTH, (1, 11))
