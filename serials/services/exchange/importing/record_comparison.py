"""Compare an incoming record of a serial (a periodical) with a stored one, for `serial_matching`.

Records are usually incomplete, so a field that one of them leaves empty is no disagreement. The
magazine "Il Ponte" published in Firenze differs from an "Il Ponte" published in Rimini, but not
from one that names no place.

A record may have several kinds of identifier. The ISSN is the international number of the serial.
The others are the number of its record in some catalogue: the BID in SBN (the Italian library
network), the ACNP number in the Italian catalogue of periodicals, and a "source" number in any
other system.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import Final

from serials.cataloguing import filing
from serials.cataloguing.identifiers import ACNP, BID, ISSN, SOURCE, UNNAMED_SYSTEMS
from serials.cataloguing.record import Nature, SerialRecord
from serials.cataloguing.text import words

_QUALIFIERS: Final = ("responsibility", "other_title_information", "edition", "carrier")
"""The fields that tell two serials of the same title apart.

They are the issuing body, the subtitle, the edition, and the medium (print, online and so on).
"""


def identifiers_differ(one: SerialRecord, other: SerialRecord, kind: str) -> bool:
    """Whether both records have identifiers of a kind, such as ISSNs, and share none of them."""
    return _conflict(one.values_of(kind), other.values_of(kind))


def record_numbers_differ(one: SerialRecord, other: SerialRecord, *, same_file: bool) -> bool:
    """Whether SBN, ACNP or some other catalogue has the two as different records.

    A source number is written `system:number`, and is compared only within its system: `ZDB:1`
    differs from `ZDB:2`, and says nothing about `OCoLC:2`. Numbers whose file does not name their
    system (`marc:1`) can be compared only if both records came in the `same_file`.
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
    # `separated` moves a subtitle or an issuing body that was typed in the title to its own field.
    incoming = incoming.separated()
    stored = stored.separated()
    # The nature is periodical, series of books or single book. "Periodical" is also the default for
    # a file that does not say, so an incoming periodical agrees with a stored series. An incoming
    # series does differ from a stored periodical.
    states_its_nature = incoming.nature != Nature.PERIODICAL
    if states_its_nature and incoming.nature != stored.nature:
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

    Both must be keys from `filing.title_key`, which are in lower case and have no accents.

    `rivista di diritto civile` and `rivista di diritto penale` ("journal of civil law", "journal of
    criminal law") do not qualify. `rivista` and `di` are not distinctive, which leaves one shared
    word out of two. The first of them and `diritto civile` do qualify.
    """
    one = _distinctive_words(title_key)
    other = _distinctive_words(other_title_key)
    shared = one & other
    return 2 * len(shared) > max(len(one), len(other))


def includes(stored: SerialRecord, incoming: SerialRecord) -> bool:
    """Whether a stored record already says everything that an incoming one does."""
    for name, value in incoming.stated().items():  # the fields that are filled in
        stored_value = getattr(stored, name)
        if isinstance(value, tuple):  # a list, such as the notes, may have further items stored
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
    """Return a title's words, without those such as "of" and those such as "journal"."""
    return set(title_key.split()) - filing.CONNECTIVES - filing.GENERIC
