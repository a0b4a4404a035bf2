"""The page of a title: its description, who holds what, its family, and what was done to it.

A *holding* is one library's copy of the serial, and its *statement*, such as `1950-1960`, says what
it includes. The *family* is the titles that the serial came from or turned into. A *finding* is a
likely mistake that waits for a person's decision.

Each function that gathers one section of the page returns the values for that part of
`templates/title.html`.
"""

from itertools import chain
from typing import Final

from flask import Response

from serials.cataloguing import isbd
from serials.cataloguing.filing import unmarked
from serials.cataloguing.life import complete_holdings, record_warnings
from serials.cataloguing.links import label_key
from serials.holdings import write
from serials.http.context import current_unit_of_work
from serials.services import findings, holdings
from serials.services.core import change_log
from serials.services.core.doubts import has_doubts, understood
from serials.services.core.paging import Window
from serials.services.core.statements import read
from serials.services.holdings import summaries
from serials.services.holdings.timelines import Timeline
from serials.services.titles import links, title_family
from serials.storage.catalogue import Holding, Serial
from serials.web import form_input
from serials.web.bars import YearAxis
from serials.web.differences import differences
from serials.web.family import NODE_HEIGHT, NODE_WIDTH, diagram
from serials.web.readings import Reading, doubtful_reading
from serials.web.rendering import render
from serials.web.routing import Needs, page
from serials.web.who_holds import holders_of, question_warnings, typed_question

_MOST_LINKS: Final = 200
_MOST_FINDINGS: Final = 5
_LATEST_CHANGES: Final = 5
_CHANGES_PER_PAGE: Final = 50

_Section = dict[str, object]


@page("/serials/<id:serial_id>")
def title(serial_id: int) -> Response:
    """Show a title to anyone. Staff also see its findings and its latest changes."""
    serial = current_unit_of_work().get(Serial, serial_id)
    return render(
        "title",
        serial=serial,
        **_description_section(serial),
        **_holdings_section(serial),
        **_who_holds_section(serial),
        **_links_section(serial),
        **_staff_sections(serial),
    )


@page("/serials/<id:serial_id>/changes", Needs.SIGN_IN)
def title_log(serial_id: int) -> Response:
    """List every change to a title, its links and its holdings, latest first."""
    serial = current_unit_of_work().get(Serial, serial_id)
    log = _log_section(serial, form_input.page_of_list(_CHANGES_PER_PAGE))
    return render("title_log", serial=serial, **log)


def _description_section(serial: Serial) -> _Section:
    """The record as one paragraph, what a complete set would include, and any warnings about it."""
    uow = current_unit_of_work()
    record, year = serial.record, uow.today.year
    citations = links.citations(uow, [serial.id])[serial.id]  # the linked titles, which it mentions
    return {
        "description": isbd.describe(record, citations),
        "complete": complete_holdings(record, year),
        "warnings": record_warnings(record, year) if uow.actor.may_catalogue else [],
    }


def _holdings_section(serial: Serial) -> _Section:
    """What each library holds, with the visitor's own first, and what they hold between them.

    A summary is one library's copies merged into one statement. The union merges all the summaries.
    """
    uow = current_unit_of_work()
    held = summaries.of_serial(uow, serial.id)
    # False sorts before True, so the visitor's own libraries come first.
    held.sort(key=lambda summary: summary.library.id not in uow.actor.library_ids)
    union = summaries.union(uow, held)
    timeline = Timeline(serial.record, [summary.statement for summary in held], uow.today)
    holdings_by_library = holdings.of_serial(uow, serial.id)
    return {
        "held": held,
        "names": {summary.library.code: summary.library.name for summary in held},
        "holdings": holdings_by_library,
        "readings": _doubtful_readings(list(chain(*holdings_by_library.values()))),
        "year_axis": YearAxis(timeline),
        "union": union,
        # `understood` leaves out the words that could not be read.
        "union_text": write(understood(union), as_of=uow.today) if union else "",
    }


def _doubtful_readings(all_holdings: list[Holding]) -> dict[int, Reading]:
    """Explain each statement that has words that were not understood, by its holding's id."""
    today = current_unit_of_work().today
    readings = {}
    for holding in all_holdings:
        if not has_doubts(holding.canonical, today):  # a quick test, which spares parsing most
            continue
        if reading := doubtful_reading(read(holding.statement, today)):
            readings[holding.id] = reading
    return readings


def _who_holds_section(serial: Serial) -> _Section:
    """The answer to a question in the address, such as `?year=1951`, if there is one."""
    question = typed_question()
    return {
        "holders": holders_of(serial, question) if question else None,
        "question_warnings": question_warnings(serial, question),
    }


def _links_section(serial: Serial) -> _Section:
    """The diagram of the family, and the title at the other end of each link."""
    uow = current_unit_of_work()
    listing = links.listing(uow, serial.id, Window(_MOST_LINKS))
    citations = [links.cite(link, forward=link.source_id == serial.id) for link in listing.items]
    return {
        "diagram": diagram(title_family.family_of(uow, [serial.id])),
        "node_size": (NODE_WIDTH, NODE_HEIGHT),
        "citations": citations,
        "more_links": listing.next is not None,
        "label_key": label_key,
        "unmarked": unmarked,  # removes the `*` that marks the word by which a title is sorted
    }


def _staff_sections(serial: Serial) -> _Section:
    uow = current_unit_of_work()
    if not uow.actor.is_known:  # not signed in
        return {"findings": []}
    criteria = findings.Criteria(serial_id=serial.id, own=True)  # those that they may settle
    return {
        "findings": findings.listing(uow, criteria, Window(_MOST_FINDINGS)).items,
        **_log_section(serial, Window(_LATEST_CHANGES)),
    }


def _log_section(serial: Serial, window: Window) -> _Section:
    uow = current_unit_of_work()
    listing = change_log.listing(uow, window, serial.id, latest_first=True)
    log = [(change, differences(*change_log.states(uow.actor, change))) for change in listing.items]
    return {"log": log, "log_page": listing}
