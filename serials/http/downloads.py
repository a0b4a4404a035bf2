"""Send a file as it is written."""

import logging
from collections.abc import Iterable
from itertools import chain

from flask import Response

from serials.http.context import current_context
from serials.services.core.actor import Actor
from serials.services.exchange import exporting

_log = logging.getLogger(__name__)


def file_response(chunks: Iterable[bytes], media_type: str, name: str) -> Response:
    return Response(
        chunks,
        content_type=media_type,
        headers={"Content-Disposition": f'attachment; filename="{name}"'},
    )


def export_response(actor: Actor, name: str, selection: exporting.Selection) -> Response:
    file_format = exporting.named_format(name)
    chunks = exporting.export(
        current_context(),
        actor,
        name,
        selection,
        lambda omission: _log.warning("%s", omission.text()),
    )
    first = next(chunks, b"")  # a bad request is refused here, before the status is sent
    response = file_response(
        chain([first], chunks), file_format.media_type, f"serials-{name}.{file_format.extension}"
    )
    response.call_on_close(chunks.close)
    return response
