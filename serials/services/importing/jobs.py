"""Imports that run in the background. Their progress is in the database, for any replica to show."""

import logging
import time
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from threading import Thread
from typing import BinaryIO, Final

from sqlalchemy import select

from serials.cataloguing.text import one_line
from serials.errors import InvalidError, NotFoundError, UnavailableError
from serials.formats.delimited import write_csv
from serials.formats.records import Problem, ReadOptions
from serials.messages import Language, Message, say
from serials.services import paging
from serials.services.actor import Actor
from serials.services.importing import import_file
from serials.services.importing.report import Report, in_words
from serials.services.paging import Page, Window
from serials.services.work import Catalogue, Work
from serials.storage.log import ImportJob

SILENCE: Final = timedelta(minutes=3)
_SECONDS_BETWEEN_REPORTS: Final = 1

_log = logging.getLogger(__name__)


def begin(work: Work, file_name: str | None, *, dry_run: bool) -> ImportJob:
    """Record an import as started. Once that is committed, `start` does the work."""
    work.actor.require_writer()
    job = ImportJob(
        id=work.next_id(ImportJob),
        owner=work.actor.key,
        started_by=work.actor.name,
        file_name=one_line(file_name or "")[:200] or None,
        state="running",
        progress=0.0,
        started_at=work.now,
        heard_at=work.now,
        report=Report(dry_run=dry_run).counts,
        problems=[],
    )
    work.session.add(job)
    return job


def start(
    catalogue: Catalogue, actor: Actor, job: ImportJob, file: BinaryIO, options: ReadOptions
) -> Thread:
    """Import a file in a thread, which closes it."""
    return catalogue.background.start(lambda: _Runner(catalogue, actor, job, file).run(options))


class _StoppedError(Exception):
    """The service is shutting down."""


class _Runner:
    def __init__(self, catalogue: Catalogue, actor: Actor, job: ImportJob, file: BinaryIO) -> None:
        self._catalogue, self._actor, self._id, self._file = catalogue, actor, job.id, file
        self._size = max(1, file.seek(0, 2))
        self._report = Report(dry_run=job.report["dry_run"])
        self._told = time.monotonic()

    def run(self, options: ReadOptions) -> None:
        state = "finished"
        with self._file:
            try:
                self._report = import_file(
                    self._catalogue,
                    self._actor,
                    self._file,
                    options,
                    dry_run=self._report.dry_run,
                    on_progress=self._tell,
                )
            except _StoppedError:
                state = "interrupted"
            except Exception as error:
                _log.exception("Import %s failed", self._id)
                reason = (
                    error.message if isinstance(error, InvalidError) else Message("import-stopped")
                )
                self._report.add(Problem(Message("where/rest"), reason))
                state = "failed"
        problems = [
            [where.to_json(), reason.to_json(), severity]
            for where, reason, severity in self._report.problems
        ]
        self._store(state=state, progress=1.0, problems=problems)

    def _tell(self, report: Report) -> None:
        self._report = report
        if self._catalogue.background.stopping.is_set():
            raise _StoppedError
        if time.monotonic() - self._told > _SECONDS_BETWEEN_REPORTS:
            self._store(progress=round(min(0.99, self._file.tell() / self._size), 2))
            self._told = time.monotonic()

    def _store(self, **values: object) -> None:
        with suppress(UnavailableError), self._catalogue.writing(self._actor) as work:
            job = work.get(ImportJob, self._id)
            for name, value in (
                values | {"report": self._report.counts, "heard_at": work.now}
            ).items():
                setattr(job, name, value)


def listing(work: Work, window: Window) -> Page[ImportJob]:
    work.actor.require_writer()
    query = select(ImportJob).where(
        *[ImportJob.owner == work.actor.key] * (not work.actor.is_admin)
    )
    return paging.fetch(work.session, query, [ImportJob.id], window, descending=True)


def get(work: Work, job_id: int) -> ImportJob:
    """Return an import to whoever started it, or to an administrator: it quotes their file."""
    work.actor.require_writer()
    job = work.get(ImportJob, job_id)
    if job.owner != work.actor.key and not work.actor.is_admin:
        raise NotFoundError("not-found", entity="import", key=job_id)
    return job


def state_of(job: ImportJob, now: datetime) -> str:
    """One that has gone silent was stopped before it could say so."""
    return "interrupted" if job.state == "running" and now - job.heard_at > SILENCE else job.state


def problems(job: ImportJob, language: Language, limit: int | None = None) -> list[dict[str, str]]:
    return [
        in_words(Problem(Message.from_json(where), Message.from_json(reason), severity), language)
        for where, reason, severity in job.problems[:limit]
    ]


def problems_csv(job: ImportJob, language: Language) -> Iterator[bytes]:
    names = "where", "severity", "code", "message"
    rows = ([each[name] for name in names] for each in problems(job, language))
    return write_csv([say(f"problem/{name}", language) for name in names], rows)
