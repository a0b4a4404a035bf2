"""Say in plain words what a holdings statement means, for readers who do not know the notation.

A statement is a library's list of what it has of a periodical. `4(1953)- lac 1961` becomes "Held:
from vol. 4 (1953) on. Still received. Incomplete: 1961." The wording is in the messages whose keys
start with `sentence/`.

A run is an unbroken range of units (years, volumes or issues). A `bis` is an extra unit, such as
`4 bis` between 4 and 5. A doubt is a passage that the parser did not understand. A moving wall
keeps only the latest few years. A reproduction is a run held on microfilm or the like, rather than
in the printed original. `throughout` is set if there are incomplete units and the statement does
not say which.
"""

from collections.abc import Iterable

from serials.holdings.model import ALL_YEARS, Doubt, Reproduction, Run, Statement, Unit
from serials.holdings.ranges import ENDLESS
from serials.holdings.styles.runs import span_text, year_text
from serials.messages import Language, say


def describe(statement: Statement, language: Language) -> str:
    """Return a sentence for each part of a statement: what is held, what is not, and the rest."""
    sentences = _held_sentences(statement, language)
    if statement.throughout:
        sentences.append(_say(language, f"throughout/{statement.throughout}"))
    lists = {
        "gaps": statement.gaps,
        "missing": statement.missing + statement.missing_bis,
        "supplements": statement.supplements,
        "indexes": statement.indexes,
    }
    for key, runs in lists.items():
        if runs:
            sentences.append(_say(language, key, runs=_runs_phrase(runs, language)))
    sentences += [_say(language, "note", note=note.rstrip(".")) for note in statement.notes]
    sentences += [_doubt_sentence(doubt, language) for doubt in statement.doubts]
    return " ".join(sentences)


def _say(language: Language, key: str, **arguments: object) -> str:
    return say(f"sentence/{key}", language, **arguments)


def _held_sentences(statement: Statement, language: Language) -> list[str]:
    sentences = []
    if originals := statement.runs + statement.bis:
        sentences.append(_say(language, "held", runs=_runs_phrase(originals, language)))
    if statement.wall > 1:
        sentences.append(_say(language, "wall", years=statement.wall))
    elif statement.wall:
        sentences.append(_say(language, "current-year"))
    sentences += [
        _reproduction_sentence(reproduction, language) for reproduction in statement.reproductions
    ]
    if statement.holds_anything:
        sentences.append(_say(language, statement.ending))
    return sentences


def _reproduction_sentence(reproduction: Reproduction, language: Language) -> str:
    key = "also-on" if reproduction.also else "on"
    carrier = _say(language, f"carrier/{reproduction.carrier}")
    return _say(language, key, carrier=carrier, runs=_run_phrase(reproduction.run, language))


def _doubt_sentence(doubt: Doubt, language: Language) -> str:
    if doubt.years == ALL_YEARS:
        return _say(language, "doubt", words=doubt.words)
    years = "; ".join(_years_phrase(first, last, language) for first, last in doubt.years)
    return _say(language, "doubt-in-years", words=doubt.words, years=years)


def _years_phrase(first: int, last: int, language: Language) -> str:
    if first == last:
        return str(first)
    if last == ENDLESS:
        return _say(language, "onward", start=str(first))
    if first == 0:  # no lower bound
        return _say(language, "until", end=str(last))
    return _say(language, "range", start=str(first), end=str(last))


def _runs_phrase(runs: Iterable[Run], language: Language) -> str:
    return "; ".join(_run_phrase(run, language) for run in runs)


def _run_phrase(run: Run, language: Language) -> str:
    start = _unit_phrase(run.start, run.suffix)
    end = _unit_phrase(run.end, run.suffix)
    if run.open:
        phrase = _say(language, "onward", start=start)
    elif start == end:
        phrase = start
    else:
        phrase = _say(language, "range", start=start, end=end)
    if run.series:
        return f"{run.series}, {phrase}"
    return phrase


def _unit_phrase(unit: Unit, suffix: str) -> str:
    """Write `vol. 5 n. 3 (1990)`, which reads the same in Italian and English."""
    words = []
    if unit.volume:
        words.append(f"vol. {span_text(unit.volume)}")
    if issue := unit.number or unit.issue:
        words.append(f"n. {span_text(issue)}")
    if suffix:
        words.append(suffix)
    if unit.year and words:
        words.append(f"({year_text(unit.year)})")
    elif unit.year:
        words.append(year_text(unit.year))
    return " ".join(words)
