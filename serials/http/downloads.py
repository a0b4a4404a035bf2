"""Send a file while it is being written, so that a large export never has to fit in memory."""

import logging
from collections.abc import Iterable
from itertools import chain

from flask import Response

from serials.http.context import current_context
from serials.messages import Message
from serials.services.core.actor import Actor
from serials.services.exchange import exporting

_log = logging.getLogger(__name__)


def file_response(chunks: Iterable[bytes], media_type: str, file_name: str) -> Response:
    """Return a streamed response that a browser saves as `file_name`."""
    return Response(
        chunks,
        content_type=media_type,
        headers={"Content-Disposition": f'attachment; filename="{file_name}"'},
    )


def export_response(actor: Actor, format_name: str, selection: exporting.Selection) -> Response:
    """Stream the selected part of the catalogue in a format such as `csv` or `pdf`."""
    file_format = exporting.named_format(format_name)
    chunks = exporting.export(current_context(), actor, format_name, selection, _log_omission)
    # The export checks its arguments only once it starts. Taking a chunk here lets a bad request
    # be refused before the status 200 has been sent.
    first_chunk = next(chunks, b"")
    file_name = f"serials-{format_name}.{file_format.extension}"
    response = file_response(chain([first_chunk], chunks), file_format.media_type, file_name)
    response.call_on_close(chunks.close)  # ends the transaction if the client goes away early
    return response


def _log_omission(omission: Message) -> None:
    """Log something that the format could not carry. A download has no other place to say it."""
    _log.warning("%s", omission.text())
