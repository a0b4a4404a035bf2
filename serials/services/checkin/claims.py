"""List the issues to claim from suppliers: those that were skipped, and the next if it is late.

To claim an issue is to tell the supplier that it never came. If issues 1 and 3 have arrived, issue
2 is claimed. Nothing is stored: whenever the list is exported, it is worked out from the arrivals
that were recorded for each holding (one library's copy of a serial).
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from typing import Final

from sqlalchemy import exists, select

from serials.cataloguing.identifiers import ISSN
from serials.checkin import is_overdue, issue_as_unit, predict_next, skipped_issues
from serials.formats.records import Claim, ClaimReason
from serials.holdings import Ending, Run, run_text
from serials.services.checkin.arrivals import aligned_receipts
from serials.services.core.statements import read
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.arrivals import Arrival
from serials.storage.bulk import batches
from serials.storage.catalogue import Holding, Library, Serial

_HOLDINGS_PER_BATCH: Final = 200


def claims(uow: UnitOfWork, library_ids: Collection[int]) -> Iterator[Claim]:
    """Yield the claims of those libraries that the actor may see, by library and then by title."""
    uow.actor.require_known()
    visible_ids = [
        library_id for library_id in library_ids if uow.actor.sees_staff_data(library_id)
    ]
    for holding_ids in batches(_holdings_with_arrivals(uow, visible_ids), _HOLDINGS_PER_BATCH):
        query = select(Holding).where(Holding.id.in_(holding_ids))
        holdings = {holding.id: holding for holding in uow.session.scalars(query)}
        serials = uow.serials(holding.serial_id for holding in holdings.values())
        arrivals = _arrivals_by_holding(uow, holding_ids)
        for holding_id in holding_ids:
            holding = holdings[holding_id]
            serial = serials[holding.serial_id]
            yield from _claims_of(holding, serial, arrivals[holding_id], uow.today)


def _holdings_with_arrivals(uow: UnitOfWork, library_ids: Collection[int]) -> Sequence[int]:
    query = (
        select(Holding.id)
        .join(Serial)
        .join(Library)
        .where(
            Holding.library_id.in_(library_ids), exists().where(Arrival.holding_id == Holding.id)
        )
        .order_by(Library.key, Serial.sort_key, Holding.id)
    )
    return uow.session.scalars(query).all()


def _arrivals_by_holding(uow: UnitOfWork, holding_ids: Collection[int]) -> dict[int, list[Arrival]]:
    arrivals = defaultdict(list)
    query = select(Arrival).where(Arrival.holding_id.in_(holding_ids)).order_by(Arrival.id)
    for arrival in uow.session.scalars(query):
        arrivals[arrival.holding_id].append(arrival)
    return arrivals


def _claims_of(
    holding: Holding, serial: Serial, arrivals: Sequence[Arrival], today: date
) -> Iterator[Claim]:
    """Yield one holding's claims. There are none if its statement of what it has is unreadable."""
    parsed = read(holding.statement, today)
    if not parsed.valid:
        return
    statement, record = parsed.statement, serial.record
    receipts = aligned_receipts(arrivals, today)  # the arrivals, in the form that the rules take
    for consecutive_issues in skipped_issues(statement, record, receipts):
        yield _claim(holding, serial, consecutive_issues, ClaimReason.SKIPPED)
    if holding.ending != Ending.OPEN:
        return  # only a statement with an open end, such as `1950-`, is waiting for more
    expected = predict_next(statement, record, receipts, today)
    if is_overdue(expected, record, today):
        # Name the issue in the statement's own style, such as `7(2026),n.2`.
        late_issue = issue_as_unit(expected.issue, statement)
        yield _claim(
            holding,
            serial,
            Run(start=late_issue, end=late_issue),
            ClaimReason.LATE,
            expected.due_on,
        )


def _claim(
    holding: Holding,
    serial: Serial,
    issues: Run,
    reason: ClaimReason,
    expected_on: date | None = None,
) -> Claim:
    """Return one line of the list. `issues` is a range of issues, which may be just one."""
    return Claim(
        library=holding.library.code,
        title=serial.heading,
        issn=serial.record.first(ISSN),
        publisher=next(iter(serial.record.publishers), None),
        shelfmark=holding.shelfmark,
        issues=run_text(issues),
        reason=reason,
        expected_on=expected_on,
        holding_id=holding.id,
    )
