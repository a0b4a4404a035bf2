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
from serials.services.core import paging
from serials.services.core.actor import Actor
from serials.services.core.app_context import AppContext
from serials.services.core.paging import Page, Window
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.exchange.importing.import_run import import_file
from serials.services.exchange.importing.report import Report, in_words
from serials.storage.log import ImportJob, ImportState

SILENCE: Final = timedelta(minutes=3)
_SECONDS_BETWEEN_REPORTS: Final = 1

_log = logging.getLogger(__name__)


def begin(uow: UnitOfWork, file_name: str | None, *, dry_run: bool) -> ImportJob:
    """Record an import as started. Once that is committed, `start` does the work."""
    uow.actor.require_writer()
    job = ImportJob(
        id=uow.next_id(ImportJob),
        owner=uow.actor.key,
        started_by=uow.actor.name,
        file_name=one_line(file_name or "")[:200] or None,
        state=ImportState.RUNNING,
        progress=0.0,
        started_at=uow.now,
        heard_at=uow.now,
        report=Report(dry_run=dry_run).counts,
        problems=[],
    )
    uow.session.add(job)
    return job


def start(
    context: AppContext, actor: Actor, job: ImportJob, file: BinaryIO, options: ReadOptions
) -> Thread:
    """Import a file in a thread, which closes it."""
    return context.background.start(lambda: _Runner(context, actor, job, file).run(options))


class _StoppedError(Exception):
    """The service is shutting down."""


class _Runner:
    def __init__(self, context: AppContext, actor: Actor, job: ImportJob, file: BinaryIO) -> None:
        self._context, self._actor, self._id, self._file = context, actor, job.id, file
        self._size = max(1, file.seek(0, 2))
        self._report = Report(dry_run=job.report["dry_run"])
        self._told = time.monotonic()

    def run(self, options: ReadOptions) -> None:
        state = ImportState.FINISHED
        with self._file:
            try:
                self._report = import_file(
                    self._context,
                    self._actor,
                    self._file,
                    options,
                    dry_run=self._report.dry_run,
                    on_progress=self._tell,
                )
            except _StoppedError:
                state = ImportState.INTERRUPTED
            except Exception as error:
                _log.exception("Import %s failed", self._id)
                reason = (
                    error.message if isinstance(error, InvalidError) else Message("import-stopped")
                )
                self._report.add(Problem(Message("where/rest"), reason))
                state = ImportState.FAILED
        problems = [
            [where.to_json(), reason.to_json(), severity]
            for where, reason, severity in self._report.problems
        ]
        self._store(state=state, progress=1.0, problems=problems)

    def _tell(self, report: Report) -> None:
        self._report = report
        if self._context.background.stopping.is_set():
            raise _StoppedError
        if time.monotonic() - self._told > _SECONDS_BETWEEN_REPORTS:
            self._store(progress=round(min(0.99, self._file.tell() / self._size), 2))
            self._told = time.monotonic()

    def _store(self, **values: object) -> None:
        with suppress(UnavailableError), self._context.writing(self._actor) as uow:
            job = uow.get(ImportJob, self._id)
            for name, value in (
                values | {"report": self._report.counts, "heard_at": uow.now}
            ).items():
                setattr(job, name, value)


def listing(uow: UnitOfWork, window: Window) -> Page[ImportJob]:
    uow.actor.require_writer()
    query = select(ImportJob).where(*[ImportJob.owner == uow.actor.key] * (not uow.actor.is_admin))
    return paging.fetch(uow.session, query, [ImportJob.id], window, descending=True)


def get(uow: UnitOfWork, job_id: int) -> ImportJob:
    """Return an import to whoever started it, or to an administrator: it quotes their file."""
    uow.actor.require_writer()
    job = uow.get(ImportJob, job_id)
    if job.owner != uow.actor.key and not uow.actor.is_admin:
        raise NotFoundError("not-found", entity="import", key=job_id)
    return job


def state_of(job: ImportJob, now: datetime) -> ImportState:
    """One that has gone silent was stopped before it could say so."""
    return (
        ImportState.INTERRUPTED
        if job.state == ImportState.RUNNING and now - job.heard_at > SILENCE
        else job.state
    )


def stored_problems(job: ImportJob, limit: int | None = None) -> list[Problem]:
    """Return the problems of a finished import, not yet worded: the pages word them their own way."""
    return [
        Problem(Message.from_json(where), Message.from_json(reason), severity)
        for where, reason, severity in job.problems[:limit]
    ]


def problems(job: ImportJob, language: Language, limit: int | None = None) -> list[dict[str, str]]:
    return [in_words(problem, language) for problem in stored_problems(job, limit)]


def problems_csv(job: ImportJob, language: Language) -> Iterator[bytes]:
    names = "where", "severity", "code", "message"
    rows = ([each[name] for name in names] for each in problems(job, language))
    return write_csv([say(f"problem/{name}", language) for name in names], rows)
