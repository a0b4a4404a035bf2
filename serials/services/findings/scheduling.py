"""Run the checks on a schedule.

Every worker and replica may have a scheduler. Each time in the schedule is claimed by one of them,
through a lease in the database. All of them also look, at start and now and then, for a time that
passed unserved: while the service was down, or because the process that claimed it was killed.
"""

import logging
from datetime import UTC, datetime, timedelta
from threading import Event, Lock
from typing import Final

from apscheduler.schedulers.background import BackgroundScheduler
from apscheduler.triggers.cron import CronTrigger
from sqlalchemy import select

from serials.errors import UnavailableError
from serials.messages import Message
from serials.services.core.app_context import AppContext
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.findings import runner
from serials.services.findings.runner import CHECKER
from serials.settings import Settings, bad_setting
from serials.storage.findings import CheckRun
from serials.storage.installation import Installation

MOST_ATTEMPTS: Final = 3
_SINCE: Final = "scheduled-since"
_DAYS: Final = ("sun", "mon", "tue", "wed", "thu", "fri", "sat", "sun")

_log = logging.getLogger(__name__)


def cron_trigger(settings: Settings) -> CronTrigger:
    """Read the schedule: cron's five fields, or six with the seconds first."""
    parts = settings.check_schedule.split()
    try:
        second, minute, hour, day, month, weekday = ["0", *parts] if len(parts) == 5 else parts
        return CronTrigger(
            second=second,
            minute=minute,
            hour=hour,
            day=day,
            month=month,
            day_of_week=_weekdays(weekday),
            timezone=settings.time_zone,
        )
    except (ValueError, IndexError):
        raise bad_setting(
            "check_schedule", settings.check_schedule, Message("expected/cron")
        ) from None


def _weekdays(field: str) -> str:
    """Turn cron's numbers, in which 0 is Sunday, into names. To APScheduler 0 is Monday."""
    if field == "*" or any(char.isalpha() for char in field):
        return field
    days: list[str] = []
    for part in field.split(","):
        span, _, step = part.partition("/")
        low, _, high = ("0-6" if span == "*" else span).partition("-")
        days += [_DAYS[day] for day in range(int(low), int(high or low) + 1, int(step or 1))]
    return ",".join(days)


def latest_due(trigger: CronTrigger, since: datetime, now: datetime) -> datetime | None:
    """Return the last time in the schedule after `since` and up to `now`."""
    window = timedelta(minutes=1)
    while True:
        start = max(now - window, since + timedelta(microseconds=1))
        latest, due = None, trigger.get_next_fire_time(None, start)
        while due and due <= now:
            latest, due = (
                due,
                trigger.get_next_fire_time(None, due.astimezone(UTC) + timedelta(seconds=1)),
            )
        if latest or now - window <= since:
            return latest
        window *= 8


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
            if {"running", "finished"} & set(states) or states.count("failed") >= MOST_ATTEMPTS
            else due_at
        )
