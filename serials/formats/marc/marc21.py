"""MARC 21 bibliographic records."""

import re
from collections.abc import Callable, Iterator
from datetime import date
from functools import partial
from typing import Final

from serials.cataloguing import filing
from serials.cataloguing.identifiers import ACNP, SOURCE, Identifier
from serials.cataloguing.numbering import parse_numbering
from serials.cataloguing.record import (
    Name,
    NameType,
    Nature,
    OtherTitle,
    OtherTitleKind,
    SerialRecord,
)
from serials.formats.marc import common, marc21_holdings, marc21_links
from serials.formats.marc.common import Fields, Reader
from serials.formats.marc.countries import iso_country, marc_country
from serials.formats.marc.filing_marks import with_asterisk, without_marks
from serials.formats.marc.record import Field, Record, RemainingFields, optional_field
from serials.formats.records import FileEntry, ReadOptions, Title

DIALECT: Final = "marc21"
LOCAL_NOTE: Final = "590"
IDENTIFYING_TAGS: Final = frozenset(("001", "004", "008", "035", "245", "852"))

_STATUSES: Final = {"c": "current", "d": "ceased"}
_FREQUENCIES: Final = dict(zip("dcwesmbqtfaghijz", "ABCDEFGHIJKLMNOZ", strict=True))
_FREQUENCY_CODES: Final = {ours: theirs for theirs, ours in _FREQUENCIES.items()} | {"Y": " "}
_CARRIERS: Final = {
    "a": "microform",
    "b": "microform",
    "c": "microform",
    "o": "online",
    "q": "electronic",
    "s": "electronic",
}
_TITLE_FIELDS: Final = {
    "parallel": ("246", "31"),
    "variant": ("246", "3 "),
    "key": ("222", " 0"),
    "uniform": ("730", "0 "),
    "article": ("740", "02"),
}
_FINAL_STOP = re.compile(r"(?:(?<=[^\W\d_]{4})|(?<=[\d)\]-]))\.$")


def trimmed(text: str) -> str:
    """Drop the punctuation that MARC 21 puts at the end of a subfield, but not an abbreviation's."""
    return _FINAL_STOP.sub("", text.rstrip(" /:;=,"))


def _other_title(kind: str, found: Field) -> OtherTitle | None:
    kind = "parallel" if (found.tag, found.indicators[1]) == ("246", "1") else kind
    title = re.sub(r"(?<!\.)\.\. ", ". ", ". ".join(map(trimmed, found.all("anp"))))
    note, sequence = (
        (found.first("f"), found.first("g")) if found.tag in ("246", "247") else (None, None)
    )
    return (
        OtherTitle(OtherTitleKind(kind), with_asterisk(title), note, sequence)
        if without_marks(title).strip()
        else None
    )


def _name(found: Field) -> Name | None:
    parts = [
        trimmed(without_marks(part)) for part in found.all("ab" if found.tag[1:] == "10" else "a")
    ]
    responsibility = 1 if found.tag[0] == "1" else 2 if found.first("4") == "aut" else 3
    if not parts or not parts[0] or found.first("t"):
        return None
    if found.tag[1:] == "00":
        kind = "ABCD"[2 * (found.indicators[0] == "1") + (" " in parts[0].partition(",")[0])]
    else:
        kind = "R" if found.tag[1:] == "11" else "G" if len(parts) > 1 else "E"
    return Name(" : ".join(parts), NameType(kind), responsibility)


_LISTED: Final[dict[str, tuple[Reader, str]]] = (
    {tag: (partial(_other_title, kind), "afg") for kind, (tag, _) in _TITLE_FIELDS.items()}
    | {
        tag: (partial(_other_title, kind), "")
        for tag, kind in (("130", "uniform"), ("247", "variant"))
    }
    | dict.fromkeys(("100", "110", "111", "700", "710", "711"), (_name, "ab"))
)


def read(entry: FileEntry, record: Record, options: ReadOptions) -> None:
    entry.holdings = list(marc21_holdings.read_embedded(entry, record, options))
    unread = RemainingFields(record)
    unread.take("005", *(marc21_holdings.TAGS if entry.holdings else ()))
    identifiers = common.read_numbers(entry, unread, "022", "l", unread.take_first("003").data)
    identifiers += [
        Identifier(SOURCE, f"{each.first('2')}:{each.first('a')}")
        for each in unread.peek("016")
        if each.first("2") and each.first("a")
    ]
    # Evergreen's holdings records cite the number in its 901.
    identifiers += [
        common.control_number(text)
        for each in unread.peek("901")
        if each.first("c")
        for text in each.all("a")
    ]
    fixed = (next((each.data for each in unread.peek("008")), None) or "").ljust(40)
    punctuated = unread.leader[18] not in "cn"
    trim: Callable[[str], str] = trimmed if punctuated else str
    values = _title_area(entry, unread, trim) | _other_areas(unread, trim, fixed)
    listed = common.read_listed(unread, _LISTED)
    values["other_titles"] = [each for each in listed if isinstance(each, OtherTitle)]
    values["names"] = [each for each in listed if isinstance(each, Name)]
    serial = unread.leader[7] in "si"
    values["nature"] = "M" if not serial else "C" if fixed[21] == "m" else "S"
    common.read_years(values, _STATUSES.get(fixed[6]), fixed[7:11], fixed[11:15])
    common.read_frequencies(
        values, unread.take("321", "310"), _FREQUENCIES.get(fixed[18]) if serial else None
    )
    entry.links = list(marc21_links.read(unread, trim))
    entry.serial = SerialRecord.from_json(values | {"identifiers": identifiers})
    entry.unmapped_marc = {DIALECT: unread.to_json()}


def _title_area(entry: FileEntry, unread: RemainingFields, trim: Callable[[str], str]) -> Fields:
    area = unread.take_first("245")
    title = with_asterisk(trim(area.first("ak") or ""))
    if (
        (count := area.indicators[1]) in "123456789"
        and filing.MARK not in title
        and int(count) < len(title)
    ):
        title = filing.with_filing(title[: int(count)], title[int(count) :])
    parts = [trim(without_marks(part)) for part in area.all("np") if part != "[...]"]
    return {
        "title": common.own_title(
            entry,
            unread,
            title.removesuffix(
                "." if parts and not entry.origin and not title.endswith("...") else ""
            ),
        ),
        "dependent_title": ", ".join(parts),
        "other_title_information": " : ".join(trim(without_marks(part)) for part in area.all("b")),
        "responsibility": " ; ".join(trim(without_marks(part)) for part in area.all("c")),
    }


def _other_areas(unread: RemainingFields, trim: Callable[[str], str], fixed: str) -> Fields:
    imprint = unread.take_first("260" if "260" in unread else "264")
    notes = [trim(without_marks(text)) for each in unread.take("500") for text in each.all("a")]
    sequences: list[str] = []
    for each in unread.take("362"):
        for text in map(trim, each.all("a")):
            formatted = (
                each.indicators[0] != "1" or parse_numbering(text, common.LATEST_YEAR).sequences
            )
            (sequences if formatted else notes).append(text)
    languages = [fixed[35:38], *(code for each in unread.peek("041") for code in each.all("a"))]
    countries = (code for each in unread.peek("044") for code in each.all("c") if len(code) == 2)
    return {
        "edition": trim(" ".join(unread.take_first("250").all("ab"))),
        "numbering": " ; ".join(sequences),
        "places": [trim(text) for text in imprint.all("a")],
        "publishers": [trim(without_marks(text)) for text in imprint.all("b")],
        "dates": trim(imprint.first("c") or ""),
        "physical_description": " ".join(unread.take_first("300").all("abce")),
        "notes": notes,
        "country": next(countries, None) or iso_country(fixed[15:18]),
        "languages": list(
            dict.fromkeys(code for code in languages if len(code) == 3 and code.isalpha())
        )[:3],
        "carrier": _CARRIERS.get(fixed[23]),
        "url": common.read_url(unread),
    }


def write(title: Title, today: date) -> Iterator[Record]:
    """Yield the bibliographic record, and then a holdings record for each copy."""
    record = title.record
    skipped, rest = filing.split_filing(record.title, record.languages)
    main_entry = any(name.responsibility == 1 for name in record.names)
    area = (
        ("a", skipped + rest),
        ("p", record.dependent_title),
        ("b", record.other_title_information),
        ("c", record.responsibility),
    )
    imprint = (
        *(("a", place) for place in record.places),
        *(("b", name) for name in record.publishers),
        ("c", record.dates),
    )
    fields = [
        *common.number_fields(title, "022", "l", "y"),
        *(
            each
            for number in record.values_of(ACNP)
            for each in optional_field(
                "035", "  ", ("a", common.system_text(Identifier(ACNP, number)))
            )
        ),
        *optional_field(
            "245", f"{int(main_entry)}{len(skipped) if len(skipped) < 10 else 0}", *area
        ),
        *optional_field("250", "  ", ("a", record.edition)),
        *optional_field("260", "  ", *imprint),
        *optional_field("300", "  ", ("a", record.physical_description)),
        *common.frequency_fields(record, "310", "321"),
        *optional_field("362", "0 ", ("a", record.numbering)),
        *common.note_fields(record, "500"),
        *(each for other in record.other_titles for each in _other_title_field(other)),
        *map(_name_field, record.names),
        *marc21_links.write(title.citations),
    ]
    fields = common.with_unmapped(fields, title.unmapped_marc, DIALECT, _LISTED)
    coded = _coded(title, fields, today)
    fields = [*common.url_field(record.url, fields), *fields, *coded]
    # `c` in position 18 says that ISBD punctuation is left out.
    yield Record(f"00000na{'m' if record.nature == 'M' else 's'} a2200000 c 4500", fields)
    yield from marc21_holdings.write(title, today)


def _other_title_field(other: OtherTitle) -> list[Field]:
    tag, indicators = _TITLE_FIELDS[other.kind]
    more = [("f", other.note), ("g", other.sequence)] if tag == "246" else []
    return optional_field(tag, indicators, ("a", filing.unmarked(other.title)), *more)


def _name_field(name: Name) -> Field:
    person = name.type in "ABCD"
    tag = ("1" if name.responsibility == 1 else "7") + (
        "00" if person else "11" if name.type == "R" else "10"
    )
    first, *others = name.name.split(" : ") if tag[1:] == "10" else [name.name]
    role = [("4", "aut")] if name.responsibility == 2 else []
    indicator = ("1" if name.type in "CD" else "0") if person else "2"
    return Field(tag, f"{indicator} ", (("a", first), *(("b", part) for part in others), *role))


def _coded(title: Title, fields: list[Field], today: date) -> list[Field]:
    record, original = title.record, common.take_unmapped(fields, "008")
    template = (original and original.data) or f"{today:%y%m%d}{'':12}{'|' * 17}    d"
    kind = {"current": "c", "ceased": "d"}.get(
        record.status, "s" if record.nature == Nature.MONOGRAPH else "u"
    )
    last = {"c": "9999", "d": str(title.last_year or "uuuu"), "s": "    "}.get(kind, "uuuu")
    changes = {
        6: f"{kind}{title.first_year or 'uuuu'}{last}",
        35: next(iter(record.languages), "   "),
    }
    if iso_country(template[15:18]) != record.country or not original:
        changes[15] = marc_country(record.country).ljust(3)
    if record.nature != Nature.MONOGRAPH:
        changes[18] = _FREQUENCY_CODES.get(record.frequency or "U", "u")
        changes[21] = (
            "m"
            if record.nature == Nature.SERIES
            else template[21:22].replace("m", "p").replace("|", "p") or "p"
        )
    if _CARRIERS.get(template[23:24]) != record.carrier:
        changes[23] = next(
            (code for code, carrier in _CARRIERS.items() if carrier == record.carrier), " "
        )
    tags = {each.tag for each in fields}
    unlisted = record.country and marc_country(record.country) == "xx" and "044" not in tags
    return [
        Field("008", data=common.overlaid(template.ljust(40), changes)),
        *optional_field(
            "041",
            "  ",
            *(
                ("a", code)
                for code in record.languages
                if len(record.languages) > 1 and "041" not in tags
            ),
        ),
        *optional_field("044", "  ", ("c", record.country if unlisted else None)),
    ]
