"""UNIMARC bibliographic records, as SBN and others write them."""

from collections.abc import Iterator
from datetime import date
from functools import partial
from typing import Final

from serials.cataloguing import filing
from serials.cataloguing.identifiers import ACNP, Identifier
from serials.cataloguing.record import (
    Name,
    NameType,
    Nature,
    OtherTitle,
    OtherTitleKind,
    SerialRecord,
)
from serials.formats.marc import common, unimarc_holdings, unimarc_links
from serials.formats.marc.common import Fields, Reader
from serials.formats.marc.filing_marks import with_asterisk, without_marks
from serials.formats.marc.record import Field, Record, RemainingFields, optional_field
from serials.formats.records import FileEntry, ReadOptions, Title

DIALECT: Final = "unimarc"
IDENTIFYING_TAGS: Final = frozenset(("001", "035", "100", "110", "200"))

CATALOGUERS_NOTE: Final = "830"
_STATUSES: Final = {"a": "current", "b": "ceased"}
_TITLE_TAGS: Final = {
    "parallel": "510",
    "variant": "517",
    "key": "530",
    "uniform": "500",
    "article": "545",
}
_BODY_TYPES: Final = ("E", "G", "R")


def _other_title(kind: str, found: Field) -> OtherTitle | None:
    title = ". ".join(
        part.rstrip(".") if len(found.all("ahi")) > 1 else part for part in found.all("ahi")
    )
    return (
        OtherTitle(OtherTitleKind(kind), with_asterisk(title), found.first("n"), found.first("v"))
        if without_marks(title).strip()
        else None
    )


def _name(found: Field) -> Name | None:
    responsibility = int(found.tag[2]) + 1
    parts = [without_marks(part) for part in found.all("ab")]
    qualifiers = " ; ".join(text.strip("()<> ") for text in found.all("cf"))
    qualifiers = qualifiers and f" <{qualifiers}>"
    if not parts:
        return None
    if found.tag[1] == "1":
        kind = "R" if found.indicators[0] == "1" else "G" if len(parts) > 1 else "E"
        return Name(
            " : ".join(part.strip(": ") for part in parts) + qualifiers,
            NameType(kind),
            responsibility,
        )
    inverted, compound = found.indicators[1] == "1", " " in parts[0].strip(", ")
    return Name(
        ", ".join(part.strip(", ") for part in parts) + qualifiers,
        NameType("ABCD"[2 * inverted + compound]),
        responsibility,
    )


_LISTED: Final[dict[str, tuple[Reader, str]]] = (
    {
        tag: (partial(_other_title, "variant"), "")
        for tag in ("512", "513", "514", "515", "516", "520", "532", "540")
    }
    | {tag: (partial(_other_title, kind), "anv") for kind, tag in _TITLE_TAGS.items()}
    | dict.fromkeys(("700", "701", "702", "710", "711", "712"), (_name, "ab"))
)


def read(entry: FileEntry, record: Record, options: ReadOptions) -> None:
    unread = RemainingFields(record)
    unread.take("005")
    identifiers = common.read_numbers(entry, unread, "011", "f")
    for each in unread.take("017"):
        if each.first("2") == "P" and each.first("a"):
            identifiers.append(Identifier(ACNP, each.all("a")[0]))
        else:
            unread.put_all_back([each])
    coded = unread.peek("110")[0].raw("a") if "110" in unread else ""
    values = _title_area(entry, unread) | _other_areas(unread)
    listed = common.read_listed(unread, _LISTED)
    values["other_titles"] += [each for each in listed if isinstance(each, OtherTitle)]
    values["names"] = [each for each in listed if isinstance(each, Name)]
    values["nature"] = (
        "M"
        if unread.leader[7] not in "sic"
        else "C"
        if coded[:1] == "b" or unread.leader[7] == "c"
        else "S"
    )
    general = unread.peek("100")[0].raw("a") if "100" in unread else ""
    common.read_years(values, _STATUSES.get(general[8:9]), general[9:13], general[13:17])
    common.read_frequencies(values, unread.take("326"), coded[1:2].upper().replace("P", ""))
    if entry.origin:
        unread.take("801")
    entry.links = list(unimarc_links.read(unread))
    unimarc_holdings.read(entry, unread, options)
    entry.serial = SerialRecord.from_json(values | {"identifiers": identifiers})
    entry.unmapped_marc = {DIALECT: unread.to_json()}


def _title_area(entry: FileEntry, unread: RemainingFields) -> Fields:
    area = unread.take_first("200")
    title = " ; ".join(area.all("a"))
    dependent = ", ".join(
        without_marks(part).rstrip(".,") if not entry.origin else part for part in area.all("hi")
    )
    if not entry.origin:
        title = title.rstrip(" :/=").removesuffix(
            "." if dependent and not title.endswith("...") else ""
        )
    electronic = unread.leader[6] == "l" or any(
        "lectron" in text or "lettronic" in text for text in area.all("b")
    )
    return {
        "title": common.own_title(entry, unread, with_asterisk(title)),
        "dependent_title": dependent,
        "other_title_information": " : ".join(map(without_marks, area.all("e"))),
        "responsibility": " ; ".join(map(without_marks, area.all("fg"))),
        "other_titles": [
            OtherTitle(OtherTitleKind.PARALLEL, with_asterisk(text.lstrip("= ")))
            for text in area.all("d")
            if "510" not in unread and text.strip("= ")
        ],
        "carrier": "online" if electronic else None,
    }


def _other_areas(unread: RemainingFields) -> Fields:
    imprint = unread.take_first("210")
    extent = unread.take_first("215")
    marks = {"a": "", "c": " : ", "d": " ; ", "e": " + "}
    countries = [
        code for code in unread.take_first("102").all("a") if len(code) == 2 and code.isalpha()
    ]
    languages = unread.take_first("101")
    unread.put_all_back(
        [languages] if languages.has_more_than("a") or len(languages.subfields) > 3 else []
    )
    return {
        "edition": " / ".join(unread.take_first("205").all("abf")),
        "numbering": " ; ".join(text for each in unread.take("207") for text in each.all("a")),
        "places": imprint.all("a"),
        "publishers": [without_marks(name) for name in imprint.all("c")],
        "dates": imprint.first("d"),
        "physical_description": "".join(
            marks[code] + value.strip() for code, value in extent.subfields if code in marks
        ).lstrip(" :;+"),
        "notes": [without_marks(text) for each in unread.take("300") for text in each.all("a")],
        "country": next((code for code in countries if code.upper() not in ("XX", "ZZ")), None),
        "languages": [code for code in languages.all("a") if len(code) == 3 and code.isalpha()][:3],
        "url": common.read_url(unread),
    }


def write(title: Title, today: date) -> Iterator[Record]:
    record = title.record
    fields = [
        *common.number_fields(title, "011", "f", "z"),
        *(
            optional_field("017", "70", ("a", record.first(ACNP)), ("2", "P"))
            if record.first(ACNP)
            else ()
        ),
        *optional_field("102", "  ", ("a", record.country)),
        *_description(record),
        *common.note_fields(record, "300"),
        *common.frequency_fields(record, "326", "326"),
        *unimarc_links.write(title.citations),
        *(each for other in record.other_titles for each in _other_title_field(other)),
        *map(_name_field, record.names),
        *unimarc_holdings.write(title.holdings),
    ]
    fields = [
        each
        for each in common.with_unmapped(fields, title.unmapped_marc, DIALECT, _LISTED)
        if each.tag != CATALOGUERS_NOTE
    ]
    coded = _coded(title, fields, today)
    fields = [*common.url_field(record.url, fields), *fields, *coded]
    if not any(each.tag == "801" for each in fields):
        fields += optional_field(
            "801", " 0", ("a", "IT"), ("b", "serials"), ("c", f"{today:%Y%m%d}")
        )
    kind = "l" if record.carrier in ("online", "electronic") else "a"
    yield Record(f"00000n{kind}{'m' if record.nature == 'M' else 's'}  2200000   450 ", fields)


def non_filing(title: str, languages: tuple[str, ...] = ()) -> str:
    skipped, rest = filing.split_filing(title, languages)
    return f"\x88{skipped}\x89{rest}" if skipped else rest


def _description(record: SerialRecord) -> list[Field]:
    area = (
        ("a", non_filing(record.title, record.languages)),
        ("i", record.dependent_title),
        ("e", record.other_title_information),
        ("f", record.responsibility),
    )
    imprint = (
        *(("a", place) for place in record.places),
        *(("c", name) for name in record.publishers),
        ("d", record.dates),
    )
    return [
        *optional_field("200", "0 " if filing.is_generic(record.title_proper) else "1 ", *area),
        *optional_field("205", "  ", ("a", record.edition)),
        *optional_field(
            "207", " 0", *(("a", sequence) for sequence in (record.numbering or "").split(" ; "))
        ),
        *optional_field("210", "  ", *imprint),
        *optional_field("215", "  ", ("a", record.physical_description)),
    ]


def _other_title_field(other: OtherTitle) -> list[Field]:
    text = non_filing(other.title) if filing.MARK in other.title else other.title
    return optional_field(
        _TITLE_TAGS[other.kind], "1 ", ("a", text), ("n", other.note), ("v", other.sequence)
    )


def _name_field(name: Name) -> Field:
    body = name.type in _BODY_TYPES
    first, *others = name.name.split(" : " if body else ", ", -1 if body else 1)
    indicators = (
        ("12" if name.type == "R" else "02") if body else (" 1" if name.type in "CD" else " 0")
    )
    return Field(
        f"7{int(body)}{name.responsibility - 1}",
        indicators,
        (("a", first), *(("b", part) for part in others)),
    )


def _coded(title: Title, fields: list[Field], today: date) -> list[Field]:
    """Return the coded fields, written over those that were imported."""
    record = title.record
    general, serial, languages = (
        common.take_unmapped(fields, tag) for tag in ("100", "110", "101")
    )
    kind = {"current": "a", "ceased": "b"}.get(
        record.status, "d" if record.nature == Nature.MONOGRAPH else "c"
    )
    last = {"a": "9999", "b": str(title.last_year or "")}.get(kind, "")
    dates = f"{kind}{title.first_year or '':<4}{last:<4}"
    template = general.raw("a") if general else f"{today:%Y%m%d}{'':9}u  y0itay{'':8}ba"
    coded = optional_field(
        "100", "  ", ("a", common.overlaid(template.ljust(36), {8: dates, 26: "50      "}))
    )
    if languages and tuple(languages.all("a")[:3]) == record.languages:
        coded.append(languages)
    else:
        coded += optional_field("101", "0 ", *(("a", code) for code in record.languages))
    if record.nature != Nature.MONOGRAPH:
        frequency = "u" if record.frequency in (None, "P") else str(record.frequency).lower()
        changes = {1: frequency} | ({0: "b"} if record.nature == Nature.SERIES else {})
        template = serial.raw("a").ljust(11) if serial else "a".ljust(11, "|")
        coded += optional_field(
            "110",
            "  ",
            ("a", common.overlaid(template.replace("b", "a", template[0] == "b"), changes)),
        )
    return coded
