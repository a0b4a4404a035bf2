"""Hash passwords and secrets, so that a copy of the database lets nobody in.

A password is chosen by a person and can be guessed, so it gets a slow, salted hash. A secret, such
as a token, is 256 random bits. A fast hash is enough for it, and can be looked up in an index.
"""

import hashlib
from typing import Final
from unicodedata import normalize

from werkzeug.security import check_password_hash, generate_password_hash

from serials.errors import InvalidError

SHORTEST_PASSWORD: Final = 10
LONGEST_PASSWORD: Final = 200


def hash_password(password: str) -> str:
    """Return what is stored for a new password, or refuse one that is too short or too long."""
    if not SHORTEST_PASSWORD <= len(password) <= LONGEST_PASSWORD:
        raise InvalidError(
            "invalid-password", field="password", low=SHORTEST_PASSWORD, high=LONGEST_PASSWORD
        )
    return generate_password_hash(_normalised(password))


def password_matches(password_hash: str, password: str) -> bool:
    """Whether a typed password is the stored one. A huge text is cut, to bound the work."""
    # One character past the limit is kept, so that a longer text is not cut to a valid password.
    return check_password_hash(password_hash, _normalised(password[: LONGEST_PASSWORD + 1]))


def digest(secret: str) -> str:
    """Return what is stored for a random secret."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def _normalised(password: str) -> str:
    """Make `è` the same whether a keyboard sends one character, or `e` and then an accent."""
    return normalize("NFKC", password)
