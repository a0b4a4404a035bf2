"""Decide which serial a link means, when the link gives only a title or some numbers.

An imported record says "continues: *Casa novità*, ISSN 1120-1231". If exactly one serial has that
ISSN, or failing that this title, the link points to it. A wrong link is worse than none, so when
several fit equally, or the numbers disagree, the link is left pointing to no record.

What the link gives is called a *name*. It is held in a `SerialRecord`, `named`, which has only a
title and identifiers. Titles are compared by their *title key*, which ignores case, accents and
punctuation. The kinds of identifier are:

    ORIGIN   the random name that this software gave a record, which its exports carry
    BID      the record's number in Italy's national library network
    ACNP     its number in Italy's shared catalogue of periodicals
    SOURCE   its number in any other system
    ISSN     the international number of a serial
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import Any, Final

from sqlalchemy import CompoundSelect, select

from serials.cataloguing import filing
from serials.cataloguing.identifiers import ACNP, BID, ISSN, ORIGIN, SOURCE, Identifier, is_origin
from serials.cataloguing.record import SerialRecord
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.bulk import batches
from serials.storage.catalogue import Serial, SerialIdentifier

_SUREST_FIRST: Final = (ORIGIN, BID, ACNP, SOURCE, ISSN)
"""The kinds of number, in the order in which they are tried. Several titles may share an ISSN."""
_STANDARD_NUMBERS: Final = (BID, ACNP, ISSN)


class Candidates:
    """The serials that some names could stand for, fetched at once for all the names."""

    def __init__(self, uow: UnitOfWork, names: Iterable[SerialRecord]) -> None:
        numbers: set[str] = set()
        title_keys = set()
        for named in names:
            numbers.update(identifier.value for identifier in named.identifiers)
            if _has_distinctive_title(named):
                title_keys.add(filing.title_key(named.title))
        conditions = [Serial.id.in_(ids_with_numbers(batch)) for batch in batches(numbers)]
        conditions += [Serial.title_key.in_(batch) for batch in batches(title_keys)]

        self._by_title_key: dict[str, set[Serial]] = defaultdict(set)
        self._by_number: dict[Identifier, set[Serial]] = defaultdict(set)
        for condition in conditions:
            for serial in uow.session.scalars(select(Serial).where(condition)):
                self._by_title_key[serial.title_key].add(serial)
                for number in numbers_of(serial):
                    self._by_number[number].add(serial)

    def find(self, named: SerialRecord, other_than: Serial | None = None) -> Serial | None:
        """Return the only serial that fits a name, or None if none or several do.

        The name must be one of those that the constructor was given.
        `other_than` is the serial at the link's other end, which cannot be the one that is meant.
        """
        title_key = filing.title_key(named.title)
        kinds = {identifier.kind for identifier in named.identifiers}
        for kind in _SUREST_FIRST:
            if kind in kinds:
                matches = self._match_by_number(named, kind, title_key, other_than)
                if len(matches) == 1:
                    return matches.pop()
        if named.first(ORIGIN):
            return None  # it names one particular record, and an equal title is not enough
        namesakes = self._by_title_key[title_key] - {other_than}
        matches = {serial for serial in namesakes if _is_same_title(named, serial)}
        return matches.pop() if len(matches) == 1 else None

    def _match_by_number(
        self, named: SerialRecord, kind: str, title_key: str, other_than: Serial | None
    ) -> set[Serial]:
        """Return the serials that share a number of one kind with the name, unless BIDs differ.

        If several do, or the number may fit by chance, keep only those that also have its title.
        """
        matches = {
            serial
            for value in named.values_of(kind)
            for serial in self._by_number[Identifier(kind, value)]
            if serial is not other_than and not _numbers_disagree(named, serial, (BID,))
        }
        # Another system's local number may fit by chance: every catalogue has a record 20.
        may_be_chance = (
            kind == SOURCE
            and bool(named.title)
            and not any(_share_a_word(title_key, serial.title_key) for serial in matches)
        )
        if len(matches) > 1 or may_be_chance:
            return {serial for serial in matches if serial.title_key == title_key}
        return matches


def is_named(serial: Serial, named: SerialRecord) -> bool:
    """Whether a name could stand for this serial, however many others it could stand for too."""
    if not set(named.identifiers).isdisjoint(numbers_of(serial)):
        return True  # they share a number
    if named.first(ORIGIN):
        return False  # it names one particular record, and that is another
    same_title = serial.title_key == filing.title_key(named.title)
    return same_title and not _numbers_disagree(named, serial, _STANDARD_NUMBERS)


def ids_with_numbers(values: Collection[str]) -> CompoundSelect[Any]:
    """Select the ids of the serials that have any of these numbers, of any kind, or origins."""
    by_identifier = select(SerialIdentifier.serial_id).where(SerialIdentifier.value.in_(values))
    by_origin = select(Serial.id).where(Serial.origin.in_(values))
    return by_identifier.union_all(by_origin)


def numbers_of(serial: Serial) -> tuple[Identifier, ...]:
    """Return a serial's identifiers, its origin, and the origins of the records merged into it."""
    # The origin of a record that was merged or imported into this one is kept as a SOURCE number.
    origins = (serial.origin, *filter(is_origin, serial.record.values_of(SOURCE)))
    return *serial.record.identifiers, *(Identifier(ORIGIN, origin) for origin in origins)


def _has_distinctive_title(named: SerialRecord) -> bool:
    """Whether the title can identify a serial. Too many are called just `Annali` ("Annals")."""
    return bool(named.title) and not filing.is_generic(named.title)


def _is_same_title(named: SerialRecord, serial: Serial) -> bool:
    """Whether a serial with the same title key is really the one that is named.

    `Annali / Istituto Cervi` and `Annali / Fondazione Basso` have one key, but are the annals of
    different bodies. That body, after the slash, is what a record calls its `responsibility`.
    """
    if not _has_distinctive_title(named) or _numbers_disagree(named, serial, _STANDARD_NUMBERS):
        return False
    named_parts = named.separated()  # with the body moved out of the title, to its own field
    issuer = serial.record.separated().responsibility
    if named_parts.responsibility and issuer:
        return filing.title_key(named_parts.responsibility) == filing.title_key(issuer)
    # There are not two bodies to compare, so the title must do by itself. `Annali` does not.
    return not filing.is_generic(named_parts.title)


def _share_a_word(title_key: str, other_key: str) -> bool:
    """Whether two titles have a word in common, other than one such as "of" or "and"."""
    significant_words = set(title_key.split()) - filing.CONNECTIVES
    return not significant_words.isdisjoint(other_key.split())


def _numbers_disagree(named: SerialRecord, serial: Serial, kinds: Sequence[str]) -> bool:
    """Whether, for one of these kinds, both have numbers and they have none in common."""
    for kind in kinds:
        named_values = set(named.values_of(kind))
        stored_values = serial.record.values_of(kind)
        if named_values and stored_values and named_values.isdisjoint(stored_values):
            return True
    return False
