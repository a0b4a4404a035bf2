"""The kinds of token. A punctuation mark is its own kind: `(`, `;`, `-`."""

from typing import Final, NamedTuple

NUMERAL: Final = "numeral"
WORD: Final = "word"  # not known, and so a cause of doubt
QUOTED: Final = "quoted"  # a confirmed note, between « and »
TO_VERIFY: Final = "to verify"  # a doubt as the canonical form writes it
END: Final = "end"

# The parts of a run
VOLUME_CAPTION: Final = "volume"  # the value is a Caption
ISSUE_CAPTION: Final = "issue"  # the value is a Caption
CAPTIONS: Final = (VOLUME_CAPTION, ISSUE_CAPTION)
SERIES: Final = "series"  # the value is the label: `n.s.`, `2. ser.`
MONTH: Final = "month"  # also a season or a semester; the value is its first and last month
BIS: Final = "bis"  # the value is the suffix
FROM: Final = "from"
TO: Final = "to"
UNTIL: Final = "until"  # unlike TO, it can only speak of an end
ONWARD: Final = "onward"

# Words that join
OF: Final = "of"
AND: Final = "and"
THEN: Final = "then"
WITH: Final = "with"
ALSO: Final = "also"
ONLY: Final = "only"
ARTICLE: Final = "article"
AT: Final = "at"  # `nel`, `in`, `su`
FILLER: Final = "filler"  # says nothing of the holdings: `rivista`, `sono`

# Words that give a role to the runs beside them
HELD: Final = "held"  # the value is KEPT for a verb that can start a moving wall
COMPLETE: Final = "complete"
GAPS: Final = "gaps"  # `lac 1961` marks what is held, and never adds to it
INCOMPLETE: Final = "incomplete"  # `1961 incompleto` also says that 1961 is held
SOME: Final = "some"  # the value of these three is MOST where most is lacking
MISSING: Final = "missing"
LOST: Final = "lost"  # missing, and a year after `nel` is when it went
EXCEPT: Final = "except"  # missing, unless it makes an exception to something else
SUSPENDED: Final = "suspended"  # missing, or else the end of a subscription
ENDED: Final = "ended"  # the value is CEASED if the title ended, and not just the subscription
INDEXES: Final = "indexes"
SUPPLEMENTS: Final = "supplements"
CARRIER: Final = "carrier"  # the value is its name
PAPER: Final = "paper"
WALL: Final = "wall"  # the value is the number of years kept
NAMES_HOLES: Final = frozenset((GAPS, INCOMPLETE, MISSING, LOST, EXCEPT))

# Words that describe a copy, and are kept as a note
PLACE: Final = "place"  # a name or a number may follow
THING: Final = "thing"  # is counted or numbered: `3 scatole`, `busta 7`
CONDITION: Final = "condition"
EVENT: Final = "event"  # a year after it may be its date; the value is BINDING for `rilegato`
CAUSE: Final = "cause"  # why something is missing
PART: Final = "part"  # less than an issue: `copertina`
SUBSCRIPTION: Final = "subscription"
OTHER_TITLE: Final = "other title"
SHELFMARK: Final = "shelfmark"  # a code follows; the value is INVENTORY if it may look like years

# The lexer makes these
NAME: Final = "name"
CODE: Final = "code"
COUNTED: Final = "counted"  # the value is a Count
DATED: Final = "dated"  # the year of a loss

# The lexer folds these into the kinds above, or leaves them as unknown words
SERIES_WORD: Final = "series word"
PERIOD: Final = "period"  # the value is its length in months
ORDINAL: Final = "ordinal"
ORDINAL_SUFFIX: Final = "ordinal suffix"
SPELLED_NUMBER: Final = "spelled number"
LAST: Final = "last"
PREVIOUS: Final = "previous"  # the value is 1 for a singular
MONTHS: Final = "months"
FOR: Final = "for"
WEEKDAY: Final = "weekday"
AFTER: Final = "after"
BETWEEN: Final = "between"
NOT: Final = "not"  # the value is NO_LONGER for `non più`
PUBLISHED: Final = "published"
PRESENT: Final = "present"  # today in `1990-presente`, and held in `presente dal 1990`
ROUGHLY: Final = "roughly"
ERA: Final = "era"
EDITION: Final = "edition"
CORRECTION: Final = "correction"

# Values
MOST: Final = "most"
WHOLE: Final = "whole"  # COMPLETE, but also said of what is missing: `manca tutto il 1979`
KEPT: Final = "kept"
CEASED: Final = "ceased"
BINDING: Final = "binding"
ROUTINE: Final = "routine"  # an EVENT that moves no copy: `verificato`
INVENTORY: Final = "inventory"
NO_LONGER: Final = "no longer"  # also WITH, which means this after a negation: `non c'è più`
SINGLE: Final = "single"  # a CONDITION: the only issue that came out
ONE_ISSUE: Final = "one issue"  # INCOMPLETE: `numero di saggio`
STREET: Final = "street"
ELSEWHERE: Final = "elsewhere"  # a PLACE that may have a collection of its own
ISSN: Final = "issn"
DUPLICATE: Final = "duplicate"  # ALSO, of a second copy
PRONOUN: Final = "pronoun"  # a FILLER that may stand for something just named: `quello`
EARLIER: Final = "earlier"  # a FILLER that may speak of earlier years, or of a time now past
RESUMED: Final = "resumed"
WITHOUT: Final = "without"
OR_CAPTION: Final = "or caption"  # `a` is `to`, or `anno` without its full stop
REPRINT: Final = "ristampa"
DIGITAL: Final = "digitale"


class Caption(NamedTuple):
    """What a word such as `voll.` counts, and whether it is a plural."""

    counts: str
    plural: bool = False


ANNO: Final = "anno"
VOLUME: Final = "volume"
TOME: Final = "tome"
ISSUES: Final = "issues"

Meaning = tuple[str, object]
"""A kind and a value."""
Table = dict[Meaning, str]
"""The words of one language: for each meaning, its spellings separated by commas.

An abbreviation is written with its full stop. A `*` stands for each of the language's endings.
"""

YEAR_WORD: Final = (VOLUME_CAPTION, Caption(ANNO))
YEARS_WORD: Final = (VOLUME_CAPTION, Caption(ANNO, plural=True))
VOLUME_WORD: Final = (VOLUME_CAPTION, Caption(VOLUME))
VOLUMES_WORD: Final = (VOLUME_CAPTION, Caption(VOLUME, plural=True))
TOME_WORD: Final = (VOLUME_CAPTION, Caption(TOME))
TOMES_WORD: Final = (VOLUME_CAPTION, Caption(TOME, plural=True))
ISSUE_WORD: Final = (ISSUE_CAPTION, Caption(ISSUES))
ISSUES_WORD: Final = (ISSUE_CAPTION, Caption(ISSUES, plural=True))

# Spring or winter may be the first issue of a year. No season is a whole year.
SPRING: Final = (MONTH, (1, 6))
SUMMER: Final = (MONTH, (6, 9))
AUTUMN: Final = (MONTH, (9, 12))
WINTER: Final = (MONTH, (1, 11))


def numbered(kind: str, spellings: str) -> Table:
    """Return entries valued 1, 2, 3… from groups of spellings separated by semicolons."""
    return {(kind, value): group for value, group in enumerate(spellings.split(";"), 1)}


def months(spellings: str) -> Table:
    """Return the twelve months, from groups of spellings separated by semicolons."""
    return {(MONTH, (month, month)): group for month, group in enumerate(spellings.split(";"), 1)}
