"""Who holds it?"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from typing import Any, Final, NamedTuple

from sqlalchemy import bindparam, exists, select

from serials.cataloguing.links import SUCCESSION
from serials.errors import InvalidError, NotFoundError
from serials.holdings import (
    ENDLESS,
    VOLUME,
    Answer,
    AnswerStatus,
    ParseResult,
    Reason,
    covers,
    difference,
    doubtful_years,
    includes,
    merge,
    stated_values,
)
from serials.services.core import paging
from serials.services.core.derived import library_key
from serials.services.core.paging import Page, Window
from serials.services.core.statements import read
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.titles import search
from serials.services.titles.continued_volumes import titles_of_volume, volume_handovers
from serials.services.titles.title_family import family_of, lives_in
from serials.storage.catalogue import (
    Holding,
    HoldingYears,
    Library,
    Link,
    Redirect,
    Serial,
    SerialIdentifier,
)
from serials.storage.graph import has_code

_UNREADABLE: Final = Answer(AnswerStatus.UNKNOWN, Reason.UNREADABLE, exact=False)
_DOUBTFUL: Final = Answer(AnswerStatus.UNKNOWN, Reason.DOUBTFUL, exact=False)

_IN_HISTORY: Final = has_code(SUCCESSION)
_TITLES: Final = select(
    Serial.id,
    Serial.heading,
    Serial.first_year,
    Serial.last_year,
    exists().where(Link.source_id == Serial.id, _IN_HISTORY)
    | exists().where(Link.target_id == Serial.id, _IN_HISTORY),
)
_TITLES_BY_ID: Final = _TITLES.where(Serial.id == bindparam("id"))
_TITLES_BY_NUMBER: Final = _TITLES.join(SerialIdentifier).where(
    (SerialIdentifier.value == bindparam("value")) & (SerialIdentifier.kind == bindparam("kind"))
    | (SerialIdentifier.value == bindparam("other_value"))
    & (SerialIdentifier.kind == bindparam("other_kind"))
)
_COPIES: Final = (
    select(
        Holding.id,
        Holding.serial_id,
        Holding.statement,
        Holding.shelfmark,
        Holding.first_year,
        Holding.last_year,
        Library.code,
        Library.key,
    )
    .join(Library)
    .where(Holding.serial_id.in_(bindparam("serial_ids", expanding=True)))
)
_COPIES_OF_YEAR: Final = _COPIES.where(
    exists().where(
        HoldingYears.holding_id == Holding.id,
        HoldingYears.first_year <= bindparam("year"),
        HoldingYears.last_year >= bindparam("year"),
    )
)


class Question(NamedTuple):
    year: int | None = None
    volume: int | None = None
    issue: int | None = None


@dataclass(frozen=True)
class Copy:
    holding_id: int
    shelfmark: str | None
    statement: str
    answer: Answer
    doubtful: bool

    @property
    def is_in_doubt(self) -> bool:
        """Whether the answer rests on words that were not understood."""
        if self.answer.status == AnswerStatus.UNKNOWN and self.doubtful:
            return True
        return self.answer.reason in (_DOUBTFUL.reason, _UNREADABLE.reason)


@dataclass(frozen=True)
class Holder:
    """A library's answer from all its copies together, and those that contribute, best first."""

    serial_id: int
    title: str
    library: str
    answer: Answer
    holdings: list[Copy]


class _Title(NamedTuple):
    id: int
    heading: str
    first_year: int | None
    last_year: int | None
    linked: bool


def identify(
    uow: UnitOfWork, *, serial_id: int | None = None, **numbers: str | None
) -> list[_Title]:
    """Return the serials that an id, ISSN, BID or ACNP number names. Several must agree."""
    connection = uow.session.connection()
    found = []
    for kind, text in numbers.items():
        if text:
            sought = search.identifiers_to_match(uow, kind, text)
            kinds = {
                "value": sought[0].value,
                "kind": sought[0].kind,
                "other_value": sought[-1].value,
                "other_kind": sought[-1].kind,
            }
            found.append({_Title(*row) for row in connection.execute(_TITLES_BY_NUMBER, kinds)})
    if serial_id is not None:
        found.append({_Title(*row) for row in connection.execute(_TITLES_BY_ID, {"id": serial_id})})
        if not found[-1]:
            if moved := uow.session.get(Redirect, serial_id):
                return identify(uow, serial_id=moved.serial_id, **numbers)
            raise NotFoundError("not-found", entity="serial", key=serial_id)
    if not found:
        raise InvalidError("no-serial-named")
    return list(set.intersection(*found))


class _Scope(NamedTuple):
    """The titles under which a unit is looked up."""

    headings: dict[int, str]
    """Of every such title, by its id."""
    beyond: set[int]
    """The titles asked about whose life, or whose numbering, does not take the unit in."""


def holders(
    uow: UnitOfWork, titles: Sequence[_Title], question: Question, window: Window
) -> Page[Holder]:
    """List the libraries that may hold a unit, best first. With no unit, all that hold the title.

    A year outside a title's life is looked up under its earlier or later titles. So is a volume
    asked for alone, where the numbering is known to run on.
    """
    scope = _Scope({title.id: title.heading for title in titles}, set())
    if question.year:
        _widen_to_year(scope, uow, titles, question.year)
    elif question.year is None and question.volume is not None:
        _widen_to_volume(scope, uow, titles, question.volume)
    listed = []
    for (_, code, serial_id), copies in _copies_by_library(uow, scope, question).items():
        copies.sort(key=lambda copy: (copy.answer.rank, copy.holding_id))
        best = _answer_of_library(copies, question, uow.today)
        if best.status == AnswerStatus.MISSING:
            continue
        if question.year and serial_id in scope.beyond and best.reason != _DOUBTFUL.reason:
            best = replace(best, exact=False, reason=Reason.OUTSIDE_TITLE_LIFE)
        useful = [copy for copy in copies if copy.answer.status != AnswerStatus.MISSING]
        holder = Holder(serial_id, scope.headings[serial_id], code, best, useful)
        listed.append(holder)
    return paging.slice_of(listed, _best_first, window)


def _best_first(holder: Holder) -> paging.SortKey:
    status_rank, is_inexact = holder.answer.rank
    return status_rank, int(is_inexact), library_key(holder.library), holder.serial_id


def _widen_to_year(scope: _Scope, uow: UnitOfWork, titles: Sequence[_Title], year: int) -> None:
    """Add the earlier or later titles that lived in a year."""
    scope.beyond.update(title.id for title in titles if not lives_in(title, year))
    linked = [title.id for title in titles if title.linked and not _well_inside(title, year)]
    if not linked:
        return
    family = family_of(uow, linked)
    for own in linked:
        for key in family.titles_in(year, own):
            scope.headings[key] = family.serials[key].heading


def _widen_to_volume(scope: _Scope, uow: UnitOfWork, titles: Sequence[_Title], volume: int) -> None:
    """Add the earlier or later titles whose numbering has a volume."""
    linked = [title.id for title in titles if title.linked]
    if not linked:
        return
    family = family_of(uow, linked)
    steps = volume_handovers(uow, family)
    for own in linked:
        found = titles_of_volume(steps, volume, own)
        for key in found:
            scope.headings[key] = family.serials[key].heading
        if found and own not in found:
            scope.beyond.add(own)


def _copies_by_library(
    uow: UnitOfWork, scope: _Scope, question: Question
) -> dict[tuple[str, str, int], list[Copy]]:
    """Return the copies that may answer, by their library's key and code and their title's id."""
    query = _COPIES if question.year is None else _COPIES_OF_YEAR
    parameters = {"serial_ids": list(scope.headings), "year": question.year}
    copies: dict[tuple[str, str, int], list[Copy]] = defaultdict(list)
    for row in uow.session.connection().execute(query, parameters):
        copy = _copy(row, question, uow.today)
        # A dash does not carry a run past the end of its title. A unit that is named still counts,
        # and words that were not understood may name it.
        if row.serial_id in scope.beyond and not _names(row, question, uow.today):
            if not (copy.doubtful and copy.is_in_doubt):
                continue
            copy = replace(copy, answer=_DOUBTFUL)
        copies[row.key, row.code, row.serial_id].append(copy)
    return copies


def _copy(row: Any, question: Question, today: date) -> Copy:
    found, doubtful = _answer_and_doubt(row.statement, question, today)
    return Copy(row.id, row.shelfmark, row.statement, found, doubtful)


def _names(row: Any, question: Question, today: date) -> bool:
    """Whether a copy takes in the year, or else the volume, without the help of its final dash."""
    if question.year is not None:
        return row.first_year is not None and row.first_year <= question.year <= row.last_year
    result = read(row.statement, today)
    if not result.valid or question.volume is None:
        return False
    runs = result.statement.held_with_bis
    named = stated_values((run._replace(open=False) for run in runs), VOLUME)
    return includes(named, (question.volume, question.volume))


def _well_inside(title: _Title, year: int) -> bool:
    return (
        title.first_year is not None
        and title.last_year is not None
        and title.first_year < year < title.last_year
    )


def _answer_of_library(copies: list[Copy], question: Question, today: date) -> Answer:
    """Return what a library's copies, sorted best first, answer between them."""
    best = copies[0].answer
    if (
        len(copies) == 1
        or best.status not in (AnswerStatus.HELD, AnswerStatus.PARTIAL)
        or question == Question()
    ):
        return best
    sure = [copy for copy in copies if not copy.is_in_doubt]
    if best.status == AnswerStatus.HELD:
        # One copy may show that another's volume is not its whole year.
        together = _merged_answer(sure, question, today)
        return (
            best
            if together.status == AnswerStatus.HELD and together.exact
            else replace(best, exact=False)
        )
    # Incomplete copies may add up.
    best = _better(best, _merged_answer(sure, question, today))
    if best.status == AnswerStatus.HELD or len(sure) == len(copies):
        return best
    # What is still lacking may be in a copy that is in doubt.
    best = _better(best, _merged_answer(copies, question, today))
    return replace(best, exact=False, reason=_DOUBTFUL.reason)


def _better(one: Answer, other: Answer) -> Answer:
    return min(one, other, key=lambda found: found.rank)


def _merged_answer(copies: list[Copy], question: Question, today: date) -> Answer:
    results = (read(copy.statement, today) for copy in copies)
    merged = merge((result.statement for result in results if result.valid), as_of=today)
    return covers(merged, **question._asdict(), as_of=today)


@lru_cache(maxsize=4096)
def _answer_and_doubt(text: str, question: Question, today: date) -> tuple[Answer, bool]:
    """Return a statement's answer, and whether the statement is doubtful anywhere."""
    result = read(text, today)
    return _answer(result, question), result.doubtful


def _answer(result: ParseResult, question: Question) -> Answer:
    if question.year is not None and question.year > result.as_of.year:
        return Answer(AnswerStatus.MISSING, Reason.FUTURE)
    if not result.valid:
        return _UNREADABLE
    if question == Question():
        return _holds_title(result)
    return covers(result.statement, **question._asdict(), as_of=result.as_of)


def _holds_title(result: ParseResult) -> Answer:
    """One held year that no doubt touches is enough to hold a title for certain."""
    statement = result.statement
    if not statement.holds_anything:
        return _DOUBTFUL if result.doubtful else Answer(AnswerStatus.MISSING, Reason.OUTSIDE)
    if result.doubtful:
        held = [(first, last or ENDLESS) for first, last in result.years]
        if not difference(held, doubtful_years(statement)):
            return Answer(AnswerStatus.HELD, _DOUBTFUL.reason, exact=False)
    return Answer(AnswerStatus.HELD, Reason.TITLE)
