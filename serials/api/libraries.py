"""Routes for the libraries that take part in the catalogue.

A library is addressed by its code, as in `/libraries/BIB1`, and not by its id.
"""

from flask import url_for
from marshmallow import fields

from serials.api.field_types import Text, optional_text
from serials.api.headers import etag, expected_version
from serials.api.paging import PageQuery, page_of, pop_window
from serials.api.routing import Reply, Routes
from serials.api.schemas import Resource
from serials.http.context import current_unit_of_work
from serials.services import libraries
from serials.services.core.paging import Page
from serials.storage.base import Json
from serials.storage.catalogue import Library

route = Routes("libraries", "The libraries that hold serials")


class LibrarySchema(Resource):
    """A library, with its `code` here and its codes in other systems.

    `isil` is the international identifier of libraries. ACNP is Italy's national catalogue of
    periodicals, and SBN its national library network. Spaces in `sbn_code` are part of the code.
    A library that is given no `name` has its code as its name.
    """

    id = fields.Integer(dump_only=True)
    code = Text(required=True, metadata={"example": "BIB1"})
    name = optional_text("The code, unless given")
    town = optional_text()
    contact = optional_text()
    email = optional_text()
    isil = optional_text("Such as IT-RM0521")
    acnp_code = optional_text("Such as RM313")
    sbn_code = optional_text("Six characters; blanks count")
    version = fields.Integer(dump_only=True)


@route("GET", "/libraries", query=PageQuery, reply=page_of(LibrarySchema))
def listing(query: Json) -> Page[Library]:
    """List libraries, by code."""
    return libraries.listing(current_unit_of_work(), pop_window(query))


@route("POST", "/libraries", body=LibrarySchema, reply=LibrarySchema, status=201)
def create(body: Json) -> Reply:
    """Create a library."""
    library = libraries.create(current_unit_of_work(), body)
    return library, etag(library) | {"Location": url_for(".get", code=library.code)}


@route("GET", "/libraries/<code>", reply=LibrarySchema)
def get(code: str) -> Reply:
    """Read a library."""
    library = libraries.get(current_unit_of_work(), code)
    return library, etag(library)


@route("PATCH", "/libraries/<code>", body=LibrarySchema(partial=True), reply=LibrarySchema)
def update(body: Json, code: str) -> Reply:
    """Change some fields of a library."""
    library = libraries.update(current_unit_of_work(), code, expected_version(), body)
    return library, etag(library)


@route("DELETE", "/libraries/<code>", status=204)
def delete(code: str) -> None:
    """Delete a library that holds nothing."""
    libraries.delete(current_unit_of_work(), code, expected_version())
