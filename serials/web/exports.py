"""The page that downloads the catalogue, as a list to print or a file for another system."""

from datetime import date

from flask import Response, g

from serials.cataloguing.record import PublicationStatus
from serials.errors import InvalidError
from serials.formats.writing import FORMATS
from serials.http.context import current_unit_of_work, language
from serials.http.downloads import export_response
from serials.http.transaction import Transaction
from serials.services import libraries
from serials.services.exchange import exporting
from serials.web import form_input
from serials.web.rendering import render
from serials.web.routing import page


@page("/export")
def export() -> Response:
    """Ask for a format, and for which part of the catalogue.

    The format `claims` lists the late issues to ask suppliers for, and is offered only to staff.
    """
    uow = current_unit_of_work()
    return render(
        "export",
        formats=[name for name in FORMATS if name != "claims" or uow.actor.is_known],
        libraries=libraries.list_all(uow),
        statuses=PublicationStatus.choices(),
    )


# The export opens its own transaction, which stays open while the file is sent.
@page("/export/file", transaction=Transaction.LEFT_TO_VIEW)
def export_file() -> Response:
    """Send the file that the export page's form describes."""
    selection = exporting.Selection(
        libraries=form_input.texts("library"),
        status=form_input.text("status") or None,
        since=_typed_date("since"),
        language=language(),
    )
    return export_response(g.actor, form_input.text("format"), selection)


def _typed_date(name: str) -> date | None:
    text = form_input.text(name)
    if not text:
        return None
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise InvalidError(
            "invalid-date", field=name, value=text[: form_input.MAX_QUOTED_LENGTH]
        ) from None
