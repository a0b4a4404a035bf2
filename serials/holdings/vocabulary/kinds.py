"""The kinds of token, which every other module imports as `k`.

The tokens are those of a holdings statement, which says what a library has (*holds*) of a
periodical. It is made of *runs*, such as `vol. 1 (1950)-vol. 10 (1959)`, and of words about them. A
*caption* is a word such as `vol.` that says what a number counts. The examples are mostly Italian,
and where one has no translation, the name of its kind is the translation.

The grammar sees a word's kind and never its spelling: `manca`, `fehlt` and `lacks` are all
`k.MISSING`. Some kinds have a value too: that of a `k.NUMERAL` is its number.

Kinds are plain strings and not an enum, because the set is open: every punctuation mark is its own
kind, so that a rule can say `token.kind in (",", k.AND)`.
"""

from typing import Final, NamedTuple

NUMERAL: Final = "numeral"
WORD: Final = "word"  # not in the vocabulary, so a person must check the statement
QUOTED: Final = "quoted"  # a note that a person has confirmed, between « and »
TO_VERIFY: Final = "to verify"  # words marked for a person to check: `[da verificare: …]`
END: Final = "end"  # what lies before the first token, and after the last

# The parts of a run
VOLUME_CAPTION: Final = "volume"  # `vol.`, `anno` (year); the value is a Caption
ISSUE_CAPTION: Final = "issue"  # `n.`, `fascicoli` (issues); the value is a Caption
CAPTIONS: Final = (VOLUME_CAPTION, ISSUE_CAPTION)
SERIES: Final = "series"  # where the numbering starts again; the value is `n.s.` or `2. ser.`
MONTH: Final = "month"  # also a season or a semester; the value is a MonthRange
BIS: Final = "bis"  # `4 bis` is an extra volume or issue after 4; the value is the suffix
FROM: Final = "from"  # `dal`
TO: Final = "to"  # `al`
UNTIL: Final = "until"  # `fino al`; unlike TO, it can only speak of an end
ONWARD: Final = "onward"  # `in poi`, `in corso`, `to date`

# Words that join
OF: Final = "of"
AND: Final = "and"
THEN: Final = "then"
WITH: Final = "with"
ALSO: Final = "also"
ONLY: Final = "only"
ARTICLE: Final = "article"
AT: Final = "at"  # `nel`, `in`, `su`
FILLER: Final = "filler"  # says nothing of the holdings: `rivista` (journal), `sono` (are)

# Words that say whether the runs beside them are held, incomplete, missing and so on
HELD: Final = "held"  # `posseduto`; the value is KEPT for a verb such as "kept" (for 5 years)
COMPLETE: Final = "complete"
GAPS: Final = "gaps"  # `lac 1961`: 1961 lacks some issues, if a run says that it is held
INCOMPLETE: Final = "incomplete"  # `1961 incompleto` also says that 1961 is held
SOME: Final = "some"  # `alcuni`; the value is MOST for words such as "many" and "mostly"
MISSING: Final = "missing"  # `manca`
LOST: Final = "lost"  # like MISSING, but in "discarded in 1990" the year is the date of the loss
EXCEPT: Final = "except"  # `tranne`: missing, unless it makes an exception to something else
SUSPENDED: Final = "suspended"  # either some years are missing, or the subscription ended
ENDED: Final = "ended"  # the subscription ended; the value is CEASED if the periodical itself did
INDEXES: Final = "indexes"
SUPPLEMENTS: Final = "supplements"
CARRIER: Final = "carrier"  # a medium other than the printed original; the value names it
PAPER: Final = "paper"
WALL: Final = "wall"  # a "moving wall": only the latest years are kept; the value is how many
NAMES_HOLES: Final = frozenset((GAPS, INCOMPLETE, MISSING, LOST, EXCEPT))
"""The kinds which say that the library lacks something, wholly or in part."""

# Words that describe a copy, and are kept as a note
PLACE: Final = "place"  # `magazzino` (store room); a name or a number may follow
THING: Final = "thing"  # is counted or numbered: `3 scatole` (boxes), `busta 7` (folder)
CONDITION: Final = "condition"  # any description: `danneggiato` (damaged), `mensile` (monthly)
EVENT: Final = "event"  # `dono` (gift); a year after it may be its date
CAUSE: Final = "cause"  # why something is missing: `alluvione` (flood)
PART: Final = "part"  # less than an issue: `copertina` (cover)
SUBSCRIPTION: Final = "subscription"
OTHER_TITLE: Final = "other title"  # the periodical changed its name: `continua con` (continued by)
SHELFMARK: Final = "shelfmark"  # `coll.`; a code follows, which says where the copy is shelved

# The lexer makes these
NAME: Final = "name"  # the `Croce` of `Fondo Croce` (the Croce collection)
CODE: Final = "code"  # a shelfmark with its code: `coll. PER 88`
COUNTED: Final = "counted"  # `16 volumes`; the value is a Count
DATED: Final = "dated"  # a year that only says when something happened: "discarded in 1990"

# The lexer folds these into the kinds above, or leaves them as unknown words
SERIES_WORD: Final = "series word"  # `ser.`, before it has its number
PERIOD: Final = "period"  # `semestre`; the value is its length in months
ORDINAL: Final = "ordinal"
ORDINAL_SUFFIX: Final = "ordinal suffix"
SPELLED_NUMBER: Final = "spelled number"
LAST: Final = "last"
PREVIOUS: Final = "previous"  # the value is 1 if it means one year: "previous year"
MONTHS: Final = "months"  # the word itself, as in `last 6 months`
FOR: Final = "for"
WEEKDAY: Final = "weekday"
AFTER: Final = "after"
BETWEEN: Final = "between"
NOT: Final = "not"  # the value is NO_LONGER for `non più` (no longer)
PUBLISHED: Final = "published"
PRESENT: Final = "present"  # "today" in `1990-present`, and "held" in `present from 1990`
ROUGHLY: Final = "roughly"  # `circa`
ERA: Final = "era"  # `E.F.`, which marks a year counted from the start of Fascist rule in 1922
EDITION: Final = "edition"  # also the value of the CONDITION that it may become
CORRECTION: Final = "correction"  # `i.e.`

# Values, which tell apart the words of one kind
MOST: Final = "most"  # SOME, when most of the issues are concerned
WHOLE: Final = "whole"  # COMPLETE, but also said of what is missing: "all of 1979 is missing"
KEPT: Final = "kept"  # HELD, in a verb that can start a WALL: "kept for 5 years"
CEASED: Final = "ceased"  # ENDED, when the periodical is no longer published
BINDING: Final = "binding"  # an EVENT: `rilegato` (bound)
ROUTINE: Final = "routine"  # an EVENT that neither adds nor removes a copy: `verificato` (checked)
INVENTORY: Final = "inventory"  # a SHELFMARK before inventory numbers, which may look like years
NO_LONGER: Final = "no longer"  # NOT; also the WITH `più` (plus), which can mean "any more"
SINGLE: Final = "single"  # a CONDITION: the only issue that came out
ONE_ISSUE: Final = "one issue"  # INCOMPLETE: `numero di saggio` (sample issue)
STREET: Final = "street"  # a PLACE that starts an address
ELSEWHERE: Final = "elsewhere"  # a PLACE that may have a collection of its own
ISSN: Final = "issn"  # a periodical's standard number, which is read like a SHELFMARK
DUPLICATE: Final = "duplicate"  # ALSO, of a second copy
PRONOUN: Final = "pronoun"  # a FILLER that may stand for something just named: "that one"
EARLIER: Final = "earlier"  # a FILLER that may speak of earlier years, or of a time now past
RESUMED: Final = "resumed"  # FROM, after a break: `ripreso nel` (resumed in)
WITHOUT: Final = "without"  # EXCEPT: `senza`
OR_CAPTION: Final = "or caption"  # TO: `a` is "to", or `anno` without its full stop
REPRINT: Final = "ristampa"  # a CARRIER; its value is the Italian word that is written out
DIGITAL: Final = "digitale"  # a CARRIER, likewise


class Caption(NamedTuple):
    """The value of a word that says what a number counts: `voll.` is a plural of VOLUME."""

    counts: str
    """ANNO, VOLUME, TOME or ISSUES."""
    plural: bool = False


ANNO: Final = "anno"
"""A year of publication. `anno 5` is the fifth volume, and `anno 1950` a calendar year."""
VOLUME: Final = "volume"
TOME: Final = "tome"
"""A volume, or one of the parts in which a year is bound."""
ISSUES: Final = "issues"


class MonthRange(NamedTuple):
    """The value of a MONTH token, from 1 to 12: March is (3, 3), and the first semester (1, 6)."""

    first: int
    last: int


Meaning = tuple[str, object]
"""A kind and a value: a pair, to keep the keys of the tables short."""
Table = dict[Meaning, str]
"""The words of one language: for each meaning, its spellings separated by commas.

An abbreviation is written with its full stop. A `*` stands for each of the language's endings.
Spellings have no capitals and no accents.
"""

YEAR_WORD: Final = (VOLUME_CAPTION, Caption(ANNO))
YEARS_WORD: Final = (VOLUME_CAPTION, Caption(ANNO, plural=True))
VOLUME_WORD: Final = (VOLUME_CAPTION, Caption(VOLUME))
VOLUMES_WORD: Final = (VOLUME_CAPTION, Caption(VOLUME, plural=True))
TOME_WORD: Final = (VOLUME_CAPTION, Caption(TOME))
TOMES_WORD: Final = (VOLUME_CAPTION, Caption(TOME, plural=True))
ISSUE_WORD: Final = (ISSUE_CAPTION, Caption(ISSUES))
ISSUES_WORD: Final = (ISSUE_CAPTION, Caption(ISSUES, plural=True))

# These ranges are not the calendar's: they only decide whether a year is held from its start and to
# its end. A spring or winter issue may be the first of its year, so both start in January. Winter
# stops short of December, so that it never counts as a whole year.
SPRING: Final = (MONTH, MonthRange(1, 6))
SUMMER: Final = (MONTH, MonthRange(6, 9))
AUTUMN: Final = (MONTH, MonthRange(9, 12))
WINTER: Final = (MONTH, MonthRange(1, 11))


def numbered(kind: str, spellings: str) -> Table:
    """Return entries valued 1, 2, 3… from groups of spellings: `"un, uno; due; tre"`."""
    return {(kind, value): group for value, group in enumerate(spellings.split(";"), 1)}


def months(spellings: str) -> Table:
    """Return the twelve months, from groups of spellings separated by semicolons."""
    groups = enumerate(spellings.split(";"), 1)
    return {(MONTH, MonthRange(month, month)): group for month, group in groups}
