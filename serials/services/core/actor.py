"""Who is acting, and what they may do.

The records of titles are shared by all libraries, so only cataloguers and administrators edit them.
A holding (one library's copy of a title) is edited by those who were assigned to that library:

    anna = Actor("anna", Role.LIBRARIAN, library_ids=frozenset({3}))
    anna.may_edit_holdings(3)   # True
    anna.require_cataloguer()   # raises ForbiddenError

Pages ask the `may_…` questions to decide what to offer. Services call `require_…`, which raises.
"""

from dataclasses import dataclass
from typing import Final

from serials.errors import ForbiddenError, UnauthenticatedError
from serials.roles import Role


@dataclass(frozen=True)
class Actor:
    """A person who has signed in, a program with a token, or a member of the public."""

    name: str
    """What the change log calls them."""
    role: Role | None
    """None for the public."""
    library_ids: frozenset[int] = frozenset()
    """The libraries that they are assigned to."""
    key: str = ""
    """What tells this actor from another of the same name, such as `user:4` or `token:4`."""

    @property
    def is_known(self) -> bool:
        """Whether they have signed in or shown a token."""
        return self.role is not None

    @property
    def is_admin(self) -> bool:
        """Whether they may do everything, for every library."""
        return self.role == Role.ADMIN

    @property
    def may_catalogue(self) -> bool:
        """Whether they may edit titles and their links."""
        return self.role in (Role.CATALOGUER, Role.ADMIN)

    @property
    def sees_only_own_libraries(self) -> bool:
        """Whether they see staff data only for their own libraries.

        An administrator, or someone who is assigned to no library, sees it for all.
        """
        return bool(self.library_ids) and not self.is_admin

    def may_edit_holdings(self, library_id: int) -> bool:
        """Whether they may change a library's holdings. A cataloguer must be assigned to it too."""
        if self.is_admin:
            return True
        return self.role != Role.READER and library_id in self.library_ids

    def sees_staff_data(self, library_id: int) -> bool:
        """Whether they may see what a library hides from the public, such as its staff notes."""
        if not self.is_known:
            return False
        if self.sees_only_own_libraries:
            return library_id in self.library_ids
        return True

    def require_known(self) -> None:
        """Refuse the public, who are asked to sign in."""
        if not self.is_known:
            raise UnauthenticatedError("unauthenticated")

    def require_admin(self) -> None:
        """Refuse anyone but an administrator."""
        self._require(self.is_admin, "forbidden/admin")

    def require_cataloguer(self) -> None:
        """Refuse anyone who may not edit titles."""
        self._require(self.may_catalogue, "forbidden/cataloguer")

    def require_holdings_editor(self, library_id: int) -> None:
        """Refuse anyone who may not edit this library's holdings."""
        self._require(self.may_edit_holdings(library_id), "forbidden/library")

    def require_writer(self) -> None:
        """Refuse anyone who may only read."""
        self._require(self.role != Role.READER, "forbidden/reader")

    def _require(self, allowed: bool, message_key: str) -> None:
        self.require_known()
        if not allowed:
            raise ForbiddenError(message_key)


NOBODY: Final = Actor("anonymous", None)
"""A member of the public."""
OPERATOR: Final = Actor("command line", Role.ADMIN)
"""Whoever runs a command. They can open the database themselves, so nothing is refused."""
