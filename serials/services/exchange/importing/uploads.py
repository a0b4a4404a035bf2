"""Keep an uploaded file for a day, while a person maps its columns, tries it and imports it.

Those are separate requests, which may reach different servers. So the file is stored in the
database, compressed, in parts that are each small enough for a short transaction.
"""

import zlib
from datetime import timedelta
from tempfile import TemporaryFile
from typing import BinaryIO, Final, NamedTuple

from sqlalchemy import delete, select

from serials.cataloguing.text import one_line
from serials.errors import NotFoundError
from serials.services.core.actor import Actor
from serials.services.core.app_context import AppContext
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.uploads import Upload, UploadPart

KEPT_FOR: Final = timedelta(days=1)
_BYTES_IN_A_PART: Final = 4 * 1024 * 1024
_LONGEST_NAME: Final = 200


class UploadedFile(NamedTuple):
    """An upload that has been fetched back into a temporary file, which the caller must close."""

    file: BinaryIO
    name: str


def store(context: AppContext, actor: Actor, file: BinaryIO, name: str) -> int:
    """Store a file, and return the id by which to `fetch` it. Expired uploads are deleted."""
    actor.require_writer()
    name = one_line(name)[:_LONGEST_NAME]
    with context.writing(actor) as uow:
        uow.session.execute(delete(Upload).where(Upload.at < uow.now - KEPT_FOR))
        upload_id = uow.next_id(Upload)
        uow.session.add(Upload(id=upload_id, owner=actor.key, name=name, at=uow.now))
    file.seek(0)
    number = 0
    while part := file.read(_BYTES_IN_A_PART):
        packed = zlib.compress(part, level=1)  # the fastest
        with context.writing(actor) as uow:
            uow.session.add(UploadPart(upload_id=upload_id, number=number, packed=packed))
        number += 1
    return upload_id


def fetch(uow: UnitOfWork, upload_id: int) -> UploadedFile:
    """Return an upload to whoever stored it. For anybody else it does not exist."""
    upload = uow.session.get(Upload, upload_id)
    if upload is None or upload.owner != uow.actor.key:
        raise NotFoundError("not-found/upload")
    parts = (
        select(UploadPart.packed)
        .where(UploadPart.upload_id == upload_id)
        .order_by(UploadPart.number)
        .execution_options(yield_per=1)  # only one part is in memory at a time
    )
    file = TemporaryFile()  # noqa: SIM115 (the caller closes it)
    for packed in uow.session.scalars(parts):
        file.write(zlib.decompress(packed))
    return UploadedFile(file=file, name=upload.name)
