"""What the parser reports about a holdings statement: its errors, warnings and remarks.

A statement says what a library has of a periodical. `1960-1950`, for one, gets the error
`reversed-range`.
"""

from dataclasses import dataclass

from serials.holdings.codes import Severity
from serials.messages import Language, Message


@dataclass(frozen=True, slots=True)
class Diagnostic:
    """A fault or a remark on `text[start:end]`. `fix`, if any, is the corrected statement."""

    reason: Message
    severity: Severity
    start: int
    end: int
    fix: str | None = None

    @property
    def code(self) -> str:
        """The stable name that a program can test, such as `reversed-range`."""
        return self.reason.code

    @property
    def message(self) -> str:
        """The message in English."""
        return self.reason.text()

    def to_json(self, language: Language = "en") -> dict[str, object]:
        """Return the diagnostic as the API shows it. It has a `fix` only if there is one."""
        fields: dict[str, object] = {
            "code": self.code,
            "severity": self.severity.value,
            "start": self.start,
            "end": self.end,
            "message": self.reason.text(language),
        }
        if self.fix is not None:
            fields["fix"] = self.fix
        return fields
