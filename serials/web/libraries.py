"""The administrator's pages for the libraries that take part in the catalogue."""

from flask import Response

from serials.http.context import current_unit_of_work
from serials.services import libraries
from serials.storage.catalogue import Library
from serials.web import form_input
from serials.web.differences import differences
from serials.web.rendering import render
from serials.web.routing import Done, Needs, done, form, page, was_stale


def _typed_fields() -> dict[str, str]:
    return {name: form_input.values().get(name, "") for name in Library.FIELDS}


@page("/admin/libraries", Needs.ADMIN)
def library_list() -> Response:
    """List the libraries, with a form for a new one."""
    return render(
        "libraries", libraries=libraries.list_all(current_unit_of_work()), names=Library.FIELDS
    )


@form("/admin/libraries", Needs.ADMIN, shown_on=library_list)
def create_library() -> Done:
    """Create a library."""
    libraries.create(current_unit_of_work(), _typed_fields())
    return done(say="done/library", go_to="library_list")


@page("/admin/libraries/<id:library_id>", Needs.ADMIN)
def library(library_id: int) -> Response:
    """Show the form for one library."""
    stored = current_unit_of_work().get(Library, library_id)
    conflict = None
    if was_stale():
        # `save_library` was just refused, because someone else saved first, and the form is being
        # shown again. Say how their version differs from what was typed, and put its number in the
        # form, so that saving again knowingly overwrites it.
        form_input.values()["version"] = str(stored.version)
        conflict = differences(stored.snapshot(), _typed_fields())
    return render("library", library=stored, names=Library.FIELDS, conflict=conflict)


@form("/admin/libraries/<id:library_id>", Needs.ADMIN, shown_on=library)
def save_library(library_id: int) -> Done:
    """Save a library or delete it, according to the button that was pressed."""
    uow = current_unit_of_work()
    code = uow.get(Library, library_id).code
    if "delete" in form_input.values():
        libraries.delete(uow, code, form_input.version())
        return done(say="done/deleted", go_to="library_list")
    libraries.update(uow, code, form_input.version(), _typed_fields())
    return done(say="done/library", go_to="library_list")
