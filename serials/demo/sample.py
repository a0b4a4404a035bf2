"""Fill the catalogue that `serials serve --demo` shows, from `catalogue.toml`.

The samples go in through the ordinary services, as if a librarian had typed them, so each change
is logged. Then the checks, the rules that look for likely mistakes, are run so that there are
findings to look at. The file's tables refer to each serial by a short key, such as `romanic`.
"""

import tomllib
from dataclasses import replace
from datetime import date
from importlib.resources import files
from typing import Any, Final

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
from serials.storage.catalogue import Library, Serial
from serials.storage.installation import Installation

_SAMPLE_USER: Final = Actor("esempio", Role.ADMIN)  # Italian for "example"
_FILLED_MARK: Final = "sample-catalogue"
"""The name of a row that is stored with the samples, so that they are added only once."""
_RECEIVING_LIBRARY: Final = "ES1"
"""The code of the library for which some issues are recorded as having arrived."""

_Table = dict[str, Any]
"""A table of the TOML file."""


def sample_settings(settings: Settings) -> Settings:
    """Return settings that use a separate database, and send no e-mails about its findings."""
    path = user_data_path("serials", appauthor=False) / "demo.sqlite3"
    return replace(
        settings,
        database_url=f"sqlite:///{path}",
        catalogue_name="Catalogo di esempio",  # "Sample catalogue"
        digest=False,
    )


def fill(context: AppContext) -> None:
    """Add the samples and run the checks on them, unless that has been done."""
    with context.writing(_SAMPLE_USER) as uow:
        if uow.session.get(Installation, _FILLED_MARK):
            return
        uow.session.add(Installation(name=_FILLED_MARK, value=uow.now.isoformat()))
        text = (files("serials.demo") / "catalogue.toml").read_text(encoding="utf-8")
        _add_samples(uow, tomllib.loads(text))
    runner.run_now(context, _SAMPLE_USER)


def _add_samples(uow: UnitOfWork, sample: _Table) -> None:
    library_of = {
        code: libraries.create(uow, {"code": code, **fields})
        for code, fields in sample["libraries"].items()
    }
    serial_of = {
        key: _add_serial(uow, fields, library_of) for key, fields in sample["serials"].items()
    }
    # `code` is the kind of link. "2" says that the source is a supplement to the target.
    for source, code, target in sample["links"]:
        if target in serial_of:
            request = links.LinkRequest(code=code, target_id=serial_of[target].id)
        else:  # a title that has no record
            request = links.LinkRequest(code=code, target_title=target)
        links.create(uow, serial_of[source].id, request)
        uow.flush()
    for change in sample["title_changes"]:
        uow.end_operation()
        _change_title(uow, change, serial_of)
    uow.end_operation()
    _receive_issues(uow, serial_of[sample["received"]], library_of[_RECEIVING_LIBRARY])


def _add_serial(uow: UnitOfWork, fields: _Table, library_of: dict[str, Library]) -> Serial:
    """Create a record, and the libraries' copies of it that are listed under its `held`.

    A copy is a library's code, a statement of what it has (`1950-1960`), and where it stands.
    """
    held = fields.pop("held", ())
    serial = titles.create(uow, fields)
    for code, statement, shelfmark in held:
        holdings.add(
            uow, serial, library_of[code], {"statement": statement, "shelfmark": shelfmark}
        )
    uow.flush()
    return serial


def _change_title(uow: UnitOfWork, change: _Table, serial_of: dict[str, Serial]) -> None:
    """Record a renaming, merger or the like, after turning the file's keys into ids."""
    ids = {
        "predecessors": [serial_of[key].id for key in change["predecessors"]],
        "successors": [serial_of[key].id for key in change["successors"]],
    }
    title_changes.carry_out(uow, TitleChangeRequest.from_json(change | ids))


def _receive_issues(uow: UnitOfWork, serial: Serial, library: Library) -> None:
    """Record last year's issues 1, 2 and 4, so that 3 is listed as one to ask the supplier for."""
    (holding,) = holdings.of_serial(uow, serial.id)[library.id]
    year = uow.today.year - 1
    for issue in (1, 2, 4):
        request = ArrivalRequest(year=year, issue=issue, received_on=date(year, issue + 1, 10))
        arrivals.record(uow, holding.id, request)
        uow.flush()
