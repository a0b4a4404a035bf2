"""The page of a title: its description, who holds what, its family, and what was done to it."""

from collections.abc import Iterable
from typing import Final

from flask import Response

from serials.cataloguing import isbd
from serials.cataloguing.filing import unmarked
from serials.cataloguing.life import complete_holdings, record_warnings
from serials.cataloguing.links import label_key
from serials.holdings import write
from serials.http.context import current_uow
from serials.services import findings, holdings
from serials.services.core import change_log
from serials.services.core.doubts import has_doubts, understood
from serials.services.core.paging import Window
from serials.services.core.statements import read
from serials.services.holdings import summaries
from serials.services.holdings.timelines import Timeline
from serials.services.titles import links, title_family
from serials.storage.catalogue import Holding, Serial
from serials.web import typed
from serials.web.bars import Scale
from serials.web.differences import differences
from serials.web.family import HEIGHT, WIDTH, diagram
from serials.web.readings import Reading, doubtful_reading
from serials.web.rendering import render
from serials.web.routing import page
from serials.web.search import doubts, holders_of, question

MOST_LINKS: Final = 200


@page("/serials/<id:serial_id>")
def title(serial_id: int) -> Response:
    serial, actor, today = (
        current_uow().get(Serial, serial_id),
        current_uow().actor,
        current_uow().today,
    )
    held = summaries.of_serial(current_uow(), serial.id)
    held.sort(key=lambda each: each.library.id not in actor.library_ids)
    union = summaries.union(current_uow(), held)
    scale = Scale(Timeline(serial.record, (each.statement for each in held), today))
    linked = links.listing(current_uow(), serial.id, Window(MOST_LINKS))
    by_library = holdings.of_serial(current_uow(), serial.id)
    asked = question()
    return render(
        "title",
        serial=serial,
        description=isbd.describe(
            serial.record, links.citations(current_uow(), [serial.id])[serial.id]
        ),
        complete=complete_holdings(serial.record, today.year),
        warnings=record_warnings(serial.record, today.year) if actor.may_catalogue else [],
        held=held,
        copies=by_library,
        readings=_readings(copy for own in by_library.values() for copy in own),
        scale=scale,
        union=union,
        union_text=write(understood(union), as_of=today) if union else "",
        holders=holders_of(serial, asked) if asked else None,
        doubts=doubts(serial, asked),
        names={each.library.code: each.library.name for each in held},
        diagram=diagram(title_family.family_of(current_uow(), [serial.id])),
        node_size=(WIDTH, HEIGHT),
        citations=[links.cite(link, forward=link.source_id == serial.id) for link in linked.items],
        more_links=linked.next is not None,
        label_key=label_key,
        unmarked=unmarked,
        findings=findings.listing(
            current_uow(), findings.Criteria(serial_id=serial.id, own=True), Window(5)
        ).items
        if actor.is_known
        else [],
        **(_log(serial, Window(5)) if actor.is_known else {}),
    )


def _readings(holdings: Iterable[Holding]) -> dict[int, Reading]:
    """Explain each doubtful copy, by its id."""
    today, readings = current_uow().today, {}
    for holding in holdings:
        if not has_doubts(holding.canonical, today):
            continue
        if reading := doubtful_reading(read(holding.statement, today)):
            readings[holding.id] = reading
    return readings


@page("/serials/<id:serial_id>/changes", "known")
def title_log(serial_id: int) -> Response:
    serial = current_uow().get(Serial, serial_id)
    return render("title_log", serial=serial, **_log(serial, typed.window(50)))


def _log(serial: Serial, window: Window) -> dict[str, object]:
    found = change_log.listing(current_uow(), window, serial.id, latest_first=True)
    log = [
        (entry, differences(*change_log.states(current_uow().actor, entry)))
        for entry in found.items
    ]
    return {"log": log, "log_page": found}
