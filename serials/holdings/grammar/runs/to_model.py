"""Turn the two ends of a run, as they were typed, into runs of the model."""

from typing import NamedTuple

from serials.holdings.codes import Severity
from serials.holdings.grammar.reader import Extent, Reader, UnreadableError
from serials.holdings.grammar.runs.complete_ends import settle_numbering, share_parts
from serials.holdings.grammar.runs.dates import check_year
from serials.holdings.grammar.runs.suffixes import runs_with_suffixes
from serials.holdings.grammar.runs.typed_unit import TypedUnit
from serials.holdings.model import AXES, Run, Span, Unit
from serials.holdings.vocabulary import kinds as k


class Piece(NamedTuple):
    start: Unit
    end: Unit


def runs_between(
    reader: Reader,
    extent: Extent,
    start: TypedUnit,
    end: TypedUnit | None,
    is_open: bool,
    series: str,
) -> list[Run]:
    """Return the runs from one end to the other: several, if an end lists issues."""
    if start.of_year or start.uncaptioned:
        settle_numbering(reader, extent, start, end)
    if end is not None and not start.is_complete:
        end = share_parts(start, end)
    pieces = _pieces(start, alone=end is None and not is_open)
    if end is not None:
        later = _pieces(end, alone=True)
        later[0] = _joined(reader, extent, pieces.pop().start, later[0].end, end)
        pieces += later
    last = pieces.pop()
    if not any(last.start) or not any(last.end):
        raise reader.refuse("syntax/no-year", extent)
    runs = []
    for piece in pieces:
        runs += runs_with_suffixes(piece.start, piece.end, False, series)
    return runs + runs_with_suffixes(last.start, last.end, is_open, series)


def _pieces(draft: TypedUnit, alone: bool) -> list[Piece]:
    """Return the first and last unit of each stretch that a draft names."""
    if draft.issues and draft.continuous:
        return _continuous_pieces(draft, alone)
    if draft.issues:
        return _yearly_pieces(draft, alone)
    if draft.last_volume or (draft.until and not draft.volume):
        last = Unit(draft.until or draft.year, draft.last_volume)
        return [Piece(Unit(draft.year, draft.volume), last)]
    unit = Unit(_all_years(draft) if draft.until else draft.year, draft.volume)
    return [Piece(unit, unit)]


def _all_years(draft: TypedUnit) -> Span | None:
    return Span(draft.year.first, draft.until.last) if draft.year and draft.until else draft.year


def _yearly_pieces(draft: TypedUnit, alone: bool) -> list[Piece]:
    assert draft.issues
    year, volume = _all_years(draft), draft.volume
    pieces = [
        Piece(Unit(year, volume, None, first), Unit(year, volume, None, last))
        for first, last in draft.issues
    ]
    if draft.from_issue and alone:
        pieces[-1] = Piece(pieces[-1].start, Unit(year, volume))
    return pieces


def _continuous_pieces(draft: TypedUnit, alone: bool) -> list[Piece]:
    assert draft.issues
    if len(draft.issues) == 1 and not draft.issues[0].is_single:
        year, last_year = draft.year, draft.until or draft.year
    else:
        year = last_year = _all_years(draft)
    pieces = [
        Piece(Unit(year, None, first), Unit(last_year, None, last)) for first, last in draft.issues
    ]
    if not alone:  # in `n.1-5, 7(1990)-9(1992)` the year is that of n.7 only
        pieces[:-1] = [Piece(Unit(number=a), Unit(number=b)) for a, b in draft.issues[:-1]]
    return pieces


def _joined(reader: Reader, extent: Extent, opening: Unit, closing: Unit, end: TypedUnit) -> Piece:
    """Check that two units can be the ends of a run, and return them in common terms."""
    if closing.number:
        opening, closing = _in_common_terms(reader, extent, opening, closing, end)
    backwards = _is_backwards(opening, closing)
    if backwards is None:
        raise _refuse_mixed(reader, extent)
    # An end such as `1950-196` has been blamed already.
    if backwards and not any(each.code == "implausible-year" for each in reader.diagnostics[-2:]):
        reader.report(
            Severity.ERROR, "reversed-range", extent, _swapped(reader, extent, opening, closing)
        )
    return Piece(opening, closing)


def _in_common_terms(
    reader: Reader, extent: Extent, opening: Unit, closing: Unit, end: TypedUnit
) -> Piece:
    """Decide whether the issue that ends a run is numbered across the years, or within one."""
    if opening.issue and closing.year in (opening.year, None):
        return Piece(opening, opening._replace(issue=closing.number))  # `v.3:no.1(1950)-no.4(1950)`
    if (end.caption or end.of_year) and _restarts_yearly(opening, closing):
        reader.report(Severity.WARNING, "assumed-yearly-issues", extent)
        return Piece(
            Unit(opening.year, issue=opening.number), Unit(closing.year, issue=closing.number)
        )
    return Piece(opening, closing)


def _is_backwards(opening: Unit, closing: Unit) -> bool | None:
    """Whether a run ends before it starts, on any axis. None if its ends share no axis."""
    backwards = None
    for axis in AXES:
        low, high = opening.on(axis), closing.on(axis)
        if low and high:
            if high.first < low.first or high.last < low.last:
                return True
            backwards = False
    if backwards is False and opening.issue and closing.issue and _in_one_volume(opening, closing):
        return closing.issue.last < opening.issue.first
    return backwards


def _in_one_volume(one: Unit, other: Unit) -> bool:
    return one.whole == other.whole or (one.volume is not None and one.volume == other.volume)


def _restarts_yearly(opening: Unit, closing: Unit) -> bool:
    """Whether issue numbers fall while the years rise: `no. 3 (1946)-no. 2 (1960)`."""
    if not (opening.year and closing.year and opening.number and closing.number):
        return False
    return closing.number < opening.number and closing.year > opening.year


def _refuse_mixed(reader: Reader, extent: Extent) -> UnreadableError:
    """Blame the number in `1950-196` or `19500-1960`, and otherwise the whole run."""
    tokens = reader.tokens(extent)
    if [token.kind for token in tokens] == [k.NUMERAL, "-", k.NUMERAL]:
        errors = reader.error_count
        for position, token in enumerate(tokens, extent.first):
            if token.kind == k.NUMERAL and len(token.spelling) > 2:
                check_year(reader, Extent(position, position + 1), token.value)
        if reader.error_count > errors:
            return UnreadableError()
    return reader.refuse("mixed-range", extent)


def _swapped(reader: Reader, extent: Extent, opening: Unit, closing: Unit) -> str | None:
    """Return the run with its ends exchanged, if that puts every axis right."""
    kinds = [token.kind for token in reader.tokens(extent)]
    middle = len(kinds) // 2
    if kinds.count("-") != 1 or kinds[:middle] != kinds[middle + 1 :]:
        return None
    for axis in AXES:
        low, high = opening.on(axis), closing.on(axis)
        if low and high and low < high:
            return None
    left = reader.source(Extent(extent.first, extent.first + middle))
    right = reader.source(Extent(extent.first + middle + 1, extent.stop))
    # Ends of unlike length, as in `19500-1960`, are a mistyped year.
    if len(left) != len(right) and not (opening.volume and opening.year):
        return None
    return f"{right}-{left}"
