"""Decide how a statement is cut at a change of title. Nothing is read or written here.

*Casa novità* ends in 1960, and *Abitare* starts in 1961. `boundary_after` works that out from the
two titles, and `cut` then divides `1950-1970` into `1950-1960.` and `1961-1970`. The full stop says
that the title ended there.

A recorded title change, the checks and the answers to readers all cut through these functions, so
they agree on which years belong to which title.
"""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from serials.cataloguing.life import Life
from serials.cataloguing.links import LinkCode
from serials.holdings import (
    YEAR,
    ParseResult,
    Ranges,
    Statement,
    canonical,
    reworded,
    split,
    stated_values,
    within,
    years_at_ends,
)
from serials.services.core.statements import read
from serials.services.titles.stated_changes import StatedChange


class LaterTitle(NamedTuple):
    """A title that continues another, absorbed it or split from it."""

    serial_id: int
    code: LinkCode
    life: Life
    stated: StatedChange
    """What the cataloguer gave for the change. It is empty if the two were only linked."""


class Boundary(NamedTuple):
    """Where one title gives way to another, as far as that is known."""

    year: int | None
    """The first year under the later title."""
    first_volume: int | None = None
    last_year: int | None = None
    """The last year under the earlier title. It equals `year` for a change in mid-year."""
    last_volume: int | None = None
    volumes_may_run_on: bool = False
    """Whether the volume before `first_volume` is likely to be the earlier title's last."""
    ends_title: bool = True
    """Whether the earlier title ended here. One that another split from may have gone on."""
    is_pause_stated: bool = False
    """Whether a cataloguer gave both years, and so said that nothing came out between them."""

    @property
    def pause(self) -> tuple[int, int] | None:
        """The first and the last of the years between the two titles, if there are any."""
        if self.year and self.last_year and self.year > self.last_year + 1:
            return self.last_year + 1, self.year - 1
        return None


class Cut(NamedTuple):
    """The two parts of a statement, as they are to be stored. An empty part is None."""

    earlier: str | None
    later: str | None


def heirs_among(old: Life, later: Sequence[LaterTitle]) -> list[LaterTitle]:
    """Return those of a title's successors that may have taken over when it ended.

    One that split off in 1970, while the old title went on to 1990, counts only if no other does.
    """
    at_the_end = [title for title in later if not _split_off_before_end(old, title)]
    return at_the_end or list(later)


def _split_off_before_end(old: Life, title: LaterTitle) -> bool:
    if title.code != LinkCode.SPLITS_FROM or title.stated.fits_end_in(old.last_year):
        return False
    began_in = title.life.first_year
    return bool(began_in and old.last_year and began_in < old.last_year)


def boundary_after(old: Life, later: Sequence[LaterTitle], *, is_merger: bool) -> Boundary | None:
    """Return where an ended title gives way to some later ones, or None if nothing tells.

    What the cataloguer stated comes first, and then the records. `is_merger` says that other titles
    went into the later one too, so that its volume numbers may carry on theirs.
    """
    stated = [_stated_of_end(old, title) for title in later]
    years = [_first_year(old, title) for title in later]
    year = min(filter(None, years), default=None)
    last_volume = old.numbering.last_volume_in(old.last_year)
    for change in stated:
        last_volume = change.last_volume or last_volume
    if year is None and last_volume is None:
        return None
    is_pause_stated = any(change.last_year for change in stated)
    boundary = Boundary(
        year, last_year=old.last_year, last_volume=last_volume, is_pause_stated=is_pause_stated
    )
    if len(later) > 1 or later[0].code != LinkCode.CONTINUES:
        return boundary  # no one title takes the numbering over

    first_volume = stated[0].first_volume
    if first_volume and not last_volume and not is_merger:
        last_volume = first_volume - 1  # whoever states "from volume 12" means "after volume 11"
    if first_volume is None and year is not None:
        first_volume = later[0].life.numbering.first_volume_in(year)
    return boundary._replace(
        first_volume=first_volume, last_volume=last_volume or None, volumes_may_run_on=not is_merger
    )


def _stated_of_end(old: Life, title: LaterTitle) -> StatedChange:
    if title.stated.fits_end_in(old.last_year):
        return title.stated
    return StatedChange()


def _first_year(old: Life, title: LaterTitle) -> int | None:
    """Return the first year that a later title has in place of the old one."""
    began_in = title.life.first_year
    if old.last_year is None:
        # Only a continuation dates the end of the title before it.
        return began_in if title.code == LinkCode.CONTINUES else None
    stated_year = _stated_of_end(old, title).year
    if title.code != LinkCode.ABSORBS and began_in:
        if began_in > old.last_year:  # if the two years differ, the earlier leaves no year out
            return min(began_in, stated_year or began_in)
        if began_in == old.last_year:  # a change in mid-year
            return stated_year or began_in
    return stated_year or max(old.last_year + 1, began_in or 0)


def cut(text: str, boundary: Boundary, today: date) -> Cut:
    """Divide a statement, or raise `InvalidError` if that cannot be done with certainty."""
    typed = read(text, today)
    # `1-27` can be cut only if volume 12 is taken to follow 11. `1(1950)-` needs no such guess.
    has_undated_run = any(not run.states(YEAR) for run in typed.statement.held_runs)
    earlier, later = split(
        typed.statement,
        year=boundary.year,
        volume=boundary.first_volume,
        last_year=boundary.last_year,
        last_volume=boundary.last_volume,
        runs_on=boundary.volumes_may_run_on and has_undated_run,
        as_of=today,
    )
    if not boundary.is_pause_stated and _names_years_between(typed.statement, boundary):
        # The records may be wrong, so those years stay where they are until someone has looked.
        until_next_title = Boundary(boundary.year, boundary.first_volume, ends_title=False)
        return cut(text, until_next_title, today)
    if not earlier:  # a statement is false if it is empty, as the earlier part of `1965-1970` is
        return Cut(earlier=None, later=canonical(later) or None)
    return Cut(_earlier_text(typed, earlier, later, boundary), canonical(later) or None)


def years_between(text: str, boundary: Boundary, today: date) -> Ranges:
    """Return the years of a statement that lie after the one title and before the other."""
    if boundary.pause is None:
        return []
    held = [(first, last or today.year) for first, last in read(text, today).years]
    return within(held, boundary.pause)


def _names_years_between(statement: Statement, boundary: Boundary) -> bool:
    """With 1960 and 1965, `1950-1969` names years between the titles. The open `1950-` does not."""
    if boundary.pause is None:
        return False
    closed_runs = (run._replace(open=False) for run in statement.held_runs)
    return bool(within(stated_values(closed_runs, YEAR), boundary.pause))


def _earlier_text(
    typed: ParseResult, earlier: Statement, later: Statement, boundary: Boundary
) -> str:
    """Write the earlier part, in the typed words if possible, with a full stop at the title's end."""
    if not later and typed.text != canonical(typed.statement):
        return typed.text  # a person's wording is not replaced just to add a full stop
    # If the title ends in 1960, `1950-1970` and `1950-1960` reach its end, and `1950-1955` does not.
    reaches_end = later.holds_anything
    if boundary.last_year and not reaches_end:
        reaches_end = any(
            year >= boundary.last_year for year in years_at_ends(typed.statement.held_with_bis)
        )
    # `ceased` is the full stop. One that was typed stays. A part that holds no years or volumes,
    # but only a note or words that were not understood, gets none.
    ceased = earlier.holds_anything and (earlier.ceased or (boundary.ends_title and reaches_end))
    return reworded(typed, earlier._replace(ceased=ceased))
