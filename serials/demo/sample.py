"""A small sample catalogue that shows every feature, in a database of its own."""

import tomllib
from dataclasses import replace
from datetime import date
from importlib.resources import files
from typing import Any

from platformdirs import user_data_path

from serials.checkin import ArrivalRequest
from serials.roles import Role
from serials.services import holdings, libraries, title_changes, titles
from serials.services.checkin import arrivals
from serials.services.core.actor import Actor
from serials.services.core.app_context import AppContext
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.findings import runner
from serials.services.title_changes import TitleChangeRequest
from serials.services.titles import links
from serials.settings import Settings
from serials.storage.catalogue import Serial
from serials.storage.installation import Installation

_SAMPLER = Actor("esempio", Role.ADMIN)
_MARK = "sample-catalogue"


def sample_settings(settings: Settings) -> Settings:
    path = user_data_path("serials", appauthor=False) / "demo.sqlite3"
    return replace(
        settings,
        database_url=f"sqlite:///{path}",
        catalogue_name="Catalogo di esempio",
        digest=False,
    )


def fill(context: AppContext) -> None:
    """Add the samples, unless that has been done."""
    with context.writing(_SAMPLER) as uow:
        if uow.session.get(Installation, _MARK):
            return
        uow.session.add(Installation(name=_MARK, value=uow.now.isoformat()))
        _add(
            uow,
            tomllib.loads((files("serials.demo") / "catalogue.toml").read_text(encoding="utf-8")),
        )
    runner.run_now(context, _SAMPLER)


def _add(uow: UnitOfWork, sample: dict[str, Any]) -> None:
    known = {
        code: libraries.create(uow, {"code": code, **fields})
        for code, fields in sample["libraries"].items()
    }
    serials: dict[str, Serial] = {}
    for key, fields in sample["serials"].items():
        held = fields.pop("held", ())
        serials[key] = titles.create(uow, fields)
        for code, statement, shelfmark in held:
            holdings.add(
                uow, serials[key], known[code], {"statement": statement, "shelfmark": shelfmark}
            )
        uow.flush()
    for source, code, target in sample["links"]:
        if target in serials:
            request = links.LinkRequest(code=code, target_id=serials[target].id)
        else:
            request = links.LinkRequest(code=code, target_title=target)
        links.create(uow, serials[source].id, request)
        uow.flush()
    for change in sample["title_changes"]:
        ids = {
            side: [serials[key].id for key in change[side]]
            for side in ("predecessors", "successors")
        }
        title_changes.carry_out(uow, TitleChangeRequest.from_json(change | ids))
    _receive(uow, holdings.of_serial(uow, serials[sample["received"]].id)[known["ES1"].id][0].id)


def _receive(uow: UnitOfWork, holding_id: int) -> None:
    """Record last year's first issues, one of them skipped, so that there is something to claim."""
    year = uow.today.year - 1
    for number in (1, 2, 4):
        arrivals.record(
            uow,
            holding_id,
            ArrivalRequest(year=year, issue=number, received_on=date(year, number + 1, 10)),
        )
        uow.flush()
