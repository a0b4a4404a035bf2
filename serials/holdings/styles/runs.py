"""Write runs, the ranges of volumes or years that a library holds: `1(1950)-2(1951);4(1953)-`.

That is volume 1, of 1950, to volume 2, of 1951, and then everything from volume 4 on. The form is
that of the Guida SBN (S8.1), the guide of Italy's national library network, and is as brief as the
parser allows. A volume is a bare number, and gets the caption (prefix) `v.` only where it would
otherwise be read back as a year or an issue.

A unit is one end of a run. Its `issue` is counted within a volume or year (`1953,n.3`), and its
`number` is an issue counted on across the years (`n.25(1953)`). A series label names a numbering,
as `n.s.` ("new series") does.
"""

from collections.abc import Iterable
from typing import Final

from serials.holdings.grammar.runs import LOOKS_LIKE_A_YEAR, continues_issues
from serials.holdings.model import LONGEST_COMBINED_VOLUME, Run, Span, Unit

_MONTHS_IN_A_YEAR: Final = 12
_CLOSE_TO_A_YEAR: Final = LOOKS_LIKE_A_YEAR - 100
"""From a number this high, a run could plausibly go on to one that looks like a year."""


def span_text(span: Span) -> str:
    """Write a number, `4`, or a combined one, `57/58`."""
    if span.first == span.last:
        return str(span.first)
    return f"{span.first}/{span.last}"


def year_text(year: Span) -> str:
    """Write `1958`, or `1958/59`. The second year is whole in `1999/2000` and `2005/2009`."""
    first, last = year.first, year.last
    if first == last:
        return str(first)
    # `2005/09` spans too many years for one volume, and so could be read as September 2005.
    may_be_month = last % 100 <= _MONTHS_IN_A_YEAR and last - first > LONGEST_COMBINED_VOLUME
    changes_century = first // 100 != last // 100
    if may_be_month or changes_century:
        return f"{first}/{last}"
    return f"{first}/{last % 100:02}"


def unit_text(unit: Unit, caption: bool = False, suffix: str = "") -> str:
    """Write a unit: `4(1953),n.2`.

    A volume gets its `caption` only on request, or if it could pass for a year. A `suffix` marks an
    extra volume or issue, and follows the finest number: `4 bis(1953)`, but `4(1953),n.2 bis`.
    """
    text = ""
    if unit.volume:
        text = span_text(unit.volume)
        if caption or unit.volume.first >= LOOKS_LIKE_A_YEAR:
            text = "v." + text
    elif unit.number:
        text = "n." + span_text(unit.number)
    if suffix and not unit.issue:
        text += f" {suffix}"
    if unit.year:
        year = year_text(unit.year)
        text = f"{text}({year})" if text else year
    if unit.issue:
        return f"{text},n.{span_text(unit.issue)} {suffix}".rstrip()
    return text


def run_text(run: Run, previous: Run | None = None, among_years: bool = False) -> str:
    """Write a run. `among_years` says that a volume such as `63` could be read as 1963."""
    text = unit_text(run.start, _needs_caption(run, previous, among_years), run.suffix)
    if run.start != run.end:
        text += "-" + _end_text(run.start, run.end, text.startswith("v."))
    if run.open:
        text += "-"
    return text


def _needs_caption(run: Run, previous: Run | None, among_years: bool) -> bool:
    """Whether a bare volume would be read back as an issue, or as a year."""
    volume = run.start.volume
    if volume is None:
        return False
    if continues_issues(previous, volume.first):
        return True  # `n.25-28;v.30`, since a bare 30 would be the next issue
    has_two_digits = 10 <= volume.first <= 99
    return among_years and run.start.year is None and has_two_digits  # `1950-1960;v.63`


def _end_text(start: Unit, end: Unit, start_has_caption: bool) -> str:
    """Write the end of a run as briefly as it can be read back."""
    if start.issue and end.issue and start.whole == end.whole:
        return _later_issue_text(end.issue)  # of the same year or volume: `1950,n.2-4`
    if start.number and end.number:
        if _could_share_date(start, end) or end.number.first >= LOOKS_LIKE_A_YEAR:
            # The `n.` stays: `n.3-n.5(1962)`, `n.990-n.1010`.
            return unit_text(end)
        return unit_text(end).removeprefix("n.")  # `n.3(1961)-5(1962)`
    if end.year and needs_brackets(start, end):
        year = year_text(end.year)
        return f"({year})" + unit_text(end).removeprefix(year)  # `1950-(1994/2001)`
    return unit_text(end, _end_needs_caption(start, end, start_has_caption))  # `1(1950)-10(1959)`


def _could_share_date(start: Unit, end: Unit) -> bool:
    """Whether the year of the end could be read as that of both: `n.3-5(1962)`."""
    return start.year is None and end.year is not None


def _end_needs_caption(start: Unit, end: Unit, start_has_caption: bool) -> bool:
    """Whether a bare last volume would go on with the issues of the start, or share its date."""
    if start.number is not None:
        return True  # `n.3(1961)-v.5(1962)`, since `n.3(1961)-5(1962)` ends with issue 5
    if start.issue is not None and not (start.year and end.year):
        return True  # `5,n.3-v.9`, since `5,n.3-9` is issues 3 to 9
    # `v.63-v.65(1962)`, since `v.63-65(1962)` gives both volumes that year.
    return start_has_caption and _could_share_date(start, end)


def needs_brackets(start: Unit, end: Unit) -> bool:
    """Whether a run that ends with a bare year must have that year in brackets."""
    year = end.year
    if year is None or end.numbering is not None:
        return False
    numbers = [span.last for span in (start.volume, start.number, start.issue) if span]
    if max(numbers, default=0) >= _CLOSE_TO_A_YEAR:
        return True  # `n.1950(1990)-(1995)`, or 1995 would be read as another number
    starts_in_one_year = start.year is not None and start.year.first == start.year.last
    spans_over_two_years = year.last - year.first > 1
    if not (starts_in_one_year and spans_over_two_years):
        return False
    # Without brackets, `1950-(1994/2001)` would be read as the run 1950-1994 and the year 2001.
    return year_text(year).endswith(str(year.last))  # the second year is written in full


def _later_issue_text(issue: Span) -> str:
    """Write an issue that follows another of its volume, and so can do without `n.`."""
    if issue.first >= LOOKS_LIKE_A_YEAR:
        return "n." + span_text(issue)
    return span_text(issue)


def starts_a_series(run: Run, previous: Run | None) -> bool:
    """Whether a run must be preceded by its series label, which holds until the next one."""
    return bool(run.series) and (previous is None or run.series != previous.series)


def runs_text(runs: Iterable[Run], among_years: bool = False) -> str:
    """Write a list of runs. Issues of one volume share it: `20(2000),n.2,4-6`."""
    texts: list[str] = []
    previous: Run | None = None
    for run in runs:
        if starts_a_series(run, previous):
            texts.append(f"{run.series} {run_text(run, None, among_years)}")
        elif previous and _are_issues_of_one_unit(previous, run):
            texts[-1] += "," + _later_issues_text(run)
        else:
            texts.append(run_text(run, previous, among_years))
        previous = run
        among_years = among_years or run.numbering is None  # once a run of years is written
    return ";".join(texts)


def _are_issues_of_one_unit(previous: Run, run: Run) -> bool:
    return _lists_issues(previous) and _lists_issues(run) and previous.end.whole == run.start.whole


def _lists_issues(run: Run) -> bool:
    return bool(run.start.issue and run.end.issue) and run.is_one_unit and not run.suffix


def _later_issues_text(run: Run) -> str:
    assert run.start.issue and run.end.issue
    text = _later_issue_text(run.start.issue)
    if run.start != run.end:
        text += "-" + _later_issue_text(run.end.issue)
    return text
