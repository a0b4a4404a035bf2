"""A small sample catalogue that shows every feature, in a database of its own."""

import tomllib
from dataclasses import replace
from datetime import date
from importlib.resources import files
from typing import Any

from platformdirs import user_data_path

from serials.checks import runner
from serials.services import arrivals, copies, libraries, links, title_changes, titles
from serials.services.actor import Actor
from serials.services.title_changes.plan import Request
from serials.services.work import Catalogue, Work
from serials.settings import Settings
from serials.storage.catalogue import Serial
from serials.storage.installation import Installation

_SAMPLER = Actor("esempio", "admin")
_MARK = "sample-catalogue"


def sample_settings(settings: Settings) -> Settings:
    path = user_data_path("serials", appauthor=False) / "demo.sqlite3"
    return replace(
        settings,
        database_url=f"sqlite:///{path}",
        catalogue_name="Catalogo di esempio",
        digest=False,
    )


def fill(catalogue: Catalogue) -> None:
    """Add the samples, unless that has been done."""
    with catalogue.writing(_SAMPLER) as work:
        if work.session.get(Installation, _MARK):
            return
        work.session.add(Installation(name=_MARK, value=work.now.isoformat()))
        _add(work, tomllib.loads((files(__name__) / "catalogue.toml").read_text(encoding="utf-8")))
    runner.run_now(catalogue, _SAMPLER)


def _add(work: Work, sample: dict[str, Any]) -> None:
    known = {
        code: libraries.create(work, {"code": code, **fields})
        for code, fields in sample["libraries"].items()
    }
    serials: dict[str, Serial] = {}
    for key, fields in sample["serials"].items():
        held = fields.pop("held", ())
        serials[key] = titles.create(work, fields)
        for code, statement, shelfmark in held:
            copies.add(
                work, serials[key], known[code], {"statement": statement, "shelfmark": shelfmark}
            )
        work.flush()
    for source, code, target in sample["links"]:
        other = {"target_id": serials[target].id} if target in serials else {"target_title": target}
        links.create(work, serials[source].id, {"code": code, **other})
        work.flush()
    for change in sample["title_changes"]:
        ids = {
            side: [serials[key].id for key in change[side]]
            for side in ("predecessors", "successors")
        }
        title_changes.carry_out(work, Request(**change | ids))
    _receive(work, copies.of_serial(work, serials[sample["received"]].id)[known["ES1"].id][0].id)


def _receive(work: Work, holding_id: int) -> None:
    """Record last year's first issues, one of them skipped, so that there is something to claim."""
    year = work.today.year - 1
    for number in (1, 2, 4):
        arrivals.record(
            work,
            holding_id,
            arrivals.Issue(year=year, issue=number, received_on=date(year, number + 1, 10)),
        )
        work.flush()
