"""Write runs the way the Guida SBN does (S8.1): `1(1950)-2(1951);4(1953)-`."""

from collections.abc import Iterable

from serials.holdings.grammar.runs import LOOKS_LIKE_A_YEAR, continues_issues
from serials.holdings.model import LONGEST_COMBINED_VOLUME, Run, Span, Unit


def span_text(span: Span) -> str:
    return str(span.first) if span.first == span.last else f"{span.first}/{span.last}"


def year_text(year: Span) -> str:
    first, last = year
    if first == last:
        return str(first)
    may_be_month = last % 100 <= 12 and last - first > LONGEST_COMBINED_VOLUME
    if may_be_month or first // 100 != last // 100:
        return f"{first}/{last}"
    return f"{first}/{last % 100:02}"


def unit_text(unit: Unit, caption: bool = False, suffix: str = "") -> str:
    """Write a unit. A volume gets a caption only on request, or if it could pass for a year."""
    year, volume, number, issue = unit
    if volume:
        text = ("v." if caption or volume.first >= LOOKS_LIKE_A_YEAR else "") + span_text(volume)
    elif number:
        text = "n." + span_text(number)
    else:
        text = ""
    if suffix and not issue:
        text += f" {suffix}"
    if year:
        text = f"{text}({year_text(year)})" if text else year_text(year)
    return f"{text},n.{span_text(issue)} {suffix}".rstrip() if issue else text


def run_text(run: Run, previous: Run | None = None, among_years: bool = False) -> str:
    """Write a run. `among_years` says that a volume such as `63` could be read as 1963."""
    start, end = run.start, run.end
    text = unit_text(start, _needs_caption(run, previous, among_years), run.suffix)
    if start != end:
        text += "-" + _end_text(start, end, text.startswith("v."))
    return text + "-" if run.open else text


def _needs_caption(run: Run, previous: Run | None, among_years: bool) -> bool:
    """Whether a bare volume would be read back as an issue, or as a year."""
    volume = run.start.volume
    if volume is None:
        return False
    if continues_issues(previous, volume.first):
        return True
    return among_years and run.start.year is None and 10 <= volume.first <= 99


def _end_text(start: Unit, end: Unit, captioned: bool) -> str:
    """Write the end of a run as briefly as it can be read back."""
    if start.issue and end.issue and start.whole == end.whole:
        return _next_issue(end.issue)
    shares_date = end.year is not None and start.year is None
    if start.number and end.number:
        brief = not shares_date and end.number.first < LOOKS_LIKE_A_YEAR
        return unit_text(end).removeprefix("n." if brief else "")
    if end.year and needs_brackets(start, end):
        return f"({year_text(end.year)})" + unit_text(end).removeprefix(year_text(end.year))
    return unit_text(end, _may_be_an_issue(start, end) or (captioned and shares_date))


def _may_be_an_issue(start: Unit, end: Unit) -> bool:
    """Whether a bare volume at the end would be read as going on with the issues of the start."""
    return start.number is not None or (start.issue is not None and not (start.year and end.year))


def needs_brackets(start: Unit, end: Unit) -> bool:
    """Whether a last year would be read as a number, or `1950-1994/2001` as a run and a year."""
    year = end.year
    if year is None or end.numbering is not None:
        return False
    numbers = [span.last for span in (start.volume, start.number, start.issue) if span]
    if max(numbers, default=0) >= LOOKS_LIKE_A_YEAR - 100:
        return True
    is_one_year = start.year is not None and start.year.first == start.year.last
    return is_one_year and year.last - year.first > 1 and year_text(year).endswith(str(year.last))


def _next_issue(issue: Span) -> str:
    return ("n." if issue.first >= LOOKS_LIKE_A_YEAR else "") + span_text(issue)


def runs_text(runs: Iterable[Run], among_years: bool = False) -> str:
    """Write a list of runs. Issues of one volume share it: `20(2000),n.2,4-6`."""
    texts: list[str] = []
    previous: Run | None = None
    for run in runs:
        if run.series and (previous is None or run.series != previous.series):
            texts.append(f"{run.series} {run_text(run, None, among_years)}")
        elif (
            previous
            and _lists_issues(previous)
            and _lists_issues(run)
            and previous.end.whole == run.start.whole
        ):
            assert run.start.issue and run.end.issue
            texts[-1] += "," + _next_issue(run.start.issue)
            if run.start != run.end:
                texts[-1] += "-" + _next_issue(run.end.issue)
        else:
            texts.append(run_text(run, previous, among_years))
        previous = run
        among_years = among_years or run.numbering is None
    return ";".join(texts)


def _lists_issues(run: Run) -> bool:
    start, end = run.start, run.end
    return (
        bool(start.issue and end.issue)
        and start.whole == end.whole
        and not (run.open or run.suffix)
    )
