"""Import a file.

The file is taken in batches, each a short transaction, so other writers are not kept waiting and
an interrupted import leaves only whole rows. Running it again finishes the job.
"""

from collections.abc import Callable, Generator
from contextlib import closing, nullcontext
from dataclasses import replace
from typing import BinaryIO, Final

from serials.errors import InvalidError
from serials.formats.reading import read_file
from serials.formats.records import Entry, Problem, Reading, ReadOptions
from serials.messages import Message
from serials.services import libraries
from serials.services.actor import Actor
from serials.services.importing.batch import Batch, Memory
from serials.services.importing.preparing import prepare
from serials.services.importing.report import Report
from serials.services.work import Catalogue
from serials.storage.bulk import batches

BATCH: Final = 500


def import_file(
    catalogue: Catalogue,
    actor: Actor,
    file: BinaryIO,
    options: ReadOptions,
    *,
    dry_run: bool = False,
    on_progress: Callable[[Report], None] | None = None,
) -> Report:
    """Import a seekable file. Raises `InvalidError` only if none of it can be read."""
    actor.require_importer()
    if options.library is not None:
        libraries.checked({"code": options.library})
    report, memory = Report(dry_run=dry_run), Memory()
    today = catalogue.settings.now().date()
    database = catalogue.database
    with (
        database.rehearsal() if dry_run else nullcontext(database) as target,
        closing(_entries(read_file(file, options), report)) as entries,
    ):
        for batch in batches(entries, BATCH):
            for entry in batch:
                prepare(entry, today)
            with replace(catalogue, database=target).writing(actor) as work:
                outcomes = Batch(work, memory).apply(batch)
            for entry, outcome in zip(batch, outcomes, strict=True):
                report.count(entry, outcome)
            if on_progress:
                on_progress(report)
    return report


def _entries(reading: Reading, report: Report) -> Generator[Entry, None, None]:
    """Yield a reader's entries.

    A fault in mid-file ends the reading, and what came before is kept.
    """
    started = False
    try:
        for found in reading:
            if isinstance(found, Problem):
                report.add(found)
            else:
                started = True
                yield found
    except InvalidError as error:
        if not started:
            raise
        yield Entry(Message("where/rest")).reject(error.message)
    finally:
        reading.close()
