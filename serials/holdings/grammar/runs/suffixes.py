"""Set a unit such as `4 bis` apart from the run that it was typed in."""

from serials.holdings.grammar.runs.issues import SuffixedSpan
from serials.holdings.model import Run, Span, Unit, run_between, single


def runs_with_suffixes(start: Unit, end: Unit, is_open: bool, series: str) -> list[Run]:
    """Return the run between two units, and a run of its own for an end such as `4 bis`."""
    if SuffixedSpan not in map(type, (*start, *end)):
        return [run_between(start, end, is_open, series)]
    first, last = _as_run(start), _as_run(end)
    apart = [run for run in dict.fromkeys((first, last)) if run.suffix]
    start, end = first.start, last.start
    if not first.suffix:
        return [*apart, run_between(start, end, is_open, series)]
    if start == end and not is_open:
        return apart
    # What starts at `4 bis` goes on with 5.
    following = _following(start)
    return [*apart, run_between(following, following if start == end else end, is_open, series)]


def _as_run(unit: Unit) -> Run:
    """Return a unit as a run, which takes its suffix. Of `4 bis, n. 2` only the volume is kept."""
    suffix = next((span.suffix for span in unit if isinstance(span, SuffixedSpan)), "")
    if isinstance(unit.volume, SuffixedSpan):
        unit = unit.whole
    plain = Unit(*(span and Span(*span) for span in unit))
    return Run(plain, plain, suffix=suffix)


def _following(unit: Unit) -> Unit:
    if unit.issue:
        return unit._replace(issue=single(unit.issue.last + 1))
    if unit.number:
        return unit._replace(number=single(unit.number.last + 1))
    assert unit.volume
    return unit._replace(volume=single(unit.volume.last + 1))
