"""Set a volume or issue such as `4 bis` apart from the run that it was typed in.

A *run* is a stretch of a periodical from one *unit* (a year, volume or issue) to another. `4 bis`
is an extra unit that came out between 4 and 5, like house number 4a. The model gives it a run of
its own, with the suffix `bis`. So `1-4 bis` becomes `1-4` and `4 bis`, while `4 bis-9` becomes
`4 bis` and `5-9`.
"""

from serials.holdings.grammar.runs.issues import SuffixedSpan
from serials.holdings.model import Run, Span, Unit, run_between, single


def runs_with_suffixes(start: Unit, end: Unit, is_open: bool, series: str) -> list[Run]:
    """Return a run for each end that has a suffix, and then the run between the two units.

    `is_open` says that the run goes on to this day. `series` is its label, such as `n.s.` (new
    series), or "".
    """
    if not (_suffix_of(start) or _suffix_of(end)):
        return [run_between(start, end, is_open, series)]
    first, last = _as_run(start), _as_run(end)
    # `fromkeys` drops the second if both ends are the same unit.
    extra_runs = [run for run in dict.fromkeys((first, last)) if run.suffix]
    start, end = first.start, last.start
    if first.suffix:
        if start == end and not is_open:
            return extra_runs  # just `4 bis`
        # What starts at `4 bis` goes on with 5.
        if start == end:  # `4 bis-`
            end = _following(end)
        start = _following(start)
    return [*extra_runs, run_between(start, end, is_open, series)]


def _suffix_of(unit: Unit) -> str:
    for span in (unit.volume, unit.number, unit.issue):
        if isinstance(span, SuffixedSpan):
            return span.suffix
    return ""


def _as_run(unit: Unit) -> Run:
    """Return a run of this one unit, with the suffix moved from the unit to the run."""
    suffix = _suffix_of(unit)
    if isinstance(unit.volume, SuffixedSpan):
        unit = unit.whole  # of `vol. 4 bis, n. 2` only the volume is kept, and not the issue
    plain = Unit(
        year=unit.year,
        volume=_without_suffix(unit.volume),
        number=_without_suffix(unit.number),
        issue=_without_suffix(unit.issue),
    )
    return Run(plain, plain, suffix=suffix)


def _without_suffix(span: Span | None) -> Span | None:
    return Span(span.first, span.last) if span else None


def _following(unit: Unit) -> Unit:
    """Return the next issue, or for a unit without one, the next volume."""
    if unit.issue:
        return unit._replace(issue=single(unit.issue.last + 1))
    if unit.number:  # an issue that is numbered across the years
        return unit._replace(number=single(unit.number.last + 1))
    assert unit.volume
    return unit._replace(volume=single(unit.volume.last + 1))
