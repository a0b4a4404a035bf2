"""Choose the page to go to after an undo.

Someone who undoes an arrival stays in the editor, where they were. Someone who undoes the creation
of a title was on a page that is now gone, and goes to another.
"""

from typing import Final
from urllib.parse import urlsplit

from flask import current_app, request, url_for
from werkzeug.exceptions import HTTPException

from serials.http.context import current_unit_of_work
from serials.services.operations import UndoOutcome
from serials.storage.base import Base
from serials.storage.catalogue import Holding, Library, Serial
from serials.storage.findings import Finding
from serials.web.routing import local_address

_TABLE_OF_ARGUMENT: Final[dict[str, type[Base]]] = {
    "serial_id": Serial,
    "holding_id": Holding,
    "library_id": Library,
    "finding_id": Finding,
}
"""The parts of pages' addresses that name something which an undo may remove."""


def address_after(outcome: UndoOutcome, came_from: str) -> str:
    """Return the page that had the button, or a title that was put back, or the operation's page.

    `came_from` is empty if the button was on the operation's page.
    """
    address = local_address(came_from)
    if _is_worth_returning_to(address):
        return address
    own_page = url_for(".show_operation", operation_id=outcome.undoes_id)
    if not came_from:
        return own_page
    return title_address(*(change.serial_id for change in outcome.changes)) or own_page


def title_address(*serial_ids: int | None) -> str | None:
    """Return the page of the first of some serials that still exists."""
    existing = current_unit_of_work().serials(serial_ids)
    for serial_id in serial_ids:
        if serial_id in existing:
            return url_for(".title", serial_id=serial_id)
    return None


def _is_worth_returning_to(address: str) -> bool:
    """Whether a page still exists. The home page, where a deletion leads, would show nothing."""
    path = urlsplit(address).path.removeprefix(request.script_root)
    try:
        endpoint, arguments = current_app.url_map.bind("").match(path, "GET")
    except HTTPException:
        return False
    session = current_unit_of_work().session
    for name, table in _TABLE_OF_ARGUMENT.items():
        if name in arguments and session.get(table, arguments[name]) is None:
            return False
    return bool(endpoint != "pages.home")
