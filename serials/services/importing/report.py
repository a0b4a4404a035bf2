"""What an import did."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Final, Literal

from serials.formats.records import Entry, Problem
from serials.messages import Language, Message
from serials.storage.base import Json

Outcome = Literal["created", "updated", "unchanged", "skipped", "rejected"]
OUTCOMES: Final[tuple[Outcome, ...]] = ("created", "updated", "unchanged", "skipped", "rejected")
MOST_LISTED: Final = {"error": 50_000, "warning": 5_000}


@dataclass
class Report:
    dry_run: bool = False
    outcomes: Counter[Outcome] = field(default_factory=Counter)
    severities: Counter[str] = field(default_factory=Counter)
    listed: list[Problem] = field(default_factory=list)

    @property
    def read(self) -> int:
        return self.outcomes.total()

    @property
    def has_errors(self) -> bool:
        return self.severities["error"] > 0

    @property
    def problems(self) -> list[Problem]:
        unlisted = self.severities.total() - len(self.listed)
        more = Problem(Message("where/file"), Message("more-problems", count=unlisted), "warning")
        return [*self.listed, more] if unlisted else self.listed

    def count(self, entry: Entry, outcome: Outcome) -> None:
        self.outcomes[outcome] += 1
        for problem in entry.problems:
            self.add(problem)

    def add(self, problem: Problem) -> None:
        self.severities[problem.severity] += 1
        if self.severities[problem.severity] <= MOST_LISTED[problem.severity]:
            self.listed.append(problem)

    def to_json(self, language: Language) -> Json:
        problems = [
            {
                "where": where.text(language),
                "code": reason.code,
                "message": reason.text(language),
                "severity": severity,
            }
            for where, reason, severity in self.problems
        ]
        counts: Json = {outcome: self.outcomes[outcome] for outcome in OUTCOMES}
        return {"read": self.read, **counts, "dry_run": self.dry_run, "problems": problems}
