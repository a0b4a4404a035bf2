"""The title is not marked as ceased, but the evidence says that it has."""

from collections.abc import Iterator
from datetime import date
from math import prod
from typing import Final, NamedTuple

from serials.cataloguing.frequency import FREQUENCIES
from serials.cataloguing.links import LinkCode, label_key
from serials.cataloguing.record import Nature, PublicationStatus
from serials.checkin import Receipt, is_suspended
from serials.holdings import ENDLESS, Ending, doubtful_years, meets
from serials.messages import Message
from serials.services.core.statements import read
from serials.services.findings.dossier import Copy, Dossier
from serials.services.findings.observations import Observation

RULE: Final = "probably-ceased"
LEAST_CONFIDENCE: Final = 0.25
_YEAR: Final = 365


class Sign(NamedTuple):
    weight: float
    """For the cessation, how much it proves; against, how much of the confidence it leaves."""
    evidence: Message
    last_year: int | None = None


def check(dossier: Dossier) -> Iterator[Observation]:
    if dossier.status == PublicationStatus.CEASED or dossier.nature == Nature.MONOGRAPH:
        return
    signs = [*_from_records(dossier), *_silence(dossier), *_stopped(dossier)]
    if not signs:
        return
    years = (sign.last_year for sign in signs if sign.last_year)
    last_year = next((year for year in years if year >= (dossier.first_year or 0)), None)
    doubts = list(_against(dossier, last_year))
    confidence = (1 - prod(1 - sign.weight for sign in signs)) * prod(
        doubt.weight for doubt in doubts
    )
    if confidence >= LEAST_CONFIDENCE:
        evidence = [sign.evidence for sign in (*signs, *doubts)]
        evidence += [Message("evidence/likely-end", year=last_year)] if last_year else []
        yield dossier.observe(
            RULE, round(confidence, 2), evidence, {"action": "cease", "last_year": last_year}
        )


def _from_records(dossier: Dossier) -> Iterator[Sign]:
    """Yield what the records say, the best witness of the last year first."""
    record, numbering = dossier.record, dossier.life.numbering
    if numbering.closed:
        yield Sign(
            0.8,
            Message("evidence/numbering-closed", numbering=record.numbering),
            numbering.last_year,
        )
    if record.reported_ceased:
        yield Sign(0.7, Message("evidence/reported-ceased"), record.reported_last_year)
    partners = [each for each in dossier.relations if each.code == LinkCode.MERGES_WITH]
    for later in (*dossier.later(LinkCode.CONTINUES, LinkCode.ABSORBS), *partners)[:1]:
        link = Message(label_key(later.code, later.forward))
        year = (
            later.first_year - 1 if later.first_year and later.code == LinkCode.CONTINUES else None
        )
        yield Sign(0.9, Message("evidence/succeeded", link=link, title=later.title), year)


def _patience(dossier: Dossier, years: int) -> int:
    """Return the days to wait: so many years, or three intervals if that is longer."""
    return max(years * _YEAR, 3 * (FREQUENCIES[dossier.record.frequency or "U"].days or 0))


def _is_explained(dossier: Dossier, days: int) -> bool:
    """Whether a declared suspension accounts for the quiet."""
    return is_suspended(dossier.record, dossier.today.year - days // _YEAR, dossier.today.year)


def _silence(dossier: Dossier) -> Iterator[Sign]:
    # A library that closed its statement has cancelled, and is not waiting for anything.
    if not any(
        copy.ending == Ending.OPEN and copy.id in dossier.receipts for copy in dossier.copies
    ):
        return
    received = [
        each for receipts in dossier.receipts.values() for each in receipts if each.received_on
    ]
    latest = _last_news(received)
    days = _patience(dossier, dossier.settings.quiet_years)
    last_year = max(
        [each.issue.year for each in received] + [copy.last_year or 0 for copy in dossier.copies]
    )
    quiet = (dossier.today - latest).days > days and (
        dossier.today.year - last_year
    ) * _YEAR >= days
    if quiet and not _is_explained(dossier, days):
        yield Sign(0.6, Message("evidence/silence", date=latest.isoformat()), last_year)


def _last_news(received: list[Receipt]) -> date:
    """Return when the newest issue first came. A back issue says nothing of the title's life."""
    year = max(each.issue.year for each in received)
    newest = [each for each in received if each.issue.year == year]
    volume = max(each.issue.volume or 0 for each in newest)
    newest = [each for each in newest if each.issue.volume in (None, volume)]
    issue = max(each.issue.highest_number or 0 for each in newest)
    return min(
        each.received_on
        for each in newest
        if each.received_on and (each.issue.highest_number or 0) == issue
    )


def _stopped(dossier: Dossier) -> Iterator[Sign]:
    copies = dossier.copies
    if not copies or any(
        copy.ending not in ("closed", "ceased") or not copy.last_year for copy in copies
    ):
        return
    last_year = max(copy.last_year or 0 for copy in copies)
    if any(_may_go_beyond(copy, last_year, dossier.today) for copy in copies):
        return
    days = _patience(dossier, dossier.settings.stopped_years)
    if (dossier.today.year - last_year) * _YEAR <= days or _is_explained(dossier, days):
        return
    latest = [copy for copy in copies if copy.last_year == last_year]
    if any(copy.ending == Ending.CEASED for copy in latest):
        yield Sign(0.45, Message("evidence/stopped-with-full-stop", year=last_year), last_year)
    else:
        # One library stopping is a cancellation. Several in the same year is a hint.
        together = len({copy.library_id for copy in latest}) > 1
        yield Sign(
            0.3 if together else 0.15, Message("evidence/stopped", year=last_year), last_year
        )


def _may_go_beyond(copy: Copy, year: int, today: date) -> bool:
    """Whether words that were not understood could carry a copy on after a year."""
    if not copy.doubtful:
        return False
    return meets(doubtful_years(read(copy.statement, today).statement), (year + 1, ENDLESS))


def _against(dossier: Dossier, last_year: int | None) -> Iterator[Sign]:
    if is_suspended(dossier.record, dossier.today.year, dossier.today.year):
        yield Sign(0.5, Message("evidence/suspended"))
    limit = last_year or dossier.today.year - dossier.settings.quiet_years
    arrived = max(
        (
            each.issue.year
            for receipts in dossier.receipts.values()
            for each in receipts
            if each.received_on
        ),
        default=0,
    )
    held = max((copy.last_year or 0 for copy in dossier.copies), default=0)
    if arrived > limit:
        yield Sign(0.3, Message("evidence/later-arrival", year=arrived))
    elif held > limit:
        yield Sign(0.6, Message("evidence/later-holdings", year=held))
