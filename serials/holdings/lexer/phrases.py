"""The lexer's last pass: phrases that are built of several known words.

The text says what a library has, or *holds*, of a periodical. `non posseduto` (not held) becomes
one MISSING token, and `senza lacune` (without gaps) a COMPLETE one. The pass also runs the rules of
`counts` and `moving_walls`. A word that only has a meaning inside such a phrase, and is left over,
becomes an unknown word, which the grammar will ask a person to check.

Each rule looks around the current token through a `Window`, and returns whether it replaced tokens
(see `rewriting`). To "pass over" a word is to make it a FILLER, which says nothing. A *caption* is
a word such as `vol.` or `n.` (issue) that says what a number counts, and a *run* is a stretch of
years or volumes: `1950-1960`. A DATED token is a year that only says when something happened, and
not what is held. A CONDITION token describes the copy, and ends up in a note.
"""

from typing import Final

from serials.holdings.lexer import counts, moving_walls
from serials.holdings.lexer.rewriting import LONGEST_REACH, Rules, Window
from serials.holdings.lexer.token import Count
from serials.holdings.vocabulary import ALSO_NEGATIONS, fold, kinds as k

_BOUNDARIES: Final = frozenset((k.END, k.QUOTED, k.TO_VERIFY, *";,.()"))
_SIZES: Final = (4, 8, 16)
"""The formats of a book: quarto, octavo and sextodecimo."""
_MOST_WORDS_BEFORE_YEAR: Final = 3
"""How many words may lie between a loss and its year: "discarded in May of 1990"."""

_OPPOSITES: Final = {
    k.HELD: k.MISSING,
    k.PRESENT: k.MISSING,
    k.PUBLISHED: k.MISSING,
    k.COMPLETE: k.INCOMPLETE,
    k.GAPS: k.COMPLETE,
    k.INCOMPLETE: k.COMPLETE,
    k.ONWARD: k.ENDED,
    k.SUBSCRIPTION: k.ENDED,
    k.CONDITION: k.CONDITION,
}


def _read_negation(window: Window) -> bool:
    """negation := ("non" | "non più") filler* word

    `non` is "not", and `non più` "no longer". The phrase becomes the opposite of the word:
    `non completo` is INCOMPLETE.
    """
    ahead = window.peek_past((k.FILLER, k.AT, k.NOT), 1)
    word = window.peek(ahead)
    if word.kind == k.PUBLISHED and window.current.value == k.NO_LONGER:
        return window.join(ahead + 1, k.ENDED, k.CEASED)
    if word.kind in _OPPOSITES:
        return window.join(ahead + 1, _OPPOSITES[word.kind])
    if word.value in (k.BINDING, k.ROUTINE):
        return window.join(ahead + 1, k.CONDITION)  # `non rilegato` (not bound)
    if word.kind in (k.ARTICLE, k.OF) or window.is_year(word):
        return window.join(1, k.EXCEPT)  # `ma non il 1955` (but not 1955)
    return False


def _read_any_more(window: Window) -> bool:
    """Pass over the end of `non si trova più` (is not found any more), which adds nothing."""
    is_negated = window.behind().kind == k.MISSING and window.current.value == k.NO_LONGER
    if is_negated:
        return window.join(1, k.FILLER)
    return False


def _read_month_after_slash(window: Window) -> bool:
    """Drop the slash between a year and its months, as in `1992/Jan.-June`.

    That of `Dec. 1992/Jan. 1993` joins two dates, and stays.
    """
    if not (window.is_year(window.behind()) and window.peek(1).kind == k.MONTH):
        return False
    after = window.peek(window.peek_past((k.MONTH, "-", "/"), 1))
    if after.kind != k.NUMERAL or window.behind(2).kind != k.MONTH:
        return window.drop(1)
    return False


def _read_without_gaps(window: Window) -> bool:
    """Read `senza lacune` (without gaps) and "without interruption" as "complete"."""
    is_without = window.current.value == k.WITHOUT
    if is_without and window.peek(1).kind in (k.GAPS, k.SUSPENDED):
        return window.join(2, k.COMPLETE)
    return False


def _read_between(window: Window) -> bool:
    """Read `tra il 1931 e il 1940` (between… and…) as "from 1931 to 1940"."""
    ahead = window.peek_past((k.ARTICLE, k.NUMERAL, k.MONTH, k.VOLUME_CAPTION, k.OF, "/"), 1)
    if window.peek(ahead).kind != k.AND:
        return False
    start = [window.peek(offset) for offset in range(1, ahead)]
    since, until = window.current.read_as(k.FROM), window.peek(ahead).read_as(k.TO)
    return window.replace(ahead + 1, since, *start, until)


def _read_present(window: Window) -> bool:
    """Read "present" as "to this day" in `1990-present`, and as "held" in `present from 1990`."""
    before = window.behind(2 if window.behind().kind == k.ARTICLE else 1)
    if before.kind in ("-", k.TO, k.UNTIL) and window.peek(1).kind in (*_BOUNDARIES, k.GAPS):
        return window.join(1, k.ONWARD)
    return window.join(1, k.HELD)


def _read_year_of_loss(window: Window) -> bool:
    """Make a DATED token of the year in "discarded in 1990" or "flood of 1966"."""
    back = 1
    while back <= _MOST_WORDS_BEFORE_YEAR and window.behind(back).kind in (k.AT, k.OF, k.MONTH):
        back += 1
    cause = window.behind(back).kind
    is_its_date = cause == k.CAUSE or (cause == k.LOST and window.behind(back - 1).kind == k.AT)
    has_words_between = back > 1
    if not has_words_between or not is_its_date or not window.is_year(window.current):
        return False
    if window.peek(1).kind not in ("-", "/", k.AND, k.TO):
        return window.join(1, k.DATED)
    return False


def _read_date_of_statement(window: Window) -> bool:
    """Make a DATED token of the date in `Consistenza al 31/12/2025:` (holdings as of…)."""
    colon = window.peek_past((k.NUMERAL, k.MONTH), 1)
    if window.behind().kind not in (k.HELD, k.EVENT) or window.previous_year:
        return False
    is_date = window.peek(colon).kind == ":" and window.is_year(window.peek(colon - 1))
    if is_date:
        return window.join(colon, k.DATED)
    return False


def _read_caption_before_year(window: Window) -> bool:
    """Decide what a caption means before a number that could be a year.

    volumes 1924-1957    the volumes of those years
    issues 1950          the issues of 1950
    1990-2010 no 1997    "not 1997"
    v. 1950   n. 1950    left alone: a caption this short is a catalogue's, before a real number
    issue 1950 (1987)    left alone: the number has a date of its own
    """
    caption = window.current
    if not window.is_year(window.peek(1)) or caption.is_year_word or _has_own_date(window):
        return False
    if caption.spelling.lower() in ALSO_NEGATIONS and window.previous_year:
        return window.join(1, k.EXCEPT)
    letters = len(fold(caption.spelling))
    if caption.kind == k.VOLUME_CAPTION:
        years = k.Caption(k.ANNO, caption.value.plural)
        if letters > len("v"):
            return window.join(1, k.VOLUME_CAPTION, years)
        return False
    if letters > len("num"):
        return window.replace(1, caption, caption.read_as(k.OF))
    return False


def _read_no_without_number(window: Window) -> bool:
    """Make an unknown word of the `no` of `1971 no`, which may mean "not" and must not be ignored."""
    is_alone = window.peek(1).kind not in (k.NUMERAL, k.INCOMPLETE)
    if window.current.spelling.lower() in ALSO_NEGATIONS and is_alone:
        return _read_as_unknown(window)
    return False


def _read_numbered_copy(window: Window) -> bool:
    """Join `2. copia` or `2ª copia` (2nd copy) into one token, so that the 2 is not a volume."""
    ahead = window.peek_past((".",), 1)
    is_ordinal = window.current.kind == k.ORDINAL or (ahead > 1 and window.current.value < 10)
    follows_run = window.behind().kind in ("-", *k.CAPTIONS)
    if not is_ordinal or follows_run or window.peek(ahead).kind != k.THING:
        return False
    return window.join(ahead + 1, k.THING)


def _has_own_date(window: Window) -> bool:
    """Whether the numbers after a caption are dated: `n. 1950 (1987)`, `n. 1950 of 1987`."""
    after = window.peek_past((k.NUMERAL, k.ISSUE_CAPTION, "-", "/"), 1)
    if window.peek(after).kind != "(":
        return window.peek(after).kind == k.OF
    if window.is_year(window.peek(after + 1)):
        return True
    first_three_inside = range(after + 1, after + 4)  # a day may come first: `(15. May 1987)`
    return any(window.peek(ahead).kind == k.MONTH for ahead in first_three_inside)


def _read_up_to_today(window: Window) -> bool:
    """Read `prosegue fino ad oggi` (goes on until today) as one word."""
    last = window.peek_past((k.UNTIL, k.TO, k.FILLER), 1)
    if window.peek(last).kind == k.ONWARD:
        return window.join(last + 1, k.ONWARD)
    return False


def _read_equals(window: Window) -> bool:
    """Read the sign of `Held = 1950-1960` as a colon."""
    if window.behind().kind in (k.HELD, k.FILLER, k.MISSING, k.GAPS):
        return window.join(1, ":")
    return False


def _read_first_issues(window: Window) -> bool:
    """Read "the first two issues" and "the first issue" as counts, and not as issue numbers."""
    second, third = window.peek(1).kind, window.peek(2).kind
    if second in (k.NUMERAL, k.SPELLED_NUMBER) and third == k.ISSUE_CAPTION:
        return window.join(1, k.FILLER)
    is_one_issue = second == k.ISSUE_CAPTION and third != k.NUMERAL
    if is_one_issue:
        return window.join(2, k.COUNTED, Count(1, k.ISSUES))
    return False


def _read_size(window: Window) -> bool:
    """Read `in 4°` (in quarto) as words that describe the copy."""
    is_size = window.behind().kind == k.AT and window.current.value in _SIZES
    if is_size and window.peek(1).kind in _BOUNDARIES:
        return window.join(1, k.CONDITION)
    return False


def _read_published_extra(window: Window) -> bool:
    """Pass over "published" in "supplement published in 2004", and in "publ. suspended"."""
    is_of_extra = window.behind().kind in (k.SUPPLEMENTS, k.INDEXES)
    is_noun = window.peek(1).kind in (k.SUSPENDED, k.ENDED)
    if is_of_extra or is_noun:
        return window.join(1, k.FILLER)
    return False


def _read_year_in_print(window: Window) -> bool:
    """Make a DATED token of the year of printing in `5(1961) [stampa 1963]` (printed 1963)."""
    year = window.peek_past((k.AT,), 1)
    is_bracketed = window.behind().kind == "(" and window.peek(year + 1).kind == ")"
    follows_date = window.behind(2).kind == ")"
    if is_bracketed and follows_date and window.is_year(window.peek(year)):
        return window.join(year + 1, k.DATED)
    return False


def _read_at_first(window: Window) -> bool:
    """Pass over the first word of `prima 1958-1963, poi 1971-1977` (first…, then…)."""
    starts_a_run = window.is_year(window.peek(1)) and window.peek(2).kind == "-"
    is_adverb = window.current.value == 1 and window.behind().kind == k.END
    if is_adverb and starts_a_run:
        return window.join(1, k.FILLER)
    return False


def _read_years_of_publication(window: Window) -> bool:
    """Keep the PUBLISHED token of `Published: 1920-1975. Held: 1946-1968`.

    The token is replaced by its like, so that the next rule does not make an unknown word of it.
    """
    is_heading = window.behind().kind in (k.END, k.FILLER)
    held_follows = any(window.peek(ahead).kind == k.HELD for ahead in range(2, LONGEST_REACH))
    if is_heading and held_follows:
        return window.join(1, k.PUBLISHED)
    return False


def _read_to_as_article(window: Window) -> bool:
    """Read the second `al` of `oltre al 1984 e al 1987` (besides 1984 and 1987) as an article."""
    is_listed = window.behind().kind == k.AND and window.is_year(window.behind(2))
    follows_with = any(window.behind(back).kind == k.WITH for back in range(3, LONGEST_REACH))
    if is_listed and follows_with:
        return window.join(1, k.ARTICLE)
    return False


def _read_after(window: Window) -> bool:
    """Read "closed after 2013" as ending in 2013, and the "after" of ", after 1970-1977" as "then"."""
    before = window.behind().kind
    after_article = window.peek(window.peek_past((k.ARTICLE,), 1))
    if before == k.ENDED and window.is_year(after_article):
        return window.join(1, k.FILLER)
    starts_a_run = window.peek(1).kind == k.FROM or window.peek(2).kind == "-"
    if before in (",", ";", k.AND) and starts_a_run:
        return window.join(1, k.THEN)
    return False


def _read_series_alone(window: Window) -> bool:
    """Pass over the noun of "complete series". An abbreviation such as `s.` may be anything."""
    if not window.current.spelling.endswith("."):
        return window.join(1, k.FILLER)
    return False


def _read_frequency(window: Window) -> bool:
    """Read `(trim.)`, a "quarter" with no number, as "quarterly", which is only a description."""
    is_abbreviated = window.current.spelling.endswith(".")
    if is_abbreviated and window.behind().kind in ("(", k.FILLER):
        return window.join(1, k.CONDITION)
    return False


def _read_article(window: Window) -> bool:
    """Read the `un` (one) of `con un buco` (with a gap) as the article "a"."""
    if window.current.value == 1:
        return window.join(1, k.ARTICLE)
    return False


def _read_as_unknown(window: Window) -> bool:
    """Make an unknown word of one that no other rule had a use for."""
    return window.join(1, k.WORD)


_NOTHING_ALONE: Final = (k.ORDINAL_SUFFIX, k.MONTHS, k.ERA, k.CORRECTION)
"""Kinds that mean nothing unless an earlier rule has joined them to something else."""

RULES: Final[Rules] = {
    **dict.fromkeys(_NOTHING_ALONE, (_read_as_unknown,)),
    k.NOT: (_read_negation, _read_as_unknown),
    k.WITH: (_read_any_more,),
    k.EXCEPT: (_read_without_gaps,),
    k.BETWEEN: (_read_between, _read_as_unknown),
    k.PRESENT: (_read_present,),
    k.PUBLISHED: (
        _read_published_extra,
        _read_year_in_print,
        _read_years_of_publication,
        _read_as_unknown,
    ),
    k.AT: (counts.read_out_of,),
    k.AFTER: (_read_after, _read_as_unknown),
    k.SERIES_WORD: (_read_series_alone, _read_as_unknown),
    k.PERIOD: (_read_frequency, _read_as_unknown),
    k.TO: (_read_date_of_statement, _read_to_as_article),
    k.ONWARD: (_read_up_to_today,),
    k.NUMERAL: (
        counts.read_percentage,
        _read_numbered_copy,
        moving_walls.read_years_kept,
        counts.read_count,
        counts.read_counted_extras,
        _read_year_of_loss,
    ),
    k.SPELLED_NUMBER: (
        moving_walls.read_years_kept,
        counts.read_count,
        counts.read_counted_extras,
        _read_article,
        _read_as_unknown,
    ),
    k.ORDINAL: (
        _read_numbered_copy,
        _read_first_issues,
        _read_at_first,
        _read_size,
        _read_as_unknown,
    ),
    k.VOLUME_CAPTION: (
        moving_walls.read_years_kept_after_noun,
        counts.read_count_after_noun,
        _read_caption_before_year,
    ),
    k.ISSUE_CAPTION: (_read_caption_before_year, _read_no_without_number),
    k.LAST: (moving_walls.read_last_years, _read_as_unknown),
    k.WALL: (moving_walls.read_current_and_previous,),
    "=": (_read_equals,),
    "/": (_read_month_after_slash,),
}
