"""An observation is a finding that has not been stored yet.

A finding is a problem in the catalogue that waits for a person's decision, such as "this periodical
has probably ceased". It is about a serial (the periodical) or about a holding (one library's copy
of it).

A rule in `rules/` yields the same observation at every check for as long as its cause lasts, and
`reconciling` works out which are new. An event that happens only once, such as a title change,
stores its own observations with `record_findings`.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, Final, Protocol

from serials.messages import Message
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.findings.fixes import Fix, fix_to_json
from serials.storage.base import Json
from serials.storage.findings import Finding, FindingState

_HOLDING_PREFIX: Final = "holding:"


@dataclass(frozen=True, kw_only=True)
class Observation:
    """A problem that a rule or an event has noticed. The fields are those of a `Finding`."""

    rule: str
    serial_id: int
    library_id: int | None
    """The library whose holding it is about. None if it is about the title itself."""
    subject: str
    """A key, such as `holding:7`, that tells apart one rule's observations on one serial."""
    confidence: float
    """From 0 to 1."""
    evidence: Sequence[Message]
    fix: Fix | None
    """The change that a person may accept to put the problem right, if one is known."""
    basis: dict[str, int]
    """The version of each record that the fix rests on, such as `{"holding:7": 3}`.

    The fix is refused once any of them has been edited.
    """

    def to_columns(self) -> Json:
        """Return its values as the `finding` table stores them."""
        columns = dict(vars(self))
        columns["evidence"] = [message.to_json() for message in self.evidence]
        if self.fix is not None:
            columns["fix"] = fix_to_json(self.fix)
        return columns


def serial_subject(serial_id: int) -> str:
    """Name a serial in a `subject` or a `basis`."""
    return f"serial:{serial_id}"


def holding_subject(holding_id: int) -> str:
    """Name a holding in a `subject` or a `basis`."""
    return f"{_HOLDING_PREFIX}{holding_id}"


def holding_id_in(subject: str) -> int | None:
    """Return 7 for `holding:7`, and None for a subject that is not a holding."""
    if not subject.startswith(_HOLDING_PREFIX):
        return None
    return int(subject.removeprefix(_HOLDING_PREFIX))


class HoldingLike(Protocol):
    """What a stored `Holding` and the rules' lighter `HoldingFacts` have in common.

    The values are integers. They are typed as `Any` since mypy would not match a mapped column.
    """

    @property
    def id(self) -> Any: ...
    @property
    def serial_id(self) -> Any: ...
    @property
    def library_id(self) -> Any: ...
    @property
    def version(self) -> Any: ...


def about_holding(
    rule: str,
    holding: HoldingLike,
    confidence: float,
    evidence: Sequence[Message],
    fix: Fix | None = None,
) -> Observation:
    """Return an observation about one holding, for the staff of its library."""
    subject = holding_subject(holding.id)
    return Observation(
        rule=rule,
        serial_id=holding.serial_id,
        library_id=holding.library_id,
        subject=subject,
        confidence=confidence,
        evidence=evidence,
        fix=fix,
        basis={subject: holding.version},
    )


def record_findings(
    uow: UnitOfWork,
    observations: Iterable[Observation],
    as_of: date,
    title_change_id: int | None = None,
) -> None:
    """Store observations as new, open findings, without looking whether they are there already."""
    common_columns = {
        "state": FindingState.OPEN,
        "raised_at": uow.now,
        "as_of": as_of,
        "mailed": False,
        "title_change_id": title_change_id,
    }
    rows = [
        {"id": uow.next_id(Finding), **observation.to_columns(), **common_columns}
        for observation in observations
    ]
    uow.side_rows.add(Finding, rows)
