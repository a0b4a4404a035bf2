"""Compare two states of a record field by field, for the log, for previews and for edit conflicts.

`{"status": "current"}` and `{"status": "ceased"}` give one row: Status, Current, Ceased.
"""

from collections.abc import Mapping
from typing import Any, Final, NamedTuple

from serials.web.wording import code_name, label, translate

_INNER_IDS: Final = ("source_id", "target_id", "holding_id")
"""Fields that mean nothing to a person, and are never shown."""


class Difference(NamedTuple):
    """One field that differs, in the visitor's language. An absent value is empty."""

    label: str
    before: str
    after: str


def differences(
    before: Mapping[str, Any] | None, after: Mapping[str, Any] | None
) -> list[Difference]:
    """Return the fields that differ. A state is None where the record did not exist."""
    hidden = set(_INNER_IDS)
    if not before or not after:
        # The record was created or deleted. Its `serial_id` is of interest only when it changes,
        # which means that a library's copy was moved to another title.
        hidden.add("serial_id")
    before, after = before or {}, after or {}
    rows = []
    for field in {**before, **after}:
        old, new = _as_text(field, before.get(field)), _as_text(field, after.get(field))
        if field not in hidden and old != new:
            rows.append(Difference(label(field), old, new))
    return rows


def _as_text(field: str, value: Any) -> str:
    """Return a value as a page shows it: a list joined with `;`, and an object's parts with `·`."""
    if value is None or value is False:
        return ""
    if value is True:
        return translate("page/yes")
    if isinstance(value, Mapping):
        parts = [_as_text(name, part) for name, part in value.items()]
        return " · ".join(part for part in parts if part)
    if isinstance(value, list | tuple):
        return "; ".join(_as_text(field, item) for item in value)
    return code_name(field, str(value))
