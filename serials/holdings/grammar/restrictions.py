"""Read words that limit a unit to a part of it: `1978 (dal n. 4)`, `1965 solo gennaio`."""

from typing import Final, NamedTuple

from serials.holdings.grammar import dates
from serials.holdings.grammar.draft import Draft, IssueRange
from serials.holdings.grammar.reader import Reader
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
    tokens = reader.tokens(reader.at(0, reader.past(_RESTRICTING)))
    reader.read(len(tokens))
    kinds = {token.kind for token in tokens}
    return Limit(k.ONLY in kinds, k.FROM in kinds, k.TO in kinds or k.UNTIL in kinds)


def limit_months(reader: Reader, draft: Draft, limit: Limit) -> None:
    """Read the months that come here as all that is held of the unit."""
    months = dates.read_months(reader, dates.past_months(reader, 0))
    assert months
    if limit.since and not months.is_range:
        months = months._replace(ends_early=False)
    if limit.until:
        months = months._replace(starts_late=False)
    draft.months, draft.restricted = months, True


def limit_issues(draft: Draft, limit: Limit) -> None:
    """Carry the issues that have been read back to the first, or on to the last."""
    assert draft.issues
    if limit.until:
        draft.issues[0] = IssueRange(single(1), draft.issues[0].last)
    draft.from_issue = limit.since and draft.issues[-1].is_single
