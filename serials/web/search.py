"""The home page: find a title, and who holds a year or a volume of it."""

from typing import Final

from flask import Response

from serials.http.context import current_unit_of_work
from serials.services import libraries
from serials.services.holdings import summaries
from serials.services.titles import search
from serials.web import form_input
from serials.web.rendering import render
from serials.web.routing import page
from serials.web.who_holds import holders_of, question_warnings, typed_question

_RESULTS_PER_PAGE: Final = 20
_FILTERS: Final = ("q", "library", "status", "nature")
"""`q` is the search box. `status` is whether a title is still published, and `nature` is its kind:
a periodical, a series of books or a single book."""


@page("/")
def home() -> Response:
    """List the titles that match the search, or all of them if nothing is searched for."""
    uow = current_unit_of_work()
    filters = {name: form_input.text(name) or None for name in _FILTERS}
    results = search.search(
        uow, search.Criteria(**filters), form_input.page_of_list(_RESULTS_PER_PAGE)
    )
    question = typed_question()  # the year, volume or issue that is wanted, if any
    holders = None
    if question:
        holders = {serial.id: holders_of(serial, question) for serial in results.items}
    return render(
        "search",
        listing=results,
        searching=any(filters.values()),
        counts=summaries.library_counts(uow, [serial.id for serial in results.items]),
        holders=holders,
        question_warnings=lambda serial: question_warnings(serial, question),
        libraries=libraries.list_all(uow),
    )
