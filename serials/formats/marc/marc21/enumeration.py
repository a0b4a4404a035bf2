"""Turn MARC 21's coded holdings into the text of a statement.

One field has the *captions*, which say what each subfield counts, and another has the numbers. The
$8 of the numbers starts with the $8 of their captions:

    853 20  $81$av.$bno.$i(year)$j(month)
    863 40  $81.1$a1-5$b2-6$i1950-1954$j01-12

That is `v.1 no.2 (gen. 1950)-v.5 no.6 (dic. 1954)`. A caption in brackets marks a part of a date.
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
_ISSUE_CAPTIONS: Final = ("n", "heft", "issue", "fasc")
# MARC 21 numbers the seasons from 21.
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
    """Each subfield has a single value, a range such as `1-5`, or an open one such as `1-`."""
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
    if "" in end.values():
        return f"{start_text}-"
    end_text = _issue_text(end)
    return start_text if end_text == start_text else f"{start_text}-{end_text}"


def _level_of(code: str, caption: str) -> _Level:
    """A serial without volumes has its issues, or its dates, in $a and $b."""
    if caption.startswith("("):
        if "year" in caption or code in ("a", "i"):
            return _Level.YEAR
        return _Level.DAY if "day" in caption else _Level.MONTH
    if code == "a" and caption.startswith(_ISSUE_CAPTIONS):
        return _Level.ISSUE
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
    """`01/02`, a double issue, is `gen.-feb.`."""
    return "-".join(
        _MONTHS_AND_SEASONS.get(int(number), "")
        for number in numbers.split("/")
        if number.isascii() and number.isdigit() and len(number) <= 2
    )
