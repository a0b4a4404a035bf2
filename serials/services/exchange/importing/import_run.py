"""Import a file.

The file is taken in batches, each a short transaction, so other writers are not kept waiting and
an interrupted import leaves only whole rows. Running it again finishes the job.
"""

import gc
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, contextmanager, nullcontext
from dataclasses import replace
from itertools import count
from typing import BinaryIO, Final

from serials.errors import InvalidError
from serials.formats.reading import read_file
from serials.formats.records import FileEntry, Problem, Reading, ReadOptions
from serials.messages import Message
from serials.services import libraries
from serials.services.core.actor import Actor
from serials.services.core.app_context import AppContext
from serials.services.exchange.importing import linking
from serials.services.exchange.importing.batch import Batch
from serials.services.exchange.importing.preparing import prepare
from serials.services.exchange.importing.report import Report
from serials.services.exchange.importing.run_state import RunState
from serials.services.titles.links.unresolved import resolve_after
from serials.storage.bulk import batches

BATCH: Final = 500

_BATCHES_TO_A_COLLECTION: Final = 15
_BATCHES_TO_STATISTICS: Final = 8
_USUAL_THRESHOLD: Final = gc.get_threshold()

Progress = Callable[[Report], None]


def import_file(
    context: AppContext,
    actor: Actor,
    file: BinaryIO,
    options: ReadOptions,
    *,
    dry_run: bool = False,
    on_progress: Progress = lambda _report: None,
) -> Report:
    """Import a seekable file. Raises `InvalidError` only if none of it can be read."""
    _check_request(actor, options)
    report = Report(dry_run=dry_run)
    options = replace(options, today=context.settings.now().date())
    database = context.database
    with (
        database.dry_run_database() if dry_run else nullcontext(database) as target,
        closing(_entries(file, options, report)) as entries,
        closing(RunState()) as memory,
        _rare_collections(),
    ):
        run = _Run(replace(context, database=target), actor, memory, report, on_progress)
        # What refers to another record waits for the end, so the order of a file does not matter.
        run.save(entries, last_chance=False)
        run.link()
        run.save(memory.take("books"), last_chance=True)
        run.link()
        run.save(memory.take("holdings"), last_chance=True)
    return report


@contextmanager
def _rare_collections() -> Iterator[None]:
    """A batch keeps many small objects alive, and looking for cycles among them is time lost."""
    gc.set_threshold(100_000)
    try:
        yield
    finally:
        gc.set_threshold(*_USUAL_THRESHOLD)


def _check_request(actor: Actor, options: ReadOptions) -> None:
    actor.require_writer()
    if options.library is not None:
        libraries.validate_fields({"code": options.library})


def check_file(actor: Actor, file: BinaryIO, options: ReadOptions) -> None:
    """Raise at once what `import_file` would raise."""
    _check_request(actor, options)
    with closing(read_file(file, options)) as reading:
        next((found for found in reading if isinstance(found, FileEntry)), None)


class _Run:
    def __init__(
        self,
        context: AppContext,
        actor: Actor,
        memory: RunState,
        report: Report,
        on_progress: Progress,
    ) -> None:
        self._context, self._actor, self._memory = context, actor, memory
        self._report, self._on_progress = report, on_progress
        self._batches = count(1)

    def _between_batches(self) -> None:
        done = next(self._batches)
        if done % _BATCHES_TO_A_COLLECTION == 0:
            gc.collect()  # each query leaves a small cycle that holds all its parameters
        if done >= _BATCHES_TO_STATISTICS and done.bit_count() == 1:  # whenever it has doubled
            self._context.database.update_statistics()
        self._on_progress(self._report)
        self._context.database.yield_write_lock()

    def save(self, entries: Iterable[FileEntry], *, last_chance: bool) -> None:
        for batch in batches(entries, BATCH):
            with self._context.writing(self._actor, bulk=True) as uow:
                outcomes = Batch(uow, self._memory, last_chance=last_chance).apply(batch)
            for entry, outcome in zip(batch, outcomes, strict=True):
                if outcome:
                    self._report.count(entry, outcome)
            self._between_batches()

    def link(self) -> None:
        self._resolve_awaited_links()
        for batch in batches(self._memory.take("links"), BATCH):
            with self._context.writing(self._actor, bulk=True) as uow:
                linking.apply(uow, batch, self._report)
            self._between_batches()

    def _resolve_awaited_links(self) -> None:
        last_id = 0 if self._memory.has_new_names else None
        self._memory.has_new_names = False
        while last_id is not None:
            with self._context.writing(self._actor) as uow:
                last_id = resolve_after(uow, last_id, BATCH)
            self._between_batches()


def _entries(
    file: BinaryIO, options: ReadOptions, report: Report
) -> Generator[FileEntry, None, None]:
    """Yield a file's entries.

    A fault in mid-file ends the reading, and what came before is kept.
    """
    started = False
    reading: Reading = read_file(file, options)
    try:
        for found in reading:
            if isinstance(found, Problem):
                report.add(found)
            else:
                started = True
                prepare(found, options.today)
                yield found
    except InvalidError as error:
        if not started:
            raise
        yield FileEntry(Message("where/rest")).reject(error.message)
    finally:
        reading.close()
