"""Read the `check_schedule` setting, which is written as for cron, and find the times in it.

The setting says when the catalogue is checked for problems: `0 3 * * *` is every night at three.
APScheduler does the arithmetic, but it numbers the days of the week differently from cron, and can
only look forward in time. This module makes up for both. One difference remains: if both a day of
the month and a weekday are given, cron runs on either, and APScheduler only on a day that is both.
"""

from datetime import UTC, datetime, timedelta
from typing import Final

from apscheduler.triggers.cron import CronTrigger

from serials.messages import Message
from serials.settings import Settings, bad_setting

_CRON_WEEKDAYS: Final = ("sun", "mon", "tue", "wed", "thu", "fri", "sat", "sun")
"""The days by their number in cron, which has both 0 and 7 for Sunday."""


def cron_trigger(settings: Settings) -> CronTrigger:
    """Read the schedule, or refuse it: cron's five fields, or six with the seconds first."""
    fields = settings.check_schedule.split()
    if len(fields) == 5:
        fields.insert(0, "0")  # the seconds
    try:
        second, minute, hour, day, month, weekday = fields
        return CronTrigger(
            second=second,
            minute=minute,
            hour=hour,
            day=day,
            month=month,
            day_of_week=_weekday_names(weekday),
            timezone=settings.time_zone,
        )
    except (ValueError, IndexError):
        raise bad_setting(
            "check_schedule", settings.check_schedule, Message("expected/cron")
        ) from None


def _weekday_names(field: str) -> str:
    """Turn `0-2` into `sun,mon,tue`. As a number, APScheduler would take 0 for Monday."""
    if field == "*" or any(char.isalpha() for char in field):
        return field  # every day, or names such as `mon-fri`, which mean the same to both
    names: list[str] = []
    for part in field.split(","):  # such as `3`, `1-5`, `1-5/2` or `*/2`
        days, _, step = part.partition("/")
        if days == "*":
            days = "0-6"
        first, _, last = days.partition("-")
        numbers = range(int(first), int(last or first) + 1, int(step or 1))
        names += [_CRON_WEEKDAYS[number] for number in numbers]
    return ",".join(names)


def latest_due(trigger: CronTrigger, since: datetime, now: datetime) -> datetime | None:
    """Return the last time in the schedule after `since` and up to `now`.

    The scheduler asks this to learn whether a run is due, or was missed while it was stopped.
    Stepping forward from `since` could mean years of times. So look at the last minute, and
    then further and further back until there is one.
    """
    look_back = timedelta(minutes=1)
    while True:
        # The microsecond keeps `since` itself out.
        start = max(now - look_back, since + timedelta(microseconds=1))
        latest = _last_time_between(trigger, start, now)
        if latest or now - look_back <= since:
            return latest
        look_back *= 8  # any factor works, and this one passes a year in seven steps


def _last_time_between(trigger: CronTrigger, start: datetime, end: datetime) -> datetime | None:
    latest = None
    due = trigger.get_next_fire_time(None, start)
    while due and due <= end:
        latest = due
        # Add the second in UTC, since local time repeats an hour when the clocks go back.
        due = trigger.get_next_fire_time(None, due.astimezone(UTC) + timedelta(seconds=1))
    return latest
