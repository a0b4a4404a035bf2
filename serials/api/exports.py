"""The route that streams a file."""

from flask import Response, g
from marshmallow import Schema, fields

from serials.api.routing import Routes
from serials.api.schemas import Text, choice
from serials.cataloguing.record import PublicationStatus
from serials.formats.writing import FORMATS
from serials.http.access import Access
from serials.http.downloads import export_response
from serials.messages import LANGUAGES
from serials.services.exchange import exporting
from serials.storage.base import Json

route = Routes("exports", "The union list, and the catalogue in exchange formats")

_FILES: Json = {each.media_type.partition(";")[0]: {} for each in FORMATS.values()}


class ExportQuery(Schema):
    libraries = fields.List(
        Text(), data_key="library", metadata={"description": "Only these libraries"}
    )
    status = choice(PublicationStatus.choices())
    since = fields.Date(
        metadata={"description": "Only what changed from this day on, with withdrawals"}
    )
    language = choice(
        LANGUAGES, metadata={"description": "Of the HTML and PDF lists; `it` unless given"}
    )


@route(
    "GET",
    "/exports/<format>",
    query=ExportQuery,
    access=Access.MANUAL,
    parameters=[
        {
            "in": "path",
            "name": "format",
            "required": True,
            "schema": {"type": "string", "enum": list(FORMATS)},
        }
    ],
    responses={200: {"description": "The file", "content": _FILES}},
)
def export(query: Json, format: str) -> Response:
    """Stream the catalogue, as it is at one moment, in some format."""
    return export_response(g.actor, format, exporting.Selection(**query))
