"""The fixes that a finding can offer, and the JSON in which they are stored.

A finding is a problem in the catalogue that waits for a person's decision. Its fix is plain data
that says what to change: `MarkCeased(last_year=1990)` is stored, and shown by the API, as
`{"action": "cease", "last_year": 1990}`. A rule or a title change proposes it, and `accepting.py`
applies it once a person agrees. Stored findings outlive upgrades, so the JSON of an existing fix
must never change.

A holding is one library's copy of a serial (a periodical), and its statement says which years it
has: `1950-` is 1950 onwards, and the full stop of `1950-1990.` says that the serial ended there.
"""

from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, ClassVar, TypeAlias, assert_never

from serials.cataloguing.links import LinkCode
from serials.codes import Code
from serials.storage.base import Json
from serials.storage.findings import Finding
from serials.storage.log import Entity


class FixAction(Code):
    """The name of each kind of fix, in its JSON and in the message `fix/NAME`."""

    CEASE = "cease"
    RESUME = "resume"
    CONFIRM = "confirm"
    RESTATE = "restate"
    PLACE = "place"
    MERGE = "merge"
    LINK = "link"
    TAKE = "take"
    WITHDRAW = "withdraw"


@dataclass(frozen=True)
class MarkCeased:
    """Mark the finding's serial as no longer published."""

    action: ClassVar = FixAction.CEASE

    last_year: int | None
    """The likely last year, if the evidence gives one. Whoever accepts may give another."""


@dataclass(frozen=True)
class MarkResumed:
    """Mark the finding's serial, which was thought to have ceased, as published again."""

    action: ClassVar = FixAction.RESUME


@dataclass(frozen=True)
class ConfirmCurrent:
    """Record that the finding's serial is still published this year."""

    action: ClassVar = FixAction.CONFIRM


@dataclass(frozen=True)
class ReplaceStatement:
    """Give a holding a new statement, such as `1950-1990.` in place of `1950-`."""

    action: ClassVar = FixAction.RESTATE

    holding_id: int
    statement: str


class Remainder(Enum):
    """What a move leaves of a holding, in the two cases where it gets no new statement."""

    UNCHANGED = auto()
    """Its statement stays as it is, because the first release has already cut the moved years off."""
    NOTHING = auto()
    """The whole holding moves."""


@dataclass(frozen=True, kw_only=True)
class MoveHoldings:
    """Move some or all of a holding's years to another title.

    A library has `1950-1999` under a title that ended in 1990. Then `moved` is `1991-1999`,
    `remainder` is `1950-1990.`, and the target is the title that followed.
    """

    action: ClassVar = FixAction.PLACE

    holding_id: int
    moved: str
    remainder: str | Remainder
    target_ids: tuple[int, ...]
    """The serials that the years may go to."""

    @property
    def needs_choice(self) -> bool:
        """Whether a person must pick the targets, as after a title has split in two."""
        return len(self.target_ids) > 1

    @property
    def is_cut_off(self) -> bool:
        """Whether the moved years are no longer on the holding, and exist only in this fix."""
        return self.remainder is Remainder.UNCHANGED


@dataclass(frozen=True)
class MergeDuplicate:
    """Merge the finding's serial into an older record of the same publication."""

    action: ClassVar = FixAction.MERGE

    target_id: int


@dataclass(frozen=True)
class NewLink:
    """A link to be made. It reads "source, code, target", as in "B continues A"."""

    code: LinkCode
    source_id: int
    target_id: int


@dataclass(frozen=True)
class AddLinks:
    """Add links that are missing from the history of a title."""

    action: ClassVar = FixAction.LINK

    links: tuple[NewLink, ...]


@dataclass(frozen=True, kw_only=True)
class TakeImported:
    """Give one field of a serial or a holding the value that an imported file has for it."""

    action: ClassVar = FixAction.TAKE

    entity: Entity
    record_id: int
    field: str
    ours: Any
    theirs: Any
    """Our value and the file's, as JSON has them."""


@dataclass(frozen=True)
class WithdrawHolding:
    """Delete a holding that its source no longer has."""

    action: ClassVar = FixAction.WITHDRAW

    holding_id: int


Fix: TypeAlias = (
    MarkCeased
    | MarkResumed
    | ConfirmCurrent
    | ReplaceStatement
    | MoveHoldings
    | MergeDuplicate
    | AddLinks
    | TakeImported
    | WithdrawHolding
)


def fix_of(finding: Finding) -> Fix | None:
    """Return the fix that a stored finding offers, if it offers one."""
    if finding.fix is None:
        return None
    return fix_from_json(finding.fix)


def target_ids_of(fix: Fix | None) -> tuple[int, ...]:
    """Return the serials that a fix would move holdings to, so that a page can name them."""
    if isinstance(fix, MoveHoldings):
        return fix.target_ids
    if isinstance(fix, MergeDuplicate):
        return (fix.target_id,)
    return ()


def fix_from_json(stored: Json) -> Fix:
    """Read a fix that this or any earlier version stored."""
    match FixAction(stored["action"]):
        case FixAction.CEASE:
            return MarkCeased(stored["last_year"])
        case FixAction.RESUME:
            return MarkResumed()
        case FixAction.CONFIRM:
            return ConfirmCurrent()
        case FixAction.RESTATE:
            return ReplaceStatement(stored["holding_id"], stored["statement"])
        case FixAction.PLACE:
            return _move_from_json(stored)
        case FixAction.MERGE:
            return MergeDuplicate(stored["into"])
        case FixAction.LINK:
            links = [
                NewLink(LinkCode(code), source_id, target_id)
                for code, source_id, target_id in stored["links"]
            ]
            return AddLinks(tuple(links))
        case FixAction.TAKE:
            return TakeImported(
                entity=Entity(stored["entity"]),
                record_id=stored["entity_id"],
                field=stored["field"],
                ours=stored["ours"],
                theirs=stored["theirs"],
            )
        case FixAction.WITHDRAW:
            return WithdrawHolding(stored["holding_id"])


def fix_to_json(fix: Fix) -> Json:
    """Write a fix as it is stored, and as the API shows it."""
    action: Json = {"action": fix.action.value}
    match fix:
        case MarkCeased():
            return action | {"last_year": fix.last_year}
        case MarkResumed() | ConfirmCurrent():
            return action
        case ReplaceStatement():
            return action | {"holding_id": fix.holding_id, "statement": fix.statement}
        case MoveHoldings():
            return action | _move_to_json(fix)
        case MergeDuplicate():
            return action | {"into": fix.target_id}
        case AddLinks():
            links = [[link.code.value, link.source_id, link.target_id] for link in fix.links]
            return action | {"links": links}
        case TakeImported():
            record = {"entity": fix.entity.value, "entity_id": fix.record_id}
            return action | record | {"field": fix.field, "ours": fix.ours, "theirs": fix.theirs}
        case WithdrawHolding():
            return action | {"holding_id": fix.holding_id}
        case _:
            assert_never(fix)


def _move_from_json(stored: Json) -> MoveHoldings:
    """Read a move. Without `kept` the statement stays as it is; with a null one, nothing stays."""
    remainder: str | Remainder
    if "kept" not in stored:
        remainder = Remainder.UNCHANGED
    elif stored["kept"] is None:
        remainder = Remainder.NOTHING
    else:
        remainder = stored["kept"]
    return MoveHoldings(
        holding_id=stored["holding_id"],
        moved=stored["statement"],
        remainder=remainder,
        target_ids=tuple(stored["choices"]),
    )


def _move_to_json(fix: MoveHoldings) -> Json:
    stored: Json = {"holding_id": fix.holding_id, "statement": fix.moved}
    if fix.remainder is Remainder.NOTHING:
        stored["kept"] = None
    elif fix.remainder is not Remainder.UNCHANGED:
        stored["kept"] = fix.remainder
    stored["choices"] = list(fix.target_ids)
    return stored
