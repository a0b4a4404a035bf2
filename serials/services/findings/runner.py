"""Run the checks over the whole catalogue.

Each batch is read without a lock, and written, if anything differs, in one short transaction. So
a run keeps no writer waiting, and one that is killed has done whole batches and nothing else.
"""

import logging
from collections import Counter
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
from serials.services.findings.dossier import dossiers
from serials.services.findings.reconciling import Observed, compare, observe, reconcile
from serials.storage.base import Json
from serials.storage.catalogue import Holding, Serial
from serials.storage.findings import CheckRun, RunState

CHECKER: Final = Actor("scheduler", Role.ADMIN)
BATCH: Final = 500
BATCH_COPIES: Final = 10_000

_log = logging.getLogger(__name__)


def listing(uow: UnitOfWork, window: Window) -> Page[CheckRun]:
    uow.actor.require_known()
    return paging.fetch(uow.session, select(CheckRun), [CheckRun.id], window, descending=True)


def state_of(run: CheckRun, now: datetime) -> RunState:
    """A run whose lease has lapsed was killed before it could say so."""
    return (
        RunState.INTERRUPTED
        if run.state == RunState.RUNNING and run.lease_until < now
        else run.state
    )


def begin(
    uow: UnitOfWork, lease_seconds: int, as_of: date | None = None, due_at: datetime | None = None
) -> CheckRun:
    """Record a run as started. Once that is committed, `carry_out` does the work."""
    uow.actor.require_cataloguer()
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
    with context.writing(actor) as uow:
        run = begin(uow, context.settings.check_lease_seconds, as_of)
    return carry_out(context, run)


def carry_out_in_background(context: AppContext, run: CheckRun) -> Thread:
    return context.background.start(lambda: carry_out(context, run, context.background.stopping))


def carry_out(context: AppContext, run: CheckRun, stopping: Event | None = None) -> CheckRun:
    """Check every serial and send the digests. Returns the run as it ended."""
    progress = _Progress(context, run)
    try:
        last_id = 0
        while observed := progress.check_batch(last_id):
            last_id = observed.last_id
            if (stopping and stopping.is_set()) or not progress.keep_lease():
                return progress.finish(RunState.INTERRUPTED)
        for sent in digest.send(context, CHECKER):
            progress.note_mail(sent)
            progress.keep_lease()
    except KeyboardInterrupt:
        progress.finish(RunState.INTERRUPTED)
        raise
    except Exception as error:
        _log.exception("The run of the checks failed")
        progress.errors["run"] = {
            "where": "run",
            "count": 1,
            "message": f"{type(error).__name__}: {error}",
        }
        return progress.finish(RunState.FAILED)
    return progress.finish(RunState.FINISHED)


class _Progress:
    def __init__(self, context: AppContext, run: CheckRun) -> None:
        self._context, self._run = context, run
        self._lease = timedelta(seconds=context.settings.check_lease_seconds)
        self.counts = Counter(serials=0, holdings=0, raised=0, closed=0)
        self.rules: Counter[str] = Counter()
        self.errors: dict[str, Json] = {}

    def check_batch(self, after_id: int) -> Observed | None:
        context = self._context
        with context.reading(CHECKER, snapshot=True) as uow:
            last_id = _batch_end(uow, after_id)
            if last_id is None:
                return None
            batch = dossiers(uow.session, after_id + 1, last_id, self._run.as_of, context.settings)
            observed = observe(batch, Observed(after_id + 1, last_id, self._run.as_of))
            differs = bool(compare(uow.session, observed))
        if differs:
            with context.writing(CHECKER) as uow:
                self.counts.update(reconcile(uow, observed))
        self.counts.update(
            serials=len(batch), holdings=sum(len(dossier.copies) for dossier in batch)
        )
        self.rules.update(observation.rule for observation in observed.observations)
        for (rule, serial_id), message in observed.failures.items():
            self._note_error(rule, f"serial {serial_id}: {message}")
        return observed

    def note_mail(self, sent: digest.Sent) -> None:
        if sent.error:
            self._note_error("digest", f"{sent.library}: {sent.error}")
        else:
            self.counts["digests"] += 1

    def _note_error(self, where: str, message: str) -> None:
        self.errors.setdefault(where, {"where": where, "count": 0, "message": message})[
            "count"
        ] += 1

    def keep_lease(self) -> bool:
        """Renew the lease when a third of it has gone. False if another process has taken over."""
        if self._run.lease_until - self._context.settings.now() > self._lease * 2 / 3:
            return True
        with self._context.writing(CHECKER) as uow:
            self._run = uow.get(CheckRun, self._run.id)
            self._run.lease_until, self._run.counts = uow.now + self._lease, dict(self.counts)
            return self._run.state == RunState.RUNNING or self._run.due_at is None

    def finish(self, state: RunState) -> CheckRun:
        with self._context.writing(CHECKER) as uow:
            run = uow.get(CheckRun, self._run.id)
            run.state, run.finished_at = state, uow.now
            run.counts, run.errors = (
                {**self.counts, "rules": dict(self.rules)},
                list(self.errors.values()),
            )
            return run


def _batch_end(uow: UnitOfWork, after_id: int) -> int | None:
    """Return the last serial of the next batch, which is shorter where titles are widely held."""
    following = (
        select(Serial.id).where(Serial.id > after_id).order_by(Serial.id).limit(BATCH).subquery()
    )
    last_id = uow.session.scalar(select(func.max(following.c.id)))
    crowded = (
        select(Holding.serial_id).where(Holding.serial_id > after_id).order_by(Holding.serial_id)
    )
    return last_id and min(
        last_id, uow.session.scalar(crowded.offset(BATCH_COPIES).limit(1)) or last_id
    )


def as_json(run: CheckRun, now: datetime) -> Json:
    duration = run.finished_at and round((run.finished_at - run.started_at).total_seconds(), 3)
    plain = ("id", "due_at", "started_by", "as_of", "started_at", "finished_at", "counts", "errors")
    return {name: getattr(run, name) for name in plain} | {
        "state": state_of(run, now),
        "duration": duration,
    }
