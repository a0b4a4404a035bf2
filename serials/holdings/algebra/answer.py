"""An answer to "is it held?", and how sure it is."""

from dataclasses import dataclass
from typing import Final, Literal

from serials.messages import Language, say

Status = Literal["held", "partial", "unknown", "missing"]
BEST_FIRST: Final[tuple[Status, ...]] = ("held", "partial", "unknown", "missing")


@dataclass(frozen=True, slots=True)
class Answer:
    """`exact` is false when the statement leaves room for another answer."""

    status: Status
    reason: str
    exact: bool = True
    carrier: str | None = None

    @property
    def rank(self) -> tuple[int, bool]:
        """A key that sorts the most useful answer first."""
        return BEST_FIRST.index(self.status), not self.exact

    def to_json(self, language: Language = "en") -> dict[str, object]:
        return {
            "status": self.status,
            "exact": self.exact,
            "carrier": self.carrier,
            "reason": self.reason,
            "message": say(f"answer/{self.reason}", language),
        }


OUTSIDE: Final = Answer("missing", "outside")
UNKNOWN: Final = Answer("unknown", "other-terms", exact=False)
INSIDE: Final = Answer("held", "inside")
NAMED_MISSING: Final = Answer("missing", "named-missing")


def best(answers: list[Answer]) -> Answer:
    """Return the most useful of some answers."""
    return min(answers, key=lambda answer: answer.rank, default=OUTSIDE)
