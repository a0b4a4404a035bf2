"""The roles that a user or a token can have. `services.core.actor` says what each may do."""

from serials.codes import Code


class Role(Code):
    """How much someone is trusted with, from least to most."""

    READER = "reader"
    """Reads what is hidden from the public too, such as staff notes, but changes nothing."""
    LIBRARIAN = "librarian"
    """Also edits the holdings (the copies of serials) of the libraries assigned to them."""
    CATALOGUER = "cataloguer"
    """Also edits the records of titles and the links between them, which all libraries share."""
    ADMIN = "admin"
    """Does everything, for every library, and manages libraries, users and tokens."""
