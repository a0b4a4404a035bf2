"""Find titles that seem to be no longer published, although their record does not say so.

Every library's holdings stop in 1990, one of them with the full stop that means "the title ended
here": a sign of weight 0.45. Another title continues this one from 1991: a sign of weight 0.9. The
confidence is 1 - (1 - 0.45) × (1 - 0.9), about 0.94, and the fix marks the title as ceased in 1990.

Each objection, such as an issue that arrived for a later year, then multiplies the confidence by
its factor. The weights and factors are our own estimates, and docs/checks.md has a table of them.

The `Dossier` has the facts about one title (a periodical). A holding is one library's copy of it,
and its statement says which years it has. The statement is open (`1950-`) while issues still
arrive, closed (`1950-1990`) once they do not, and ceased (`1950-1990.`) if the title itself ended.
"""

from collections.abc import Iterator
from datetime import date
from math import prod
from typing import Final, NamedTuple

from serials.cataloguing.frequency import FREQUENCIES
from serials.cataloguing.links import LinkCode, label_key
from serials.cataloguing.record import Nature, PublicationStatus
from serials.checkin import is_suspended
from serials.holdings import ENDLESS, Ending, doubtful_years, meets
from serials.messages import Message
from serials.services.core.statements import read
from serials.services.findings.dossier import ArrivalFacts, Dossier, HoldingFacts
from serials.services.findings.fixes import MarkCeased
from serials.services.findings.observations import Observation

RULE: Final = "probably-ceased"
LEAST_CONFIDENCE: Final = 0.25
"""Below this, nothing is reported."""
_DAYS_IN_YEAR: Final = 365


class _Sign(NamedTuple):
    """A reason to think that the title has ceased."""

    weight: float
    """The confidence that it would give by itself."""
    evidence: Message
    last_year: int | None
    """The year in which it suggests that the title ended."""


class _Objection(NamedTuple):
    """A reason to think that the title goes on."""

    factor: float
    """The share of the confidence that it leaves."""
    evidence: Message


def check(dossier: Dossier) -> Iterator[Observation]:
    """Weigh the signs against the objections, and yield an observation if enough is left."""
    if dossier.status == PublicationStatus.CEASED or dossier.nature == Nature.MONOGRAPH:
        return  # it is known to have ceased, or it is a single book
    # The order matters: the likely last year is taken from the first sign that suggests one.
    signs = [
        *_signs_in_record(dossier),
        *_sign_of_successor(dossier),
        *_sign_of_silence(dossier),
        *_sign_of_stopped_holdings(dossier),
    ]
    if not signs:
        return
    last_year = _likely_last_year(dossier, signs)
    objections = list(_objections(dossier, last_year))
    confidence = 1 - prod(1 - sign.weight for sign in signs)
    confidence *= prod(objection.factor for objection in objections)
    if confidence < LEAST_CONFIDENCE:
        return
    evidence = [sign.evidence for sign in signs]
    evidence += [objection.evidence for objection in objections]
    if last_year:
        evidence.append(Message("evidence/likely-end", year=last_year))
    yield dossier.observe(RULE, round(confidence, 2), evidence, MarkCeased(last_year))


def _likely_last_year(dossier: Dossier, signs: list[_Sign]) -> int | None:
    """Return the first year that a sign suggests, passing over any before the title began."""
    for sign in signs:
        if sign.last_year and sign.last_year >= (dossier.first_year or 0):
            return sign.last_year
    return None


def _signs_in_record(dossier: Dossier) -> Iterator[_Sign]:
    """The record names a last volume, as in `1(1950)-11(1960)`, or an import reported the end."""
    record = dossier.record
    numbering = dossier.life.numbering
    if numbering.closed:
        evidence = Message("evidence/numbering-closed", numbering=record.numbering)
        yield _Sign(0.8, evidence, numbering.last_year)
    if record.reported_ceased:
        yield _Sign(0.7, Message("evidence/reported-ceased"), record.reported_last_year)


def _sign_of_successor(dossier: Dossier) -> Iterator[_Sign]:
    """The title was continued, absorbed or merged. A split is no sign: a title may outlive it."""
    titles = dossier.successors([LinkCode.CONTINUES, LinkCode.ABSORBS]) + dossier.merger_partners()
    if not titles:
        return
    other = titles[0]
    last_year = None
    # Only a continuation begins where this title ends. The others were already being published.
    if other.code == LinkCode.CONTINUES and other.first_year:
        last_year = other.first_year - 1
    label = Message(label_key(other.code, other.forward))  # such as "continued by"
    yield _Sign(0.9, Message("evidence/succeeded", link=label, title=other.title), last_year)


def _sign_of_silence(dossier: Dossier) -> Iterator[_Sign]:
    """A library is waiting for issues, and for years no library has had a new one."""
    # A library that closed its statement has cancelled, and is not waiting for anything.
    if not any(dossier.is_awaiting_issues(holding) for holding in dossier.holdings):
        return
    last_arrival = _first_arrival_of_newest_issue(dossier.received())
    last_year = max(_last_year_received(dossier), _last_year_held(dossier))
    days = _days_to_wait(dossier, dossier.settings.quiet_years)
    nothing_arrived = (dossier.today - last_arrival).days > days
    # A library may type newer years into its statement without recording their arrival.
    nothing_recent_is_held = _days_since_year(dossier, last_year) >= days
    if nothing_arrived and nothing_recent_is_held and not _was_suspended_within(dossier, days):
        yield _Sign(0.6, Message("evidence/silence", date=last_arrival.isoformat()), last_year)


def _first_arrival_of_newest_issue(arrivals: list[ArrivalFacts]) -> date:
    """Return the day on which the newest issue first reached any library.

    An old issue that arrives later does not count: it is no sign that the title goes on.
    """
    year = max(arrival.issue.year for arrival in arrivals)
    of_year = [arrival for arrival in arrivals if arrival.issue.year == year]
    volume = max(arrival.issue.volume or 0 for arrival in of_year)
    # An issue that was recorded without a volume may be of the newest one.
    of_volume = [arrival for arrival in of_year if arrival.issue.volume in (None, volume)]
    return _first_arrival_of_highest_number(of_volume)


def _first_arrival_of_highest_number(arrivals: list[ArrivalFacts]) -> date:
    # The `highest_number` of the combined issue `3/4` is 4. An unnumbered issue counts as 0.
    number = max(arrival.issue.highest_number or 0 for arrival in arrivals)
    newest = [arrival for arrival in arrivals if (arrival.issue.highest_number or 0) == number]
    return min(arrival.received_on for arrival in newest if arrival.received_on)


def _sign_of_stopped_holdings(dossier: Dossier) -> Iterator[_Sign]:
    """Every library's holdings came to an end years ago."""
    last_year = _year_when_all_stopped(dossier)
    if last_year is None:
        return
    days = _days_to_wait(dossier, dossier.settings.stopped_years)
    if _days_since_year(dossier, last_year) <= days or _was_suspended_within(dossier, days):
        return
    last_to_stop = [holding for holding in dossier.holdings if holding.last_year == last_year]
    if any(holding.ending == Ending.CEASED for holding in last_to_stop):
        yield _Sign(0.45, Message("evidence/stopped-with-full-stop", year=last_year), last_year)
        return
    # One library may just have cancelled its subscription. Several in one year is a stronger sign.
    library_ids = {holding.library_id for holding in last_to_stop}
    weight = 0.3 if len(library_ids) > 1 else 0.15
    yield _Sign(weight, Message("evidence/stopped", year=last_year), last_year)


def _year_when_all_stopped(dossier: Dossier) -> int | None:
    """Return the last year that any library holds, or None if some holding may go on."""
    if not dossier.holdings:
        return None
    for holding in dossier.holdings:
        if holding.ending not in (Ending.CLOSED, Ending.CEASED) or not holding.last_year:
            return None  # it is open, unreadable, or has only volumes with no years
    last_year = _last_year_held(dossier)
    if any(_may_go_beyond(holding, last_year, dossier.today) for holding in dossier.holdings):
        return None
    return last_year


def _may_go_beyond(holding: HoldingFacts, year: int, today: date) -> bool:
    """Whether a statement has words that were not understood, and may concern years after `year`."""
    if not holding.doubtful:
        return False
    years_in_doubt = doubtful_years(read(holding.statement, today).statement)
    all_later_years = (year + 1, ENDLESS)
    return meets(years_in_doubt, all_later_years)


def _objections(dossier: Dossier, last_year: int | None) -> Iterator[_Objection]:
    """The title is only suspended, or some library has it for a year after its likely end."""
    this_year = dossier.today.year
    if is_suspended(dossier.record, first_year=this_year, last_year=this_year):
        yield _Objection(0.5, Message("evidence/suspended"))
    # If no sign suggests a last year, anything from the last few years is an objection.
    end = last_year or (this_year - dossier.settings.quiet_years)
    last_received = _last_year_received(dossier)
    last_held = _last_year_held(dossier)
    if last_received > end:
        yield _Objection(0.3, Message("evidence/later-arrival", year=last_received))
    elif last_held > end:
        yield _Objection(0.6, Message("evidence/later-holdings", year=last_held))


def _last_year_received(dossier: Dossier) -> int:
    """Return the year of the newest issue that any library received, or 0."""
    return max((arrival.issue.year for arrival in dossier.received()), default=0)


def _last_year_held(dossier: Dossier) -> int:
    """Return the latest year that any statement names, or 0."""
    return max((holding.last_year or 0 for holding in dossier.holdings), default=0)


def _days_to_wait(dossier: Dossier, years: int) -> int:
    """Return so many years in days, or the time that three issues take if that is longer."""
    days_between_issues = FREQUENCIES[dossier.record.frequency or "U"].days or 0  # U is "unknown"
    return max(years * _DAYS_IN_YEAR, 3 * days_between_issues)


def _days_since_year(dossier: Dossier, year: int) -> int:
    return (dossier.today.year - year) * _DAYS_IN_YEAR


def _was_suspended_within(dossier: Dossier, days: int) -> bool:
    """Whether the record declares a pause in the last so many days, which explains the quiet."""
    this_year = dossier.today.year
    first_year = this_year - days // _DAYS_IN_YEAR
    return is_suspended(dossier.record, first_year=first_year, last_year=this_year)
