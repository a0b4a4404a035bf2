"""Apply every rule to a range of serials (periodicals), and collect what the rules observe.

A rule looks for one kind of problem, such as an overdue issue. It reads a `Dossier`, the facts
about one serial, and yields an `Observation` for each problem that it sees.

Nothing is written here. `runner` calls this for one batch after another, and `accepting` for a
single serial. Both hand the result to `reconciling`, which stores the observations as findings.
"""

import logging
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from sqlalchemy.orm import Session

from serials.services.findings.dossier import Dossier
from serials.services.findings.dossier_loading import load_dossiers
from serials.services.findings.observations import Observation
from serials.services.findings.rules.registry import RULES
from serials.settings import Settings

_log = logging.getLogger(__name__)


class RuleOnSerial(NamedTuple):
    """One rule, as applied to one serial."""

    rule: str
    serial_id: int


@dataclass
class CheckResult:
    """What the rules observed on the serials from `first_id` to `last_id` inclusive."""

    first_id: int
    last_id: int
    as_of: date
    """The date that the rules took as today."""
    serial_count: int = 0
    holding_count: int = 0
    observations: list[Observation] = field(default_factory=list)
    failures: dict[RuleOnSerial, str] = field(default_factory=dict)
    """The error of each rule that failed on a serial. Its findings there are left as they are."""


def check_serials(
    session: Session, first_id: int, last_id: int, as_of: date, settings: Settings
) -> CheckResult:
    """Apply the rules to a range of ids. A rule that raises is noted, and the others go on."""
    result = CheckResult(first_id, last_id, as_of)
    for dossier in load_dossiers(session, first_id, last_id, as_of, settings):
        result.serial_count += 1
        result.holding_count += len(dossier.holdings)
        _apply_rules(dossier, result)
    return result


def _apply_rules(dossier: Dossier, result: CheckResult) -> None:
    for name, rule in RULES.items():
        try:
            # The list is made first, so that a rule that fails halfway adds nothing.
            result.observations += list(rule(dossier))
        except Exception as error:
            if not result.failures:  # one traceback is enough for a batch
                _log.exception("Rule %s failed on serial %s", name, dossier.id)
            result.failures[RuleOnSerial(name, dossier.id)] = f"{type(error).__name__}: {error}"
