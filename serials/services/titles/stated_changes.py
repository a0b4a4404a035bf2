"""What a cataloguer stated when recording a title change, which the two records may not tell.

"*Casa novità* ends with volume 11, and *Abitare* starts in 1961 with volume 12" puts the years in
the records, but the volumes stay in the stored request. Whatever needs them later reads them here.

A request is the JSON of a `title_changes.TitleChangeRequest`. That class cannot be imported here,
since its package imports this one.
"""

from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import Connection, select

from serials.storage.base import Json
from serials.storage.log import TitleChange


class StatedChange(NamedTuple):
    """What was stated of the step from one title to a later one. None is what was left out."""

    year: int | None = None
    """The first year under the later title."""
    last_year: int | None = None
    last_volume: int | None = None
    first_volume: int | None = None

    def fits_end_in(self, last_year: int | None) -> bool:
        """Whether this can be the change with which a title ended, given its record's last year.

        It is not if the title lived on after a split, or if its last year was corrected since.
        """
        if self.year is None or last_year is None:
            return False
        return last_year <= self.year and self.last_year in (None, last_year)


StatedChanges = dict[tuple[int, int], StatedChange]
"""By the ids of the earlier and the later title."""


def load_stated_changes(connection: Connection, later_ids: Collection[int]) -> StatedChanges:
    """Return what was stated in the title changes that led to some titles, and are not undone."""
    if not later_ids:
        return {}
    query = select(TitleChange.request).where(
        TitleChange.undone_at.is_(None),
        TitleChange.request[("successors", 0)].as_integer().in_(later_ids)  # a path in the JSON
        | (TitleChange.request["kind"].as_string() == "split"),  # which has several successors
    )
    stated: StatedChanges = {}
    for request in connection.scalars(query.order_by(TitleChange.id)):
        stated |= stated_in(request)
    return stated


def stated_in(request: Json) -> StatedChanges:
    """Return what one request states of each step from an old title to a new one."""
    renamed_id = request.get("renamed")  # B, if B absorbs A and is renamed C
    earlier_ids = list(request["predecessors"])
    if renamed_id:
        earlier_ids.append(renamed_id)
    stated = {}
    for earlier_id in earlier_ids:
        change = StatedChange(
            year=request.get("year"),
            last_year=request.get("last_year"),
            last_volume=request.get("last_volume"),
            first_volume=request.get("first_volume"),
        )
        if renamed_id and earlier_id != renamed_id:
            change = change._replace(last_volume=None)  # that is the renamed title's
        for later_id in request["successors"]:
            stated[earlier_id, later_id] = change
    return stated
