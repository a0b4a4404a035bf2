"""Imports, with column mapping and a trial run, and exports."""

from datetime import date
from typing import Final

from flask import Response, g, url_for

from serials.cataloguing.record import PublicationStatus
from serials.errors import InvalidError
from serials.formats.columns import HEADERS, IGNORE, Columns
from serials.formats.delimited import write_csv
from serials.formats.reading import choose_reader, first_rows
from serials.formats.records import ReadOptions
from serials.formats.writing import FORMATS
from serials.http.access import Access
from serials.http.context import current_context, current_uow, language
from serials.http.downloads import export_response, file_response
from serials.http.uploads import receive_upload
from serials.services import libraries
from serials.services.core.paging import Window
from serials.services.exchange import exporting
from serials.services.exchange.importing import jobs, uploads
from serials.services.exchange.importing.import_run import check_file
from serials.services.exchange.importing.report import Outcome
from serials.web import typed
from serials.web.rendering import render
from serials.web.routing import Done, Needs, form, page
from serials.web.wording import in_words, words

ENCODINGS: Final = (
    "",
    "utf-8",
    "windows-1252",
    "iso-8859-2",
    "windows-1250",
    "windows-1251",
    "cp850",
    "mac-roman",
)
MOST_PROBLEMS: Final = 200


@page("/import", Needs.WRITER)
def import_start() -> Response:
    return render(
        "import",
        jobs=jobs.listing(current_uow(), Window(10)).items,
        state_of=lambda job: jobs.state_of(job, current_uow().now),
    )


@form("/import", Needs.WRITER, import_start, Access.MANUAL, upload=True)
def upload() -> Done:
    file, name = receive_upload()
    with file:
        if not file.tell():
            raise InvalidError("empty-file")
        choose_reader(file)
        return Done(
            url_for(
                ".import_options",
                upload_id=uploads.store(current_context(), g.actor, file, name or ""),
            )
        )


def _options() -> ReadOptions:
    """Only a column that the person gave another field is a mapping: the rest is recognised."""
    headers = typed.values().getlist("header")
    chosen = zip(headers, typed.texts("column"), Columns({}).fields(headers), strict=False)
    columns = {header: field for header, field, usual in chosen if field != usual}
    return ReadOptions(
        library=typed.text("library") or None,
        encoding=typed.text("encoding") or None,
        columns=columns,
    )


@page("/import/<id:upload_id>", Needs.WRITER)
def import_options(upload_id: int) -> Response:
    file, name = uploads.fetch(current_uow(), upload_id)
    with file:
        try:
            rows = first_rows(file, ReadOptions(encoding=typed.text("encoding") or None))
        except InvalidError as refusal:
            g.refusal, rows = refusal, []
    headers = rows[0] if rows else []
    chosen = dict(zip(typed.values().getlist("header"), typed.texts("column"), strict=False))
    columns = [
        (
            header,
            chosen.get(header, usual or IGNORE),
            [row[at] for row in rows[1:] if row[at:] and row[at].strip()][:3],
        )
        for at, (header, usual) in enumerate(zip(headers, Columns({}).fields(headers), strict=True))
        if header.strip()
    ]
    kept = libraries.editable_by_actor(current_uow())
    return render(
        "import_options",
        name=name,
        columns=columns[:200],
        fields=HEADERS,
        libraries=kept,
        encodings=ENCODINGS,
    )


@form("/import/<id:upload_id>", Needs.WRITER, import_options, Access.MANUAL)
def run_import(upload_id: int) -> Done | None:
    if (step := typed.text("step")) not in ("try", "import"):
        return None
    options = _options()
    with current_context().reading(g.actor) as current:
        file, name = uploads.fetch(current, upload_id)
    try:
        check_file(g.actor, file, options)
        with current_context().writing(g.actor) as current:
            job = jobs.begin(current, name, dry_run=step == "try")
    except BaseException:
        file.close()
        raise
    jobs.start(current_context(), g.actor, job, file, options).join(2)
    # A trial's page offers the real import, with the same choices.
    choices = {
        "upload": upload_id,
        "library": options.library,
        "encoding": options.encoding,
        "header": list(options.columns),
        "column": list(options.columns.values()),
    }
    return Done(url_for(".import_job", job_id=job.id, **choices if step == "try" else {}))  # type: ignore[arg-type]


@page("/imports/<id:job_id>", Needs.WRITER)
def import_job(job_id: int) -> Response:
    job = jobs.get(current_uow(), job_id)
    return render(
        "import_job",
        job=job,
        state=jobs.state_of(job, current_uow().now),
        outcomes=("read", *Outcome.choices()),
        problems=jobs.stored_problems(job, MOST_PROBLEMS),
        upload_id=typed.row_id("upload"),
    )


@page("/imports/<id:job_id>/problems.csv", Needs.WRITER)
def import_problems(job_id: int) -> Response:
    """Download every problem of an import, worded as on its page."""
    header = [words(f"problem/{name}") for name in ("where", "severity", "code", "message")]
    rows = [
        (
            in_words(each.where),
            words(f"severity/{each.severity}"),
            each.reason.code,
            in_words(each.reason),
        )
        for each in jobs.stored_problems(jobs.get(current_uow(), job_id))
    ]
    return file_response(
        write_csv(header, rows),
        "text/csv; charset=utf-8",
        f"import-{job_id}.csv",
    )


@page("/export")
def export() -> Response:
    formats = [name for name in FORMATS if name != "claims" or current_uow().actor.is_known]
    return render(
        "export",
        formats=formats,
        libraries=libraries.list_all(current_uow()),
        statuses=PublicationStatus.choices(),
    )


@page("/export/file", access=Access.MANUAL)
def export_file() -> Response:
    try:
        since = date.fromisoformat(typed.text("since")) if typed.text("since") else None
    except ValueError:
        raise InvalidError("invalid-date", field="since", value=typed.text("since")[:40]) from None
    selection = exporting.Selection(
        libraries=typed.texts("library"),
        status=typed.text("status") or None,
        since=since,
        language=language(),
    )
    return export_response(g.actor, typed.text("format"), selection)
