"""File a date that ends a run: `dal 1950 (abbonamento chiuso nel 1980)`."""

from serials.holdings.grammar.filing.holes import add_cut_years
from serials.holdings.grammar.roles import Case
from serials.holdings.grammar.wording import Phrase
from serials.holdings.model import Run, Unit, run_between, single
from serials.holdings.vocabulary import kinds as k


def end_run(case: Case, phrase: Phrase | None) -> bool:
    """Close an open run, if the date is that of an end. Return False if it does not fit the run."""
    if phrase and phrase.keyword != k.ENDED:
        return True
    collected, end = case.collected, _last_unit(case)
    if collected.reproductions and collected.reproductions[-1].run.open:
        return False  # `1920-1931; in microfilm dal 1949, termina nel 1976` may end either
    if not collected.held or not _fits(case, collected.held[-1].run, end):
        return False
    run = collected.held[-1].run
    if run.open:
        volume = end.volume if run.start.volume else None
        last = Unit(end.year, volume, issue=end.issue or end.number)
        collected.replace_last(run_between(run.start, last, False, run.series))
        if case.is_since or not _ends_in_december(case):
            add_cut_years(case)
    if phrase and phrase.has_value(k.CEASED) and not phrase.has(k.SUBSCRIPTION):
        collected.ceased = collected.held[-1].run.end.year == case.run.end.year
    return True


def _ends_in_december(case: Case) -> bool:
    months = [each for each in case.reader.tokens(case.typed.extent) if each.kind == k.MONTH]
    return bool(months) and months[-1].value[1] == 12


def _last_unit(case: Case) -> Unit:
    """Return the last unit held, which for `disdetto dal 2006` or `per il 2006` is 2005."""
    end = case.run.end
    words = case.label.tokens[-2:] if case.label else []
    last_words = [token.kind for token in words if token.kind != k.ARTICLE]
    is_first_not_held = case.is_since or last_words[-1:] == [k.FOR]
    if not is_first_not_held or end.year is None:
        return end
    return Unit(end.year if case.typed.cut_years else single(end.year.first - 1))


def _fits(case: Case, run: Run, end: Unit) -> bool:
    if end.year is None or run.end.year is None or run.start.year is None:
        return False
    if case.run.start.whole != case.run.end.whole:
        return False
    if end.year.last < run.end.year.last:
        return False
    # `1950, cessato nel 1980` may give the two ends of a run.
    is_lone_start = run.start == run.end and not run.open and len(case.collected.held) == 1
    return not is_lone_start or end.year == run.end.year
