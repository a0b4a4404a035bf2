"""Compare a count with the run that it stands beside.

A run is a stretch of years, volumes or issues that a library has of a periodical. In this module
`phrase` is the words with the count, and `items` are the runs that they are about.

`1950-1960 (11 annate)`, "11 years", only repeats the run. `1950-1960 (8 annate)` means that three
years are lacking, without saying which. `1965 (3 fascicoli)`, "3 issues", is a part of a year.
"""

from typing import Final

from serials.holdings.grammar.phrase import Phrase
from serials.holdings.grammar.state import LocatedRun, only_run
from serials.holdings.vocabulary import kinds as k

_ISSUES_OF_A_MONTHLY: Final = 12
_COMMON_FREQUENCIES: Final = (4, 6, 10, 11)
"""In issues a year: quarterly, every two months, or monthly with a summer break."""


def count_agrees(phrase: Phrase, items: list[LocatedRun]) -> bool:
    """Whether a run has no more years than a phrase counts. True if there is nothing to compare."""
    run = only_run(items)
    if run is None:
        return True
    count = _years_or_issues_counted(phrase)
    if run.open:
        # A count contradicts a run with no end: `dal 1986 per 5 anni` ("from 1986 for 5 years"),
        # `1950- (12 volumi)` ("12 volumes").
        return count is None and not (phrase.bracket and phrase.count_of(k.VOLUME))
    start, end = run.start.year, run.end.year
    if count is None or start is None or end is None:
        return True
    # A count of issues is compared with the years too: 3 issues cannot fill `1950-1960`.
    return count >= end.first - start.first + 1


def _years_or_issues_counted(phrase: Phrase) -> int | None:
    """Return how many years a phrase counts, or else how many issues, or else None.

    `6 numeri l'anno` ("6 issues a year") is a frequency, and gives None.
    """
    count = phrase.count_of(k.ANNO)  # `anno` is "year"
    if count is None and not any(token.is_year_word for token in phrase.tokens):
        return phrase.count_of(k.ISSUES)
    return count


def is_part_of_a_year(phrase: Phrase, items: list[LocatedRun]) -> bool:
    """Whether words say that only some issues of one year or volume are held.

    They do if they name a month, say "only", or count fewer than twelve: `1965 (3 fascicoli)`.
    """
    run = only_run(items)
    if run is None or not run.is_one_unit:
        return False
    if run.start.issue or run.start.number:
        return False  # `1965, n. 3 (1 fascicolo)` says by itself which issue is held
    if phrase.has(k.COMPLETE) or phrase.adds or not phrase.speaks_of_issues:
        return False  # `1965 (completo in 4 fascicoli)`; `1965 con 3 fascicoli`, "with"
    counts_few_issues = phrase.count_of(k.ISSUES) in range(1, _ISSUES_OF_A_MONTHLY)
    return phrase.has(k.MONTH, k.ONLY) or counts_few_issues


def may_count_a_whole_year(phrase: Phrase) -> bool:
    """Whether a count of issues may be all those of a year.

    `1965 (6 fascicoli)` is half of a monthly, or all of a periodical that comes every two months.
    """
    is_bare_count = phrase.keyword is None and not phrase.has(k.ONLY, k.MONTH)
    return is_bare_count and phrase.count_of(k.ISSUES) in _COMMON_FREQUENCIES
