"""Compare an incoming record with a stored one, for `serial_matching`.

Records are usually incomplete, so silence is no disagreement. "Il Ponte, Firenze" differs from
"Il Ponte, Rimini", but not from an "Il Ponte" that names no place.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import Final

from serials.cataloguing import filing
from serials.cataloguing.identifiers import ACNP, BID, ISSN, SOURCE, UNNAMED_SYSTEMS
from serials.cataloguing.record import Nature, SerialRecord
from serials.cataloguing.text import words

_QUALIFIERS: Final = ("responsibility", "other_title_information", "edition", "carrier")
"""The text fields that tell two serials of the same title apart."""


def identifiers_differ(one: SerialRecord, other: SerialRecord, kind: str) -> bool:
    """Whether both records have identifiers of a kind, such as ISSNs, and share none of them."""
    return _conflict(one.values_of(kind), other.values_of(kind))


def record_numbers_differ(one: SerialRecord, other: SerialRecord, *, same_file: bool) -> bool:
    """Whether SBN, ACNP or some other catalogue has the two as different records.

    Source numbers are compared system by system: `ZDB:1` differs from `ZDB:2`, and says nothing
    about `OCoLC:2`. Numbers whose file does not name their system (`marc:1`) can be compared only
    if both records came in the `same_file`.
    """
    if identifiers_differ(one, other, BID) or identifiers_differ(one, other, ACNP):
        return True
    other_numbers = _source_numbers_by_system(other)
    for system, numbers in _source_numbers_by_system(one).items():
        is_comparable = same_file or system not in UNNAMED_SYSTEMS
        if is_comparable and _conflict(numbers, other_numbers[system]):
            return True
    return False


def descriptions_differ(incoming: SerialRecord, stored: SerialRecord) -> bool:
    """Whether two records of one title differ in nature, ISSN, place, first year or a qualifier."""
    incoming = incoming.separated()
    stored = stored.separated()
    # A record that does not state its nature is read as a periodical, so that says nothing.
    if incoming.nature not in (Nature.PERIODICAL, stored.nature):
        return True
    if identifiers_differ(incoming, stored, ISSN) or _places_differ(incoming, stored):
        return True
    if incoming.first_year and stored.first_year and incoming.first_year != stored.first_year:
        return True
    return any(
        _texts_differ(getattr(incoming, name), getattr(stored, name)) for name in _QUALIFIERS
    )


def bodies_or_places_differ(one: SerialRecord, other: SerialRecord) -> bool:
    """Whether two records name different issuing bodies, or different places of publication."""
    one = one.separated()
    other = other.separated()
    return _texts_differ(one.responsibility, other.responsibility) or _places_differ(one, other)


def share_most_words(title_key: str, other_title_key: str) -> bool:
    """Whether more than half of each title's distinctive words are in the other.

    "Rivista di diritto civile" and "Rivista di diritto penale" do not qualify. "Rivista" and "di"
    are not distinctive, which leaves one shared word out of two.
    """
    one = _distinctive_words(title_key)
    other = _distinctive_words(other_title_key)
    return 2 * len(one & other) > max(len(one), len(other))


def includes(stored: SerialRecord, incoming: SerialRecord) -> bool:
    """Whether a stored record already says everything that an incoming one does."""
    for name, value in incoming.stated().items():
        stored_value = getattr(stored, name)
        if isinstance(value, tuple):
            if not set(value) <= set(stored_value):
                return False
        elif value != stored_value:
            return False
    return True


def _conflict(values: Iterable[str], other_values: Iterable[str]) -> bool:
    """Whether both sides have values, and none in common."""
    one = set(values)
    other = set(other_values)
    return bool(one and other) and one.isdisjoint(other)


def _source_numbers_by_system(record: SerialRecord) -> defaultdict[str, list[str]]:
    numbers = defaultdict(list)
    for number in record.values_of(SOURCE):
        system, _, _ = number.partition(":")
        numbers[system].append(number)
    return numbers


def _places_differ(one: SerialRecord, other: SerialRecord) -> bool:
    return _conflict(map(_normalised, one.places), map(_normalised, other.places))


def _texts_differ(one: str | None, other: str | None) -> bool:
    if not one or not other:
        return False
    return _normalised(one) != _normalised(other)


def _normalised(text: str) -> str:
    """Return a text without capitals, accents or punctuation."""
    return " ".join(words(text))


def _distinctive_words(title_key: str) -> set[str]:
    return set(title_key.split()) - filing.CONNECTIVES - filing.GENERIC
