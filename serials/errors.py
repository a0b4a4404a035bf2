"""The exceptions that the project raises on purpose, to refuse something.

An error is raised with the key of a message and its arguments, rather than with a sentence:

    raise InvalidError("invalid-issn", value="0035-811")

Whoever catches it words `error.message` in the reader's language. The class says what kind of
refusal it is, from which the API and the pages take their HTTP status.
"""

from serials.messages import Message


class SerialsError(Exception):
    """The root of every error that the project raises on purpose. It prints in English."""

    def __init__(self, key: str, /, **arguments: object) -> None:
        super().__init__(key)
        self.message = Message(key, **arguments)

    @property
    def code(self) -> str:
        """The stable name of the refusal, such as `invalid-issn`, which programs may test."""
        return self.message.code

    def __str__(self) -> str:
        return self.message.text()


class InvalidError(SerialsError):
    """The input breaks a rule, as an ISSN (a serial's number) with a wrong check digit does."""


class TooLargeError(SerialsError):
    """The input is past a stated limit on size."""


class NotFoundError(SerialsError):
    """The record does not exist."""


class MovedError(NotFoundError):
    """The serial was a duplicate and was merged into another, to which the caller can be sent."""

    def __init__(self, old_id: int, new_id: int) -> None:
        super().__init__("moved", old_id=old_id, new_id=new_id)
        self.old_id = old_id
        self.new_id = new_id


class ConflictError(SerialsError):
    """The request clashes with what is stored, as a second library with the same code would."""


class StaleError(SerialsError):
    """The record has changed since the caller read it, so saving would overwrite someone's work."""


class VersionRequiredError(SerialsError):
    """The caller did not say which version of a record it means to change."""


class UnauthenticatedError(SerialsError):
    """The caller has not signed in, or its token is not valid."""


class ForbiddenError(SerialsError):
    """The caller is known, and may not do this."""


class ThrottledError(SerialsError):
    """There have been too many attempts to sign in, and the caller must wait."""


class UnavailableError(SerialsError):
    """The service cannot work: a bad setting, or a database that does not answer."""
