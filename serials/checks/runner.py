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

from serials.checks import digest
from serials.checks.dossier import dossiers
from serials.checks.reconciling import Observed, compare, observe, reconcile
from serials.services import paging
from serials.services.actor import Actor
from serials.services.paging import Page, Window
from serials.services.work import Catalogue, Work
from serials.storage.base import Json
from serials.storage.catalogue import Holding, Serial
from serials.storage.findings import CheckRun

CHECKER: Final = Actor("scheduler", "admin")
BATCH: Final = 500
BATCH_COPIES: Final = 10_000

_log = logging.getLogger(__name__)


def listing(work: Work, window: Window) -> Page[CheckRun]:
    work.actor.require_known()
    return paging.fetch(work.session, select(CheckRun), [CheckRun.id], window, descending=True)


def state_of(run: CheckRun, now: datetime) -> str:
    """A run whose lease has lapsed was killed before it could say so."""
    return "interrupted" if run.state == "running" and run.lease_until < now else run.state


def begin(
    work: Work, lease_seconds: int, as_of: date | None = None, due_at: datetime | None = None
) -> CheckRun:
    """Record a run as started. Once that is committed, `carry_out` does the work."""
    work.actor.require_cataloguer()
    for other in work.session.scalars(select(CheckRun).where(CheckRun.state == "running")):
        other.state = state_of(other, work.now)
    run = CheckRun(
        id=work.next_id(CheckRun),
        due_at=due_at,
        started_by=work.actor.name,
        as_of=as_of or work.today,
        state="running",
        started_at=work.now,
        lease_until=work.now + timedelta(seconds=lease_seconds),
        counts={},
        errors=[],
    )
    work.session.add(run)
    return run


def run_now(catalogue: Catalogue, actor: Actor, as_of: date | None = None) -> CheckRun:
    with catalogue.writing(actor) as work:
        run = begin(work, catalogue.settings.check_lease_seconds, as_of)
    return carry_out(catalogue, run)


def start(catalogue: Catalogue, run: CheckRun) -> Thread:
    return catalogue.background.start(
        lambda: carry_out(catalogue, run, catalogue.background.stopping)
    )


def carry_out(catalogue: Catalogue, run: CheckRun, stopping: Event | None = None) -> CheckRun:
    """Check every serial and send the digests. Returns the run as it ended."""
    progress = _Progress(catalogue, run)
    try:
        last_id = 0
        while observed := progress.check_batch(last_id):
            last_id = observed.last_id
            if (stopping and stopping.is_set()) or not progress.keep_lease():
                return progress.finish("interrupted")
        for sent in digest.send(catalogue, CHECKER):
            progress.note_mail(sent)
            progress.keep_lease()
    except KeyboardInterrupt:
        progress.finish("interrupted")
        raise
    except Exception as error:
        _log.exception("The run of the checks failed")
        progress.errors["run"] = {
            "where": "run",
            "count": 1,
            "message": f"{type(error).__name__}: {error}",
        }
        return progress.finish("failed")
    return progress.finish("finished")


class _Progress:
    def __init__(self, catalogue: Catalogue, run: CheckRun) -> None:
        self._catalogue, self._run = catalogue, run
        self._lease = timedelta(seconds=catalogue.settings.check_lease_seconds)
        self.counts = Counter(serials=0, holdings=0, raised=0, closed=0)
        self.rules: Counter[str] = Counter()
        self.errors: dict[str, Json] = {}

    def check_batch(self, after_id: int) -> Observed | None:
        catalogue = self._catalogue
        with catalogue.reading(CHECKER, snapshot=True) as work:
            last_id = _batch_end(work, after_id)
            if last_id is None:
                return None
            batch = dossiers(
                work.session, after_id + 1, last_id, self._run.as_of, catalogue.settings
            )
            observed = observe(batch, Observed(after_id + 1, last_id, self._run.as_of))
            differs = bool(compare(work.session, observed))
        if differs:
            with catalogue.writing(CHECKER) as work:
                self.counts.update(reconcile(work, observed))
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
        if self._run.lease_until - self._catalogue.settings.now() > self._lease * 2 / 3:
            return True
        with self._catalogue.writing(CHECKER) as work:
            self._run = work.get(CheckRun, self._run.id)
            self._run.lease_until, self._run.counts = work.now + self._lease, dict(self.counts)
            return self._run.state == "running" or self._run.due_at is None

    def finish(self, state: str) -> CheckRun:
        with self._catalogue.writing(CHECKER) as work:
            run = work.get(CheckRun, self._run.id)
            run.state, run.finished_at = state, work.now
            run.counts, run.errors = (
                {**self.counts, "rules": dict(self.rules)},
                list(self.errors.values()),
            )
            return run


def _batch_end(work: Work, after_id: int) -> int | None:
    """Return the last serial of the next batch, which is shorter where titles are widely held."""
    following = (
        select(Serial.id).where(Serial.id > after_id).order_by(Serial.id).limit(BATCH).subquery()
    )
    last_id = work.session.scalar(select(func.max(following.c.id)))
    crowded = (
        select(Holding.serial_id).where(Holding.serial_id > after_id).order_by(Holding.serial_id)
    )
    return last_id and min(
        last_id, work.session.scalar(crowded.offset(BATCH_COPIES).limit(1)) or last_id
    )


def as_json(run: CheckRun, now: datetime) -> Json:
    duration = run.finished_at and round((run.finished_at - run.started_at).total_seconds(), 3)
    plain = ("id", "due_at", "started_by", "as_of", "started_at", "finished_at", "counts", "errors")
    return {name: getattr(run, name) for name in plain} | {
        "state": state_of(run, now),
        "duration": duration,
    }
