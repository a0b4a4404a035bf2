"""The base of every closed set of codes, such as statuses, roles and kinds of link."""

from enum import StrEnum
from typing import Self

from serials.errors import InvalidError


class Code(StrEnum):
    """An enum whose members can stand wherever their text can, even when they are printed.

    The API, the database and the public functions all speak of these codes as text, as in
    `answer.status == "partial"`. Compare members with `==`, which is also right for text.
    """

    def __repr__(self) -> str:
        """Print as `'partial'`, and not as `<AnswerStatus.PARTIAL: 'partial'>`."""
        return repr(self.value)

    @classmethod
    def choices(cls) -> tuple[str, ...]:
        """Return every member as plain text, for a menu, a schema or a command's option."""
        return tuple(member.value for member in cls)

    @classmethod
    def validate(cls, field: str, text: str) -> Self:
        """Return the member that a user sent in `field`, or raise an error that lists them all."""
        try:
            return cls(text)
        except ValueError:
            raise InvalidError(
                "invalid-code", field=field, value=text, choices=", ".join(cls)
            ) from None
