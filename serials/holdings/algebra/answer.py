"""The answer to "does the library hold this year, volume or issue?", and how sure it is.

`covers.py` works it out from the library's holdings statement, such as `1950-1960`.
"""

from dataclasses import dataclass
from operator import attrgetter
from typing import Final

from serials.holdings.codes import AnswerStatus, Reason
from serials.messages import Language, say

BEST_FIRST: Final = tuple(AnswerStatus)


@dataclass(frozen=True, slots=True)
class Answer:
    """Whether a year, volume or issue is held, and why.

    `exact` is false when the statement leaves room for another answer. `carrier` names the medium,
    such as `microfilm`, when it is not the printed original.
    """

    status: AnswerStatus
    reason: Reason
    exact: bool = True
    carrier: str | None = None

    @property
    def rank(self) -> tuple[int, bool]:
        """A key that sorts the most useful answer first: by status, and then the exact ones."""
        return BEST_FIRST.index(self.status), not self.exact

    def to_json(self, language: Language = "en") -> dict[str, object]:
        """Return the answer as the API shows it, with its reason put into words."""
        return {
            "status": self.status.value,
            "exact": self.exact,
            "carrier": self.carrier,
            "reason": self.reason.value,
            "message": say(f"answer/{self.reason}", language),
        }


# The commonest answers. `Reason` explains each.
OUTSIDE: Final = Answer(AnswerStatus.MISSING, Reason.OUTSIDE)
UNKNOWN: Final = Answer(AnswerStatus.UNKNOWN, Reason.OTHER_TERMS, exact=False)
INSIDE: Final = Answer(AnswerStatus.HELD, Reason.INSIDE)
NAMED_MISSING: Final = Answer(AnswerStatus.MISSING, Reason.NAMED_MISSING)


def best(answers: list[Answer]) -> Answer:
    """Return the most useful of some answers. If there are none, the answer is `missing`."""
    return min(answers, key=attrgetter("rank"), default=OUTSIDE)
