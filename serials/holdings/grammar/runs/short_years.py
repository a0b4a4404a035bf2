"""Read a short year, one without its century: the `60` of `1950-60`, the `52` of `1950; 52`.

A *run* is a stretch of a periodical, such as `1950-60`. The module `history` decides whether digits
that start a run are a short year. This module decides it for digits that end one. A *split year*,
such as `1959/60`, is one volume that covers two years.
"""

from serials.holdings.codes import Severity
from serials.holdings.grammar.reader import Reader
from serials.holdings.grammar.runs.dates import check_year, complete_year
from serials.holdings.grammar.runs.history import LONGEST_JUMP
from serials.holdings.grammar.runs.lookahead import RUN_IS_OVER
from serials.holdings.grammar.runs.months import year_after_months
from serials.holdings.grammar.runs.typed_unit import TypedUnit
from serials.holdings.model import Span, single
from serials.holdings.vocabulary import kinds as k


def read_short_year(reader: Reader, year: int) -> TypedUnit:
    """short year := digits ["/" two digits]

    As in `59` and `59/60`. `year` is what the first digits have been found to stand for.
    """
    first = reader.position
    check_year(reader, reader.extent_at(), year)
    reader.read()
    unit = TypedUnit()
    unit.year = single(year)
    if reader.current.kind == "/" and reader.peek(1).has_two_digits:
        reader.read()
        second_year = complete_year(reader.read(), year, reader.last_year)
        unit.year = Span(year, second_year)
        check_year(reader, reader.extent_at(-1), second_year, slack=1)
        if second_year < year:
            reader.report(Severity.ERROR, "reversed-range", reader.extent_since(first))
    return unit


def read_short_end(reader: Reader, start_year: int) -> TypedUnit:
    """Read the end of `1950-60`.

    A year far into the next century, as in `1950-10`, is marked as a doubt for a person to check.
    """
    year = complete_year(reader.current, start_year, reader.last_year)
    is_in_next_century = year // 100 > start_year // 100
    if is_in_next_century and year - start_year > LONGEST_JUMP:
        reader.report_doubt("assumed-year", reader.extent_at(), year=year)
    return read_short_year(reader, year)


def is_short_end(reader: Reader) -> bool:
    """Whether the digits after a run's dash are a short year: `1950-60`, `1950/51-59/60`."""
    if not reader.current.has_two_digits:
        return _is_end_of_one_or_three_digits(reader)
    if year_after_months(reader, 0):
        return False  # a day: `1950-12 May 1961`
    is_split_year = reader.peek(1).kind == "/" and reader.peek(2).has_two_digits
    after = 3 if is_split_year else 1  # past the tokens of `59/60`, or of `60`
    following = reader.peek(after).kind
    if following in ("(", ".", "/") and reader.is_year(after + 1):
        # `12(1961)`, `12.1961` and `12/1961` are dated numbers, but `60. 1970` is two sentences.
        return following == "." and reader.is_spaced(after + 1)
    # A month after them makes them a day or a volume: `12 May`, `12 (May 1961)`.
    return following != k.MONTH and not reader.check(after, "(", k.MONTH)


def _is_end_of_one_or_three_digits(reader: Reader) -> bool:
    """Whether the end of `1951-4` or `1924-931` comes here. That of `1950-196` is a typing error."""
    token = reader.current
    before_dash = -2
    if token.kind != k.NUMERAL or len(token.spelling) > 3 or not reader.is_year(before_dash):
        return False
    start_year: int = reader.peek(before_dash).value
    year = complete_year(token, start_year, reader.last_year)
    if len(token.spelling) == 1 and year // 10 != start_year // 10:
        return False  # one digit cannot cross into the next decade: `1958-2`
    is_soon = start_year < year <= start_year + LONGEST_JUMP
    # Such an end is rare, so it counts only if the run stops right after it.
    return is_soon and reader.peek(1).kind in RUN_IS_OVER
