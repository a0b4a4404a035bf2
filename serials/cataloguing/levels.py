"""Say which fields a record lacks for a cataloguing level.

A level is how full a description is meant to be, and each asks for more than the one before. A
periodical's place of publication is needed from the minimal level, its publisher from the medium,
and its numbering (the first and last issue) only at the full one. The requirements are in
appendix A of the Guida SBN, the Italian cataloguing manual.

An ISSN (a serial's international number) and an edition are required only if the publication has
one. The record cannot show that, so they are never listed.
"""

import re
from typing import Final

from serials.cataloguing import filing
from serials.cataloguing.record import Level, Nature, PublicationStatus, SerialRecord

_BAREST_FIRST: Final = tuple(Level)


def lacking(record: SerialRecord, level: Level) -> list[str]:
    """Return the names of the fields that the level needs and the record does not fill."""
    record = record.separated()  # an issuing body that was typed into the title counts too
    levels_to_meet = _BAREST_FIRST[: _BAREST_FIRST.index(level) + 1]
    names = [
        name
        for name, needed_from in _requirements(record).items()
        if needed_from in levels_to_meet and not getattr(record, name)
    ]
    if level == Level.FULL and _lacks_extent(record):
        names.append("extent")
    return names


def _requirements(record: SerialRecord) -> dict[str, Level]:
    """Return the fields that a record of this kind may need, each with the first level that does."""
    is_periodical = record.nature == Nature.PERIODICAL
    is_book = record.nature == Nature.MONOGRAPH
    details_level = Level.MINIMAL if is_book else Level.MEDIUM

    needed = {"country": Level.RETROSPECTIVE, "languages": Level.RETROSPECTIVE}
    if filing.is_generic(record.title_proper):
        # A title such as `Annals` needs its issuing body, both as printed and as a name to search.
        needed["responsibility"] = Level.MINIMAL
        needed["names"] = Level.MINIMAL
    if is_periodical:
        needed["numbering"] = Level.FULL
    needed["places"] = Level.MINIMAL
    needed["publishers"] = details_level
    if is_book or record.numbering:  # a serial with no numbering has its years shown instead
        needed["dates"] = Level.MINIMAL
    if record.nature != Nature.SERIES:  # a publisher's series of books needs none
        needed["physical_description"] = details_level
    if is_periodical:
        needed["frequency"] = Level.MINIMAL
    return needed


def _lacks_extent(record: SerialRecord) -> bool:
    """Whether a description says `v. ; 24 cm` where it could say `17 v. ; 24 cm`.

    The *extent* is that number of volumes (`v.`). It can be given only once the last has come out.
    """
    if record.nature != Nature.PERIODICAL or record.status != PublicationStatus.CEASED:
        return False
    if not record.physical_description:
        return False  # the whole field is listed instead
    starts_with_a_count = re.match(r"\d", record.physical_description)
    return not starts_with_a_count
