"""The route that streams a file."""

import logging
from collections.abc import Iterable
from itertools import chain

from flask import Response, g
from marshmallow import Schema, fields

from serials.api.context import catalogue
from serials.api.routing import Routes
from serials.api.schemas import Text, choice
from serials.cataloguing.record import STATUSES
from serials.formats.writing import FORMATS
from serials.messages import LANGUAGES
from serials.services import exporting
from serials.services.actor import Actor
from serials.storage.base import Json

route = Routes("exports", "The union list, and the catalogue in exchange formats")

_log = logging.getLogger(__name__)
_FILES: Json = {each.media_type.partition(";")[0]: {} for each in FORMATS.values()}


class ExportQuery(Schema):
    libraries = fields.List(
        Text(), data_key="library", metadata={"description": "Only these libraries"}
    )
    status = choice(STATUSES)
    since = fields.Date(
        metadata={"description": "Only what changed from this day on, with withdrawals"}
    )
    language = choice(
        LANGUAGES, metadata={"description": "Of the HTML and PDF lists; `it` unless given"}
    )


def download(chunks: Iterable[bytes], media_type: str, name: str) -> Response:
    return Response(
        chunks,
        content_type=media_type,
        headers={"Content-Disposition": f'attachment; filename="{name}"'},
    )


def streamed(actor: Actor, name: str, selection: exporting.Selection) -> Response:
    file_format = exporting.named_format(name)
    chunks = exporting.export(
        catalogue(), actor, name, selection, lambda omission: _log.warning("%s", omission.text())
    )
    first = next(chunks, b"")  # a bad request is refused here, before the status is sent
    response = download(
        chain([first], chunks), file_format.media_type, f"serials-{name}.{file_format.extension}"
    )
    response.call_on_close(chunks.close)
    return response


@route(
    "GET",
    "/exports/<format>",
    query=ExportQuery,
    access="own",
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
    return streamed(g.actor, format, exporting.Selection(**query))
