"""Take an uploaded file onto disk, before any transaction begins."""

import shutil
from tempfile import TemporaryFile
from typing import BinaryIO, NamedTuple

from flask import request
from werkzeug.exceptions import RequestEntityTooLarge

from serials.errors import InvalidError, TooLargeError
from serials.http.context import current_context


class Upload(NamedTuple):
    file: BinaryIO
    name: str | None


def allow_upload() -> None:
    """Lift this request's limit on size to that of uploads. Only a signed-in caller gets so far."""
    limit = current_context().settings.max_upload_mb
    request.max_content_length = limit << 20
    if (request.content_length or 0) > request.max_content_length:
        raise TooLargeError("too-large/upload", limit=limit)


def receive_upload() -> Upload:
    """Return the request's body, or the file of its form. The caller closes it."""
    allow_upload()
    file, name = TemporaryFile(), None  # noqa: SIM115
    try:
        if request.mimetype == "multipart/form-data":
            if len(parts := list(request.files.values())) != 1:
                raise InvalidError("one-file-needed")
            shutil.copyfileobj(parts[0].stream, file)
            name = parts[0].filename
        else:
            shutil.copyfileobj(request.stream, file)
    except BaseException as error:
        file.close()
        if isinstance(error, RequestEntityTooLarge):
            raise TooLargeError(
                "too-large/upload", limit=current_context().settings.max_upload_mb
            ) from None
        raise
    return Upload(file, name)
