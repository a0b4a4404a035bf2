"""Take an uploaded file onto disk before any transaction begins.

Only one writing transaction runs at a time, so a slow upload inside one would block all the others.
"""

import shutil
from tempfile import TemporaryFile
from typing import BinaryIO, NamedTuple

from flask import request
from werkzeug.exceptions import RequestEntityTooLarge

from serials.errors import InvalidError, TooLargeError
from serials.http.context import current_context


class Upload(NamedTuple):
    """A file that has been received in full."""

    file: BinaryIO
    """A temporary file, positioned at its end. It is deleted when it is closed."""
    name: str | None
    """What the sender called it, if it came in a form."""


def allow_upload() -> None:
    """Increase this request's limit on size to that of uploads.

    Call it only after checking who is asking, so that a stranger cannot send that much.
    """
    limit = current_context().settings.max_upload_bytes
    request.max_content_length = limit
    if (request.content_length or 0) > limit:
        raise _too_large()


def receive_upload() -> Upload:
    """Return the request's body, or the one file of its form. The caller must close the file."""
    allow_upload()
    file = TemporaryFile()  # noqa: SIM115
    try:
        name = _copy_upload_to(file)
    except BaseException:
        file.close()
        raise
    return Upload(file, name)


def _copy_upload_to(target: BinaryIO) -> str | None:
    """Copy what was sent into `target`, and return its file name if it has one."""
    try:
        if request.mimetype != "multipart/form-data":
            shutil.copyfileobj(request.stream, target)
            return None
        form_files = list(request.files.values())
        if len(form_files) != 1:
            raise InvalidError("one-file-needed")
        (form_file,) = form_files
        shutil.copyfileobj(form_file.stream, target)
        return form_file.filename
    except RequestEntityTooLarge:  # a chunked body does not announce its length
        raise _too_large() from None


def _too_large() -> TooLargeError:
    return TooLargeError("too-large/upload", limit=current_context().settings.max_upload_mb)
