"""Hypothesis strategies for holdings statements, from the tidy to the meaningless.

    copies           a serial with one volume a year, and a naive model of what the text holds
    odd_statements   valid, in any terms and with any trimmings, but without a model
    jumbles          fragments in any order, of which most are not valid

A property that needs a valid statement takes one of the first two, and so discards nothing.
"""

from hypothesis import strategies as st

FIRST, LAST = 1950, 1979
VOLUME_OFFSET = FIRST - 3
YEARS = range(FIRST - 1, LAST + 3)
ISSUES = range(1, 7)
RANK = {"missing": 0, "partial": 1, "held": 2}


def unit(year, numbered):
    """Write a year of the serial that `copies` are of: `1953`, or `6(1953)`."""
    return f"{year - VOLUME_OFFSET}({year})" if numbered else str(year)


class Model(dict):
    """The status of each (year, issue) that is held. It is too long to print with a failure."""

    def _repr_pretty_(self, printer, _cycle):
        printer.text("…")


def _some_of(values, most):
    """Return a strategy for a few distinct values. Unlike `st.sets`, it never has to retry."""
    return st.lists(st.sampled_from(values), max_size=most).map(lambda drawn: sorted(set(drawn)))


def _spans(cuts):
    """Pair off rising numbers as runs that do not touch: 1, 5, 8 give (1, 4) and (8, 8)."""
    spans = [(first, stop - 1) for first, stop in zip(cuts[::2], cuts[1::2], strict=False)]
    if len(cuts) % 2:
        spans.append((cuts[-1], cuts[-1]))
    return spans


@st.composite
def _cuts(draw, first, last):
    return sorted(set(draw(st.lists(st.integers(first, last), min_size=1, max_size=6))))


@st.composite
def _runs(draw, numbered, issues):
    """Draw the text of some runs, with its ending, and the (year, issue) pairs that they hold."""
    cuts = draw(_cuts(FIRST, LAST))
    is_open = len(cuts) % 2 == 1 and draw(st.booleans())
    texts, held = [], []
    for first, last in _spans(cuts):
        end, last_held = "", last
        if is_open and first == cuts[-1]:
            end, last_held = "-", YEARS[-1]
        elif last > first:
            end = f"-{unit(last, numbered)}"
        first_issue = draw(st.integers(1, 4)) if issues and end else 1
        start = unit(first, numbered)
        if first_issue > 1:
            start += f",n.{first_issue}"
        texts.append(start + end)
        held += [(first, issue) for issue in ISSUES if issue >= first_issue]
        held += [(year, issue) for year in range(first + 1, last_held + 1) for issue in ISSUES]
    ending = "" if is_open else draw(st.sampled_from(["", "."]))
    return ";".join(texts) + ending, held


@st.composite
def copies(draw, numbered=None, issues=False, volume_gaps=False):
    """Draw a statement with one volume a year, and the status of each (year, issue) in it.

    `numbered` says whether it names volumes, and is drawn if not given. With `issues` a run may
    start at an issue, and issues may be missing. With `volume_gaps` gaps may be named by volume.
    """
    if numbered is None:
        numbered = draw(st.booleans())
    text, held = draw(_runs(numbered, issues))
    if draw(st.integers(0, 9)) == 9:
        return text + " lac", Model.fromkeys(held, "partial")
    model = Model.fromkeys(held, "held")
    if gaps := draw(_some_of(sorted({year for year, _ in held}), 3)):
        shift = VOLUME_OFFSET if volume_gaps and numbered and draw(st.booleans()) else 0
        text += " lac " + ";".join(str(year - shift) for year in draw(st.permutations(gaps)))
        model.update({(year, issue): "partial" for year, issue in held if year in gaps})
    if issues and (absent := draw(_some_of(held, 2))):
        text += " manca " + ";".join(f"{y},n.{n}" for y, n in draw(st.permutations(absent)))
        for key in absent:
            del model[key]
    return text, model


def best(models, key):
    """Return the best status that any model gives a (year, issue)."""
    return max((model.get(key, "missing") for model in models), key=RANK.get)


def year_status(models, year):
    """Return the status that some models, between them, give a whole year."""
    statuses = {best(models, (year, issue)) for issue in ISSUES}
    return statuses.pop() if len(statuses) == 1 else "partial"


DATED_TERMS = [
    ["{number}({year})", "{year}"],
    ["n.{number}({year})", "{year}"],
    ["{number}({year}/{next_year})", "{year}/{next_year}"],
    ["{number}({year}),n.2", "{number}({year})", "{year},n.3"],
]
UNDATED_TERMS = [["v.{number}"], ["v.{number}", "v.{number},n.2"]]
"""Ways to name a unit. Those of one list can be mixed in a statement, and even in a run."""

_HOLES = ["", " lac {inside}", " manca {inside}", " manca {caption}{number} bis"]
"""A statement gets only one, since a gap in a unit that is also missing contradicts itself."""
_TRIMMINGS = [
    "; {start}-{end} in microfilm",
    "; {start}-{end} anche online",
    "; In gran parte lac",
    " + suppl. {inside}",
    " ind. {start}-{end}",
    "; «rilegato»",
    " [da verificare: xyzzy]",
]


@st.composite
def odd_statements(draw, terms):
    """Draw a valid statement in some terms, with up to three numbers a year and any trimmings."""
    numbers_a_year = draw(st.integers(1, 3))

    def named(number):
        year = FIRST + (number - 1) // numbers_a_year
        return draw(st.sampled_from(terms)).format(number=number, year=year, next_year=year + 1)

    # Steps of three keep the two ends of a run in different years.
    spans = _spans([3 * step + 1 for step in draw(_cuts(0, 9))])
    runs = []
    for first, last in spans:
        runs.append(named(first) if first == last else f"{named(first)}-{named(last + 1)}")
    if len(runs) > 1 and draw(st.booleans()):
        runs[-1] = "n.s. " + runs[-1]
    text = ";".join(runs) + draw(st.sampled_from(["", ".", "-"]))
    first, last = spans[0]
    number = draw(st.integers(first, last))
    units = {"start": named(first), "inside": named(number), "end": named(last + 4)}
    if first < last:
        caption = "n." if terms[0].startswith("n.") else "v."
        text += draw(st.sampled_from(_HOLES)).format(caption=caption, number=number, **units)
    for index in draw(_some_of(range(len(_TRIMMINGS)), 3)):
        text += _TRIMMINGS[index].format(**units)
    return text


any_terms = st.sampled_from(DATED_TERMS + UNDATED_TERMS)

FRAGMENTS = [
    *"()-;,./:=+[]?«»", "-", ";", "(", ")", " ", " ", " ", "1", "2", "3", "7", "12", "59", "1200",
    "1950", "1951", "1955", "1960", "2026", "1958/59", "3(1952)", "9(1958)", "1950-1960", "n.",
    "n.3", ",n.2", "v.", "a.", "vol. 4", "XII", "I",
    " lac ", " manca ", " ind. ", " suppl. ", "n.s. ",
    " 2. ser. ", " in microfilm", " anche ", "dal ", " al ", " e ", " mar. ", " nota ",
    "ultimi 5 anni", " In gran parte lac", "(lac.)", " del ", " sospeso", "°", " bis",
]  # fmt: skip
jumbles = st.lists(st.sampled_from(FRAGMENTS), max_size=12).map("".join)
