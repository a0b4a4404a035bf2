"""Record the issues that a library receives. The statement follows by itself."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from sqlalchemy import select

from serials.checkin.pattern import KINDS, MAIN_KINDS, Expected, Pattern, Receipt
from serials.checkin.periods import RecordedIssue, aligned, spells
from serials.checkin.statement_update import following
from serials.errors import ConflictError, InvalidError, NotFoundError
from serials.holdings import FIRST_YEAR, reworded
from serials.messages import Message
from serials.services import holdings
from serials.services.core import paging
from serials.services.core.paging import Page, Window
from serials.services.core.statements import read, statement_or_empty
from serials.services.core.unit_of_work import UnitOfWork, check_version
from serials.services.findings.observations import about_holding, record_findings
from serials.services.titles.title_family import family_of, lives_in
from serials.storage.arrivals import Arrival
from serials.storage.catalogue import Holding, Serial


@dataclass(frozen=True, kw_only=True)
class Issue:
    year: int | None = None
    """The issue's own year; that of its arrival, unless given."""
    volume: int | None = None
    issue: int | None = None
    last_issue: int | None = None
    kind: str = "ordinary"
    received_on: date | None = None
    never: bool = False


def listing(uow: UnitOfWork, holding_id: int, window: Window) -> Page[Arrival]:
    query = select(Arrival).where(Arrival.holding_id == uow.get(Holding, holding_id).id)
    return paging.fetch(uow.session, query, [Arrival.id], window)


def of_holding(uow: UnitOfWork, holding: Holding) -> list[Arrival]:
    return list(
        uow.session.scalars(
            select(Arrival).where(Arrival.holding_id == holding.id).order_by(Arrival.id)
        )
    )


def get(uow: UnitOfWork, holding_id: int, arrival_id: int) -> Arrival:
    arrival = uow.get(Arrival, arrival_id)
    if arrival.holding_id != holding_id:
        raise NotFoundError("not-found", entity="arrival", key=arrival_id)
    return arrival


def receipts(arrivals: Iterable[Arrival]) -> list[Receipt]:
    """Return the arrivals of the main run: supplements and indexes never extend it."""
    return [
        Receipt(*(getattr(each, name) for name in Receipt._fields))
        for each in arrivals
        if each.kind in MAIN_KINDS
    ]


def entry(receipt: Receipt, statement_before: str, today: date) -> RecordedIssue:
    return RecordedIssue(receipt, statement_or_empty(statement_before, today))


def entries(arrivals: Iterable[Arrival], today: date) -> list[RecordedIssue]:
    """Return the arrivals of the main run, given as they were recorded, aligned."""
    main = [each for each in arrivals if each.kind in MAIN_KINDS]
    return aligned(
        [
            entry(receipt, each.statement_before, today)
            for receipt, each in zip(receipts(main), main, strict=True)
        ]
    )


def record(uow: UnitOfWork, holding_id: int, issue: Issue) -> Arrival:
    holding = holdings.get_for_editing(uow, holding_id, None)
    earlier = of_holding(uow, holding)
    arrival = Arrival(holding=holding, holding_id=holding.id, **_checked(issue, uow.today))
    arrival.statement_before = holding.statement
    if arrival.kind in MAIN_KINDS:
        _check_place(uow, holding, earlier, arrival)
    arrival.statement_after = _followed(uow, holding, earlier, arrival)
    uow.update(holding, statement=arrival.statement_after)
    return uow.add(arrival)


def withdraw(uow: UnitOfWork, holding_id: int, arrival_id: int, version: int | None) -> None:
    """Take an arrival back, and write the statement as it would be without it."""
    holding = holdings.get_for_editing(uow, holding_id, None)
    arrival = get(uow, holding_id, arrival_id)
    check_version(arrival, version)
    everything = of_holding(uow, holding)
    place = everything.index(arrival)
    earlier, later = everything[:place], everything[place + 1 :]
    uow.delete(arrival)
    afters = [each.statement_after for each in (arrival, *later)]
    if afters != [*(each.statement_before for each in later), holding.statement]:
        # Someone has worded the statement since. It is theirs to put right.
        if arrival.statement_before != arrival.statement_after:
            evidence = Message(
                "evidence/withdrawn-arrival",
                before=arrival.statement_before,
                after=arrival.statement_after,
            )
            record_findings(
                uow, [about_holding("withdrawn-arrival", holding, 1.0, [evidence])], uow.today
            )
        return
    text = arrival.statement_before
    for each in later:
        each.statement_before = text
        each.statement_after = text = _followed(uow, holding, earlier, each)
        earlier.append(each)
    uow.update(holding, statement=text)


def expected(
    uow: UnitOfWork, holding: Holding, arrivals: Sequence[Arrival] | None = None
) -> Expected:
    """Suggest the next issue. It is refused if that would come out under a later title."""
    serial = holding.serial
    known = entries(of_holding(uow, holding) if arrivals is None else arrivals, uow.today)
    statement = statement_or_empty(holding.statement, uow.today)
    found = Pattern(statement, serial.record, spells(known, serial.record)[-1]).next(uow.today)
    year = found.receipt.year
    if year > (serial.last_year or year) and (titles := _other_titles(uow, serial, year)):
        _refuse_for_copy(uow, holding, titles, year)
        raise ConflictError("other-title/no-copy", year=year, title=titles[0].heading)
    return found


def _check_place(
    uow: UnitOfWork, holding: Holding, earlier: Sequence[Arrival], arrival: Arrival
) -> None:
    """Refuse an issue that cannot be told from others, or that belongs to another copy."""
    main = [each for each in earlier if each.kind in MAIN_KINDS]
    *known, new = (each.receipt for each in entries([*main, arrival], uow.today))
    volumes = {each.volume for each in known if each.year == new.year}
    if arrival.volume is None and len(volumes) > 1:
        raise InvalidError("volume-needed", year=new.year)
    for other, receipt in zip(main, known, strict=True):
        if _is_same_issue(receipt, new) and (receipt.received_on or not new.received_on):
            raise ConflictError("duplicate-arrival", key=other.id)
    _refuse_for_copy(uow, holding, _other_titles(uow, holding.serial, new.year), new.year)


def _other_titles(uow: UnitOfWork, serial: Serial, year: int) -> list[Serial]:
    """Return the titles that stand for a serial in a year outside its life."""
    if lives_in(serial, year):
        return []
    family = family_of(uow, [serial.id])
    found = family.onward(year, serial.id, forward=year > (serial.last_year or year))
    return [family.serials[key] for key in sorted(found)]


def _refuse_for_copy(
    uow: UnitOfWork, holding: Holding, titles: Sequence[Serial], year: int
) -> None:
    """Point to the library's copy of one of these titles, if it has any."""
    query = select(Holding).where(
        Holding.serial_id.in_([title.id for title in titles]),
        Holding.library_id == holding.library_id,
    )
    if titles and (found := uow.session.scalars(query.order_by(Holding.id)).all()):
        receiving_holding = min(found, key=lambda each: each.shelfmark != holding.shelfmark)
        raise ConflictError(
            "other-title",
            year=year,
            title=receiving_holding.serial.heading,
            key=receiving_holding.id,
        )


def _followed(
    uow: UnitOfWork, holding: Holding, earlier: Sequence[Arrival], arrival: Arrival
) -> str:
    typed = read(arrival.statement_before, uow.today)
    if arrival.kind not in MAIN_KINDS or not typed.valid:
        return arrival.statement_before
    known = entries([*earlier, arrival], uow.today)
    changed = following(typed.statement, holding.serial.record, known, uow.today)
    text = reworded(typed, changed)
    if not read(text, uow.today).valid:
        raise InvalidError("arrival-does-not-fit")
    return text


def _checked(issue: Issue, today: date) -> dict[str, object]:
    if issue.kind not in KINDS:
        raise InvalidError("invalid-code", field="kind", value=issue.kind, choices=", ".join(KINDS))
    if issue.year is issue.volume is issue.issue is None and issue.kind in MAIN_KINDS:
        raise InvalidError("empty-question")
    if issue.last_issue is not None and (issue.issue is None or issue.last_issue <= issue.issue):
        raise InvalidError("invalid-combined-issue")
    received_on = issue.received_on or today
    if received_on > today or received_on.year < FIRST_YEAR:
        raise InvalidError("invalid-arrival-date", value=received_on.isoformat())
    year = issue.year or received_on.year
    if not FIRST_YEAR <= year <= today.year + 1:
        raise InvalidError(
            "invalid-year",
            field="year",
            value=year,
            first_year=FIRST_YEAR,
            last_year=today.year + 1,
        )
    kind = "combined" if issue.last_issue and issue.kind == "ordinary" else issue.kind
    numbers = {name: getattr(issue, name) for name in ("volume", "issue", "last_issue")}
    return {
        "kind": kind,
        "year": year,
        **numbers,
        "received_on": None if issue.never else received_on,
    }


def _is_same_issue(one: Receipt, other: Receipt) -> bool:
    if one.year != other.year:
        return False
    same_volume = None in (one.volume, other.volume) or one.volume == other.volume
    if one.issue is None or other.issue is None:
        return same_volume and one.issue == other.issue
    return (
        same_volume
        and one.issue <= (other.last_issue or other.issue)
        and other.issue <= (one.last_issue or one.issue)
    )
