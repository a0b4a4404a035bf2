"""Run the checks over the whole catalogue, and keep a record of each run.

The checks are the rules in `rules/`, which look for problems such as an overdue issue and store
them as findings. A run is one pass of all the rules over every serial (periodical), in batches.

Each batch is read without a lock, and written, if anything differs, in one short transaction. So
a run keeps no writer waiting, and one that is killed has done whole batches and nothing else.

A run holds a *lease*: a time in its `CheckRun` row that it keeps moving forward. Other processes
see from it whether the run is alive, and repeat a scheduled run whose lease has lapsed.
"""

import logging
from collections import Counter
from dataclasses import asdict, dataclass
from datetime import date, datetime, timedelta
from threading import Event, Thread
from typing import Final

from sqlalchemy import func, select

from serials.roles import Role
from serials.services.core import paging
from serials.services.core.actor import Actor
from serials.services.core.app_context import AppContext
from serials.services.core.paging import Page, Window
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.findings import digest
from serials.services.findings.checking import CheckResult, check_serials
from serials.services.findings.reconciling import compare, reconcile
from serials.storage.base import Json
from serials.storage.catalogue import Holding, Serial
from serials.storage.findings import CheckRun, RunState

CHECKER: Final = Actor("scheduler", Role.ADMIN)
"""The actor of every run, whoever started it: the rules must see all libraries."""
SERIALS_PER_BATCH: Final = 500
HOLDINGS_PER_BATCH: Final = 10_000
"""A batch ends early if its serials have more holdings (libraries' copies) than this."""

_log = logging.getLogger(__name__)


def listing(uow: UnitOfWork, window: Window) -> Page[CheckRun]:
    """Return a page of the runs, latest first."""
    uow.actor.require_known()
    return paging.fetch(uow.session, select(CheckRun), [CheckRun.id], window, descending=True)


def state_of(run: CheckRun, now: datetime) -> RunState:
    """Return a run's true state. One whose lease has lapsed was killed before it could say so."""
    if run.state == RunState.RUNNING and run.lease_until < now:
        return RunState.INTERRUPTED
    return run.state


def as_json(run: CheckRun, now: datetime) -> Json:
    """Describe a run for the API, the command and the page. Its duration is in seconds."""
    duration = None
    if run.finished_at:
        duration = round((run.finished_at - run.started_at).total_seconds(), 3)
    return {
        "id": run.id,
        "due_at": run.due_at,
        "started_by": run.started_by,
        "as_of": run.as_of,
        "started_at": run.started_at,
        "finished_at": run.finished_at,
        "counts": run.counts,
        "errors": run.errors,
        "state": state_of(run, now),
        "duration": duration,
    }


def begin(
    uow: UnitOfWork, lease_seconds: int, as_of: date | None = None, due_at: datetime | None = None
) -> CheckRun:
    """Record a run as started. Once that is committed, `carry_out` does the work.

    The rules will take `as_of` as today. `due_at` is the time in the schedule that the run is
    for, if it is a scheduled one.
    """
    uow.actor.require_cataloguer()
    # Runs that were killed are still stored as running. Mark them as interrupted.
    for other in uow.session.scalars(select(CheckRun).where(CheckRun.state == RunState.RUNNING)):
        other.state = state_of(other, uow.now)
    run = CheckRun(
        id=uow.next_id(CheckRun),
        due_at=due_at,
        started_by=uow.actor.name,
        as_of=as_of or uow.today,
        state=RunState.RUNNING,
        started_at=uow.now,
        lease_until=uow.now + timedelta(seconds=lease_seconds),
        counts={},
        errors=[],
    )
    uow.session.add(run)
    return run


def run_now(context: AppContext, actor: Actor, as_of: date | None = None) -> CheckRun:
    """Begin a run, carry it out in this thread, and return it as it ended."""
    with context.writing(actor) as uow:
        run = begin(uow, context.settings.check_lease_seconds, as_of)
    return carry_out(context, run)


def carry_out_in_background(context: AppContext, run: CheckRun) -> Thread:
    """Carry a run out in a new thread, which stops after its current batch if the service does."""
    return context.background.start(lambda: carry_out(context, run, context.background.stopping))


def carry_out(context: AppContext, run: CheckRun, stopping: Event | None = None) -> CheckRun:
    """Check every serial, mail the new findings, and return the run as it ended.

    Setting `stopping` interrupts it after the current batch.
    """
    active = _ActiveRun(context, run)
    try:
        last_id = 0
        while result := active.check_next_batch(after_id=last_id):
            last_id = result.last_id
            if stopping and stopping.is_set():
                return active.finish(RunState.INTERRUPTED)
            if not active.renew_lease():
                return active.finish(RunState.INTERRUPTED)
        active.send_digests()
    except KeyboardInterrupt:
        active.finish(RunState.INTERRUPTED)
        raise
    except Exception as error:
        _log.exception("The run of the checks failed")
        active.note_error("run", f"{type(error).__name__}: {error}")
        return active.finish(RunState.FAILED)
    return active.finish(RunState.FINISHED)


@dataclass
class _ErrorTally:
    """The errors of one part of a run, as stored in `CheckRun.errors`."""

    where: str
    """The name of a rule, or `digest`, or `run`."""
    count: int
    message: str
    """The message of the first error."""


class _ActiveRun:
    """The steps of a run, with the counts and errors that it has gathered so far."""

    def __init__(self, context: AppContext, run: CheckRun) -> None:
        self._context = context
        self._run = run
        self._lease = timedelta(seconds=context.settings.check_lease_seconds)
        self._counts = Counter(serials=0, holdings=0, raised=0, closed=0)
        self._observations_by_rule: Counter[str] = Counter()
        self._errors: dict[str, _ErrorTally] = {}

    def check_next_batch(self, after_id: int) -> CheckResult | None:
        """Check the serials that follow an id, and store their findings. None if there are none."""
        context = self._context
        with context.reading(CHECKER, snapshot=True) as uow:
            last_id = _last_id_of_batch(uow, after_id)
            if last_id is None:
                return None
            result = check_serials(
                uow.session, after_id + 1, last_id, self._run.as_of, context.settings
            )
            needs_writing = bool(compare(uow.session, result))
        if needs_writing:
            with context.writing(CHECKER) as uow:
                uow.side_rows.are_recorded = False  # a check is nobody's operation
                reconciled = reconcile(uow, result)
                self._counts.update(raised=reconciled.raised, closed=reconciled.closed)
        self._counts.update(serials=result.serial_count, holdings=result.holding_count)
        self._observations_by_rule.update(observation.rule for observation in result.observations)
        for failed, message in result.failures.items():
            self.note_error(failed.rule, f"serial {failed.serial_id}: {message}")
        return result

    def send_digests(self) -> None:
        """Mail each library its new findings. A mail that fails is an error of the run."""
        for delivery in digest.send_all(self._context, CHECKER):
            if delivery.error:
                self.note_error("digest", f"{delivery.library_code}: {delivery.error}")
            else:
                self._counts["digests"] += 1
            self.renew_lease()

    def note_error(self, where: str, message: str) -> None:
        """Count an error. Only the first message for each `where` is stored."""
        tally = self._errors.setdefault(where, _ErrorTally(where, count=0, message=message))
        tally.count += 1

    def renew_lease(self) -> bool:
        """Extend the lease once a third of it has gone, and return whether the run should go on.

        If this run was so slow that its lease lapsed, another process may have marked it as
        interrupted. A scheduled run then stops, since that process is repeating it.
        """
        remaining = self._run.lease_until - self._context.settings.now()
        if remaining > self._lease * 2 / 3:
            return True
        with self._context.writing(CHECKER) as uow:
            self._run = uow.get(CheckRun, self._run.id)
            self._run.lease_until = uow.now + self._lease
            self._run.counts = dict(self._counts)
            is_scheduled = self._run.due_at is not None
            is_being_repeated = is_scheduled and self._run.state != RunState.RUNNING
            return not is_being_repeated

    def finish(self, state: RunState) -> CheckRun:
        """Store how the run ended, with its counts and errors."""
        with self._context.writing(CHECKER) as uow:
            run = uow.get(CheckRun, self._run.id)
            run.state = state
            run.finished_at = uow.now
            run.counts = {**self._counts, "rules": dict(self._observations_by_rule)}
            run.errors = [asdict(tally) for tally in self._errors.values()]
            return run


def _last_id_of_batch(uow: UnitOfWork, after_id: int) -> int | None:
    """Return the id at which the next batch reaches its limit of serials or of holdings."""
    next_serials = select(Serial.id).where(Serial.id > after_id).order_by(Serial.id)
    batch = next_serials.limit(SERIALS_PER_BATCH).subquery()
    last_by_serials: int | None = uow.session.scalar(select(func.max(batch.c.id)))
    if last_by_serials is None:
        return None
    next_holdings = (
        select(Holding.serial_id).where(Holding.serial_id > after_id).order_by(Holding.serial_id)
    )
    # The serial of the first holding past the limit. It is still included, with all its holdings.
    last_by_holdings = uow.session.scalar(next_holdings.offset(HOLDINGS_PER_BATCH).limit(1))
    if last_by_holdings is None:
        return last_by_serials
    return min(last_by_serials, last_by_holdings)
