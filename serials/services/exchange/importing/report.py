"""What an import did."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Final

from serials.codes import Code
from serials.formats.records import FileEntry, Problem
from serials.holdings import Severity
from serials.messages import Language, Message
from serials.storage.base import Json


class Outcome(Code):
    """What became of one row or record of a file."""

    CREATED = "created"
    UPDATED = "updated"
    UNCHANGED = "unchanged"
    SKIPPED = "skipped"
    REJECTED = "rejected"


MOST_LISTED: Final = {"error": 50_000, "warning": 5_000}


@dataclass
class Report:
    dry_run: bool = False
    outcomes: Counter[Outcome] = field(default_factory=Counter)
    severities: Counter[str] = field(default_factory=Counter)
    listed: list[Problem] = field(default_factory=list)
    holdings_without_library: int = 0
    """The copies that were left out for want of a library. It is said once, not for each."""

    @property
    def read(self) -> int:
        return self.outcomes.total()

    @property
    def has_errors(self) -> bool:
        return self.severities["error"] + self.holdings_without_library > 0

    @property
    def problems(self) -> list[Problem]:
        unlisted = self.severities.total() - len(self.listed)
        more = Problem(
            Message("where/file"), Message("more-problems", count=unlisted), Severity.WARNING
        )
        holdings_without_library = Problem(
            Message("where/file"), Message("no-library/count", count=self.holdings_without_library)
        )
        return (
            [holdings_without_library] * bool(self.holdings_without_library)
            + self.listed
            + [more] * bool(unlisted)
        )

    def count(self, entry: FileEntry, outcome: Outcome) -> None:
        self.outcomes[outcome] += entry.rows
        self.holdings_without_library += entry.holdings_without_library * (
            outcome not in ("skipped", "rejected")
        )
        for problem in entry.problems:
            self.add(problem)

    def recount_as_updated(self, rows: int) -> None:
        self.outcomes[Outcome.UNCHANGED] -= rows
        self.outcomes[Outcome.UPDATED] += rows

    def add(self, problem: Problem) -> None:
        self.severities[problem.severity] += 1
        if self.severities[problem.severity] <= MOST_LISTED[problem.severity]:
            self.listed.append(problem)

    @property
    def counts(self) -> Json:
        counts: Json = {outcome.value: self.outcomes[outcome] for outcome in Outcome}
        return {"read": self.read, **counts, "dry_run": self.dry_run}

    def to_json(self, language: Language) -> Json:
        return self.counts | {"problems": [in_words(each, language) for each in self.problems]}


def in_words(problem: Problem, language: Language) -> dict[str, str]:
    where, reason, severity = problem
    return {
        "where": where.text(language),
        "code": reason.code,
        "message": reason.text(language),
        "severity": severity,
    }
