"""Read a pasted description into a draft record. What has no field of its own stays a note."""

import re
from collections.abc import Iterator
from typing import Any, Final

from serials.cataloguing import filing
from serials.cataloguing.frequency import frequency_code
from serials.cataloguing.identifiers import BID, ISSN, WRONG_ISSN, Identifier, identifier
from serials.cataloguing.imprint import pairings, read_imprint, write_imprint
from serials.cataloguing.numbering import parse_numbering
from serials.cataloguing.numbering_forms import VAGUE_YEAR, corrected
from serials.cataloguing.record import (
    EarlierFrequency,
    OtherTitle,
    OtherTitleKind,
    PublicationStatus,
    SerialRecord,
    Suspension,
)
from serials.cataloguing.text import one_line
from serials.cataloguing.validation import salvage_record
from serials.errors import InvalidError
from serials.messages import Message

MAX_LENGTH: Final = 10_000

_SEPARATOR = re.compile(r"[(\[]|[)\]]| ?\. ?[-–—] | ?\. [-–—](?=[^\W\d])")
_ABBREVIATED = re.compile(
    r"(?:\b(?:ed|facs|anast|rist|ripr|ill|color|etc|voll?|sez|[a-z])|\.\.|\b[0-9]{1,2})$",
    re.IGNORECASE,
)
_EDITION = re.compile(
    r"\b(?:ed|rist|ripr)\b\.?|\b(?:edizione|edition|édition|ausgabe|ristampa)\b", re.IGNORECASE
)
_PHYSICAL = re.compile(
    r"\d ?cm\b|^(?:[\dIVXLC, \[\]]+ )?(?:v\.?|p\.?|volumi|fasc\.?"
    r"|tomi|cd-rom|microfiche)(?: *[:;+]|$)",
    re.IGNORECASE,
)
_DATES = re.compile(
    r"(?:^|, )((?:stampa |c|\[)?[12][0-9](?:[0-9][-0-9.?]|[-.?]{2})[^,:]*|-\[?[12][0-9]{3}\??\]?)$"
)
_PRINTER = re.compile(r"(?<=[-0-9\]]) +\(([^()]*)\)$| \(([^()]* : [^()]*)\)$")
_YEARS = re.compile(r"([0-9]{4})[?\]]*(?:- *\[?([0-9]{4})?)?")
_ISSN = re.compile(r"ISSN:? ?([0-9X -]{8,10})", re.IGNORECASE)
_SUSPENSION = re.compile(
    r"(?:pubbl\w*\.? )?sospes[oa] (nel|dal) ([0-9]{4})(?: al ([0-9]{4}))?", re.IGNORECASE
)
_FREQUENCY = re.compile(r"(?:poi |dal ([0-9]{4}):? )?([^\d(]+?)(?: dal ([0-9]{4}))?", re.IGNORECASE)
_DEPENDENT = re.compile(r"(?<=[^\W\d]{3})\. (?=[A-Z0-9])")

Fields = dict[str, Any]


def read_description(text: str, year: int) -> tuple[SerialRecord, list[Message]]:
    """Return a draft for a cataloguer to look over, and what deserves a second look."""
    if len(text) > MAX_LENGTH:
        raise InvalidError("invalid-length", field="text", limit=MAX_LENGTH)
    body, _, notes = one_line(text).partition("((")
    title, *areas = list(_areas(body)) or [""]
    if not title.strip("* "):
        raise InvalidError("no-title")
    fields = _title_area(title)
    warnings: list[Message] = []
    left = [note for area in areas for note in _read_area(area, fields, warnings, year)]
    warnings += _read_notes([*left, *_areas(notes)], fields)
    warnings += [
        Message("area-as-note", text=area)
        for area in left
        if area in areas and area in fields["notes"] and notes
    ]
    _read_status(fields, year)
    record, faults = salvage_record(SerialRecord.from_json(fields), year)
    return record, warnings + [fault.message for fault in faults]


def _areas(text: str) -> Iterator[str]:
    """Split at each `. - ` outside brackets, and give an abbreviation its full stop back."""
    depth = start = 0
    text = text.strip()
    text = text if text.endswith("..") else text.removesuffix(".")
    for mark in _SEPARATOR.finditer(text + " . - "):
        if mark[0] in "([":
            depth += 1
        elif mark[0] in ")]":
            depth = max(0, depth - 1)
        elif not depth or mark.start() >= len(text):
            area, start = text[start : mark.start()].strip(), mark.end()
            needs_stop = (
                _ABBREVIATED.search(area)
                and not area[-1].isdigit()
                and not area[-1].isupper()
                and not area.endswith("...")
            )
            if area:
                yield area + "." if needs_stop else area


def _title_area(text: str) -> Fields:
    rest, _, responsibility = text.partition(" / ")
    titles, *information = rest.split(" : ")
    proper, *parallels = titles.split(" = ")
    title, *dependent = _DEPENDENT.split(proper, 1)
    return {
        "title": filing.with_filing(*filing.split_filing(title)),
        "dependent_title": filing.unmarked(dependent[0]) if dependent else None,
        "other_titles": [OtherTitle(OtherTitleKind.PARALLEL, parallel) for parallel in parallels],
        "other_title_information": filing.unmarked(" : ".join(information)),
        "responsibility": filing.unmarked(responsibility),
    }


def _read_area(area: str, fields: Fields, warnings: list[Message], year: int) -> list[str]:
    """Put an area in its fields, and return what is left of it for the notes."""
    if area.startswith("(") and area.endswith(")") and not parse_numbering(area, year).sequences:
        warnings.append(Message("area-as-note/series", text=area))
        return [f"Collezione: {area[1:-1].replace(') (', '; ')}"]
    if _place_area(area, fields, year):
        return []
    return list(_publication_area(area, fields, warnings)) if _is_imprint(area, fields) else [area]


def _is_imprint(area: str, fields: Fields) -> bool:
    """Whether an area may be that of publication, or one of those before it."""
    return not (
        "places" in fields
        or "physical_description" in fields
        or frequency_code(area)
        or _ISSN.fullmatch(area)
        or re.match(r"[^:]*\w: ", area)
    )


def _place_area(area: str, fields: Fields, year: int) -> bool:
    """Store an area that has one field. Its place in the order helps to tell which it is."""
    if _PHYSICAL.search(area) and "physical_description" not in fields:
        fields["physical_description"] = area
    elif " : " in area or not _is_imprint(area, fields):
        return False
    elif "numbering" not in fields and parse_numbering(area, year).sequences and "(" in area:
        fields["numbering"] = area  # `1. ed. (1960)-` numbers the issues, and is no edition
    elif _EDITION.search(area) and "edition" not in fields:
        fields["edition"] = area
    elif "numbering" not in fields and _looks_numbered(area, year):
        fields["numbering"] = area
    else:
        return False
    return True


def _looks_numbered(area: str, year: int) -> bool:
    if parse_numbering(area, year).sequences:
        return True
    dated = _DATES.search(_PRINTER.sub("", area))
    return "-" in area and any(char.isdigit() for char in area) and not dated


def _publication_area(area: str, fields: Fields, warnings: list[Message]) -> Iterator[str]:
    """Store places, publishers and dates, and yield the printer's statement as a note."""
    if printer := _PRINTER.search(area):
        area, text = area[: printer.start()], printer[1] or printer[2]
        warnings.append(Message("area-as-note/printer", text=text))
        yield f"Stampa: {text.removeprefix('stampa ')}"
    dates = _DATES.search(area)
    imprint, when = (area[: dates.start()].strip(), dates[1]) if dates else (area, "")
    if imprint.count("[") > imprint.count("]") and dates:  # `[s.n., 1996]-`
        imprint, when = imprint + "]", "[" + when
    groups = read_imprint(imprint)
    places = list(dict.fromkeys(place for group in groups for place in group.places))
    publishers = list(dict.fromkeys(name for group in groups for name in group.publishers))
    written = write_imprint(places, publishers)
    if pairings(read_imprint(written)) != pairings(groups):
        warnings.append(Message("imprint-pairing", text=imprint, written=written))
    fields |= {"places": places, "publishers": publishers, "dates": when}


def _read_notes(notes: list[str], fields: Fields) -> Iterator[Message]:
    fields |= {"notes": [], "identifiers": [], "suspensions": []}
    for note in notes:
        if issn := _ISSN.fullmatch(note):
            try:
                fields["identifiers"].append(identifier(ISSN, issn[1]))
            except InvalidError as fault:
                fields["identifiers"].append(Identifier(WRONG_ISSN, issn[1]))
                yield fault.message
        elif re.fullmatch(r"[A-Z][A-Z0-9]{2}[0-9E][0-9]{6}", note):
            fields["identifiers"].append(Identifier(BID, note))
        elif suspension := read_suspension(note):
            fields["suspensions"].append(suspension)
        elif "frequency" not in fields and (found := read_frequency(note)):
            fields["frequency"], fields["earlier_frequencies"] = found
        else:
            fields["notes"].append(
                filing.unmarked(note)
                if note.startswith("*")
                else re.sub(r"(?<=[ '’])\*(?=\w)", "", note)
            )


def read_suspension(note: str) -> Suspension | None:
    found = _SUSPENSION.fullmatch(note.rstrip("."))
    if not found:
        return None
    last = found[2] if found[1].lower() == "nel" else found[3]
    return Suspension(int(found[2]), int(last) if last else None)


def read_frequency(note: str) -> tuple[str, list[EarlierFrequency]] | None:
    """Read `Mensile` or `Bimestrale, trimestrale dal 1915` into the latest and the earlier ones."""
    if len(note) > 1 and (code := frequency_code(note)):
        return code, []
    steps = []
    for part in re.split(r"[,;.] ", note.rstrip(".")):
        found = _FREQUENCY.fullmatch(part)
        if not found or len(found[2]) < 2 or not (code := frequency_code(found[2])):
            return None
        since = found[1] or found[3]
        steps.append((code, int(since) - 1 if since else None))
    pairs = zip(steps, steps[1:], strict=False)
    return steps[-1][0], [EarlierFrequency(code, until) for (code, _), (_, until) in pairs]


def _read_status(fields: Fields, year: int) -> None:
    numbering = parse_numbering(fields.get("numbering", ""), year)
    dates = VAGUE_YEAR.sub("", corrected(fields.get("dates", ""))).strip()
    if numbering.sequences:
        fields["status"] = PublicationStatus.CEASED if numbering.closed else "current"
    elif years := _YEARS.search(dates):
        fields["first_year"] = None if dates.startswith("-") else int(years[1])
        if years[2] or dates.startswith("-"):
            fields["last_year"] = int(years[2] or years[1])
        elif fields["dates"].endswith("-"):
            fields["status"] = PublicationStatus.CURRENT
