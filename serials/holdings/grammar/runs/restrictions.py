"""Read words that limit a unit to a part of it: `1978 (dal n. 4)`, `1965 solo gennaio`."""

from typing import Final, NamedTuple

from serials.holdings.grammar.reader import Reader
from serials.holdings.grammar.runs import dates
from serials.holdings.grammar.runs.typed_unit import IssueRange, TypedUnit
from serials.holdings.model import single
from serials.holdings.vocabulary import kinds as k

STARTS_RESTRICTION: Final = frozenset((k.ONLY, k.ARTICLE, k.HELD, k.FROM, k.TO, k.UNTIL))
_RESTRICTING: Final = STARTS_RESTRICTION | {k.FILLER, k.OF}


class Limit(NamedTuple):
    """What the words before the issues or months say: `solo`, `dal`, `fino al`."""

    only: bool
    since: bool
    until: bool


def read_limit(reader: Reader) -> Limit:
    """limit := ("solo" | "dal" | "fino al" | article | filler)+"""
    tokens = reader.tokens(reader.extent_at(0, reader.peek_past(_RESTRICTING)))
    reader.read(len(tokens))
    kinds = {token.kind for token in tokens}
    return Limit(k.ONLY in kinds, k.FROM in kinds, k.TO in kinds or k.UNTIL in kinds)


def limit_months(reader: Reader, unit: TypedUnit, limit: Limit) -> None:
    """Read the months that come here as all that is held of the unit."""
    months = dates.read_months(reader, dates.past_months(reader, 0))
    assert months
    if limit.since and not months.is_range:
        months = months._replace(ends_early=False)
    if limit.until:
        months = months._replace(starts_late=False)
    unit.months, unit.restricted = months, True


def limit_issues(unit: TypedUnit, limit: Limit) -> None:
    """Carry the issues that have been read back to the first, or on to the last."""
    assert unit.issues
    if limit.until:
        unit.issues[0] = IssueRange(single(1), unit.issues[0].last)
    unit.from_issue = limit.since and unit.issues[-1].is_single
