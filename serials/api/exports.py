"""The route that downloads the catalogue as a file: `GET /exports/csv?library=BIB1`.

Some formats are for other library systems to load. Others are the union list, which is for people:
every title, with what each library holds of it. `docs/formats.md` describes them all.
"""

from typing import Final

from flask import Response, g
from marshmallow import Schema, fields

from serials.api.field_types import Text, choice_field
from serials.api.routing import Routes
from serials.cataloguing.record import PublicationStatus
from serials.formats.writing import FORMATS
from serials.http.downloads import export_response
from serials.http.transaction import Transaction
from serials.messages import LANGUAGES
from serials.services.exchange import exporting
from serials.storage.base import Json

route = Routes("exports", "The union list, and the catalogue in exchange formats")

_FORMAT_PARAMETER: Final[Json] = {
    "in": "path",
    "name": "format",
    "required": True,
    "schema": {"type": "string", "enum": list(FORMATS)},
}


class ExportQuery(Schema):
    """Which part of the catalogue to export. `library` may be repeated.

    `status` chooses titles by whether they are still published. With `since`, the union list also
    has the "withdrawals": its lines that were removed since that day. `language` is the language
    in which the HTML and PDF formats are written.
    """

    libraries = fields.List(
        Text(), data_key="library", metadata={"description": "Only these libraries"}
    )
    status = choice_field(PublicationStatus.choices())
    since = fields.Date(
        metadata={"description": "Only what changed from this day on, with withdrawals"}
    )
    language = choice_field(
        LANGUAGES, metadata={"description": "Of the HTML and PDF lists; `it` unless given"}
    )


def _describe_file_response() -> Json:
    """Return the OpenAPI description of a response that may have any format's media type."""
    content: Json = {}
    for file_format in FORMATS.values():
        without_charset, _, _ = file_format.media_type.partition(";")
        content[without_charset] = {}
    return {"description": "The file", "content": content}


@route(
    "GET",
    "/exports/<format>",
    query=ExportQuery,
    transaction=Transaction.LEFT_TO_VIEW,  # it must stay open while the file is sent
    parameters=[_FORMAT_PARAMETER],
    responses={200: _describe_file_response()},
)
def export(query: Json, format: str) -> Response:
    """Stream the catalogue, as it is at one moment, in some format."""
    return export_response(g.actor, format, exporting.Selection(**query))
