"""Random statements, each with the naive model of what it holds."""

from hypothesis import strategies as st

FIRST, LAST = 1950, 1979
VOLUME_OFFSET = FIRST - 3
YEARS = range(FIRST - 1, LAST + 3)
ISSUES = range(1, 7)
RANK = {"missing": 0, "partial": 1, "held": 2}


def unit(year, numbered):
    return f"{year - VOLUME_OFFSET}({year})" if numbered else str(year)


class Model(dict):
    def _repr_pretty_(self, printer, _cycle):
        printer.text("…")


@st.composite
def copies(draw, numbered=None, issues=False, volume_gaps=False):
    """Draw a statement with one volume a year, and the status of each (year, issue) in it."""
    numbered = draw(st.booleans()) if numbered is None else numbered
    cuts = sorted(draw(st.sets(st.integers(FIRST, LAST), min_size=1, max_size=6)))
    is_open = len(cuts) % 2 == 1 and draw(st.booleans())
    runs, model = [], {}
    for index in range(0, len(cuts), 2):
        low, high = cuts[index], max(cuts[index], cuts[min(index + 1, len(cuts) - 1)] - 1)
        endless = is_open and index == len(cuts) - 1
        first = draw(st.integers(1, 4)) if issues and (endless or high > low) else 1
        start = unit(low, numbered) + (f",n.{first}" if first > 1 else "")
        runs.append(start + ("-" if endless else f"-{unit(high, numbered)}" if high > low else ""))
        for year in range(low, (YEARS[-1] if endless else high) + 1):
            model |= {(year, n): "held" for n in ISSUES if year > low or n >= first}
    text = ";".join(runs) + ("" if is_open else draw(st.sampled_from(["", "."])))
    years = sorted({year for year, _ in model})
    if draw(st.integers(0, 9)) == 0:
        return text + " lac", Model.fromkeys(model, "partial")
    gaps = draw(st.sets(st.sampled_from(years), max_size=3))
    if gaps:
        shift = VOLUME_OFFSET if volume_gaps and numbered and draw(st.booleans()) else 0
        text += " lac " + ";".join(str(year - shift) for year in gaps)
        model |= {key: "partial" for key in model if key[0] in gaps}
    if issues and (absent := draw(st.sets(st.sampled_from(sorted(model)), max_size=2))):
        text += " manca " + ";".join(f"{year},n.{n}" for year, n in absent)
        model = {key: status for key, status in model.items() if key not in absent}
    return text, Model(model)


def best(models, key):
    return max((model.get(key, "missing") for model in models), key=RANK.get)


def year_status(models, year):
    found = {best(models, (year, n)) for n in ISSUES}
    return found.pop() if len(found) == 1 else "partial"


FRAGMENTS = [
    *"()-;,./:=+[]?«»", "-", ";", "(", ")", " ", " ", " ", "1", "2", "3", "7", "12", "59", "1200",
    "1950", "1951", "1955", "1960", "2026", "1958/59", "3(1952)", "9(1958)", "1950-1960", "n.",
    "n.3", ",n.2", "v.", "a.", "vol. 4", "XII", "I",
    " lac ", " manca ", " ind. ", " suppl. ", "n.s. ",
    " 2. ser. ", " in microfilm", " anche ", "dal ", " al ", " e ", " mar. ", " nota ",
    "ultimi 5 anni", " In gran parte lac", "(lac.)", " del ", " sospeso", "°", " bis",
]  # fmt: skip
jumbles = st.lists(st.sampled_from(FRAGMENTS), max_size=12).map("".join)
