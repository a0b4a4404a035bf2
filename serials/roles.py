"""The roles that a user or a token can have. `services.core.actor` says what each may do."""

from serials.codes import Code


class Role(Code):
    """How much someone is trusted with, from least to most."""

    READER = "reader"
    """Reads everything that is not public, such as staff notes, and changes nothing."""
    LIBRARIAN = "librarian"
    """Also edits the holdings of the libraries that it was given."""
    CATALOGUER = "cataloguer"
    """Also edits titles and their links, which all libraries share."""
    ADMIN = "admin"
    """Does everything, for every library, and manages libraries, users and tokens."""
