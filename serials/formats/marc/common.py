"""What UNIMARC and MARC 21 do alike."""

import re
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, Final

from serials.cataloguing import filing
from serials.cataloguing.frequency import FREQUENCIES, frequency_code
from serials.cataloguing.identifiers import (
    ACNP,
    BID,
    ISSN,
    ISSN_L,
    ORIGIN,
    SOURCE,
    UNNAMED_SYSTEMS,
    WRONG_ISSN,
    Identifier,
    identifier,
    is_origin,
)
from serials.cataloguing.isbd import suspension_notes
from serials.cataloguing.links import Citation
from serials.cataloguing.note_reading import read_frequency, read_suspension
from serials.cataloguing.numbering import parse_numbering
from serials.cataloguing.record import EarlierFrequency, PublicationStatus, SerialRecord
from serials.errors import InvalidError
from serials.formats.marc.record import Field, RemainingFields, optional_field
from serials.formats.records import FileEntry, Title, UnmappedMarc

LOCAL: Final = UNNAMED_SYSTEMS[0]
"""The system of a control number. A link or a holdings record seldom says whose number it cites."""
TYPED_TITLE: Final = "990"
"""A local field of our own exports, for a title as it was typed, with its filing mark."""
LATEST_YEAR: Final = 9998

_PREFIXED = re.compile(r"\(([^()]*)\) ?(.+)")
_BID = re.compile(r"(?:IT\\ICCU\\)?(?!OC[MN])[A-Z][A-Z0-9]{2}\\?[0-9E][0-9]{6}")
_ISSN = re.compile(r"[0-9]{4}-?[0-9]{3}[0-9Xx]")
_YEAR = re.compile("[12][0-9]{3}")
_OURS: Final = {"serials": ORIGIN, "ACNP": ACNP, "BNI": "bni", "CRP": "crp", "ItRI": BID}

Fields = dict[str, Any]


def control_number(text: str) -> Identifier:
    """Return what a record's own number is, or the number by which another record cites it."""
    text = text.strip()
    if is_origin(text):
        return Identifier(ORIGIN, text)
    if _BID.fullmatch(text):
        return (
            identifier(BID, text)
            if text.count("\\") in (0, 3)
            else Identifier(SOURCE, f"{LOCAL}:{text}")
        )
    return system_number(text) or Identifier(SOURCE, f"{LOCAL}:{text}")


def system_number(text: str) -> Identifier | None:
    """Read `(OCoLC)ocm00123`."""
    found = _PREFIXED.fullmatch(text.strip())
    if not found:
        return None
    system, number = found[1].replace(":", ""), found[2].strip()
    if system in _OURS and (_OURS[system] != ORIGIN or is_origin(number)):
        return Identifier(_OURS[system], number)
    if system == "OCoLC":
        return Identifier(SOURCE, f"oclc:{number.lstrip('ocmn0')}")
    return Identifier(SOURCE, f"{system}:{number}" if system else number)


def system_text(found: Identifier) -> str:
    if found.kind != SOURCE:
        return (
            f"({next(system for system, kind in _OURS.items() if kind == found.kind)}){found.value}"
        )
    system, colon, number = found.value.partition(":")
    return f"({'OCoLC' if system == 'oclc' else system}){number}" if colon else f"(){found.value}"


def cited_title(citation: Citation) -> str:
    """Return the title that a link names; none if it is known only by numbers."""
    return (
        ""
        if citation.title == SerialRecord(identifiers=citation.identifiers).citation
        else citation.title
    )


def cited_issns(texts: Iterable[str]) -> list[Identifier]:
    """Return the sound ISSNs in the subfields of a link. A wrong one could only mislead."""
    found = []
    for number in (number for text in texts for number in _ISSN.findall(text)):
        try:
            found.append(identifier(ISSN, number))
        except InvalidError:
            continue
    return found


def read_numbers(
    entry: FileEntry, unread: RemainingFields, issn_tag: str, issn_l: str, system: str | None = None
) -> list[Identifier]:
    """Return the identifiers of a record, and give the entry its origin if it is one of ours."""
    found = []
    for each in unread.take("001"):
        if number := (each.data or "").strip():
            own = control_number(number)
            foreign = (
                own.kind == BID
                and system
                and system.upper() not in ("ITRI", "IT-ICCU", "ICCU")
                and "\\" not in number
            )
            found.append(Identifier(SOURCE, f"{LOCAL}:{number}") if foreign else own)
            if system and found[-1].kind == SOURCE:
                found += filter(None, [system_number(f"({system}){number}")])
    for each in unread.take("035"):
        other = system_number(each.first("a") or "")
        found += [other] if other else []
        unread.put_all_back([each] if not other or each.has_more_than("a") else [])
    for each in unread.take(issn_tag):
        for codes, kind in (("a", ISSN), (issn_l, ISSN_L), ("yz", WRONG_ISSN)):
            found += [
                Identifier(kind, (_ISSN.findall(text) or [text])[0]) for text in each.all(codes)
            ]
    entry.origin = next((value for kind, value in found if kind == ORIGIN), None)
    return [each for each in found if each.kind != ORIGIN]


def number_fields(title: Title, issn_tag: str, issn_l: str, wrong: str) -> list[Field]:
    record = title.record
    fields = [Field("001", data=record.first(BID) or title.origin)]
    for kind, code in ((ISSN, "a"), (ISSN_L, issn_l), (WRONG_ISSN, wrong)):
        fields += [Field(issn_tag, "  ", ((code, value),)) for value in record.values_of(kind)]
    others = [
        Identifier(ORIGIN, title.origin),
        *(each for each in record.identifiers if each.kind in (SOURCE, "bni", "crp")),
    ]
    fields += [Field("035", "  ", (("a", system_text(each)),)) for each in others]
    return fields + optional_field(
        TYPED_TITLE, "  ", ("a", record.title if filing.MARK in record.title else None)
    )


def own_title(entry: FileEntry, unread: RemainingFields, title: str) -> str:
    """Return the title as it was typed, if the record is one of ours."""
    if not entry.origin:
        return title
    return unread.take_first(TYPED_TITLE).first("a") or filing.unmarked(title)


def read_years(values: Fields, status: str | None, first: str, last: str) -> None:
    """Set status and years from the coded dates. Years that the numbering gives are left to it."""
    numbering = parse_numbering(values.get("numbering") or "", LATEST_YEAR)
    values["status"] = status
    if _YEAR.fullmatch(first) and int(first) != numbering.first_year:
        values["first_year"] = int(first)
    if (
        status == PublicationStatus.CEASED
        and _YEAR.fullmatch(last)
        and int(last) != numbering.last_year
    ):
        values["last_year"] = int(last)


def read_frequencies(values: Fields, fields: list[Field], coded: str | None) -> None:
    """Set the frequency from its own fields, from a note, or failing those from its code."""
    notes, steps = [], []
    for each in fields:
        text, period = (each.first("a") or "").rstrip(",."), each.first("b") or ""
        code = frequency_code(text) or frequency_code(re.sub(r"[ ,(]*[0-9]{4}.*", "", text))
        years = _YEAR.findall(period)
        until = int(years[-1]) if years and not period.rstrip(" .>").endswith("-") else None
        steps += [EarlierFrequency(code, until)] if code else []
        if text and (code is None or (code == "Z" and text != FREQUENCIES[code].name)):
            notes.append(f"{text} {period}".strip())
    if len(steps) > 1 and steps[0].last_year is None and all(step.last_year for step in steps[1:]):
        steps.reverse()  # latest first
    elif all(step.last_year for step in steps):
        steps.sort(key=lambda step: step.last_year or 0)
    if steps:
        values["frequency"], values["earlier_frequencies"] = steps[-1].frequency, steps[:-1]
    values["suspensions"] = []
    for note in values.get("notes", ()):
        if suspension := read_suspension(note):
            values["suspensions"].append(suspension)
        elif "frequency" not in values and (found := read_frequency(note)):
            values["frequency"], values["earlier_frequencies"] = found
        else:
            notes.append(note)
    values["notes"] = notes
    if "frequency" not in values and not fields and coded in FREQUENCIES and coded != "U":
        values["frequency"] = coded


def frequency_fields(record: SerialRecord, tag: str, earlier_tag: str) -> list[Field]:
    fields = []
    for code, last_year in record.earlier_frequencies:
        fields += optional_field(
            earlier_tag,
            "  ",
            ("a", FREQUENCIES[code].name),
            ("b", f"-{last_year}" if last_year else None),
        )
    return fields + optional_field(
        tag, "  ", ("a", FREQUENCIES[record.frequency].name if record.frequency else None)
    )


def note_fields(record: SerialRecord, tag: str) -> list[Field]:
    return [Field(tag, "  ", (("a", note),)) for note in (*suspension_notes(record), *record.notes)]


Reader = Callable[[Field], Hashable | None]


def read_listed(unread: RemainingFields, readers: Mapping[str, tuple[Reader, str]]) -> list[Any]:
    """Read fields that each give one value.

    One with subfields beyond those read is kept as well.
    """
    values = []
    for tag in unread.tags_among(readers):
        read, codes = readers[tag]
        for each in unread.take(tag):
            value = read(each)
            values += [value] if value else []
            unread.put_all_back([each] if not value or each.has_more_than(codes) else [])
    return values


def _public(found: Field) -> Field | None:
    """Return a kept field without what MARC marks as being for the staff alone."""
    if found.tag in ("541", "542", "561", "583") and found.indicators[0] == "0":
        return None
    if found.tag in ("526", "583") or "852" <= found.tag <= "878":
        return found._replace(subfields=tuple(each for each in found.subfields if each[0] != "x"))
    return found


def with_unmapped(
    fields: list[Field],
    unmapped_marc: UnmappedMarc | None,
    dialect: str,
    readers: Mapping[str, tuple[Reader, str]],
) -> list[Field]:
    """Add the kept fields.

    One that was also read stands in for ours while the value is unchanged.
    """
    originals = list(
        filter(
            None,
            (_public(Field.from_json(stored)) for stored in (unmapped_marc or {}).get(dialect, ())),
        )
    )
    if not originals:
        return fields

    def value(each: Field) -> Hashable | None:
        return readers[each.tag][0](each) if each.tag in readers else None

    current = set(map(value, fields))
    originals = [each for each in originals if value(each) in current]
    replaced = set(map(value, originals)) - {None}
    return [each for each in fields if value(each) not in replaced] + originals


def overlaid(template: str, changes: Mapping[int, str]) -> str:
    """Return a fixed-length value with some positions written over."""
    for start, text in changes.items():
        template = template[:start].ljust(start) + text + template[start + len(text) :]
    return template


def take_unmapped(fields: list[Field], tag: str) -> Field | None:
    """Remove a kept field whose positions are to be written over, and return it."""
    found = [each for each in fields if each.tag == tag]
    fields[:] = [each for each in fields if each.tag != tag]
    return found[0] if found else None


def read_url(unread: RemainingFields) -> str | None:
    """Return the first address. The fields stay, unless one says no more than that."""
    fields = unread.take("856")
    url = next(
        (
            text
            for each in fields
            for text in each.all("u")
            if re.fullmatch(r"(?:https?|ftp)://\S+", text)
        ),
        None,
    )
    unread.put_all_back(each for each in fields if each.subfields != (("u", url),))
    return url


def url_field(url: str | None, fields: list[Field]) -> list[Field]:
    unmapped_marc = any(url in each.all("u") for each in fields if each.tag == "856")
    return [] if unmapped_marc else optional_field("856", "4 ", ("u", url))
