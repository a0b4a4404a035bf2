"""Read one run: its series, its two ends, and whether it goes on.

A *run* is a stretch of a periodical from one *unit* (a year, volume or issue) to another. A
*series* is a numbering that started again from 1. In Italian, `dal` is "from", `al` is "to" and
`fino al` is "until".

    n.s. 1(1950)-10(1959)     from volume 1 to volume 10 of the new series
    dal 1950 al '70           from 1950 to 1970
    1990-                     an open run: from 1990, and still received
    1955                      one unit, which is a run too

Nothing is decided here about whether the library has the run, lacks it, or names it for some other
reason. Where a reading is a guess, `report_doubt` marks the text for a person to check.
"""

from dataclasses import dataclass
from typing import Final

from serials.holdings.codes import Severity
from serials.holdings.grammar.reader import Extent, Reader
from serials.holdings.grammar.runs.dates import LOOKS_LIKE_A_YEAR
from serials.holdings.grammar.runs.fast_path import read_common_run
from serials.holdings.grammar.runs.history import RunHistory
from serials.holdings.grammar.runs.lookahead import (
    PREPOSITIONS,
    RUN_IS_OVER,
    past_link,
    past_preposition,
    past_series,
    starts_run,
)
from serials.holdings.grammar.runs.open_end import read_open_end
from serials.holdings.grammar.runs.partial_years import partial_years
from serials.holdings.grammar.runs.short_years import is_short_end, read_short_end, read_short_year
from serials.holdings.grammar.runs.to_model import runs_between
from serials.holdings.grammar.runs.typed_unit import TypedUnit
from serials.holdings.grammar.runs.units import UnitReader, starts_unit
from serials.holdings.model import Run, Span
from serials.holdings.vocabulary import kinds as k

_LEADS_TO_END: Final = frozenset(("-", k.TO, k.UNTIL))


@dataclass(slots=True)
class TypedRun:
    """A run as it was typed: what it means, and where and how it was written."""

    runs: list[Run]
    """Usually one. `1990, n. 2, 4-6` has a `Run` for `2` and another for `4-6`."""
    extent: Extent
    preposition: str = ""
    """`k.FROM` for `dal 1950` and `k.UNTIL` for `fino al 1950`, if the other end is not given."""
    partial_years: tuple[Span, ...] = ()
    """The years of which it takes in only some months."""
    aside: Extent | None = None
    """A remark in brackets between the ends: the `lac.` (with gaps) of `1950 (lac.)-1960`."""

    @property
    def first_run(self) -> Run:
        """The run that it starts with."""
        return self.runs[0]

    @property
    def last_run(self) -> Run:
        """The run that it ends with, which is usually the first too."""
        return self.runs[-1]

    @property
    def is_plain(self) -> bool:
        """Whether `runs` tells the whole story: it has no lone preposition, months or remark."""
        return not (self.preposition or self.partial_years or self.aside)


def read_run(reader: Reader, history: RunHistory) -> TypedRun:
    """run := [series] ["dal" | "fino al"] unit [aside] [link [series] unit] [open end]

    A link is the dash or "to" between the ends, and an aside is a remark in brackets. Call this
    where `starts_run` is true. It raises `UnreadableError` if the run makes no sense.
    """
    first = reader.position
    if common := read_common_run(reader, history):
        history.remember(common)
        return TypedRun([common], Extent(first, reader.position))
    return _read_any_run(reader, history)


def _read_any_run(reader: Reader, history: RunHistory) -> TypedRun:
    """Read a run that the fast path has declined, such as `dal 1950 al '70`."""
    first = reader.position
    series = read_series(reader, history)
    preposition = _read_preposition(reader)
    start = _read_start(reader, history)
    aside = _read_aside(reader)
    end = _read_end(reader, history, start, series)
    is_open = (end or start).open  # the dash may be inside the date: `v.1 (1990- )`
    if reader.current.kind not in RUN_IS_OVER and read_open_end(reader, start, end, first):
        is_open = True
    if preposition and (end or start.has_two_ends):
        preposition = ""  # with both ends given it adds nothing: `dal 1950 al 1960`
    if preposition == k.FROM:
        is_open = True  # `dal 1950` alone is `1950-`
    extent = Extent(first, reader.position)
    runs = runs_between(reader, extent, start, end, is_open, series)
    history.remember(runs[-1])
    years = partial_years(start, end, is_open, preposition)
    return TypedRun(runs, extent, preposition, years, aside)


def read_series(reader: Reader, history: RunHistory) -> str:
    """series := ("n.s." | "2. ser.") ["," | ":"]

    Return the label, `n.s.` (new series) or `2. ser.` (second series), or "" if none starts here.
    A series also makes `history` forget the run before.
    """
    if reader.current.kind != k.SERIES:
        return ""
    history.previous = None  # the numbering starts again, so the run before says nothing of it
    label: str = reader.read(past_series(reader, 0)).value
    return label


def _read_preposition(reader: Reader) -> str:
    """Read `dal` as FROM, and `al` or `fino al` as UNTIL. Return "" if there is neither."""
    if reader.current.kind not in PREPOSITIONS:
        return ""
    kind = reader.read(past_preposition(reader, 0)).kind
    return k.FROM if kind == k.FROM else k.UNTIL


def _read_start(reader: Reader, history: RunHistory) -> TypedUnit:
    """Read the first unit, where a bare number may go on from the runs before: `1950; 52`."""
    if reader.current.kind != k.NUMERAL:
        return UnitReader(reader, history).read(counts_issues=False)
    if history.previous_year:  # a run of plain years has come before
        year = history.short_year(reader, 0)
        if year:
            fix = str(year)
            reader.report(Severity.WARNING, "assumed-year", reader.extent_at(), fix, year=year)
            return read_short_year(reader, year)
    # After issues that are numbered across the years, it may be one more: `n.25-28;30`.
    counts_issues = history.has_numbers and history.counts_issues(reader)
    return UnitReader(reader, history).read(counts_issues)


def _read_aside(reader: Reader) -> Extent | None:
    """aside := "(" words ")"

    Only where the run goes on after it, as in `1950 (lac.)-1960`. Return where the words are.
    """
    if reader.current.kind != "(":
        return None
    after = reader.peek_past_brackets()
    is_empty_or_unclosed = after <= len("()")
    if is_empty_or_unclosed or reader.peek(after).kind not in _LEADS_TO_END:
        return None
    is_open_dash = reader.peek(after).kind == "-" and reader.peek(after + 1).kind in RUN_IS_OVER
    if not (is_open_dash or starts_run(reader, after + 1)):
        return None  # the dash leads to a remark: `1950 (lac.) - rilegato` (bound)
    words = reader.extent_at(1, after - 2)  # without the two brackets
    reader.read(after)
    return words


def _read_end(
    reader: Reader, history: RunHistory, start: TypedUnit, series: str
) -> TypedUnit | None:
    """end := link [series] unit

    As in `-1960` and `al vol. 10`. Return None if the run has no second unit.
    """
    if reader.current.kind == "." and reader.peek(1).kind == "-" and not reader.is_spaced(1):
        reader.read()  # the first full stop of `21.1971.-30.1980.`
    if reader.current.kind not in _LEADS_TO_END:
        return None
    ahead = past_link(reader)
    if reader.peek(ahead).kind == k.SERIES:
        return _read_end_in_series(reader, history, start, series, ahead)
    if starts_unit(reader, ahead):
        return _try_end(reader, history, start, ahead)
    return None


def _try_end(reader: Reader, history: RunHistory, start: TypedUnit, ahead: int) -> TypedUnit | None:
    """Read the unit that lies `ahead`, past the dash or "to", as the end of the run.

    If it turns out to start another run, leave it unread and return None.
    """
    checkpoint = reader.checkpoint()
    link = reader.position
    reader.read(ahead)
    end = _read_last_unit(reader, history, start)
    if _may_end_in_its_year(reader, start, end):
        caption = link - 2  # the `vol.` of `vol. 12-1965`
        reader.report_doubt("ambiguous-list/volume", reader.extent_since(caption))
    if reader.current.kind in RUN_IS_OVER or not _may_be_another_run(reader, link):
        return end
    if reader.current.kind == "-" and not reader.is_spaced(0):
        reader.restore(checkpoint)  # `1950 - 1955-1960` is 1950, and then another run
        return None
    if not (start.volume and end.volume):
        # `1980- 1985 damaged` may be an open run, and then a remark about 1985. Two volumes, as in
        # `1(1980)- 6(1985) damaged`, are taken for one run without a doubt.
        dash = Extent(link, link + 1)
        reader.report_doubt("ambiguous-dash/closed", dash, reader.extent_since(link))
    return end


def _read_last_unit(reader: Reader, history: RunHistory, start: TypedUnit) -> TypedUnit:
    """Read the unit that ends a run. After a plain year, it may be a short one: `1950-60`."""
    is_numbered = start.volume or start.issues
    if start.year and not is_numbered and is_short_end(reader):
        return read_short_end(reader, start.year.first)
    return UnitReader(reader, history, start).read(counts_issues=start.continuous)


def _may_end_in_its_year(reader: Reader, start: TypedUnit, end: TypedUnit) -> bool:
    """Whether the end of `vol. 12-1965` or `n. 4-1965` may be the year of that one unit."""
    if start.year or end.year or end.caption or not reader.is_year(-1):
        return False  # only an undated start, and an end that is just a number like a year
    number = start.last_number
    # `n. 1900-1965` is a plausible range of issues.
    return number is not None and number.last < LOOKS_LIKE_A_YEAR


def _may_be_another_run(reader: Reader, link: int) -> bool:
    """Whether the unit just read may start another run, and not end this one.

    `link` is the position of the dash or "to" before it.
    """
    if reader.current.kind in (".", "("):
        return False  # what follows is set apart: `1980- 1985. Damaged`, `1980- 1985 (damaged)`
    if reader.token_at(link).kind != "-" or not reader.has_space_before(link + 1):
        return False  # it is clearly joined to the start: `1980 al 1985`, `1980-1985`
    if reader.current.kind == "-":
        return starts_unit(reader, 1)  # it has an end of its own: `1950 - 1955-1960`
    if reader.has_space_before(link):
        return False  # the dash is spaced evenly: `1980 - 1985 damaged`
    # `1980- 1985 damaged` may be. But "with gaps" and "lacks" are commonly said of a whole run.
    return reader.current.kind not in (k.GAPS, k.MISSING)


def _read_end_in_series(
    reader: Reader, history: RunHistory, start: TypedUnit, series: str, ahead: int
) -> TypedUnit | None:
    """Read the end of `ser. 3, 1(1930)-ser. 5, 10(1965)`.

    The numbers of two series cannot be compared, so an end in another series keeps its year and
    loses its number.
    """
    unit_ahead = past_series(reader, ahead)
    if not starts_unit(reader, unit_ahead):
        return None
    end_series = reader.peek(ahead).value
    series_extent = reader.extent_at(ahead)
    reader.read(unit_ahead)
    end = UnitReader(reader, history, start).read(counts_issues=start.continuous)
    if end_series == series:
        return end
    if not (start.year and end.year):  # nothing joins the ends of `ser. 3, 1-ser. 5, 10`
        raise reader.refuse("syntax/series-in-run", series_extent)
    end.volume = None
    if end.continuous:  # an issue numbered across the years stands in place of a volume
        end.issues = None
        end.continuous = False
    return end
