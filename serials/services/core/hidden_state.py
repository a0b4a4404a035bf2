"""What a log entry holds for an undo, besides the two snapshots that `/changes` shows.

A snapshot has only what people typed. To bring a deleted serial back whole, its entry also needs
the serial's `HIDDEN_FIELDS`, such as the imported MARC fields that have no place in the record.
`Change.hidden` has up to three keys:

    before    the earlier values of the hidden fields that were changed, or of all in a deletion
    marc      a digest of the unmapped MARC that the change left, if it created or changed that
    tied      the ids of the holdings that this one exchanged years with

The digest reveals a later change to the MARC, without storing those large fields a second time.
"""

import hashlib
from collections.abc import Collection
from typing import Final

import orjson

from serials.storage.base import Json, Versioned
from serials.storage.log import ChangeAction

BEFORE: Final = "before"
MARC: Final = "marc"
TIED: Final = "tied"

_MARC_FIELD: Final = "unmapped_marc"


def describe(
    record: Versioned, action: ChangeAction, values_before: Json, tied_ids: Collection[int]
) -> Json | None:
    """Return `Change.hidden` for a change to a record, or None if there is nothing to say."""
    hidden: Json = {}
    if values_before:
        hidden[BEFORE] = values_before
    if tied_ids:
        hidden[TIED] = sorted(tied_ids)

    was_created_with_marc = action == ChangeAction.CREATED and vars(record).get(_MARC_FIELD)
    had_marc_changed = action == ChangeAction.UPDATED and _MARC_FIELD in values_before
    if was_created_with_marc or had_marc_changed:
        hidden[MARC] = marc_digest(record)
    return hidden or None


def marc_digest(record: Versioned) -> str:
    """Return the digest of a record's unmapped MARC. It is empty if the record has none."""
    marc = getattr(record, _MARC_FIELD, None)
    return digest(marc) if marc else ""


def digest(value: object) -> str:
    """Return a short text that differs for any two JSON values that differ."""
    encoded = orjson.dumps(value, default=list, option=orjson.OPT_SORT_KEYS)
    return hashlib.blake2b(encoded, digest_size=8).hexdigest()
