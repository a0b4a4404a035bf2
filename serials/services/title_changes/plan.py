"""Turn a request for a title change into a plan, or refuse it. Nothing is changed here.

For "*Casa novità* continues as *Abitare*", whose record starts in 1961, the plan is:

    year        1961
    links       *Abitare* continues *Casa novità*
    closings    *Casa novità* ends in 1960, and libraries' later years move to *Abitare*
    starting    *Abitare*

A year that the request leaves out is taken from the titles' records, as here.

The old titles are the predecessors, and the new ones the successors. `request.TitleChangeKind`
explains the four kinds of change: continuation, merger, absorption and split.
"""

from dataclasses import dataclass, replace
from itertools import combinations
from typing import Final, NamedTuple

from serials.cataloguing.life import Life, life_of
from serials.cataloguing.links import LinkCode
from serials.errors import InvalidError
from serials.holdings import FIRST_YEAR
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.title_changes.participants import Participants, load_participants
from serials.services.title_changes.request import TitleChangeKind, TitleChangeRequest
from serials.services.titles.stated_changes import StatedChanges, stated_in
from serials.storage.catalogue import Serial

_LINK_CODES: Final = {
    TitleChangeKind.CONTINUATION: LinkCode.CONTINUES,
    TitleChangeKind.MERGER: LinkCode.CONTINUES,
    TitleChangeKind.ABSORPTION: LinkCode.ABSORBS,
    TitleChangeKind.SPLIT: LinkCode.SPLITS_FROM,
}
"""For each kind of change, the link that goes from each new title to each old one."""


class PlannedLink(NamedTuple):
    """A link that must exist after the change."""

    code: LinkCode
    source: Serial
    target: Serial


class Closing(NamedTuple):
    """An old title that ends with the change."""

    serial: Serial
    last_year: int
    code: LinkCode
    """How the new titles are linked to it."""

    @property
    def holdings_move(self) -> bool:
        """Whether the later years of its holdings go to the new title by themselves.

        After an absorption or a split only each library knows what it went on receiving.
        """
        return self.code == LinkCode.CONTINUES


@dataclass(frozen=True, kw_only=True)
class Plan:
    """All that a title change will do to the titles, and where their holdings are to be cut."""

    kind: TitleChangeKind
    year: int
    """The first year under the new title."""
    stated: StatedChanges
    """The years and volumes that the request gives, for each old and new title."""
    successors: list[Serial]
    starting: list[Serial]
    """The successors that begin with the change. A title that only absorbs another does not."""
    closings: list[Closing]
    links: list[PlannedLink]


def make_plan(uow: UnitOfWork, request: TitleChangeRequest) -> Plan:
    """Return the plan for a request, or raise `InvalidError` for the first rule that it breaks."""
    this_year = uow.today.year
    titles = load_participants(uow, request)
    starting = titles.successors
    if request.kind == TitleChangeKind.ABSORPTION and titles.renamed is None:
        starting = []  # the absorber was already being published, under the same name
    year = request.year or _earliest_first_year(starting)
    _check_year(year, titles.successors, this_year)
    return Plan(
        kind=request.kind,
        year=year,
        stated=stated_in(replace(request, year=year).to_json()),
        successors=titles.successors,
        starting=starting,
        closings=_closings(request, titles, year, this_year),
        links=_links(request.kind, titles),
    )


def _earliest_first_year(starting: list[Serial]) -> int:
    first_years = [serial.first_year for serial in starting if serial.first_year]
    if not first_years:
        raise InvalidError("title-change/no-year")
    return min(first_years)


def _check_year(year: int, successors: list[Serial], this_year: int) -> None:
    """Refuse an impossible year, or one by which a new title had already ended."""
    next_year = this_year + 1  # a change may be announced before it happens
    # `FIRST_YEAR` is the earliest that the catalogue accepts. A change must come after it.
    if year <= FIRST_YEAR or year > next_year:
        raise InvalidError(
            "invalid-year", field="year", value=year, first_year=FIRST_YEAR, last_year=next_year
        )
    for serial in successors:
        if serial.last_year and serial.last_year < year:
            raise InvalidError(
                "title-change/ended-before", title=serial.heading, year=serial.last_year
            )


def _links(kind: TitleChangeKind, titles: Participants) -> list[PlannedLink]:
    """Link each new title to each old one, and in a merger the old titles to one another."""
    links = [
        PlannedLink(_LINK_CODES[kind], successor, predecessor)
        for successor in titles.successors
        for predecessor in titles.predecessors
    ]
    if kind == TitleChangeKind.MERGER:
        for one, other in combinations(titles.predecessors, 2):
            links.append(PlannedLink(LinkCode.MERGES_WITH, one, other))
    if titles.renamed:
        [absorber] = titles.successors
        links.append(PlannedLink(LinkCode.CONTINUES, absorber, titles.renamed))
    return links


def _closings(
    request: TitleChangeRequest, titles: Participants, year: int, this_year: int
) -> list[Closing]:
    """Return the titles that end, each with its last year.

    Those are the predecessors, and `titles.renamed`, which is B if B absorbs A and is renamed C.
    Nothing ends in a split that the old title survives.
    """
    if request.last_volume is not None and len(titles.predecessors) > 1 and not titles.renamed:
        raise InvalidError("title-change/last-volume")  # several titles end: whose would it be?
    if titles.predecessor_lives_on:
        return []
    ending = list(titles.predecessors)
    if titles.renamed:
        ending.append(titles.renamed)
    closings = []
    for serial in ending:
        life = life_of(serial.record, this_year)  # its years and volumes, as its record has them
        last_year = request.last_year or life.last_year or _default_last_year(life, year)
        _check_last_year(serial, life, last_year, year)
        code = LinkCode.CONTINUES if serial is titles.renamed else _LINK_CODES[request.kind]
        closings.append(Closing(serial, last_year, code))
    return closings


def _default_last_year(life: Life, year: int) -> int:
    """A title ends in the year before the change, unless it only began in the year of the change."""
    return year if life.first_year == year else year - 1


def _check_last_year(serial: Serial, life: Life, last_year: int, year: int) -> None:
    """Refuse a last year that is after the year of the change, or before the title began."""
    if last_year > year:
        raise InvalidError(
            "title-change/overlap", title=serial.heading, last_year=last_year, year=year
        )
    first_year = life.first_year or FIRST_YEAR
    if last_year < first_year:
        raise InvalidError("title-change/not-begun", title=serial.heading, year=first_year)
