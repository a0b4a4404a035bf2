from contextlib import ExitStack
from dataclasses import replace
from datetime import UTC, datetime
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller
from sqlalchemy import func, select

from serials.errors import UnavailableError
from serials.services.core.actor import OPERATOR
from serials.services.findings import runner
from serials.services.findings.cron import cron_trigger, latest_due
from serials.settings import Settings
from serials.storage.findings import CheckRun, Finding
from serials.storage.installation import Installation
from tests.client import load
from tests.processes import eventually, running

YEARLY = "0 3 1 1 *"


def stored(context, query):
    with context.reading(OPERATOR) as uow:
        return uow.session.scalars(query).all()


def runs(context, state=None):
    return [
        run
        for run in stored(context, select(CheckRun).order_by(CheckRun.id))
        if state in (None, run.state)
    ]


def was_down_for_years(context):
    with context.writing(OPERATOR) as uow:
        uow.session.add(Installation(name="scheduled-since", value="2020-01-01T00:00:00+00:00"))


@pytest.mark.parametrize(
    ("schedule", "due"),
    [
        ("0 3 * * *", "2026-07-15T01:00"),
        ("0 3 * * 0", "2026-07-12T01:00"),
        ("0 3 * * 1-2", "2026-07-14T01:00"),
        (YEARLY, "2026-01-01T02:00"),
        ("0 3 1 12 *", None),
    ],
)
def test_the_schedule_is_crons_in_the_time_zone(schedule, due):
    since, now = datetime(2025, 12, 20, tzinfo=UTC), datetime(2026, 7, 15, 12, tzinfo=UTC)
    latest = latest_due(cron_trigger(Settings(check_schedule=schedule)), since, now)
    assert (latest and f"{latest.astimezone(UTC):%Y-%m-%dT%H:%M}") == due


@pytest.mark.parametrize("schedule", ["nightly", "0 25 * * *", "0 3 * * 9"])
def test_a_bad_schedule_is_named(schedule):
    with pytest.raises(UnavailableError, match="check_schedule"):
        cron_trigger(Settings(check_schedule=schedule))


def test_several_schedulers_serve_each_time_once(context, database_url, unused_port, tmp_path):
    with ExitStack() as stack:
        logs = [tmp_path / f"{number}.log" for number in range(3)]
        commands = [["scheduler"], ["scheduler"], ["serve", "--port", unused_port]]
        processes = [
            stack.enter_context(
                running(
                    database_url,
                    *command,
                    output=stack.enter_context(log.open("w")),
                    check_schedule="* * * * * *",
                )
            )
            for command, log in zip(commands, logs, strict=True)
        ]
        eventually(lambda: all(log.read_text() for log in logs))
        before = len(runs(context, "finished"))
        eventually(lambda: len(runs(context, "finished")) >= before + 3)
    times = [run.due_at for run in runs(context, "finished")]
    assert len(times) == len(set(times))
    assert [process.returncode for process in processes] == [0, 0, 0]


def test_a_missed_run_is_made_up_and_a_killed_one_is_finished_by_the_next(context, database_url):
    count = 3000
    load(
        context,
        "Titolo;Consistenza\n"
        + "".join(f"Titolo {number};1950-1990.\n" for number in range(count)),
        library="L",
    )
    was_down_for_years(context)
    settings = {"check_schedule": YEARLY, "check_lease_seconds": 2}

    def findings():
        return stored(context, select(func.count(Finding.id)))[0]

    with running(database_url, "scheduler", **settings) as process:
        eventually(findings)
        # Holding the writers' turn stops the run between two batches, so the kill is halfway.
        with context.writing(OPERATOR):
            process.kill()
            process.wait()
    assert 0 < findings() < count and findings() % runner.SERIALS_PER_BATCH == 0
    with running(database_url, "scheduler", **settings):
        eventually(lambda: runs(context, "finished"))
    killed, *_, finished = runs(context)
    assert (killed.state, killed.due_at, finished.counts["serials"]) == (
        "interrupted",
        finished.due_at,
        count,
    )
    assert findings() == count


class Inbox:
    def __init__(self):
        self.messages = []

    async def handle_DATA(self, _server, _session, envelope):  # noqa: N802
        self.messages.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"


def test_a_digest_is_sent_once_and_a_failure_loses_nothing(api, context, unused_port):
    serial = api.serial("Città nuova", last_year=1990)
    for code in ("A", "B"):
        api.hold(serial, "1950-", code)
    api.patch("/libraries/A", email="periodici@example.org")
    settings = replace(
        context.settings,
        mail_from="serials@example.org",
        smtp_host="127.0.0.1",
        smtp_port=unused_port,
    )
    mailing = replace(context, settings=replace(settings, digest=True))
    assert [error["where"] for error in runner.run_now(mailing, OPERATOR).errors] == ["digest"]
    inbox = Inbox()
    server = Controller(inbox, hostname="127.0.0.1", port=unused_port)
    server.start()
    try:
        runner.run_now(replace(context, settings=settings), OPERATOR)
        assert inbox.messages == []
        assert [runner.run_now(mailing, OPERATOR).counts.get("digests") for _ in "12"] == [1, None]
    finally:
        server.stop()
    [message] = inbox.messages
    assert message["To"] == "periodici@example.org"
    assert "Città nuova" in message.get_content()
