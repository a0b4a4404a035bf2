"""Work out what a title change asks for, and refuse it if it breaks a rule."""

from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from serials.cataloguing.life import life_of
from serials.cataloguing.links import LinkCode
from serials.cataloguing.record import Nature
from serials.errors import InvalidError
from serials.holdings import FIRST_YEAR
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.title_changes.request import MOST_TITLES, TitleChangeRequest
from serials.storage.catalogue import Serial


class Closing(NamedTuple):
    """An old title that ends, and whether its later holdings go to the new one by themselves."""

    serial: Serial
    last_year: int
    last_volume: int | None
    moves: bool


@dataclass(frozen=True)
class Plan:
    kind: str
    year: int
    first_volume: int | None
    successors: list[Serial]
    closings: list[Closing]
    links: list[tuple[LinkCode, Serial, Serial]]
    starting: list[Serial]
    """The titles that begin with the change."""


def plan(uow: UnitOfWork, request: TitleChangeRequest) -> Plan:
    old, new, renamed, continues = _titles(uow, request)
    kind = request.kind
    starting = new if kind != "absorption" or renamed else []
    year = request.year or min(
        (serial.first_year for serial in starting if serial.first_year), default=None
    )
    if year is None:
        raise InvalidError("title-change/no-year")
    if not FIRST_YEAR < year <= uow.today.year + 1:
        raise InvalidError(
            "invalid-year",
            field="year",
            value=year,
            first_year=FIRST_YEAR,
            last_year=uow.today.year + 1,
        )
    for serial in new:
        if serial.last_year and serial.last_year < year:
            raise InvalidError(
                "title-change/ended-before", title=serial.heading, year=serial.last_year
            )
    code = {"absorption": LinkCode.ABSORBS, "split": LinkCode.SPLITS_FROM}.get(
        kind, LinkCode.CONTINUES
    )
    links = [(code, later, earlier) for later in new for earlier in old]
    if kind == "merger":
        links += [(LinkCode.MERGES_WITH, one, other) for one, other in combinations(old, 2)]
    # One last volume cannot be that of several titles.
    owner = renamed or (old[0] if len(old) == 1 else None)
    if request.last_volume is not None and owner is None:
        raise InvalidError("title-change/last-volume")
    closings = [
        _closing(uow, request, serial, year, serial is owner, code == LinkCode.CONTINUES)
        for serial in old
        if not continues
    ]
    if renamed:
        links.append((LinkCode.CONTINUES, new[0], renamed))
        closings.append(_closing(uow, request, renamed, year, True, True))
    return Plan(kind, year, _first_volume(uow, request, new, year), new, closings, links, starting)


def _titles(
    uow: UnitOfWork, request: TitleChangeRequest
) -> tuple[list[Serial], list[Serial], Serial | None, bool]:
    kind, old_ids, new_ids = request.kind, request.predecessors, request.successors
    both = set(old_ids) & set(new_ids)
    continues = kind == "split" and (request.continues or bool(both))
    if kind == "split":
        new_ids = [key for key in new_ids if key not in both]
    elif kind == "absorption":
        old_ids = [key for key in old_ids if key not in both and key != request.renamed]
    named = [*old_ids, *new_ids, *([request.renamed] if request.renamed else [])]
    if len(set(named)) < len(named):
        raise InvalidError("title-change/repeated")
    if (request.renamed and kind != "absorption") or (request.continues and kind != "split"):
        raise InvalidError("title-change/option")
    olds, news = len(old_ids), len(new_ids)
    fits = {
        "continuation": olds == news == 1,
        "merger": olds >= 2 and news == 1,
        "absorption": olds >= 1 and news == 1,
        "split": olds == 1 and news >= (1 if continues else 2),
    }
    if not fits[kind] or len(named) > MOST_TITLES:
        raise InvalidError(f"title-change/{kind}")
    serials = uow.serials(named)
    for key in named:
        if key not in serials:
            raise InvalidError("unknown-serial", key=key)
        if serials[key].nature == Nature.MONOGRAPH:
            raise InvalidError("title-change/monograph", title=serials[key].heading)
    renamed = serials[request.renamed] if request.renamed else None
    return [serials[key] for key in old_ids], [serials[key] for key in new_ids], renamed, continues


def _closing(
    uow: UnitOfWork,
    request: TitleChangeRequest,
    serial: Serial,
    year: int,
    owns_volume: bool,
    moves: bool,
) -> Closing:
    life = life_of(serial.record, uow.today.year)
    last_year = (
        request.last_year or life.last_year or (year if life.first_year == year else year - 1)
    )
    if last_year > year:
        raise InvalidError(
            "title-change/overlap", title=serial.heading, last_year=last_year, year=year
        )
    if last_year < (life.first_year or FIRST_YEAR):
        raise InvalidError(
            "title-change/not-begun", title=serial.heading, year=life.first_year or FIRST_YEAR
        )
    numbered = life.numbering.last_volume_in(last_year)
    given = request.last_volume if owns_volume else None
    return Closing(serial, last_year, numbered if given is None else given, moves)


def _first_volume(
    uow: UnitOfWork, request: TitleChangeRequest, successors: list[Serial], year: int
) -> int | None:
    if request.first_volume is None and len(successors) == 1:
        return life_of(successors[0].record, uow.today.year).numbering.first_volume_in(year)
    return request.first_volume
