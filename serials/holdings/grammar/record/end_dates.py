"""Record a date that ends a run: a stretch of years that a library has of a periodical.

A run is *open* while it has no end. `dal 1950 (abbonamento chiuso nel 1980)`, "from 1950
(subscription ended in 1980)", starts as an open run, and becomes `1950-1980`.

In this module `context.run` is the date, `run` is the held run that it may end, and `phrase` is the
words that made it a date. A *unit* is one year, volume or issue.
"""

from serials.holdings.grammar.classify import RunContext
from serials.holdings.grammar.phrase import Phrase
from serials.holdings.grammar.record.holes import record_partial_years
from serials.holdings.model import Run, Unit, run_between, single
from serials.holdings.vocabulary import kinds as k


def end_run(context: RunContext, phrase: Phrase | None) -> bool:
    """Close the last run if it is open, and the date is that of an end.

    Return False if the date does not fit that run. A date of something else, such as a gift,
    changes nothing and gives True.
    """
    if phrase and phrase.keyword != k.ENDED:
        return True
    state, end = context.state, _last_unit(context)
    if state.reproductions and state.reproductions[-1].run.open:
        # In `1920-1931; in microfilm dal 1949, termina nel 1976` ("on microfilm from 1949, ends in
        # 1976") it is not clear whether the film or the periodical ends.
        return False
    run = state.last_run
    if run is None or not _can_end_the_run(context, run, end):
        return False
    if run.open:
        run = _close(context, run, end)
    if _says_title_ceased(phrase):
        # In `1967-1990 (cessato nel 2002)`, "ceased in 2002", the title outlived the run.
        state.ceased = run.end.year == context.run.end.year
    return True


def _close(context: RunContext, run: Run, end: Unit) -> Run:
    """Give the last run held its end, and return it."""
    # The end keeps its volume only if the start has one. An issue is counted within its year.
    volume = end.volume if run.start.volume else None
    last = Unit(end.year, volume, issue=end.issue or end.number)
    closed = run_between(run.start, last, is_open=False, series=run.series)
    context.state.replace_last(closed)
    if context.is_since or not _ends_in_december(context):
        record_partial_years(context)  # an end within a year leaves that year incomplete
    return closed


def _says_title_ceased(phrase: Phrase | None) -> bool:
    """Whether the publication ended, and not only the library's subscription."""
    return phrase is not None and phrase.has_value(k.CEASED) and not phrase.has(k.SUBSCRIPTION)


def _ends_in_december(context: RunContext) -> bool:
    tokens = context.reader.tokens(context.typed.extent)
    months: list[k.MonthRange] = [token.value for token in tokens if token.kind == k.MONTH]
    return bool(months) and months[-1].last == 12


def _last_unit(context: RunContext) -> Unit:
    """Return the last unit that is held.

    It is the one before the date after "from" or "for": `disdetto per il 2006`, "cancelled for".
    """
    end = context.run.end
    words = context.label.tokens[-2:] if context.label else []
    last_words = [token.kind for token in words if token.kind != k.ARTICLE]
    follows_for = last_words[-1:] == [k.FOR]  # `per 2006` or `per il 2006`
    names_first_year_not_held = context.is_since or follows_for
    if not names_first_year_not_held or end.year is None:
        return end  # `dal 1950, chiuso nel 2006` ("ended in") still holds 2006
    if context.typed.partial_years:
        return Unit(end.year)  # `dal 1950, disdetto da marzo 2006` ("from March") holds a part
    return Unit(single(end.year.first - 1))  # `dal 1950, disdetto dal 2006` ends with 2005


def _can_end_the_run(context: RunContext, run: Run, end: Unit) -> bool:
    """Whether a date can be the end of a run: it is one unit, and not before the run's last year."""
    if end.year is None or run.end.year is None or run.start.year is None:
        return False
    if context.run.start.whole != context.run.end.whole:  # `whole` leaves out any issue
        return False  # `1950-, cessato 1975-1980` ("ceased") gives no one end
    if end.year.last < run.end.year.last:
        return False  # `1950-, cessato 1940`
    # `1950, cessato nel 1980` ("ceased in 1980") may mean 1950 alone, or 1950-1980.
    is_lone_start = run.start == run.end and not run.open and len(context.state.held) == 1
    return not is_lone_start or end.year == run.end.year
