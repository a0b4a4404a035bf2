"""Bring a stored record up to date from an incoming one. Nothing that is left out is erased."""

from typing import Any, Final

from serials.cataloguing import filing
from serials.cataloguing.identifiers import ACNP, BID, SOURCE, Identifier
from serials.cataloguing.record import DEFAULTS, PublicationStatus, SerialRecord
from serials.cataloguing.text import words
from serials.cataloguing.validation import salvage_record
from serials.formats.records import FileEntry, UnmappedMarc
from serials.messages import Message
from serials.services.titles.editing import apply_edits

_ADDITIVE: Final = ("identifiers", "other_titles", "names", "notes")
_ECHOED_TAGS: Final = ("008", "041", "044", "100", "101", "110", "700", "710", "711")
_TITLE_PARTS: Final = ("title", "dependent_title", "other_title_information", "responsibility")


def merge_record(
    entry: FileEntry,
    stored: SerialRecord,
    origin: str,
    *,
    by_number: bool,
    repeated: bool,
    year: int,
) -> SerialRecord:
    """Return the stored record with what an entry adds or corrects.

    A serial may come up in several rows of a file. If it is `repeated`, the earlier row's values
    stand, for otherwise every rerun would swing between the two.
    """
    assert entry.serial
    incoming = entry.serial.stated()
    if entry.origin not in (None, origin):
        # Its holdings and links cite it by that name, so this record must answer to it too.
        incoming["identifiers"] = (
            *entry.serial.identifiers,
            Identifier(SOURCE, entry.origin or ""),
        )
    if entry.from_other_catalogue:
        _as_evidence(entry, incoming, stored)
    if (
        by_number
        and entry.serial.title
        and not entry.origin
        and not _same_title(entry.serial, stored)
    ):
        # With no word in common, a mistyped number is likelier than a corrected title.
        if set(words(entry.serial.title_proper)).isdisjoint(
            set(words(stored.title_proper)) - filing.CONNECTIVES
        ):
            entry.flag(Message("number-of-another-title", title=stored.heading))
            return stored
        if not repeated:
            entry.warn(Message("title-replaced", title=stored.heading))
    if _same_title(entry.serial, stored) or not by_number:
        has_mark = (
            filing.MARK in entry.serial.title
            and entry.serial.title.replace(filing.MARK, "") == stored.title
        )
        incoming = {
            name: value
            for name, value in incoming.items()
            if name not in _TITLE_PARTS
            or (name == "title" and has_mark)
            or (name != "title" and _is_apart(name, stored, entry.serial))
        }
    changes: dict[str, Any] = {}
    for name, value in incoming.items():
        current = getattr(stored, name)
        if name in _ADDITIVE:
            value = current + tuple(
                item
                for item in value
                if not _is_among(item, current) and _has_room(entry, stored, name, item)
            )
        elif repeated and current not in (value, DEFAULTS[name]):
            entry.warn(
                Message("conflicting-value", field=name, value=_shown(value), kept=_shown(current))
            )
            continue
        if value != current:
            changes[name] = value
    if repeated and stored.status == PublicationStatus.CURRENT:
        changes.pop("last_year", None)
    if not changes:
        return stored
    record, faults = salvage_record(apply_edits(stored, changes), year)
    for fault in faults:
        entry.flag(fault.message)
    return stored if faults else record


def _as_evidence(entry: FileEntry, incoming: dict[str, Any], stored: SerialRecord) -> None:
    """Another catalogue's word neither closes a title nor reopens it. The checks weigh it."""
    status = incoming.get("status")
    if status == PublicationStatus.CEASED and stored.status != PublicationStatus.CEASED:
        del incoming["status"]
        incoming["reported_ceased"] = True
        if "last_year" in incoming:
            incoming["reported_last_year"] = incoming.pop("last_year")
    elif status == PublicationStatus.CURRENT and stored.status == PublicationStatus.CEASED:
        entry.warn(
            Message(
                "conflicting-value",
                field="status",
                value=incoming.pop("status"),
                kept=stored.status,
            )
        )


def merge_unmapped_marc(
    stored: UnmappedMarc | None, incoming: UnmappedMarc | None, *, repeated: bool, own: bool = False
) -> UnmappedMarc | None:
    """Return the kept MARC fields with those of a record: a tag that says anything new is replaced.

    Within one file it is added to instead.
    """
    merged = dict(stored or {})
    for dialect, fields in (incoming or {}).items():
        before = merged.get(dialect, [])
        new = [each for each in fields if not (each in before or (own and _is_echo(each, before)))]
        if new and not repeated:
            tags = {each[0] for each in new}
            before, new = (
                [each for each in before if each[0] not in tags],
                [each for each in fields if each[0] in tags],
            )
        if new:
            merged[dialect] = before + new
    return merged or stored


def _is_among(item: Any, items: tuple[Any, ...]) -> bool:
    """A title or a name that differs only in punctuation is not a new one."""
    if item in items or isinstance(item, Identifier):
        return item in items
    return words(repr(item)) in (words(repr(each)) for each in items)


def _is_echo(field: list[str], stored: list[list[str]]) -> bool:
    """An export writes codes and names anew, and leaves private subfields out."""
    return field[0] in _ECHOED_TAGS or any(
        each[0] == field[0] and set(field) <= set(each) for each in stored
    )


def _same_title(one: SerialRecord, other: SerialRecord) -> bool:
    """Whether two titles differ only in case, accents, marks, or how they are parted into fields."""
    return filing.title_key(one.title_proper) == filing.title_key(other.title_proper)


def _is_apart(name: str, stored: SerialRecord, incoming: SerialRecord) -> bool:
    """Whether the stored record keeps a part in its own field, rather than inside its title."""
    inside = words(getattr(incoming, name))
    return name != "dependent_title" and (
        stored.separated() is stored or not set(inside) <= set(words(stored.title))
    )


def _has_room(entry: FileEntry, stored: SerialRecord, name: str, item: Any) -> bool:
    """Refuse a second BID, ACNP number or main author, with a warning."""
    if name == "identifiers" and item.kind in (BID, ACNP) and (kept := stored.first(item.kind)):
        entry.warn(Message("conflicting-value", field=item.kind, value=item.value, kept=kept))
        return False
    main = [found.name for found in stored.names if found.responsibility == 1]
    if name == "names" and item.responsibility == 1 and main:
        entry.warn(Message("conflicting-value", field=name, value=item.name, kept=main[0]))
        return False
    return True


def _shown(value: object) -> str:
    return ", ".join(map(str, value)) if isinstance(value, tuple) else str(value)
