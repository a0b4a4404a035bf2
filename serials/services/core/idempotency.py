"""Remember replies, so that a request can be retried without being carried out twice.

A program creates a holding, and loses its connection before the reply. It sends the request again
with the same `Idempotency-Key` header, and gets the first reply instead of a second holding.

A reply is stored in the transaction that produced it: either both are there, or neither.
"""

from datetime import timedelta
from typing import Final

from sqlalchemy import delete

from serials.cataloguing.text import one_line
from serials.errors import InvalidError
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.base import Json
from serials.storage.log import StoredReply

REPLY_LIFETIME: Final = timedelta(days=7)
MAX_KEY: Final = 255


def recall(uow: UnitOfWork, key: str, request_digest: str) -> Json | None:
    """Return the reply that this actor got for a key, or None if the key is new.

    `request_digest` is a hash of the request. A key that was used for another request is refused.
    """
    is_plain_text = one_line(key) == key  # no control characters or stray blanks
    if not 0 < len(key) <= MAX_KEY or not is_plain_text:
        raise InvalidError("invalid-length", field="Idempotency-Key", limit=MAX_KEY)
    uow.session.execute(delete(StoredReply).where(StoredReply.at < uow.now - REPLY_LIFETIME))
    stored = uow.session.get(StoredReply, (uow.actor.key, key))
    if stored is None:
        return None
    if stored.request_digest != request_digest:
        raise InvalidError("idempotency-key-reused")
    return stored.reply


def remember(uow: UnitOfWork, key: str, request_digest: str, reply: Json) -> None:
    """Store a reply for `recall`. The API chooses its shape, and nothing here looks inside."""
    uow.session.add(
        StoredReply(
            owner=uow.actor.key, key=key, request_digest=request_digest, reply=reply, at=uow.now
        )
    )
