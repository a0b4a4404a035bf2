"""The administrator's pages for the libraries that take part in the catalogue."""

from flask import Response

from serials.http.context import current_uow
from serials.services import libraries
from serials.storage.catalogue import Library
from serials.web import typed
from serials.web.differences import differences
from serials.web.rendering import render
from serials.web.routing import Done, Needs, done, form, page, was_stale


def _typed_fields() -> dict[str, str]:
    return {name: typed.values().get(name, "") for name in Library.FIELDS}


@page("/admin/libraries", Needs.ADMIN)
def library_list() -> Response:
    """List the libraries, with a form for a new one."""
    return render("libraries", libraries=libraries.list_all(current_uow()), names=Library.FIELDS)


@form("/admin/libraries", Needs.ADMIN, library_list)
def create_library() -> Done:
    """Create a library."""
    libraries.create(current_uow(), _typed_fields())
    return done("library", "library_list")


@page("/admin/libraries/<id:library_id>", Needs.ADMIN)
def library(library_id: int) -> Response:
    """Show the form for one library."""
    stored = current_uow().get(Library, library_id)
    conflict = None
    if was_stale():
        # Someone else saved first. Show how their version differs from what was typed, and put its
        # number in the form, so that saving again knowingly overwrites it.
        typed.values()["version"] = str(stored.version)
        conflict = differences(stored.snapshot(), _typed_fields())
    return render("library", library=stored, names=Library.FIELDS, conflict=conflict)


@form("/admin/libraries/<id:library_id>", Needs.ADMIN, library)
def save_library(library_id: int) -> Done:
    """Save a library or delete it, according to the button that was pressed."""
    uow = current_uow()
    code = uow.get(Library, library_id).code
    if "delete" in typed.values():
        libraries.delete(uow, code, typed.version())
        return done("deleted", "library_list")
    libraries.update(uow, code, typed.version(), _typed_fields())
    return done("library", "library_list")
