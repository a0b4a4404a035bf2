"""Say what changed between two states of a record, field by field."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from serials.messages import has_text
from serials.web.rendering import label, words

_INNER = ("source_id", "target_id", "holding_id")


class Difference(NamedTuple):
    label: str
    before: str
    after: str


def differences(
    before: Mapping[str, Any] | None, after: Mapping[str, Any] | None
) -> list[Difference]:
    before, after = before or {}, after or {}
    hidden = (*_INNER, *(() if before and after else ("serial_id",)))
    shown = (
        (name, _shown(name, before.get(name)), _shown(name, after.get(name)))
        for name in {**before, **after}
        if name not in hidden
    )
    return [Difference(label(name), old, new) for name, old, new in shown if old != new]


def _shown(name: str, value: Any) -> str:
    if isinstance(value, Mapping):
        return " · ".join(filter(None, (_shown(part, each) for part, each in value.items())))
    if isinstance(value, list | tuple):
        return "; ".join(_shown(name, each) for each in value)
    if isinstance(value, bool):
        return words("page/yes") if value else ""
    key = f"link/{value}" if name == "code" else f"{name}/{value}"
    return (
        ""
        if value is None
        else words(key)
        if name in ("code", "status", "frequency", "nature", "kind") and has_text(key)
        else str(value)
    )
