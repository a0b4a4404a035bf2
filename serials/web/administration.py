"""The administration of libraries, and the runs of the checks."""

from flask import Response, g

from serials.checks import runner
from serials.checks.scheduling import cron_trigger
from serials.errors import StaleError
from serials.http.context import catalogue, work
from serials.services import libraries
from serials.storage.catalogue import Library
from serials.web import typed
from serials.web.differences import differences
from serials.web.rendering import render
from serials.web.routing import Done, done, form, page


def _fields() -> dict[str, str]:
    return {name: typed.values().get(name, "") for name in Library.FIELDS}


@page("/admin/libraries", "admin")
def library_list() -> Response:
    return render("libraries", libraries=libraries.everyone(work()), names=Library.FIELDS)


@form("/admin/libraries", "admin", library_list)
def create_library() -> Done:
    libraries.create(work(), _fields())
    return done("library", "library_list")


@page("/admin/libraries/<id:library_id>", "admin")
def library(library_id: int) -> Response:
    found, conflict = work().get(Library, library_id), None
    if isinstance(g.get("refusal"), StaleError):
        typed.values()["version"] = str(found.version)
        conflict = differences(found.snapshot(), _fields())
    return render("library", library=found, names=Library.FIELDS, conflict=conflict)


@form("/admin/libraries/<id:library_id>", "admin", library)
def save_library(library_id: int) -> Done:
    code = work().get(Library, library_id).code
    if "delete" in typed.values():
        libraries.delete(work(), code, typed.version())
        return done("deleted", "library_list")
    libraries.update(work(), code, typed.version(), _fields())
    return done("library", "library_list")


@page("/admin/checks", "cataloguer")
def check_runs() -> Response:
    found = runner.listing(work(), typed.window(30))
    due = cron_trigger(catalogue().settings).get_next_fire_time(None, work().now)
    return render(
        "check_runs",
        due=due,
        found=found,
        runs=[runner.as_json(run, work().now) for run in found.items],
    )


@form("/admin/checks", "cataloguer", check_runs, "own")
def start_checks() -> Done:
    with catalogue().writing(g.actor) as current:
        run = runner.begin(current, catalogue().settings.check_lease_seconds)
    runner.start(catalogue(), run).join(2)
    return done("checks", "check_runs")
