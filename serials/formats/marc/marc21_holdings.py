"""MARC 21 holdings, as records of their own or embedded: 852, 853 with 863, and 866 to 868."""

from collections.abc import Iterator
from datetime import date
from typing import Final

from serials.cataloguing.identifiers import BID, ORIGIN, is_origin
from serials.cataloguing.record import SerialRecord
from serials.formats.marc import common
from serials.formats.marc.record import Field, Record, RemainingFields, optional_field
from serials.formats.records import (
    FileEntry,
    HoldingRecord,
    IncomingHolding,
    LibraryRecord,
    ReadOptions,
    Title,
    UnmappedMarc,
)
from serials.formats.statement_text import join_lines
from serials.holdings import canonical, parse, runs_text
from serials.messages import Message

DIALECT: Final = "marc21"
TAGS: Final = ("852", "853", "854", "855", "863", "864", "865", "866", "867", "868")

# The captions, the numbered issues and the text of the main run, of supplements and of indexes.
_LISTS: Final = (
    ("853", "863", "866", ""),
    ("854", "864", "867", "+ suppl. "),
    ("855", "865", "868", "ind. "),
)
_MONTHS: Final = dict(
    enumerate("gen. feb. mar. apr. mag. giu. lug. ago. set. ott. nov. dic.".split(), 1)
) | dict(enumerate(("primavera", "estate", "autunno", "inverno"), 21))


def read(entry: FileEntry, record: Record, options: ReadOptions) -> None:
    """Read a holdings record. Its entry names the serial by number alone."""
    unread = RemainingFields(record)
    numbers = [text for each in unread.take("001") if (text := (each.data or "").strip())]
    # Some systems put the title's number in a first 001, instead of in 004.
    cited = unread.take_first("004").data or (numbers.pop(0) if len(numbers) > 1 else "")
    if not cited.strip():
        entry.reject(Message("no-title/holdings-without-number"))
        return
    own = bool(numbers) and is_origin(numbers[0].partition("-")[0])
    title = common.control_number(numbers[0].partition("-")[0] if own else cited)
    entry.origin = title.value if title.kind == ORIGIN else None
    by_number = common.control_number(cited)
    entry.serial = SerialRecord(identifiers=() if by_number.kind == ORIGIN else (by_number,))
    copy = _copy(entry, unread.take(*TAGS), options, own)
    source_id = unread.take_first("035").first("a") if own else next(iter(numbers), None)
    unread.take("003", "005", *(("008",) if own else ()))
    unmapped_marc = {DIALECT: left} if (left := unread.to_json()) else None
    entry.holdings = [
        copy._replace(
            holding=copy.holding._replace(source_id=source_id), unmapped_marc=unmapped_marc
        )
    ]


def read_embedded(
    entry: FileEntry, record: Record, options: ReadOptions
) -> Iterator[IncomingHolding]:
    """Yield a copy for each 852 and the fields that follow it."""
    groups: list[list[Field]] = []
    for each in record.fields:
        if each.tag in TAGS:
            groups += [[]] if each.tag == "852" or not groups else []
            groups[-1].append(each)
    if not any(each.tag in ("863", "866") for group in groups for each in group):
        return  # places without holdings are kept as they are
    yield from (_copy(entry, group, options, own=False) for group in groups)


def _copy(
    entry: FileEntry, fields: list[Field], options: ReadOptions, own: bool
) -> IncomingHolding:
    places = [each for each in fields if each.tag == "852"]
    place = Field(
        "852", subfields=tuple(subfield for each in places for subfield in each.subfields)
    )
    shelfmark, locations = " ".join(place.all("khijm")), place.all("bc")
    if not shelfmark and any(each.indicators[1] == "1" and each.first("c") for each in places):
        shelfmark = locations.pop()  # the German national format's use of $c
    code = place.first("a") or options.library or (locations.pop(0) if place.first("b") else None)
    library = LibraryRecord(code, place.first("e") if own else None) if code else None
    public, staff = ("; ".join(text for each in fields for text in each.all(code)) for code in "zx")
    copy = HoldingRecord(
        library,
        _statement(entry, fields, options.today),
        shelfmark,
        ", ".join(locations),
        ", ".join(place.all("p")),
        public,
    )
    return IncomingHolding(copy, staff_details={"staff_note": staff})


def _statement(entry: FileEntry, fields: list[Field], today: date) -> str:
    parts = []
    for captions, numbered, textual, keyword in _LISTS:
        patterns = {each.first("8"): each for each in fields if each.tag == captions}
        issues = [
            _enumerated(each, patterns.get((each.first("8") or "").partition(".")[0]))
            for each in fields
            if each.tag == numbered
        ]
        lines = [text for each in fields if each.tag == textual for text in each.all("a")]
        text, unread = join_lines([*lines, *filter(None, issues)], today, compact=bool(issues))
        for line in unread:
            entry.warn(Message("unreadable-line", text=line))
        parts += [keyword + text] if text else []
    return "; ".join(parts)


def _enumerated(found: Field, pattern: Field | None) -> str:
    """Write an 863 with the captions of its 853, as `v.1 no.2 (gen. 1950)-v.5 (1954)`."""
    levels: dict[str, list[str]] = {}
    for code, value in found.subfields:
        caption = ((pattern and pattern.first(code)) or "").lower()
        if code in "abijk" and value.strip():
            level = {"a": "v", "b": "n", "i": "year", "j": "month", "k": "day"}[code]
            if caption.startswith("("):
                level = (
                    "year"
                    if "year" in caption or code in "ai"
                    else "day"
                    if "day" in caption
                    else "month"
                )
            elif code == "a" and caption.startswith(("n", "heft", "issue", "fasc")):
                level = "n"
            levels.setdefault(level, value.strip().split("-", 1))
    is_open = any(ends[-1] == "" for ends in levels.values())
    ends = [
        _end({level: values[side] for level, values in levels.items()})
        for side in ((0,) if is_open else (0, -1))
    ]
    return "-".join(dict.fromkeys(ends)) + ("-" if is_open else "")


def _end(levels: dict[str, str]) -> str:
    months = [
        _MONTHS.get(int(part), "")
        for part in levels.get("month", "").split("/")
        if part.isascii() and part.isdigit() and len(part) < 3
    ]
    when = " ".join(filter(None, ("-".join(months), levels.get("year"))))
    parts = [
        f"{caption}{levels[level]}"
        for level, caption in (("v", "v."), ("n", "no."))
        if levels.get(level)
    ]
    return " ".join([*parts, f"({when})"] if "year" in levels else parts)


def write(title: Title, today: date) -> Iterator[Record]:
    copies = [
        (copy, unmapped_marc)
        for held in title.holdings
        for copy, unmapped_marc in zip(held.holdings, held.unmapped_marc, strict=True)
    ]
    for number, (copy, unmapped_marc) in enumerate(copies, 1):
        assert copy.library
        place = (
            ("a", copy.library.code),
            ("e", copy.library.name),
            ("c", copy.location),
            ("h", copy.shelfmark),
            ("p", copy.inventory),
            ("z", copy.public_note),
        )
        fields = [
            Field("001", data=f"{title.origin}-{number}"),
            Field("004", data=title.record.first(BID) or title.origin),
            *optional_field("035", "  ", ("a", copy.source_id)),
            *optional_field("852", "8 ", *place),
            *_textual(copy.statement, today),
        ]
        yield Record("00000ny  a22000003n 4500", _with_unmapped(fields, unmapped_marc, today))


def _with_unmapped(
    fields: list[Field], unmapped_marc: UnmappedMarc | None, today: date
) -> list[Field]:
    fields = common.with_unmapped(fields, unmapped_marc, DIALECT, {})
    fixed = common.take_unmapped(fields, "008") or Field(
        "008", data=f"{today:%y%m%d}0u    0   0001uu   0{today:%y%m%d}"
    )
    return [*fields, fixed]


def _textual(text: str, today: date) -> Iterator[Field]:
    """Yield the statement with second indicator 0, for a notation that is not Z39.71."""
    result, texts = parse(text, today), [text, "", ""]
    if result.valid and (result.statement.supplements or result.statement.indexes):
        statement = result.statement
        main = statement._replace(supplements=(), indexes=())
        if main.holds_anything:
            texts = [
                canonical(main),
                runs_text(statement.supplements),
                runs_text(statement.indexes),
            ]
    for (_, _, tag, _), part in zip(_LISTS, texts, strict=True):
        yield from optional_field(tag, "30", ("8", "0"), ("a", part)) if part else ()
