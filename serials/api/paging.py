"""Lists that are sent a page at a time.

    GET /libraries?limit=2            {"items": [{…}, {…}], "next": "WyJCSUIyIl0"}
    GET /libraries?cursor=WyJCSUIyIl0 {"items": [{…}], "next": null}

This is the HTTP side. `services.core.paging` makes the cursors and runs the queries.
"""

from collections.abc import Callable
from typing import Any, TypeVar

from marshmallow import Schema, fields, validate

from serials.api.field_types import Text, WholeNumber
from serials.services.core.paging import DEFAULT_LIMIT, MAX_LIMIT, Page, Window
from serials.storage.base import Json

Item = TypeVar("Item")


class PageQuery(Schema):
    """The parameters that choose a page. A list that has filters adds them in a subclass."""

    limit = WholeNumber(load_default=DEFAULT_LIMIT, validate=validate.Range(1, MAX_LIMIT))
    cursor = Text(metadata={"description": "The `next` of the page before"})


def pop_window(query: Json) -> Window:
    """Remove `limit` and `cursor` from a query and return them, which leaves only its filters."""
    return Window(limit=query.pop("limit"), cursor=query.pop("cursor", None))


def page_of(item_schema: type[Schema], **extra_fields: fields.Field[Any]) -> type[Schema]:
    """Return the schema of a page of items. For `LibrarySchema` it is named `LibraryPage`."""
    page_fields: dict[str, fields.Field[Any]] = {
        "items": fields.List(fields.Nested(item_schema), required=True),
        "next": fields.String(allow_none=True, required=True),
        **extra_fields,
    }
    name = item_schema.__name__.removesuffix("Schema") + "Page"
    return Schema.from_dict(page_fields, name=name)


def page_json(page: Page[Item], item_json: Callable[[Item], Json]) -> Json:
    """Return a page for a `page_of` schema, with each item converted by `item_json`."""
    return {"items": [item_json(item) for item in page.items], "next": page.next}
