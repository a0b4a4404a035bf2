"""The report of an import: how many rows had each outcome, and each problem with its place.

Problems are kept as messages, not as text, so each reader gets them in their own language.
"""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Final

from serials.codes import Code
from serials.formats.records import FileEntry, Problem
from serials.holdings import Severity
from serials.messages import Language, Message
from serials.services.exchange.importing.preview import Preview, preview_in_words
from serials.storage.base import Json

MOST_LISTED: Final = {Severity.ERROR: 50_000, Severity.WARNING: 5_000}
"""Further problems are only counted, so that a huge faulty file cannot fill the memory."""

_WEIGHTY_WARNINGS: Final = ("import-conflict", "years-removed")


class Outcome(Code):
    """What became of one row or record of a file."""

    CREATED = "created"
    UPDATED = "updated"
    UNCHANGED = "unchanged"
    SKIPPED = "skipped"
    """It is sound but not wanted, such as a line of totals or a book."""
    REJECTED = "rejected"
    """It is invalid, or the actor may not save it."""


def overall_outcome(outcomes: Collection[Outcome]) -> Outcome:
    """Return a saved row's outcome from those of its serial (periodical) and holdings (copies).

    A row that adds a holding to an unchanged serial counts as created.
    """
    if Outcome.CREATED in outcomes:
        return Outcome.CREATED
    if Outcome.UPDATED in outcomes:
        return Outcome.UPDATED
    return Outcome.UNCHANGED


@dataclass
class Report:
    """What an import has done so far. It grows with each batch."""

    dry_run: bool = False
    outcomes: Counter[Outcome] = field(default_factory=Counter)
    """The number of rows with each outcome."""
    severities: Counter[Severity] = field(default_factory=Counter)
    """The number of errors and of warnings, whether or not they are `listed`."""
    listed: list[Problem] = field(default_factory=list)
    """The problems that are shown one by one, up to `MOST_LISTED` of each severity."""
    holdings_without_library: int = 0
    """How many holdings (copies) were left out for naming no library. They share one problem."""

    withdrawn: int = 0
    """How many copies were deleted because their source no longer has them."""
    operation_id: int | None = None
    """The operation that can undo the import. A dry run has none."""
    preview: Preview = field(default_factory=Preview)
    """What a dry run would change."""
    _listed_counts: Counter[Severity] = field(default_factory=Counter)

    @property
    def read(self) -> int:
        """The number of rows dealt with."""
        return self.outcomes.total()

    @property
    def has_errors(self) -> bool:
        """Whether some of the input was invalid. Warnings do not count."""
        return self.severities[Severity.ERROR] > 0 or self.holdings_without_library > 0

    @property
    def problems(self) -> list[Problem]:
        """The problems to show: those `listed`, and a line for each kind that was only counted."""
        whole_file = Message("where/file")
        problems = []
        if self.holdings_without_library:
            reason = Message("no-library/count", count=self.holdings_without_library)
            problems.append(Problem(where=whole_file, reason=reason))
        problems += self.listed
        unlisted = self.severities.total() - len(self.listed)
        if unlisted:
            reason = Message("more-problems", count=unlisted)
            problems.append(Problem(where=whole_file, reason=reason, severity=Severity.WARNING))
        return problems

    def count(self, entry: FileEntry, outcome: Outcome) -> None:
        """Add an entry's rows and problems to the report."""
        self.outcomes[outcome] += entry.rows
        if outcome not in (Outcome.SKIPPED, Outcome.REJECTED):
            self.holdings_without_library += entry.holdings_without_library
        for problem in entry.problems:
            self.add(problem)

    def recount_as_updated(self, rows: int) -> None:
        """Correct the counts for rows that seemed unchanged, until a link of theirs was saved."""
        self.outcomes[Outcome.UNCHANGED] -= rows
        self.outcomes[Outcome.UPDATED] += rows

    def add(self, problem: Problem) -> None:
        """Count a problem, and list it if there is still room."""
        self.severities[problem.severity] += 1
        room = Severity.ERROR if is_weighty(problem) else problem.severity
        self._listed_counts[room] += 1
        if self._listed_counts[room] <= MOST_LISTED[room]:
            self.listed.append(problem)

    @property
    def counts(self) -> Json:
        """The report without its problems, as an import job stores it."""
        counts = {outcome.value: self.outcomes[outcome] for outcome in Outcome}
        return {
            "read": self.read,
            **counts,
            "dry_run": self.dry_run,
            "withdrawn": self.withdrawn,
            "operation_id": self.operation_id,
        }

    def to_json(self, language: Language) -> Json:
        """Return the whole report, with its problems worded in a language."""
        problems = [problem_in_words(problem, language) for problem in self.problems]
        stored_preview = self.preview.to_json() if self.dry_run else None
        return self.counts | {"problems": problems} | preview_in_words(stored_preview, language)


def is_weighty(problem: Problem) -> bool:
    """Whether a problem must not be lost among lesser warnings: an error, a conflict or lost years."""
    return problem.severity == Severity.ERROR or problem.reason.code in _WEIGHTY_WARNINGS


def problem_in_words(problem: Problem, language: Language) -> dict[str, str]:
    """Return a problem as the API, the pages and `--json` show it."""
    return {
        "where": problem.where.text(language),
        "code": problem.reason.code,
        "message": problem.reason.text(language),
        "severity": problem.severity,
    }
