"""Phrases that are built of several known words: negations, counts and moving walls.

This is the last pass. A word that only has a meaning inside such a phrase, and is left over,
becomes an unknown word.
"""

from typing import Final

from serials.holdings.lexer import counts, moving_walls
from serials.holdings.lexer.rewriting import LONGEST_REACH, Rules, Window
from serials.holdings.lexer.token import Count
from serials.holdings.vocabulary import ALSO_NEGATIONS, fold, kinds as k

_BOUNDARIES: Final = frozenset((k.END, k.QUOTED, k.TO_VERIFY, *";,.()"))
_SIZES: Final = (4, 8, 16)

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


def _negation(window: Window) -> bool:
    """negation := ("non" | "non più") filler* word"""
    ahead = window.skip(1, (k.FILLER, k.AT, k.NOT))
    word = window.peek(ahead)
    if word.kind == k.PUBLISHED and window.current.value == k.NO_LONGER:
        return window.join(ahead + 1, k.ENDED, k.CEASED)
    if word.kind in _OPPOSITES:
        return window.join(ahead + 1, _OPPOSITES[word.kind])
    if word.value in (k.BINDING, k.ROUTINE):
        return window.join(ahead + 1, k.CONDITION)
    if word.kind in (k.ARTICLE, k.OF) or window.is_year(word):
        return window.join(1, k.EXCEPT)  # `ma non il 1955`
    return False


def _any_more(window: Window) -> bool:
    """Pass over the end of `non si trova più`, which adds nothing."""
    is_negated = window.behind().kind == k.MISSING and window.current.value == k.NO_LONGER
    return is_negated and window.join(1, k.FILLER)


def _month_after_slash(window: Window) -> bool:
    """Drop the slash of `1992/1° sem.`, but not that of `dic. 1992/gen. 1993`."""
    if not (window.is_year(window.behind()) and window.peek(1).kind == k.MONTH):
        return False
    after = window.peek(window.skip(1, (k.MONTH, "-", "/")))
    return (after.kind != k.NUMERAL or window.behind(2).kind != k.MONTH) and window.drop(1)


def _without_gaps(window: Window) -> bool:
    """Read `senza lacune` and `senza interruzione`."""
    is_without = window.current.value == k.WITHOUT
    return (
        is_without and window.peek(1).kind in (k.GAPS, k.SUSPENDED) and window.join(2, k.COMPLETE)
    )


def _between(window: Window) -> bool:
    """Read `tra il 1931 e il 1940` as `dal 1931 al 1940`."""
    ahead = window.skip(1, (k.ARTICLE, k.NUMERAL, k.MONTH, k.VOLUME_CAPTION, k.OF, "/"))
    if window.peek(ahead).kind != k.AND:
        return False
    start = [window.peek(each) for each in range(1, ahead)]
    since, until = window.current.read_as(k.FROM), window.peek(ahead).read_as(k.TO)
    return window.replace(ahead + 1, since, *start, until)


def _present(window: Window) -> bool:
    """Read `1990-presente` as "to this day", and `presente dal 1990` as "held"."""
    before = window.behind(2 if window.behind().kind == k.ARTICLE else 1)
    if before.kind in ("-", k.TO, k.UNTIL) and window.peek(1).kind in (*_BOUNDARIES, k.GAPS):
        return window.join(1, k.ONWARD)
    return window.join(1, k.HELD)


def _year_of_loss(window: Window) -> bool:
    """Set apart the years of `scartati nel 1990` and `alluvione del 1966`, which are not held."""
    back = 1
    while back < 4 and window.behind(back).kind in (k.AT, k.OF, k.MONTH):
        back += 1
    cause = window.behind(back).kind
    is_its_date = cause == k.CAUSE or (cause == k.LOST and window.behind(back - 1).kind == k.AT)
    if back == 1 or not is_its_date or not window.is_year(window.current):
        return False
    return window.peek(1).kind not in ("-", "/", k.AND, k.TO) and window.join(1, k.DATED)


def _date_of_statement(window: Window) -> bool:
    """Set apart the date of `Consistenza al 31/12/2025:`, which is when it was written."""
    colon = window.skip(1, (k.NUMERAL, k.MONTH))
    if window.behind().kind not in (k.HELD, k.EVENT) or window.year_seen:
        return False
    is_date = window.peek(colon).kind == ":" and window.is_year(window.peek(colon - 1))
    return is_date and window.join(colon, k.DATED)


def _caption_before_year(window: Window) -> bool:
    """Read `volumi 1924-1957` and `fascicoli 1950` as years, and `1990-2010 no 1997` as "not".

    The numbers stay numbers if they have a date of their own, or the caption is a catalogue's.
    """
    caption = window.current
    if not window.is_year(window.peek(1)) or caption.is_year_word or _has_own_date(window):
        return False
    if caption.spelling.lower() in ALSO_NEGATIONS and window.year_seen:
        return window.join(1, k.EXCEPT)
    letters = len(fold(caption.spelling))
    if caption.kind == k.VOLUME_CAPTION:
        years = k.Caption(k.ANNO, caption.value.plural)
        return letters > len("v") and window.join(1, k.VOLUME_CAPTION, years)
    return letters > len("num") and window.replace(1, caption, caption.read_as(k.OF))


def _no_without_number(window: Window) -> bool:
    """Leave the `no` of `1971 no` unknown: as a caption it would be passed over."""
    is_alone = window.peek(1).kind not in (k.NUMERAL, k.INCOMPLETE)
    return window.current.spelling.lower() in ALSO_NEGATIONS and is_alone and _unknown(window)


def _numbered_copy(window: Window) -> bool:
    """Read `2. copia` and `2ª copia` as words that describe a copy."""
    ahead = window.skip(1, (".",))
    is_ordinal = window.current.kind == k.ORDINAL or (ahead > 1 and window.current.value < 10)
    follows_run = window.behind().kind in ("-", *k.CAPTIONS)
    if not is_ordinal or follows_run or window.peek(ahead).kind != k.THING:
        return False
    return window.join(ahead + 1, k.THING)


def _has_own_date(window: Window) -> bool:
    after = window.skip(1, (k.NUMERAL, k.ISSUE_CAPTION, "-", "/"))
    if window.peek(after).kind != "(":
        return window.peek(after).kind == k.OF
    inside = window.peek(after + 1)
    return window.is_year(inside) or k.MONTH in (
        inside.kind,
        window.peek(after + 2).kind,
        window.peek(after + 3).kind,
    )


def _up_to_today(window: Window) -> bool:
    """Read `prosegue fino ad oggi` as one word."""
    last = window.skip(1, (k.UNTIL, k.TO, k.FILLER))
    return window.peek(last).kind == k.ONWARD and window.join(last + 1, k.ONWARD)


def _equals(window: Window) -> bool:
    """Read the sign of `Posseduto = 1950-1960` as a colon."""
    return window.behind().kind in (k.HELD, k.FILLER, k.MISSING, k.GAPS) and window.join(1, ":")


def _first_issues(window: Window) -> bool:
    """Pass over the adjective of `i primi due numeri`, which only says which part of a year."""
    counts_issues = (
        window.peek(1).kind in (k.NUMERAL, k.SPELLED_NUMBER)
        and window.peek(2).kind == k.ISSUE_CAPTION
    )
    if counts_issues:
        return window.join(1, k.FILLER)
    noun = window.peek(1)  # `il primo fascicolo`
    is_one_issue = noun.kind == k.ISSUE_CAPTION and window.peek(2).kind != k.NUMERAL
    return is_one_issue and window.join(2, k.COUNTED, Count(1, k.ISSUES))


def _size(window: Window) -> bool:
    """Read the size of `in 4°`."""
    is_size = window.behind().kind == k.AT and window.current.value in _SIZES
    return is_size and window.peek(1).kind in _BOUNDARIES and window.join(1, k.CONDITION)


def _published_extra(window: Window) -> bool:
    """Pass over the verb of `supplemento uscito nel 2004`, and the noun of `pubbl. sospesa`."""
    is_of_extra = window.behind().kind in (k.SUPPLEMENTS, k.INDEXES)
    is_noun = window.peek(1).kind in (k.SUSPENDED, k.ENDED)
    return (is_of_extra or is_noun) and window.join(1, k.FILLER)


def _year_in_print(window: Window) -> bool:
    """Set apart the year of `5(1961) [stampa 1963]`."""
    year = window.skip(1, (k.AT,))
    is_bracketed = window.behind().kind == "(" and window.peek(year + 1).kind == ")"
    follows_date = window.behind(2).kind == ")"
    return (
        is_bracketed
        and follows_date
        and window.is_year(window.peek(year))
        and window.join(year + 1, k.DATED)
    )


def _at_first(window: Window) -> bool:
    """Pass over the adverb of `prima 1958-1963, poi 1971-1977`."""
    starts_a_run = window.is_year(window.peek(1)) and window.peek(2).kind == "-"
    is_adverb = window.current.value == 1 and window.behind().kind == k.END
    return is_adverb and starts_a_run and window.join(1, k.FILLER)


def _life_of_title(window: Window) -> bool:
    """Keep the verb of `Pubblicato: 1920-1975. Posseduto: 1946-1968`, if holdings do follow."""
    is_heading = window.behind().kind in (k.END, k.FILLER)
    follows = any(window.peek(ahead).kind == k.HELD for ahead in range(2, LONGEST_REACH))
    return is_heading and follows and window.join(1, k.PUBLISHED)


def _to_as_article(window: Window) -> bool:
    """Read the second `al` of `oltre al 1984 e al 1987`."""
    is_listed = window.behind().kind == k.AND and window.is_year(window.behind(2))
    follows_with = any(window.behind(back).kind == k.WITH for back in range(3, LONGEST_REACH))
    return is_listed and follows_with and window.join(1, k.ARTICLE)


def _after(window: Window) -> bool:
    """Read `chiuso dopo il 2013` as ending with 2013, and `, dopo 1970-1977` as "then"."""
    if window.behind().kind == k.ENDED and window.is_year(
        window.peek(window.skip(1, (k.ARTICLE,)))
    ):
        return window.join(1, k.FILLER)
    starts_a_run = window.peek(1).kind == k.FROM or window.peek(2).kind == "-"
    return window.behind().kind in (",", ";", k.AND) and starts_a_run and window.join(1, k.THEN)


def _series_alone(window: Window) -> bool:
    """Read the noun of `serie completa`. A lone `s.` may be anything."""
    return not window.current.spelling.endswith(".") and window.join(1, k.FILLER)


def _frequency(window: Window) -> bool:
    """Read `trim.` with no number as "quarterly"."""
    is_abbreviated = window.current.spelling.endswith(".")
    return (
        is_abbreviated and window.behind().kind in ("(", k.FILLER) and window.join(1, k.CONDITION)
    )


def _article(window: Window) -> bool:
    """Read the `un` of `con un buco`."""
    return window.current.value == 1 and window.join(1, k.ARTICLE)


def _unknown(window: Window) -> bool:
    return window.join(1, k.WORD)


_NOTHING_ALONE: Final = (k.ORDINAL_SUFFIX, k.MONTHS, k.ERA, k.CORRECTION)

RULES: Final[Rules] = {
    **dict.fromkeys(_NOTHING_ALONE, (_unknown,)),
    k.NOT: (_negation, _unknown),
    k.WITH: (_any_more,),
    k.EXCEPT: (_without_gaps,),
    k.BETWEEN: (_between, _unknown),
    k.PRESENT: (_present,),
    k.PUBLISHED: (_published_extra, _year_in_print, _life_of_title, _unknown),
    k.AT: (counts.out_of,),
    k.AFTER: (_after, _unknown),
    k.SERIES_WORD: (_series_alone, _unknown),
    k.PERIOD: (_frequency, _unknown),
    k.TO: (_date_of_statement, _to_as_article),
    k.ONWARD: (_up_to_today,),
    k.NUMERAL: (
        counts.percentage,
        _numbered_copy,
        moving_walls.years_kept,
        counts.count,
        counts.counted_extras,
        _year_of_loss,
    ),
    k.SPELLED_NUMBER: (
        moving_walls.years_kept,
        counts.count,
        counts.counted_extras,
        _article,
        _unknown,
    ),
    k.ORDINAL: (_numbered_copy, _first_issues, _at_first, _size, _unknown),
    k.VOLUME_CAPTION: (
        moving_walls.years_kept_after_noun,
        counts.count_after_noun,
        _caption_before_year,
    ),
    k.ISSUE_CAPTION: (_caption_before_year, _no_without_number),
    k.LAST: (moving_walls.last_years, _unknown),
    k.WALL: (moving_walls.current_and_previous,),
    "=": (_equals,),
    "/": (_month_after_slash,),
}
