"""The catalogue's figures for `/metrics`, which a monitoring system such as Prometheus reads.

If `last_check_timestamp_seconds` stops advancing, for example, the scheduled checks have stopped.
Those look through the catalogue for problems, and each problem that they raise is a *finding*.
"""

from typing import NamedTuple

from sqlalchemy import func, select

from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.catalogue import Library, Serial
from serials.storage.findings import CheckRun, Finding, FindingState, RunState
from serials.storage.log import Change


class Gauge(NamedTuple):
    """One figure, with the name and the description under which it is published."""

    name: str
    meaning: str
    value: float


def read(uow: UnitOfWork) -> list[Gauge]:
    """Return the present figures. One for something that has never happened is 0."""
    session = uow.session
    last_check = session.scalar(
        select(func.max(CheckRun.finished_at)).where(CheckRun.state == RunState.FINISHED)
    )
    titles = session.scalar(select(func.count(Serial.id)))
    libraries = session.scalar(select(func.count(Library.id)))
    open_findings = session.scalar(select(func.count()).where(Finding.state == FindingState.OPEN))
    last_change = session.scalar(select(func.max(Change.id)))
    return [
        Gauge("titles", "Records of serials", titles or 0),
        Gauge("libraries", "Libraries", libraries or 0),
        Gauge("open_findings", "Findings that wait for a person", open_findings or 0),
        Gauge("last_change", "The id of the latest change", last_change or 0),
        Gauge(
            "last_check_timestamp_seconds",
            "When the checks last ran to their end",
            last_check.timestamp() if last_check else 0,
        ),
    ]
