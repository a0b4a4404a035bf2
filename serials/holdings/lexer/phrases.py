"""The lexer's last pass: phrases that are built of several known words.

The text says what a library has, or *holds*, of a periodical. `non posseduto` (not held) becomes
one MISSING token, and `senza lacune` (without gaps) a COMPLETE one. The pass also runs the rules of
`counts` and `moving_walls`. A word that only has a meaning inside such a phrase, and is left over,
becomes an unknown word, which the grammar will ask a person to check.

Each rule is tried at the token that its docstring names, which is then `window.current`, at offset
0. It returns whether it replaced tokens (see `rewriting`).

To "pass over" a word is to make it a FILLER, which says nothing. A *caption* is a word such as
`vol.` or `n.` (issue) that says what a number counts, and a *run* is a stretch of years or volumes:
`1950-1960`. A DATED token is a year that only says when something happened, and not what is held. A
CONDITION token describes the copy, and ends up in a note.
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
    k.CONDITION: k.CONDITION,  # "not damaged" is still only a description
}
"""What each kind of word becomes after "not". A periodical "not ongoing" has ENDED."""


def _read_negation(window: Window) -> bool:
    """At NOT: join it to the word that it denies, and give them the opposite meaning."""
    word_offset = window.peek_past((k.FILLER, k.AT, k.NOT), 1)
    word = window.peek(word_offset)
    if word.kind == k.PUBLISHED and window.current.value == k.NO_LONGER:
        return window.join(word_offset + 1, k.ENDED, k.CEASED)  # "no longer published"
    if word.kind in _OPPOSITES:
        return window.join(word_offset + 1, _OPPOSITES[word.kind])  # "not complete"
    if word.value in (k.BINDING, k.ROUTINE):
        return window.join(word_offset + 1, k.CONDITION)  # `non rilegato` (not bound)
    if word.kind in (k.ARTICLE, k.OF) or window.is_year(word):
        return window.join(1, k.EXCEPT)  # `ma non il 1955` (but not 1955)
    return False


def _read_any_more(window: Window) -> bool:
    """At WITH: pass over the `più` of `non si trova più` (is not found any more)."""
    may_mean_any_more = window.current.value == k.NO_LONGER  # only `più`, which is else "plus"
    if may_mean_any_more and window.behind().kind == k.MISSING:
        return window.join(1, k.FILLER)
    return False


def _read_month_after_slash(window: Window) -> bool:
    """At a slash: drop it between a year and its months, as in `1992/Jan.-June`."""
    if not (window.is_year(window.behind()) and window.peek(1).kind == k.MONTH):
        return False
    after_months = window.peek(window.peek_past((k.MONTH, "-", "/"), 1))
    if window.behind(2).kind == k.MONTH and after_months.kind == k.NUMERAL:
        return False  # the slash of `Dec. 1992/Jan. 1993` joins two dates
    return window.drop(1)


def _read_without_gaps(window: Window) -> bool:
    """At EXCEPT: read `senza lacune` (without gaps) and "without interruption" as "complete"."""
    is_without = window.current.value == k.WITHOUT
    if is_without and window.peek(1).kind in (k.GAPS, k.SUSPENDED):
        return window.join(2, k.COMPLETE)
    return False


def _read_between(window: Window) -> bool:
    """At BETWEEN: turn "between 1931 and 1940" into "from 1931 to 1940"."""
    and_offset = window.peek_past((k.ARTICLE, k.NUMERAL, k.MONTH, k.VOLUME_CAPTION, k.OF, "/"), 1)
    if window.peek(and_offset).kind != k.AND:
        return False
    first_date = [window.peek(offset) for offset in range(1, and_offset)]
    since, until = window.current.read_as(k.FROM), window.peek(and_offset).read_as(k.TO)
    return window.replace(and_offset + 1, since, *first_date, until)


def _read_present(window: Window) -> bool:
    """At PRESENT: decide whether the word means "to this day" or "held"."""
    before = window.behind(2 if window.behind().kind == k.ARTICLE else 1)
    if before.kind in ("-", k.TO, k.UNTIL) and window.peek(1).kind in (*_BOUNDARIES, k.GAPS):
        return window.join(1, k.ONWARD)  # `1990-present`, `1990 to the present`
    return window.join(1, k.HELD)  # `present from 1990`, `1950-1960 - present in store`


def _read_year_of_loss(window: Window) -> bool:
    """At a NUMERAL: make a DATED token of the year in "discarded in 1990" or "flood of 1966"."""
    if not window.is_year(window.current):
        return False
    if window.peek(1).kind in ("-", "/", k.AND, k.TO):
        return False  # "discarded in 1990-1995" may name the years that were discarded
    back = 1
    while back <= _MOST_WORDS_BEFORE_YEAR and window.behind(back).kind in (k.AT, k.OF, k.MONTH):
        back += 1
    if back == 1:
        return False  # with no word between, as in "discarded 1990", it may be the year that went
    word, preposition = window.behind(back).kind, window.behind(back - 1).kind
    # A CAUSE is a flood, a fire or the like. A word for "lost" needs "in": not "discarded of 1990".
    if word == k.CAUSE or (word == k.LOST and preposition == k.AT):
        return window.join(1, k.DATED)
    return False


def _read_date_of_statement(window: Window) -> bool:
    """At TO: make a DATED token of the `al 31/12/2025` in `Consistenza al 31/12/2025:`.

    That is a heading, "holdings as of…", and so comes before any other year.
    """
    if window.behind().kind not in (k.HELD, k.EVENT) or window.has_seen_year:
        return False
    colon_offset = window.peek_past((k.NUMERAL, k.MONTH), 1)
    if window.peek(colon_offset).kind == ":" and window.is_year(window.peek(colon_offset - 1)):
        return window.join(colon_offset, k.DATED)  # the colon stays
    return False


def _read_caption_before_year(window: Window) -> bool:
    """At a caption: decide what it means before a number that could be a year."""
    caption = window.current
    if not window.is_year(window.peek(1)) or caption.is_year_word:
        return False
    if _has_own_date(window):
        return False  # `issue 1950 (1987)` is issue number 1950
    if caption.spelling.lower() in ALSO_NEGATIONS and window.has_seen_year:
        return window.join(1, k.EXCEPT)  # the `no` of `1990-2010 no 1997` is "not"
    # The shortest captions are a catalogue's, and come before a real number: `v. 1950`, `num. 1950`.
    letter_count = len(fold(caption.spelling))
    if caption.kind == k.VOLUME_CAPTION and letter_count > len("v"):
        # `volumes 1924-1957` becomes "years 1924-1957".
        return window.join(1, k.VOLUME_CAPTION, k.Caption(k.ANNO, caption.value.plural))
    if caption.kind == k.ISSUE_CAPTION and letter_count > len("num"):
        return window.replace(1, caption, caption.read_as(k.OF))  # `issues 1950`: "issues of 1950"
    return False


def _has_own_date(window: Window) -> bool:
    """Whether the numbers after the current caption are followed by a date."""
    end_offset = window.peek_past((k.NUMERAL, k.ISSUE_CAPTION, "-", "/"), 1)
    after_numbers = window.peek(end_offset).kind
    if after_numbers != "(":
        return after_numbers == k.OF  # `n. 1950 of 1987`
    if window.is_year(window.peek(end_offset + 1)):
        return True  # `n. 1950 (1987)`
    first_three_inside = range(end_offset + 1, end_offset + 4)  # a day may be first: `(15. May)`
    return any(window.peek(ahead).kind == k.MONTH for ahead in first_three_inside)


def _read_no_without_number(window: Window) -> bool:
    """At an ISSUE_CAPTION: make an unknown word of the `no` of `1971 no`, which may mean "not"."""
    # It does mean "number" in `no 5`, and in the French `no isolés` (odd numbers).
    is_alone = window.peek(1).kind not in (k.NUMERAL, k.INCOMPLETE)
    if window.current.spelling.lower() in ALSO_NEGATIONS and is_alone:
        return _read_as_unknown(window)
    return False


def _read_numbered_copy(window: Window) -> bool:
    """At a NUMERAL or ORDINAL: make one THING of `2. copia` (2nd copy), so that 2 is no volume."""
    noun_offset = window.peek_past((".",), 1)
    if window.peek(noun_offset).kind != k.THING:
        return False
    if window.behind().kind in ("-", *k.CAPTIONS):
        return False  # the number ends a run: `vol. 1-2. Copia…`
    # A full stop makes an ordinal of one digit only. After `12.` it is taken to end a sentence.
    has_ordinal_stop = noun_offset > 1 and window.current.value < 10
    if window.current.kind == k.ORDINAL or has_ordinal_stop:
        return window.join(noun_offset + 1, k.THING)
    return False


def _read_up_to_today(window: Window) -> bool:
    """At ONWARD: join it to a second one, as in `prosegue fino ad oggi` (goes on until today)."""
    second_offset = window.peek_past((k.UNTIL, k.TO, k.FILLER), 1)
    if window.peek(second_offset).kind == k.ONWARD:
        return window.join(second_offset + 1, k.ONWARD)
    return False


def _read_equals(window: Window) -> bool:
    """At `=`: read the sign of `Held = 1950-1960` as a colon."""
    if window.behind().kind in (k.HELD, k.FILLER, k.MISSING, k.GAPS):
        return window.join(1, ":")
    return False


def _read_first_issues(window: Window) -> bool:
    """At any ORDINAL: read "the first two issues" or "the first issue" as a count of issues."""
    second, third = window.peek(1).kind, window.peek(2).kind
    if second in (k.NUMERAL, k.SPELLED_NUMBER) and third == k.ISSUE_CAPTION:
        return window.join(1, k.FILLER)  # pass over "first"; `counts` then reads "two issues"
    is_one_issue = second == k.ISSUE_CAPTION and third != k.NUMERAL  # not "first issue 5"
    if is_one_issue:
        return window.join(2, k.COUNTED, Count(1, k.ISSUES))
    return False


def _read_size(window: Window) -> bool:
    """At an ORDINAL: read that of `in 4°` (in quarto, a size of page) as describing the copy."""
    is_size = window.behind().kind == k.AT and window.current.value in _SIZES
    if is_size and window.peek(1).kind in _BOUNDARIES:
        return window.join(1, k.CONDITION)
    return False


def _read_published_extra(window: Window) -> bool:
    """At PUBLISHED: pass over it where the word beside it says all that matters."""
    is_of_extra = window.behind().kind in (k.SUPPLEMENTS, k.INDEXES)  # "index published in 2004"
    is_noun = window.peek(1).kind in (k.SUSPENDED, k.ENDED)  # `pubbl. sospesa` (publication halted)
    if is_of_extra or is_noun:
        return window.join(1, k.FILLER)
    return False


def _read_year_in_print(window: Window) -> bool:
    """At PUBLISHED: make one DATED token of the `published 1963` in `5(1961) [published 1963]`."""
    year_offset = window.peek_past((k.AT,), 1)
    # Square brackets around words have become round ones by this pass.
    is_bracketed = window.behind().kind == "(" and window.peek(year_offset + 1).kind == ")"
    follows_date = window.behind(2).kind == ")"
    if is_bracketed and follows_date and window.is_year(window.peek(year_offset)):
        return window.join(year_offset + 1, k.DATED)
    return False


def _read_at_first(window: Window) -> bool:
    """At an ORDINAL: pass over the `prima` of `prima 1958-1963, poi 1971-1977` (first…, then…)."""
    starts_a_run = window.is_year(window.peek(1)) and window.peek(2).kind == "-"
    is_adverb = window.current.value == 1 and window.behind().kind == k.END
    if is_adverb and starts_a_run:
        return window.join(1, k.FILLER)
    return False


def _read_years_of_publication(window: Window) -> bool:
    """At PUBLISHED: keep it as a heading, as in `Published: 1920-1975. Held: 1946-1968`.

    The token is replaced by its like, so that the next rule does not make an unknown word of it.
    """
    is_heading = window.behind().kind in (k.END, k.FILLER)
    held_follows = any(window.peek(ahead).kind == k.HELD for ahead in range(2, LONGEST_REACH))
    if is_heading and held_follows:
        return window.join(1, k.PUBLISHED)
    return False


def _read_to_as_article(window: Window) -> bool:
    """At TO: read the second `al` of `oltre al 1984 e al 1987` (besides 1984 and 1987) as "the"."""
    is_listed = window.behind().kind == k.AND and window.is_year(window.behind(2))
    # `oltre al` is one WITH token, somewhere before the year and the "and".
    follows_with = any(window.behind(back).kind == k.WITH for back in range(3, LONGEST_REACH))
    if is_listed and follows_with:
        return window.join(1, k.ARTICLE)
    return False


def _read_after(window: Window) -> bool:
    """At AFTER: read the two uses of the word that are safe to interpret."""
    before = window.behind().kind
    after_article = window.peek(window.peek_past((k.ARTICLE,), 1))
    if before == k.ENDED and window.is_year(after_article):
        return window.join(1, k.FILLER)  # "closed after 2013" ends in 2013
    starts_a_run = window.peek(1).kind == k.FROM or window.peek(2).kind == "-"
    if before in (",", ";", k.AND) and starts_a_run:
        return window.join(1, k.THEN)  # "1954-1961, after 1970-1977": the word means "afterwards"
    return False


def _read_series_alone(window: Window) -> bool:
    """At a SERIES_WORD: pass over that of "complete series". A short `s.` may be anything."""
    if not window.current.spelling.endswith("."):
        return window.join(1, k.FILLER)
    return False


def _read_frequency(window: Window) -> bool:
    """At a PERIOD: read `(trim.)`, a "quarter" with no number, as the description "quarterly"."""
    is_abbreviated = window.current.spelling.endswith(".")
    if is_abbreviated and window.behind().kind in ("(", k.FILLER):
        return window.join(1, k.CONDITION)
    return False


def _read_article(window: Window) -> bool:
    """At a SPELLED_NUMBER: read the `un` (one) of `con un buco` (with a gap) as the article "a"."""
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
