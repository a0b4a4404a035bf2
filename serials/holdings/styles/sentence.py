"""Say in plain words what a statement means."""

from collections.abc import Iterable
from functools import partial

from serials.holdings.model import ALL_YEARS, Doubt, Run, Statement, Unit
from serials.holdings.ranges import ENDLESS
from serials.holdings.styles.runs import span_text, year_text
from serials.messages import Language, say


def describe(statement: Statement, language: Language) -> str:
    """Return a sentence for each part of a statement: what is held, what is not, and the rest."""
    words = partial(_words, language)
    sentences = _held(statement, language)
    if statement.throughout:
        sentences.append(words(f"throughout/{statement.throughout}"))
    lists = {
        "gaps": statement.gaps,
        "missing": statement.missing + statement.missing_bis,
        "supplements": statement.supplements,
        "indexes": statement.indexes,
    }
    sentences += [words(key, runs=_listed(language, runs)) for key, runs in lists.items() if runs]
    sentences += [words("note", note=note.rstrip(".")) for note in statement.notes]
    sentences += [_doubt(doubt, language) for doubt in statement.doubts]
    return " ".join(sentences)


def _held(statement: Statement, language: Language) -> list[str]:
    words = partial(_words, language)
    listed = partial(_listed, language)
    sentences = []
    if statement.runs or statement.bis:
        sentences.append(words("held", runs=listed(statement.runs + statement.bis)))
    if statement.wall:
        sentences.append(
            words("wall" if statement.wall > 1 else "current-year", years=statement.wall)
        )
    for run, carrier, also in statement.reproductions:
        key = "also-on" if also else "on"
        sentences.append(words(key, carrier=words(f"carrier/{carrier}"), runs=listed([run])))
    if statement.holds_anything:
        sentences.append(words(statement.ending))
    return sentences


def _doubt(doubt: Doubt, language: Language) -> str:
    if doubt.years == ALL_YEARS:
        return _words(language, "doubt", words=doubt.words)
    years = "; ".join(_years(first, last, language) for first, last in doubt.years)
    return _words(language, "doubt-in-years", words=doubt.words, years=years)


def _years(first: int, last: int, language: Language) -> str:
    if first == last:
        return str(first)
    if last == ENDLESS:
        return _words(language, "onward", start=str(first))
    if first == 0:
        return _words(language, "until", end=str(last))
    return _words(language, "range", start=str(first), end=str(last))


def _words(language: Language, key: str, **arguments: object) -> str:
    return say(f"sentence/{key}", language, **arguments)


def _listed(language: Language, runs: Iterable[Run]) -> str:
    return "; ".join(_run(run, language) for run in runs)


def _run(run: Run, language: Language) -> str:
    start, end = _unit(run.start, run.suffix), _unit(run.end, run.suffix)
    if run.open:
        text = _words(language, "onward", start=start)
    else:
        text = start if start == end else _words(language, "range", start=start, end=end)
    return f"{run.series}, {text}" if run.series else text


def _unit(unit: Unit, suffix: str) -> str:
    """Write `vol. 5 n. 3 (1990)`, which reads the same in both languages."""
    issue = unit.number or unit.issue
    numbers = [
        f"{caption} {span_text(span)}"
        for caption, span in (("vol.", unit.volume), ("n.", issue))
        if span
    ]
    if suffix:
        numbers.append(suffix)
    if not unit.year:
        return " ".join(numbers)
    return " ".join([*numbers, f"({year_text(unit.year)})"]) if numbers else year_text(unit.year)
