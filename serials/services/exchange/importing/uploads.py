"""Keep an uploaded file for a day, while a person maps its columns and tries it."""

import zlib
from datetime import timedelta
from functools import partial
from tempfile import TemporaryFile
from typing import BinaryIO, Final

from sqlalchemy import delete, select

from serials.cataloguing.text import one_line
from serials.errors import NotFoundError
from serials.services.core.actor import Actor
from serials.services.core.app_context import AppContext
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.uploads import Upload, UploadPart

KEPT_FOR: Final = timedelta(days=1)
_PART: Final = 4 << 20


def store(context: AppContext, actor: Actor, file: BinaryIO, name: str) -> int:
    actor.require_writer()
    with context.writing(actor) as uow:
        uow.session.execute(delete(Upload).where(Upload.at < uow.now - KEPT_FOR))
        upload_id = uow.next_id(Upload)
        uow.session.add(
            Upload(id=upload_id, owner=actor.key, name=one_line(name)[:200], at=uow.now)
        )
    file.seek(0)
    for number, part in enumerate(iter(partial(file.read, _PART), b"")):
        packed = zlib.compress(part, 1)
        with context.writing(actor) as uow:
            uow.session.add(UploadPart(upload_id=upload_id, number=number, packed=packed))
    return upload_id


def fetch(uow: UnitOfWork, upload_id: int) -> tuple[BinaryIO, str]:
    """Return an upload, as a file for the caller to close, and its name."""
    upload = uow.session.get(Upload, upload_id)
    if upload is None or upload.owner != uow.actor.key:
        raise NotFoundError("not-found/upload")
    file = TemporaryFile()  # noqa: SIM115
    parts = (
        select(UploadPart.packed)
        .where(UploadPart.upload_id == upload_id)
        .order_by(UploadPart.number)
    )
    file.writelines(map(zlib.decompress, uow.session.scalars(parts.execution_options(yield_per=1))))
    return file, upload.name
