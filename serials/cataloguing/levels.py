"""What a record lacks for a cataloguing level (Guida SBN, App. A).

An ISSN and an edition statement are required only where the publication has one, which the record
cannot show, so they are never listed.
"""

import re

from serials.cataloguing import filing
from serials.cataloguing.record import Nature, PublicationStatus, SerialRecord
from serials.cataloguing.validation import LEVELS


def lacking(record: SerialRecord, level: str) -> list[str]:
    """Return the names of the fields that the level needs and the record does not fill."""
    record, rank = record.separated(), LEVELS.index(level)
    monograph, generic = record.nature == Nature.MONOGRAPH, filing.is_generic(record.title_proper)
    periodical = record.nature == Nature.PERIODICAL
    needed = {
        "country": True,
        "languages": True,
        "responsibility": rank >= 1 and generic,
        "names": rank >= 1 and generic,
        "numbering": rank >= 3 and periodical,
        "places": rank >= 1,
        "publishers": rank >= (1 if monograph else 2),
        "dates": rank >= 1 and (monograph or bool(record.numbering)),
        "physical_description": rank >= (1 if monograph else 2) and record.nature != Nature.SERIES,
        "frequency": rank >= 1 and periodical,
    }
    names = [name for name, wanted in needed.items() if wanted and not getattr(record, name)]
    # The number of volumes can be given only once the last has come out.
    if (
        rank >= 3
        and periodical
        and record.status == PublicationStatus.CEASED
        and not re.match(r"\d", record.physical_description or "0")
    ):
        names.append("extent")
    return names
