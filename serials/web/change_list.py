"""Prepare entries of the change log for the macro `changes` in `templates/operation_parts.html`.

Each is shown as what happened, to which title and library, and its fields before and after. The
entries may be stored ones, or those of a preview, whose new records do not exist.
"""

from collections.abc import Iterator, Sequence
from typing import Final, NamedTuple

from serials.http.context import current_unit_of_work
from serials.services.core import change_log
from serials.services.operations import naming
from serials.services.operations.naming import Title
from serials.services.operations.reversals import RecordKey
from serials.storage.base import Json
from serials.storage.log import Change, Entity, LoggedChange
from serials.web.differences import Difference, differences
from serials.web.wording import code_name, label

_Entry = Change | LoggedChange
_LINK_ENDS: Final = ("source_id", "target_id")


class ShownChange(NamedTuple):
    """One change, without the staff notes that the visitor may not see."""

    change: _Entry
    title: Title | None
    name: str | None
    """The code of a holding's library, or the name of a library, a user or a token."""
    differences: list[Difference]


def shown_changes(changes: Sequence[_Entry]) -> list[ShownChange]:
    """Describe some changes for the visitor."""
    titles = _titles(changes)
    arrivals = [
        RecordKey(each.entity, each.entity_id) for each in changes if each.entity == Entity.ARRIVAL
    ]
    arrival_names = naming.names_of(current_unit_of_work(), arrivals)
    shown = []
    for change in changes:
        before, after = change_log.states(current_unit_of_work().actor, change)
        latest = after or before or {}
        rows = differences(
            _with_titles(change.entity, before, titles), _with_titles(change.entity, after, titles)
        )
        if not before or not after:  # the heading names the library already
            rows = [row for row in rows if row.label != label("library")]
        title = titles.get(change.serial_id) if change.serial_id else None
        name = latest.get("library", latest.get("name"))
        if of_holding := arrival_names.get(RecordKey(change.entity, change.entity_id)):
            title, name = of_holding.title, of_holding.library_code
        shown.append(ShownChange(change, title, name, rows))
    return shown


def _titles(changes: Sequence[_Entry]) -> dict[int, Title]:
    """Return the title of every serial that the changes mention."""
    serial_ids = {serial_id for change in changes for serial_id in _serial_ids(change)}
    titles = naming.titles_of(current_unit_of_work(), serial_ids)
    for change in changes:
        if change.entity == Entity.SERIAL:
            own_title = naming.title_in(change.after or change.before or {})
            # The id that a preview gave to a new record may since have gone to another.
            if change.before is None and isinstance(change, LoggedChange):
                titles[change.entity_id] = own_title
            titles.setdefault(change.entity_id, own_title)
    return titles


def _serial_ids(change: _Entry) -> Iterator[int | None]:
    yield change.serial_id
    for state in (change.before or {}, change.after or {}):
        yield state.get("serial_id")
        if change.entity == Entity.LINK:
            yield from (state.get(end) for end in _LINK_ENDS)


def _with_titles(entity: Entity, state: Json | None, titles: dict[int, Title]) -> Json | None:
    """Put titles in place of ids: a link then reads "Il Ponte continues La Passerella"."""
    if state is None:
        return None
    if entity == Entity.HOLDING and state["serial_id"] in titles:
        serial_id = state["serial_id"]  # it stays, since two merged records have the same title
        return state | {"serial_id": f"{titles[serial_id].heading} ({serial_id})"}
    if entity == Entity.LINK:
        named = naming.title_in(state["named"] or {})
        source, target = (titles.get(state[end], named).heading for end in _LINK_ENDS)
        sentence = f"{source} — {code_name('code', state['code'])} — {target}"
        return {"link": sentence} | state | {"code": None}
    return state
