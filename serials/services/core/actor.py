"""Who is acting, and what they may do."""

from dataclasses import dataclass
from typing import Final

from serials.errors import ForbiddenError, UnauthenticatedError
from serials.roles import Role


@dataclass(frozen=True)
class Actor:
    name: str
    role: Role | None
    library_ids: frozenset[int] = frozenset()
    key: str = ""
    """What tells this actor from another of the same name."""

    @property
    def is_known(self) -> bool:
        return self.role is not None

    @property
    def is_admin(self) -> bool:
        return self.role == Role.ADMIN

    @property
    def may_catalogue(self) -> bool:
        return self.role in (Role.CATALOGUER, Role.ADMIN)

    @property
    def sees_only_own_libraries(self) -> bool:
        """Whether staff data is shown for its own libraries only."""
        return bool(self.library_ids) and not self.is_admin

    def may_edit_holdings(self, library_id: int) -> bool:
        """Whether it may change a library's holdings. A cataloguer may, if given that library."""
        return self.is_admin or (self.role != Role.READER and library_id in self.library_ids)

    def sees_staff_data(self, library_id: int) -> bool:
        return self.is_known and (
            not self.sees_only_own_libraries or library_id in self.library_ids
        )

    def require_known(self) -> None:
        if not self.is_known:
            raise UnauthenticatedError("unauthenticated")

    def require_admin(self) -> None:
        self._require(self.is_admin, "forbidden/admin")

    def require_cataloguer(self) -> None:
        self._require(self.may_catalogue, "forbidden/cataloguer")

    def require_holdings_editor(self, library_id: int) -> None:
        self._require(self.may_edit_holdings(library_id), "forbidden/library")

    def require_writer(self) -> None:
        self._require(self.role != Role.READER, "forbidden/reader")

    def _require(self, allowed: bool, refusal: str) -> None:
        self.require_known()
        if not allowed:
            raise ForbiddenError(refusal)


NOBODY: Final = Actor("anonymous", None)
OPERATOR: Final = Actor("command line", Role.ADMIN)
"""Whoever runs a command has the database in hand already."""
