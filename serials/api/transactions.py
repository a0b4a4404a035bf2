"""Open a database transaction around an API view, and make a POST safe to retry.

A client that loses its connection cannot tell whether its POST was carried out. If it sent an
`Idempotency-Key`, it can send the request again: the first response was stored in the transaction
that produced it, and is replayed instead of creating a second record.
"""

import hashlib
from collections.abc import Callable
from functools import wraps
from typing import Any, Final

from flask import Response, g, make_response, request

from serials.http.context import authenticate_bearer, current_context, current_unit_of_work
from serials.http.transaction import OPERATION_HEADER, Transaction
from serials.services.core import idempotency
from serials.storage.base import Json

BACKGROUND_WAIT_SECONDS: Final = 10
"""How long a view waits for a thread that it starts in `after_commit`, before answering `running`."""

_STORED_HEADERS: Final = ("Content-Type", "ETag", "Location", OPERATION_HEADER)


def in_transaction(view: Callable[..., Any], transaction: Transaction) -> Callable[..., Any]:
    """Wrap a view so that it runs in the given kind of transaction.

    It sets `g.actor`, who is asking. If it opens a transaction, that is in `g.uow`.
    """

    @wraps(view)
    def run(**path_arguments: Any) -> Any:
        g.actor = authenticate_bearer()
        if transaction == Transaction.LEFT_TO_VIEW:
            # The view opens its own transactions, and calls `write_once` if it may be retried.
            return view(**path_arguments)
        if transaction == Transaction.READ:
            with current_context().reading(g.actor) as g.uow:
                return view(**path_arguments)
        g.actor.require_known()  # refuses a caller who sent no token
        # The body is read before the write lock is taken: a slow sender must not hold others up.
        return write_once(request.get_data(), lambda: view(**path_arguments))

    return run


def write_once(content: bytes, respond: Callable[[], Any]) -> Response:
    """Call `respond` in a writing transaction, unless the request is a retry of a committed one.

    `content` is the request's body or, for an uploaded file that is too large to hold in memory, a
    digest of it. It tells a true retry from a different request that reuses the key, which is
    refused.
    """
    with current_context().writing(g.actor) as g.uow:
        response = _respond_or_replay(content, respond)
    # The view may have left work for this moment, by calling `after_commit`.
    finish: Callable[[Response], Response] | None = g.pop("after_commit", None)
    if finish is None:
        return response
    return finish(response)


def replay_if_retried(content: bytes) -> Response | None:
    """Return the first reply to a retried request, for a view that works before `write_once`."""
    key = request.headers.get("Idempotency-Key")
    if key is None:
        return None
    with current_context().writing(g.actor) as uow:
        stored = idempotency.recall(uow, key, _request_digest(content))
    return _replayed_response(stored) if stored else None


def after_commit(finish: Callable[[Response], Response]) -> None:
    """Have `finish` called once this request's transaction is committed. It may alter the response.

    This is how a view starts a thread that must see what the view wrote. On a replay the view does
    not run, so the thread is not started twice, and the reply is the one from before `finish`.
    """
    g.after_commit = finish


def _respond_or_replay(content: bytes, respond: Callable[[], Any]) -> Response:
    key = request.headers.get("Idempotency-Key")
    if key is None or request.method != "POST":
        return _with_operation_id(respond())
    request_digest = _request_digest(content)
    stored = idempotency.recall(current_unit_of_work(), key, request_digest)
    if stored:
        return _replayed_response(stored)
    response = _with_operation_id(respond())
    idempotency.remember(current_unit_of_work(), key, request_digest, _storable(response))
    return response


def _request_digest(content: bytes) -> str:
    return hashlib.sha256(request.full_path.encode() + b"\n" + content).hexdigest()


def _with_operation_id(reply: Any) -> Response:
    response = make_response(reply)
    uow = current_unit_of_work()
    uow.flush()  # the first write that is flushed begins the operation
    if uow.operation.id is not None:
        response.headers[OPERATION_HEADER] = str(uow.operation.id)
    return response


def _storable(response: Response) -> Json:
    headers = {name: response.headers[name] for name in _STORED_HEADERS if name in response.headers}
    return {
        "status": response.status_code,
        "headers": headers,
        "body": response.get_data(as_text=True),
    }


def _replayed_response(stored: Json) -> Response:
    headers = stored["headers"] | {"Idempotent-Replayed": "true"}
    return Response(stored["body"], stored["status"], headers)
