"""Read the words which say that a library has only a part of a unit (a year or a volume).

The examples are in Italian:

    1965 solo gennaio      only January of 1965
    1978 (dal n. 4)        1978, from issue 4 to its end
    1980 fino al n. 6      1980, from its start to issue 6
"""

from typing import Final, NamedTuple

from serials.holdings.grammar.reader import Reader
from serials.holdings.grammar.runs.months import past_months, read_months
from serials.holdings.grammar.runs.typed_unit import IssueRange, TypedUnit
from serials.holdings.model import single
from serials.holdings.vocabulary import kinds as k

STARTS_RESTRICTION: Final = frozenset((k.ONLY, k.ARTICLE, k.HELD, k.FROM, k.TO, k.UNTIL))
"""The kinds of word that may come first. An article is there for `1965 il n. 3` (the no. 3)."""
_RESTRICTING: Final = STARTS_RESTRICTION | {k.FILLER, k.OF}


class Limit(NamedTuple):
    """Which words came before the issues or months: "only", "from" (`since`) or "until"."""

    only: bool
    since: bool
    until: bool


def read_limit(reader: Reader) -> Limit:
    """limit := ("solo" | "dal" | "fino al" | article | filler)+

    As in `solo il` (only the) and `posseduto dal` (held from). A filler is a word that adds
    nothing, such as "is".
    """
    kinds = {token.kind for token in reader.read_tokens(reader.peek_past(_RESTRICTING))}
    return Limit(
        only=k.ONLY in kinds, since=k.FROM in kinds, until=k.TO in kinds or k.UNTIL in kinds
    )


def read_limited_months(reader: Reader, unit: TypedUnit, limit: Limit) -> None:
    """Read the months of `1965 solo gennaio` (only January) as all that is held of the unit."""
    months = read_months(reader, past_months(reader, 0))
    assert months
    if limit.since and not months.is_range:
        months = months._replace(ends_early=False)  # "from March" goes on to December
    if limit.until:
        months = months._replace(starts_late=False)  # "until March" starts in January
    unit.months = months
    unit.restricted = True


def limit_issues(unit: TypedUnit, limit: Limit) -> None:
    """Apply a limit to the issues just read.

    `fino al n. 6` (until no. 6) becomes 1-6, and `dal n. 4` (from no. 4) goes on to the year's end.
    """
    assert unit.issues
    if limit.until:
        unit.issues[0] = IssueRange(single(1), unit.issues[0].last)
    # `dal n. 4 al 6` (from no. 4 to 6) has an end of its own.
    unit.from_issue = limit.since and unit.issues[-1].is_single
