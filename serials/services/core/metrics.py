"""A few numbers that tell an operator whether all is well."""

from sqlalchemy import func, select

from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.base import Counter
from serials.storage.catalogue import Library, Serial
from serials.storage.findings import CheckRun, Finding, FindingState, RunState


def read(uow: UnitOfWork) -> list[tuple[str, str, float]]:
    """Return each number with its name and meaning."""
    scalar = uow.session.scalar
    checked = scalar(
        select(func.max(CheckRun.finished_at)).where(CheckRun.state == RunState.FINISHED)
    )
    return [
        ("titles", "Records of serials", scalar(select(func.count(Serial.id))) or 0),
        ("libraries", "Libraries", scalar(select(func.count(Library.id))) or 0),
        (
            "open_findings",
            "Findings that wait for a person",
            scalar(select(func.count()).where(Finding.state == FindingState.OPEN)) or 0,
        ),
        (
            "last_change",
            "The id of the latest change",
            scalar(select(Counter.last).where(Counter.name == "change")) or 0,
        ),
        (
            "last_check_timestamp_seconds",
            "When the checks last ran to their end",
            checked.timestamp() if checked else 0,
        ),
    ]
