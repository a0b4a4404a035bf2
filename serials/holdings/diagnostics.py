"""What a parse has to say about a stretch of the text."""

from dataclasses import dataclass

from serials.holdings.codes import Severity
from serials.messages import Language, Message


@dataclass(frozen=True, slots=True)
class Diagnostic:
    """A fault or a remark on `text[start:end]`. `fix` is the whole statement, corrected."""

    reason: Message
    severity: Severity
    start: int
    end: int
    fix: str | None = None

    @property
    def code(self) -> str:
        return self.reason.code

    @property
    def message(self) -> str:
        """The message in English."""
        return self.reason.text()

    def to_json(self, language: Language = "en") -> dict[str, object]:
        found: dict[str, object] = {
            "code": self.code,
            "severity": self.severity.value,
            "start": self.start,
            "end": self.end,
            "message": self.reason.text(language),
        }
        return found if self.fix is None else found | {"fix": self.fix}
