"""The exceptions of the project. Each carries a message with a stable code."""

from serials.messages import Message


class SerialsError(Exception):
    """The root of every error that the project raises on purpose."""

    def __init__(self, key: str, /, **arguments: object) -> None:
        super().__init__(key)
        self.message = Message(key, **arguments)

    @property
    def code(self) -> str:
        return self.message.code

    def __str__(self) -> str:
        return self.message.text()


class InvalidError(SerialsError):
    """The input breaks a rule."""


class TooLargeError(SerialsError):
    """The input is past a stated limit on size."""


class NotFoundError(SerialsError):
    """The record does not exist."""


class MovedError(NotFoundError):
    """The serial was merged into another."""

    def __init__(self, old_id: int, new_id: int) -> None:
        super().__init__("moved", old_id=old_id, new_id=new_id)
        self.old_id, self.new_id = old_id, new_id


class ConflictError(SerialsError):
    """The request clashes with what is stored."""


class StaleError(SerialsError):
    """The record has changed since the caller read it."""


class VersionRequiredError(SerialsError):
    """The caller did not say which version it means to change."""


class UnauthenticatedError(SerialsError):
    """The caller is unknown."""


class ForbiddenError(SerialsError):
    """The caller is known, and may not do this."""


class ThrottledError(SerialsError):
    """There have been too many attempts."""


class UnavailableError(SerialsError):
    """The service cannot work: a bad setting, or a database that does not answer."""
