"""The administration of libraries, and the runs of the checks."""

from flask import Response, g

from serials.errors import StaleError
from serials.http.access import Access
from serials.http.context import current_context, current_uow
from serials.services import libraries
from serials.services.findings import runner
from serials.services.findings.cron import cron_trigger
from serials.storage.catalogue import Library
from serials.web import typed
from serials.web.differences import differences
from serials.web.rendering import render
from serials.web.routing import Done, done, form, page


def _fields() -> dict[str, str]:
    return {name: typed.values().get(name, "") for name in Library.FIELDS}


@page("/admin/libraries", "admin")
def library_list() -> Response:
    return render("libraries", libraries=libraries.list_all(current_uow()), names=Library.FIELDS)


@form("/admin/libraries", "admin", library_list)
def create_library() -> Done:
    libraries.create(current_uow(), _fields())
    return done("library", "library_list")


@page("/admin/libraries/<id:library_id>", "admin")
def library(library_id: int) -> Response:
    found, conflict = current_uow().get(Library, library_id), None
    if isinstance(g.get("refusal"), StaleError):
        typed.values()["version"] = str(found.version)
        conflict = differences(found.snapshot(), _fields())
    return render("library", library=found, names=Library.FIELDS, conflict=conflict)


@form("/admin/libraries/<id:library_id>", "admin", library)
def save_library(library_id: int) -> Done:
    code = current_uow().get(Library, library_id).code
    if "delete" in typed.values():
        libraries.delete(current_uow(), code, typed.version())
        return done("deleted", "library_list")
    libraries.update(current_uow(), code, typed.version(), _fields())
    return done("library", "library_list")


@page("/admin/checks", "cataloguer")
def check_runs() -> Response:
    found = runner.listing(current_uow(), typed.window(30))
    due = cron_trigger(current_context().settings).get_next_fire_time(None, current_uow().now)
    return render(
        "check_runs",
        due=due,
        found=found,
        runs=[runner.as_json(run, current_uow().now) for run in found.items],
    )


@form("/admin/checks", "cataloguer", check_runs, Access.MANUAL)
def start_checks() -> Done:
    with current_context().writing(g.actor) as current:
        run = runner.begin(current, current_context().settings.check_lease_seconds)
    runner.carry_out_in_background(current_context(), run).join(2)
    return done("checks", "check_runs")
