"""Turn MARC 21's coded holdings into a statement, the text that says what a library holds.

One field has the numbers, in subfields such as `$a`. Another has the *captions*, which say what
each subfield counts. Subfield $8 pairs them: the numbers with `1.1` use the captions with `1`.

    853 20  $81$av.$bno.$i(year)$j(month)
    863 40  $81.1$a1-5$b2-6$i1950-1954$j01-12

That is the *run* (unbroken stretch of issues) `v.1 no.2 (gen. 1950)-v.5 no.6 (dic. 1954)`, with
January and December in Italian. A caption in brackets marks a part of a date.
"""

from enum import Enum, auto
from typing import Final

from serials.formats.marc.record import Field


class _Level(Enum):
    """What a subfield counts."""

    VOLUME = auto()
    ISSUE = auto()
    YEAR = auto()
    MONTH = auto()
    DAY = auto()


_USUAL_LEVELS: Final = {
    "a": _Level.VOLUME,
    "b": _Level.ISSUE,
    "i": _Level.YEAR,
    "j": _Level.MONTH,
    "k": _Level.DAY,
}
# How the captions for an issue start: `no.`, German `Heft`, Italian `fascicolo`.
_ISSUE_CAPTIONS: Final = ("n", "heft", "issue", "fasc")
# The Italian names of the months, 1 to 12, and of the seasons from spring, which are 21 to 24.
_MONTHS_AND_SEASONS: Final = {
    **dict(enumerate("gen. feb. mar. apr. mag. giu. lug. ago. set. ott. nov. dic.".split(), 1)),
    **dict(enumerate(("primavera", "estate", "autunno", "inverno"), 21)),
}


def runs(number_fields: list[Field], caption_fields: list[Field]) -> list[str]:
    """Return the run that each field of numbers stands for. It is empty if the field gives none."""
    captions_by_link = {field.first("8"): field for field in caption_fields}
    texts = []
    for field in number_fields:
        link, _, _ = (field.first("8") or "").partition(".")
        texts.append(_run(field, captions_by_link.get(link)))
    return texts


def _run(numbers: Field, captions: Field | None) -> str:
    """Return one field's run. A subfield has a value, a range such as `1-5`, or an open one, `1-`."""
    start: dict[_Level, str] = {}
    end: dict[_Level, str] = {}
    for code, value in numbers.subfields:
        if code not in _USUAL_LEVELS or not value.strip():
            continue
        caption = captions.first(code) if captions else None
        level = _level_of(code, (caption or "").lower())
        first, dash, last = value.strip().partition("-")
        start.setdefault(level, first)
        end.setdefault(level, last if dash else first)
    start_text = _issue_text(start)
    if "" in end.values():  # a range such as `1-`, which has not ended
        return f"{start_text}-"
    end_text = _issue_text(end)
    return start_text if end_text == start_text else f"{start_text}-{end_text}"


def _level_of(code: str, caption: str) -> _Level:
    """Return what a subfield counts: by its caption if that tells, and otherwise by its code."""
    if caption.startswith("("):  # a part of a date: `(year)`, `(month)`, `(season)`, `(day)`
        # $a and $i are the highest levels, so a date there is the year in any language: `(anno)`.
        if "year" in caption or code in ("a", "i"):
            return _Level.YEAR
        return _Level.DAY if "day" in caption else _Level.MONTH
    if code == "a" and caption.startswith(_ISSUE_CAPTIONS):
        return _Level.ISSUE  # `$ano.`: the serial has issue numbers and no volumes
    return _USUAL_LEVELS[code]


def _issue_text(values: dict[_Level, str]) -> str:
    """Write one end of a run, as `v.1 no.2 (gen. 1950)`. The day is left out."""
    parts = []
    if volume := values.get(_Level.VOLUME):
        parts.append(f"v.{volume}")
    if issue := values.get(_Level.ISSUE):
        parts.append(f"no.{issue}")
    if _Level.YEAR in values:
        months = _month_names(values.get(_Level.MONTH, ""))
        when = " ".join(filter(None, (months, values[_Level.YEAR])))
        parts.append(f"({when})")
    return " ".join(parts)


def _month_names(numbers: str) -> str:
    """Return the names for month numbers: `01/02`, a double issue, is `gen.-feb.`."""
    return "-".join(
        _MONTHS_AND_SEASONS.get(int(number), "")
        for number in numbers.split("/")
        if number.isascii() and number.isdigit() and len(number) <= 2
    )
