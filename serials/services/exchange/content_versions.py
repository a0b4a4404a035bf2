"""The versions that the `csv` export gives its titles and copies, such as `v1f3a9c20`.

Each is a digest of the record's content, and not its count of edits. So the export is the same
again after an undo, and another catalogue's copy 7 is not taken for ours. An import finds the
state with that digest in the change log, which tells it what the row said before it was edited.
"""

import zlib
from collections.abc import Mapping
from typing import Any, Final

import orjson

from serials.holding_fields import PUBLIC_DETAILS
from serials.storage.base import Json

HOLDING_FIELDS: Final = ("serial_id", "library_id", "statement", *PUBLIC_DETAILS)
"""A staff note is left out, since anyone may read an export."""


def of_serial(description: Json) -> str:
    """Return the version of a serial, from its stored description."""
    return _digest(description)


def of_holding(state: Mapping[Any, Any]) -> str:
    """Return the version of a holding. Empty fields do not count, so a new field changes none."""
    return _digest({name: state[name] for name in HOLDING_FIELDS if state.get(name)})


def _digest(content: Json) -> str:
    """The `v` keeps a spreadsheet from taking the result for a number."""
    return f"v{zlib.crc32(orjson.dumps(content, option=orjson.OPT_SORT_KEYS)):08x}"
