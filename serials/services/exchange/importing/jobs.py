"""Imports that run in the background, as those of the API and of the pages do.

A request records the job with `begin`, commits, and calls `start`. The job's thread stores its
progress and at last its report in the database, so any replica of the service can show them.
"""

import logging
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import datetime, timedelta
from threading import Thread
from typing import Any, BinaryIO, Final

from sqlalchemy import select

from serials.errors import ConflictError, InvalidError, NotFoundError, UnavailableError
from serials.formats.delimited import write_csv
from serials.formats.records import Problem, ReadOptions
from serials.holdings import Severity
from serials.messages import Language, Message, say
from serials.services.core import paging
from serials.services.core.actor import Actor
from serials.services.core.app_context import AppContext
from serials.services.core.paging import Page, Window
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.exchange.importing.import_run import (
    begin_operation,
    import_file,
    short_file_name,
)
from serials.services.exchange.importing.report import Report, problem_in_words
from serials.storage.base import Json
from serials.storage.log import ImportJob, ImportState

LONGEST_SILENCE: Final = timedelta(minutes=3)
"""A running job that has stored no progress for this long is taken to have been killed."""
_SECONDS_BETWEEN_REPORTS: Final = 1

_log = logging.getLogger(__name__)


def begin(uow: UnitOfWork, file_name: str | None, *, dry_run: bool) -> ImportJob:
    """Record an import as running. Once that is committed, `start` does the work."""
    uow.actor.require_writer()
    operation_id = None if dry_run else begin_operation(uow, file_name)
    job = ImportJob(
        id=uow.next_id(ImportJob),
        owner=uow.actor.key,
        started_by=uow.actor.name,
        file_name=short_file_name(file_name),
        state=ImportState.RUNNING,
        progress=0.0,
        started_at=uow.now,
        heard_at=uow.now,
        report=Report(dry_run=dry_run, operation_id=operation_id).counts,
        problems=[],
    )
    uow.session.add(job)
    return job


def start(
    context: AppContext, actor: Actor, job: ImportJob, file: BinaryIO, options: ReadOptions
) -> Thread:
    """Import a file in a new thread, which closes the file when it is done."""
    options = replace(options, file_name=job.file_name)
    return context.background.start(lambda: _JobRunner(context, actor, job, file).run(options))


def listing(uow: UnitOfWork, window: Window) -> Page[ImportJob]:
    """Return the actor's own imports, latest first. An administrator sees everybody's."""
    uow.actor.require_writer()
    query = select(ImportJob)
    if not uow.actor.is_admin:
        query = query.where(ImportJob.owner == uow.actor.key)
    return paging.fetch(uow.session, query, [ImportJob.id], window, descending=True)


def get(uow: UnitOfWork, job_id: int) -> ImportJob:
    """Return an import only to whoever started it, or to an administrator: it quotes their file."""
    uow.actor.require_writer()
    job = uow.get(ImportJob, job_id)
    if job.owner != uow.actor.key and not uow.actor.is_admin:
        raise NotFoundError("not-found", entity="import", key=job_id)
    return job


def state_of(job: ImportJob, now: datetime) -> ImportState:
    """Return a job's real state. One whose process was killed is still stored as running."""
    if job.state == ImportState.RUNNING and now - job.heard_at > LONGEST_SILENCE:
        return ImportState.INTERRUPTED
    return job.state


def counts(job: ImportJob) -> Json:
    """Return a job's report without its problems, with any key that an earlier release lacked."""
    return Report().counts | job.report


def stored_problems(job: ImportJob, limit: int | None = None) -> list[Problem]:
    """Return the first `limit` problems of a job that has ended, not yet put into words."""
    return [_problem_from_json(stored) for stored in job.problems[:limit]]


def problems(job: ImportJob, language: Language, limit: int | None = None) -> list[dict[str, str]]:
    """Return the first `limit` problems of a job that has ended, worded in a language."""
    return [problem_in_words(problem, language) for problem in stored_problems(job, limit)]


def problems_csv(job: ImportJob, language: Language) -> Iterator[bytes]:
    """Stream all of a job's problems as a spreadsheet, to work through beside the imported file."""
    columns = ("where", "severity", "code", "message")
    header = [say(f"problem/{column}", language) for column in columns]
    rows = ([problem[column] for column in columns] for problem in problems(job, language))
    return write_csv(header, rows)


def _problem_to_json(problem: Problem) -> list[Any]:
    return [problem.where.to_json(), problem.reason.to_json(), problem.severity]


def _problem_from_json(stored: list[Any]) -> Problem:
    where, reason, severity = stored
    return Problem(
        where=Message.from_json(where),
        reason=Message.from_json(reason),
        severity=Severity(severity),
    )


class _ShuttingDownError(Exception):
    """Raised between two batches, to end an import when the service is stopping."""


class _JobRunner:
    """Runs one import, and keeps its `ImportJob` up to date."""

    def __init__(self, context: AppContext, actor: Actor, job: ImportJob, file: BinaryIO) -> None:
        self._context = context
        self._actor = actor
        self._job_id = job.id
        self._file = file
        self._file_size = max(1, file.seek(0, os.SEEK_END))  # never 0, since it is a divisor
        self._report = Report(
            dry_run=job.report["dry_run"], operation_id=job.report["operation_id"]
        )
        self._last_stored_at = time.monotonic()

    def run(self, options: ReadOptions) -> None:
        """Import the file, and store how that ended."""
        with self._file:
            state = self._import(options)
        stored_problems = [_problem_to_json(problem) for problem in self._report.problems]
        # If the database cannot be reached, the job falls silent and will show as interrupted.
        with suppress(UnavailableError), self._updating_job() as job:
            job.state = state
            job.progress = 1.0
            job.problems = stored_problems
            if self._report.dry_run:
                job.changes = self._report.preview.to_json()

    def _import(self, options: ReadOptions) -> ImportState:
        try:
            self._report = import_file(
                self._context,
                self._actor,
                self._file,
                options,
                dry_run=self._report.dry_run,
                on_progress=self._on_progress,
                operation_id=self._report.operation_id,
            )
        except _ShuttingDownError:
            return ImportState.INTERRUPTED
        except ConflictError as error:  # someone has begun to undo it
            self._report.add(Problem(where=Message("where/rest"), reason=error.message))
            return ImportState.INTERRUPTED
        except Exception as error:
            _log.exception("Import %s failed", self._job_id)
            reason = error.message if isinstance(error, InvalidError) else Message("import-stopped")
            self._report.add(Problem(where=Message("where/rest"), reason=reason))
            return ImportState.FAILED
        return ImportState.FINISHED

    def _on_progress(self, report: Report) -> None:
        """Called by `import_file` after each batch, to store how far it has got, or to stop it."""
        self._report = report
        if self._context.background.stopping.is_set():
            raise _ShuttingDownError
        if time.monotonic() - self._last_stored_at <= _SECONDS_BETWEEN_REPORTS:
            return
        # Links between titles are saved after the whole file is read, so this stops short of 1.
        progress = round(min(0.99, self._file.tell() / self._file_size), 2)
        # A busy database is no reason to fail the import: the next batch will try again.
        with suppress(UnavailableError), self._updating_job() as job:
            job.progress = progress
        self._last_stored_at = time.monotonic()

    @contextmanager
    def _updating_job(self) -> Iterator[ImportJob]:
        """Yield the job in a transaction that also stores the latest counts, and a sign of life."""
        with self._context.writing(self._actor) as uow:
            job = uow.get(ImportJob, self._job_id)
            job.report = self._report.counts
            job.heard_at = uow.now
            yield job
