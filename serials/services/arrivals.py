"""Record the issues that a library receives. The statement follows by itself."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from sqlalchemy import select

from serials.cataloguing.check_in import Entry, aligned, spells
from serials.cataloguing.receipts import KINDS, MAIN_KINDS, Expected, Pattern, Receipt
from serials.cataloguing.receiving import following
from serials.errors import ConflictError, InvalidError, NotFoundError
from serials.holdings import FIRST_YEAR, Statement, reworded
from serials.messages import Message
from serials.services import copies, paging
from serials.services.findings.raising import about_holding, record_findings
from serials.services.history import family_of, lives_in
from serials.services.paging import Page, Window
from serials.services.statements import read
from serials.services.work import Work, check_version
from serials.storage.arrivals import Arrival
from serials.storage.bulk import batches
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


def listing(work: Work, holding_id: int, window: Window) -> Page[Arrival]:
    query = select(Arrival).where(Arrival.holding_id == work.get(Holding, holding_id).id)
    return paging.fetch(work.session, query, [Arrival.id], window)


def of_holding(work: Work, holding: Holding) -> list[Arrival]:
    return list(
        work.session.scalars(
            select(Arrival).where(Arrival.holding_id == holding.id).order_by(Arrival.id)
        )
    )


def get(work: Work, holding_id: int, arrival_id: int) -> Arrival:
    arrival = work.get(Arrival, arrival_id)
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


def entry(receipt: Receipt, statement_before: str, today: date) -> Entry:
    return Entry(receipt, _statement(statement_before, today))


def entries(arrivals: Iterable[Arrival], today: date) -> list[Entry]:
    """Return the arrivals of the main run, given as they were recorded, aligned."""
    main = [each for each in arrivals if each.kind in MAIN_KINDS]
    return aligned(
        [
            entry(receipt, each.statement_before, today)
            for receipt, each in zip(receipts(main), main, strict=True)
        ]
    )


def record(work: Work, holding_id: int, issue: Issue) -> Arrival:
    holding = copies.editable(work, holding_id, None)
    earlier = of_holding(work, holding)
    arrival = Arrival(holding=holding, holding_id=holding.id, **_checked(issue, work.today))
    arrival.statement_before = holding.statement
    if arrival.kind in MAIN_KINDS:
        _check_place(work, holding, earlier, arrival)
    arrival.statement_after = _followed(work, holding, earlier, arrival)
    work.update(holding, statement=arrival.statement_after)
    return work.add(arrival)


def withdraw(work: Work, holding_id: int, arrival_id: int, version: int | None) -> None:
    """Take an arrival back, and write the statement as it would be without it."""
    holding = copies.editable(work, holding_id, None)
    arrival = get(work, holding_id, arrival_id)
    check_version(arrival, version)
    everything = of_holding(work, holding)
    place = everything.index(arrival)
    earlier, later = everything[:place], everything[place + 1 :]
    work.delete(arrival)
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
                work, [about_holding("withdrawn-arrival", holding, 1.0, [evidence])], work.today
            )
        return
    text = arrival.statement_before
    for each in later:
        each.statement_before = text
        each.statement_after = text = _followed(work, holding, earlier, each)
        earlier.append(each)
    work.update(holding, statement=text)


def expected(work: Work, holding: Holding, arrivals: Sequence[Arrival] | None = None) -> Expected:
    """Suggest the next issue. It is refused if that would come out under a later title."""
    serial = holding.serial
    known = entries(of_holding(work, holding) if arrivals is None else arrivals, work.today)
    statement = _statement(holding.statement, work.today)
    found = Pattern(statement, serial.record, spells(known, serial.record)[-1]).next(work.today)
    year = found.receipt.year
    if year > (serial.last_year or year) and (titles := _other_titles(work, serial, year)):
        _refuse_for_copy(work, holding, titles, year)
        raise ConflictError("other-title/no-copy", year=year, title=titles[0].heading)
    return found


def hand_over(
    work: Work, heirs: Mapping[Holding, Holding], first_year: int, last_year: int = 9999
) -> None:
    """Send the arrivals of some years after the holdings that they belong to."""
    by_id = {holding.id: heir for holding, heir in heirs.items() if holding is not heir}
    gone = {holding.id for holding in heirs if holding in work.session.deleted}
    for ids in batches(by_id):
        for arrival in work.session.scalars(select(Arrival).where(Arrival.holding_id.in_(ids))):
            if first_year <= arrival.year <= last_year or arrival.holding_id in gone:
                heir = by_id[arrival.holding_id]
                work.update(arrival, holding=heir, holding_id=heir.id)


def _statement(text: str, today: date) -> Statement:
    result = read(text, today)
    return result.statement if result.valid else Statement()


def _check_place(
    work: Work, holding: Holding, earlier: Sequence[Arrival], arrival: Arrival
) -> None:
    """Refuse an issue that cannot be told from others, or that belongs to another copy."""
    main = [each for each in earlier if each.kind in MAIN_KINDS]
    *known, new = (each.receipt for each in entries([*main, arrival], work.today))
    volumes = {each.volume for each in known if each.year == new.year}
    if arrival.volume is None and len(volumes) > 1:
        raise InvalidError("volume-needed", year=new.year)
    for other, receipt in zip(main, known, strict=True):
        if _is_same_issue(receipt, new) and (receipt.received_on or not new.received_on):
            raise ConflictError("duplicate-arrival", key=other.id)
    _refuse_for_copy(work, holding, _other_titles(work, holding.serial, new.year), new.year)


def _other_titles(work: Work, serial: Serial, year: int) -> list[Serial]:
    """Return the titles that stand for a serial in a year outside its life."""
    if lives_in(serial, year):
        return []
    family = family_of(work, [serial.id])
    found = family.onward(year, serial.id, forward=year > (serial.last_year or year))
    return [family.serials[key] for key in sorted(found)]


def _refuse_for_copy(work: Work, holding: Holding, titles: Sequence[Serial], year: int) -> None:
    """Point to the library's copy of one of these titles, if it has any."""
    query = select(Holding).where(
        Holding.serial_id.in_([title.id for title in titles]),
        Holding.library_id == holding.library_id,
    )
    if titles and (found := work.session.scalars(query.order_by(Holding.id)).all()):
        heir = min(found, key=lambda each: each.shelfmark != holding.shelfmark)
        raise ConflictError("other-title", year=year, title=heir.serial.heading, key=heir.id)


def _followed(work: Work, holding: Holding, earlier: Sequence[Arrival], arrival: Arrival) -> str:
    typed = read(arrival.statement_before, work.today)
    if arrival.kind not in MAIN_KINDS or not typed.valid:
        return arrival.statement_before
    known = entries([*earlier, arrival], work.today)
    changed = following(typed.statement, holding.serial.record, known, work.today)
    text = reworded(typed, changed)
    if not read(text, work.today).valid:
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
