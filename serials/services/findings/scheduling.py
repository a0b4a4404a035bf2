"""Run the checks on a schedule.

Every worker and replica may have a scheduler. Each time in the schedule is claimed by one of them,
through a lease in the database. All of them also look, at start and now and then, for a time that
passed unserved: while the service was down, or because the process that claimed it was killed.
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
_SINCE: Final = "scheduled-since"

_log = logging.getLogger(__name__)


class Scheduler:
    def __init__(self, context: AppContext) -> None:
        self._context = context
        self._trigger = cron_trigger(context.settings)
        self._scheduler = BackgroundScheduler(timezone=context.settings.time_zone)
        self._stopping, self._busy = Event(), Lock()

    def start(self) -> None:
        options = {"misfire_grace_time": None, "coalesce": True, "max_instances": 2}
        seconds = self._context.settings.check_lease_seconds
        self._scheduler.add_job(self.tick, self._trigger, **options)
        self._scheduler.add_job(
            self.tick, "interval", seconds=seconds, next_run_time=datetime.now(UTC), **options
        )
        self._scheduler.start()

    def close(self) -> None:
        """Stop. A run ends after its current batch, and is made up at the next start."""
        self._stopping.set()
        if self._scheduler.running:
            self._scheduler.shutdown()

    def tick(self) -> CheckRun | None:
        """Carry out the run that is due, if no other process has it."""
        if not self._busy.acquire(blocking=False):
            return None
        try:
            run = self._claim()
            return run and runner.carry_out(self._context, run, self._stopping)
        except UnavailableError as error:
            _log.error("The scheduled checks wait for the database: %s", error)
            return None
        finally:
            self._busy.release()

    def _claim(self) -> CheckRun | None:
        context = self._context
        with context.reading(CHECKER) as uow:
            if uow.session.get(Installation, _SINCE) and not self._unserved(uow):
                return None
        with context.writing(CHECKER) as uow:
            if not uow.session.get(Installation, _SINCE):
                uow.session.add(Installation(name=_SINCE, value=uow.now.isoformat()))
            elif due_at := self._unserved(uow):
                return runner.begin(uow, context.settings.check_lease_seconds, due_at=due_at)
        return None

    def _unserved(self, uow: UnitOfWork) -> datetime | None:
        since = datetime.fromisoformat(uow.session.get_one(Installation, _SINCE).value)
        due_at = latest_due(self._trigger, since, uow.now.astimezone(UTC))
        if due_at is None:
            return None
        scheduled = select(CheckRun).where(
            CheckRun.due_at.is_not(None),
            (CheckRun.due_at >= due_at) | (CheckRun.state == "running"),
        )
        states = [runner.state_of(run, uow.now) for run in uow.session.scalars(scheduled)]
        return (
            None
            if {"running", "finished"} & set(states)
            or states.count(RunState.FAILED) >= MOST_ATTEMPTS
            else due_at
        )
