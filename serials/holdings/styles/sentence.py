"""Say in plain words what a statement means."""

from collections.abc import Iterable
from functools import partial

from serials.holdings.model import Run, Statement, Unit
from serials.holdings.styles.runs import span_text, year_text
from serials.messages import Language, say


def describe(statement: Statement, language: Language) -> str:
    words = partial(_words, language)
    listed = partial(_listed, language)
    sentences = []
    if statement.runs:
        sentences.append(words("held", runs=listed(statement.runs)))
    if statement.wall:
        sentences.append(
            words("wall" if statement.wall > 1 else "current-year", years=statement.wall)
        )
    for run, carrier, also in statement.reproductions:
        key = "also-on" if also else "on"
        sentences.append(words(key, carrier=words(f"carrier/{carrier}"), runs=listed([run])))
    if statement.holds_anything:
        sentences.append(words(statement.ending))
    if statement.throughout:
        sentences.append(words(f"throughout/{statement.throughout}"))
    lists = {key: getattr(statement, key) for key in ("gaps", "missing", "supplements", "indexes")}
    sentences += [words(key, runs=listed(runs)) for key, runs in lists.items() if runs]
    sentences += [words("note", note=note.rstrip(".")) for note in statement.notes]
    return " ".join(sentences)


def _words(language: Language, key: str, **arguments: object) -> str:
    return say(f"sentence/{key}", language, **arguments)


def _listed(language: Language, runs: Iterable[Run]) -> str:
    return "; ".join(_run(run, language) for run in runs)


def _run(run: Run, language: Language) -> str:
    start, end = _unit(run.start), _unit(run.end)
    if run.open:
        text = _words(language, "onward", start=start)
    else:
        text = start if start == end else _words(language, "range", start=start, end=end)
    return f"{run.series}, {text}" if run.series else text


def _unit(unit: Unit) -> str:
    """Write `vol. 5 n. 3 (1990)`, which reads the same in both languages."""
    issue = unit.number or unit.issue
    numbers = [
        f"{caption} {span_text(span)}"
        for caption, span in (("vol.", unit.volume), ("n.", issue))
        if span
    ]
    if not unit.year:
        return " ".join(numbers)
    return " ".join([*numbers, f"({year_text(unit.year)})"]) if numbers else year_text(unit.year)
