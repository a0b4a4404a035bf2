"""Run the checks, the rules that look for problems in the catalogue, on a schedule.

Every worker and replica may have a scheduler. Each time in the schedule is claimed by one of them,
which records a `CheckRun` for it under the write lock. All of them also look, at start and now and
then, for a time that passed without a run: while the service was down, or because the process that
claimed it was killed.
"""

import logging
from datetime import UTC, datetime
from threading import Event, Lock
from typing import Final

from apscheduler.schedulers.background import BackgroundScheduler
from sqlalchemy import select

from serials.errors import UnavailableError
from serials.services.core.app_context import AppContext
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.findings import runner
from serials.services.findings.cron import cron_trigger, latest_due
from serials.services.findings.runner import CHECKER
from serials.storage.findings import CheckRun, RunState
from serials.storage.installation import Installation

MOST_ATTEMPTS: Final = 3
"""How often the run for one scheduled time may fail before that time is given up."""
_SCHEDULED_SINCE: Final = "scheduled-since"
"""The stored moment at which a scheduler first ran. No earlier time counts as missed."""

_log = logging.getLogger(__name__)


class Scheduler:
    """One process's background thread, which starts a run whenever one is due."""

    def __init__(self, context: AppContext) -> None:
        self._context = context
        self._trigger = cron_trigger(context.settings)
        self._scheduler = BackgroundScheduler(timezone=context.settings.time_zone)
        self._stopping = Event()
        self._busy = Lock()

    def start(self) -> None:
        """Look for a due run at once, at each time in the schedule, and at a fixed interval.

        The interval is the lease: how long a run may be silent before it counts as killed.
        """
        # A late tick still runs, and several late ones run as one. A second instance is allowed
        # so that APScheduler does not warn during a long run: `tick` returns from it at once.
        options = {"misfire_grace_time": None, "coalesce": True, "max_instances": 2}
        seconds = self._context.settings.check_lease_seconds
        self._scheduler.add_job(self.tick, self._trigger, **options)
        self._scheduler.add_job(
            self.tick, "interval", seconds=seconds, next_run_time=datetime.now(UTC), **options
        )
        self._scheduler.start()

    def close(self) -> None:
        """Stop. A run ends after its current batch, and is repeated at the next start."""
        self._stopping.set()
        if self._scheduler.running:
            self._scheduler.shutdown()

    def tick(self) -> CheckRun | None:
        """Carry out the run that is due, if there is one and no other process has it."""
        if not self._busy.acquire(blocking=False):
            return None
        try:
            run = self._claim_due_run()
            if run is None:
                return None
            return runner.carry_out(self._context, run, self._stopping)
        except UnavailableError as error:
            _log.error("The scheduled checks wait for the database: %s", error)
            return None
        finally:
            self._busy.release()

    def _claim_due_run(self) -> CheckRun | None:
        context = self._context
        # Nearly always nothing is due, and that can be seen without the write lock.
        with context.reading(CHECKER) as uow:
            if uow.session.get(Installation, _SCHEDULED_SINCE) and not self._pending_due_time(uow):
                return None
        with context.writing(CHECKER) as uow:
            if not uow.session.get(Installation, _SCHEDULED_SINCE):  # the very first tick
                uow.session.add(Installation(name=_SCHEDULED_SINCE, value=uow.now.isoformat()))
                return None
            due_at = self._pending_due_time(uow)
            if due_at is None:  # another process was quicker
                return None
            return runner.begin(uow, context.settings.check_lease_seconds, due_at=due_at)

    def _pending_due_time(self, uow: UnitOfWork) -> datetime | None:
        """Return the latest time in the schedule, if it still needs a run.

        Return None while any scheduled run is under way, even one for an earlier time.
        """
        since = datetime.fromisoformat(uow.session.get_one(Installation, _SCHEDULED_SINCE).value)
        due_at = latest_due(self._trigger, since, uow.now.astimezone(UTC))
        if due_at is None:
            return None
        # The scheduled runs (a run started by hand has no `due_at`) for this time, or under way.
        query = select(CheckRun).where(
            CheckRun.due_at.is_not(None),
            (CheckRun.due_at >= due_at) | (CheckRun.state == RunState.RUNNING),
        )
        states = [runner.state_of(run, uow.now) for run in uow.session.scalars(query)]
        if RunState.RUNNING in states or RunState.FINISHED in states:
            return None
        if states.count(RunState.FAILED) >= MOST_ATTEMPTS:
            return None
        return due_at  # it has had no run, or only ones that failed or were interrupted
