"""Write runs the way the Guida SBN does (S8.1): `1(1950)-2(1951);4(1953)-`."""

from collections.abc import Iterable

from serials.holdings.grammar.numerals import LOOKS_LIKE_A_YEAR
from serials.holdings.grammar.runs import continues_issues
from serials.holdings.model import Run, Span, Unit


def span_text(span: Span) -> str:
    return str(span[0]) if span[0] == span[1] else f"{span[0]}/{span[1]}"


def year_text(year: Span) -> str:
    first, last = year
    if first == last:
        return str(first)
    return f"{first}/{last % 100:02}" if first // 100 == last // 100 else f"{first}/{last}"


def unit_text(unit: Unit, caption: bool = False) -> str:
    """Write a unit. A volume gets a caption only on request, or if it could pass for a year."""
    year, volume, number, issue = unit
    if volume:
        text = ("v." if caption or volume[0] >= LOOKS_LIKE_A_YEAR else "") + span_text(volume)
    elif number:
        text = "n." + span_text(number)
    else:
        text = ""
    if year:
        text = f"{text}({year_text(year)})" if text else year_text(year)
    return f"{text},n.{span_text(issue)}" if issue else text


def run_text(run: Run, previous: Run | None = None) -> str:
    start, end = run.start, run.end
    caption = bool(start.volume and continues_issues(previous, start.volume[0]))
    text = unit_text(start, caption)
    if start != end:
        text += "-" + _end_text(start, end, text.startswith("v."))
    return text + "-" if run.open else text


def _end_text(start: Unit, end: Unit, captioned: bool) -> str:
    """Write the end of a run as briefly as it can be read back."""
    if start.issue and end.issue and start.whole == end.whole:
        return _next_issue(end.issue)
    shares_date = end.year is not None and start.year is None
    if start.number and end.number:
        brief = not shares_date and end.number[0] < LOOKS_LIKE_A_YEAR
        return unit_text(end).removeprefix("n." if brief else "")
    after_issue = start.issue is not None and not (start.year and end.year)
    text = unit_text(end, bool(start.number) or after_issue or (captioned and shares_date))
    highest = max((span[1] for span in start[1:] if span), default=0)
    if end.year and end.numbering is None and highest >= LOOKS_LIKE_A_YEAR - 100:
        return f"({year_text(end.year)})" + text.removeprefix(year_text(end.year))
    return text


def _next_issue(issue: Span) -> str:
    return ("n." if issue[0] >= LOOKS_LIKE_A_YEAR else "") + span_text(issue)


def runs_text(runs: Iterable[Run]) -> str:
    """Write a list of runs. Issues of one volume share it: `20(2000),n.2,4-6`."""
    texts: list[str] = []
    previous: Run | None = None
    for run in runs:
        if run.series and (previous is None or run.series != previous.series):
            texts.append(f"{run.series} {run_text(run)}")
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
            texts.append(run_text(run, previous))
        previous = run
    return ";".join(texts)


def _lists_issues(run: Run) -> bool:
    start, end = run.start, run.end
    return bool(start.issue and end.issue) and start.whole == end.whole and not run.open
