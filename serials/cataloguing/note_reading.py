"""Recognise the notes of a description that a record keeps in fields of their own.

Other catalogues say in words that a serial paused, or how often it came out. These functions read
what `isbd.suspension_notes` and `isbd.frequency_note` write, and the usual variations on it. The
notes are in Italian:

    Sospeso nel 1944                     suspended in 1944
    Sospeso dal 1943 al 1945             suspended from 1943 to 1945
    Mensile                              monthly
    Bimestrale, trimestrale dal 1915     every two months, quarterly from 1915
    Bimestrale, poi trimestrale          every two months, then quarterly
"""

import re
from typing import NamedTuple

from serials.cataloguing.frequency import frequency_code
from serials.cataloguing.record import EarlierFrequency, Suspension

# `Sospeso nel 1944`, or `Pubbl. sospesa dal 1943 al 1945`, where `Pubbl.` is "publication".
_SUSPENSION = re.compile(
    r"(?:pubbl\w*\.? )?sospes[oa] (?P<preposition>nel|dal) (?P<first>[0-9]{4})"
    r"(?: al (?P<last>[0-9]{4}))?",
    re.IGNORECASE,
)
# `trimestrale`, `poi trimestrale`, `dal 1915: trimestrale` or `trimestrale dal 1915`
_FREQUENCY = re.compile(
    r"(?:poi |dal (?P<year_before>[0-9]{4}):? )?(?P<name>[^\d(]+?)"
    r"(?: dal (?P<year_after>[0-9]{4}))?",
    re.IGNORECASE,
)


class FrequencyHistory(NamedTuple):
    """The code of a serial's latest frequency, and the frequencies that it had before."""

    latest: str
    earlier: list[EarlierFrequency]


def read_suspension(note: str) -> Suspension | None:
    """Read `Sospeso nel 1944` or `Sospeso dal 1943 al 1945`. Return None for any other note."""
    match = _SUSPENSION.fullmatch(note.rstrip("."))
    if not match:
        return None
    first_year = int(match["first"])
    if match["preposition"].lower() == "nel":  # "in", where `dal` is "from"
        return Suspension(first_year, first_year)
    return Suspension(first_year, int(match["last"]) if match["last"] else None)


def read_frequency(note: str) -> FrequencyHistory | None:
    """Read `Mensile` or `Bimestrale, trimestrale dal 1915`. Return None for any other note."""
    if code := _named_frequency(note):
        return FrequencyHistory(code, [])
    latest = ""
    earlier = []
    for phrase in re.split(r"[,;.] ", note.rstrip(".")):
        match = _FREQUENCY.fullmatch(phrase)
        if not match or not (code := _named_frequency(match["name"])):
            return None
        if latest:  # this phrase ends the frequency before it: `dal 1915` ends that in 1914
            since = match["year_before"] or match["year_after"]
            earlier.append(EarlierFrequency(latest, int(since) - 1 if since else None))
        latest = code
    return FrequencyHistory(latest, earlier)


def _named_frequency(text: str) -> str | None:
    """Return the code of a frequency that is given in words.

    `frequency_code` also accepts a code itself, such as `F`, but in a note that means nothing.
    """
    return frequency_code(text) if len(text) > 1 else None
