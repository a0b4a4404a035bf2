"""Holdings in MARC 21: which library has a copy, where it stands, and what it holds.

A copy usually has a record of its own:

    004     CFI0388383                     the number of the record that describes the serial
    852 8_  $aBIB1$cMagazzino$hPER 12      library, room and shelfmark (place on the shelves)
    866 30  $80$a1950-1960                 the statement of what is held, as text

Some systems put the 852 and what follows it inside the serial's own record instead. The statement
may also be coded as numbers: see `enumeration`. In all these fields $z is a public note, and $x a
note for the staff.

A field is shown as its tag, two indicators (`_` is a blank one) and subfields, each after `$` and a
one-character code. The *main run* is the serial itself, as opposed to its supplements and indexes.
The *origin* is the random name that this catalogue gives a serial, so only our own exports have
one.
"""

from collections.abc import Iterator
from datetime import date
from typing import Final, NamedTuple

from serials.cataloguing.identifiers import ORIGIN, is_origin
from serials.cataloguing.record import SerialRecord
from serials.formats.marc.marc21 import enumeration, tags
from serials.formats.marc.numbers import (
    CONTROL_NUMBER,
    OTHER_SYSTEM_NUMBER,
    control_number,
    main_number,
)
from serials.formats.marc.record import (
    Field,
    Record,
    RemainingFields,
    Subfield,
    data_field,
    first_with_tag,
    values_in,
)
from serials.formats.marc.unmapped import with_unmapped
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


class _Material(NamedTuple):
    """The serial itself, its supplements or its indexes. Each has three fields of its own."""

    captions_tag: str
    """The field that says what the coded numbers count, such as volumes or years."""
    numbers_tag: str
    """The field with the holdings as coded numbers."""
    text_tag: str
    """The field with the holdings as text."""
    keyword: str
    """The abbreviation that introduces it in a statement."""


_MAIN_RUN: Final = _Material("853", "863", "866", keyword="")
_SUPPLEMENTS: Final = _Material("854", "864", "867", keyword="+ suppl. ")
_INDEXES: Final = _Material("855", "865", "868", keyword="ind. ")

TAGS: Final = (tags.LOCATION, "853", "854", "855", "863", "864", "865", "866", "867", "868")
"""Every field that is read as part of a copy."""

_LEADER: Final = "00000ny  a22000003n 4500"  # new (n), holdings of a serial (y), in Unicode (a)


def read_holdings_record(entry: FileEntry, record: Record, options: ReadOptions) -> None:
    """Fill in an entry from the record of one copy, which names its serial only by a number."""
    remaining = RemainingFields(record)
    own_number, title_number = _take_numbers(remaining)
    if not title_number.strip() and not entry.is_deleted:
        entry.reject(Message("no-title/holdings-without-number"))
        return
    # An origin is no identifier of a record: it goes in `entry.origin`, below.
    cited = control_number(title_number)
    entry.serial = SerialRecord(
        identifiers=(cited,) if title_number.strip() and cited.kind != ORIGIN else ()
    )
    # A field that is taken and not used is dropped. Whatever remains is stored for later exports.
    remaining.take(tags.CONTROL_NUMBER_SYSTEM, tags.LAST_CHANGED)

    # Our own exports number a copy as `ORIGIN-2`, and keep its earlier number in 035.
    origin, _, _ = (own_number or "").partition("-")
    is_ours = is_origin(origin)
    source_id = own_number
    if is_ours:
        entry.origin = origin
        source_id = remaining.take_first(OTHER_SYSTEM_NUMBER).first("a")
        remaining.take(tags.CODES)  # every export supplies one
    elif cited.kind == ORIGIN:
        entry.origin = cited.value

    incoming = _read_copy(entry, remaining.take(*TAGS), options, is_ours=is_ours)
    unmapped = remaining.to_json()
    entry.holdings = [
        incoming._replace(
            holding=incoming.holding._replace(source_id=source_id),
            unmapped_marc={tags.DIALECT: unmapped} if unmapped else None,
        )
    ]


def _take_numbers(remaining: RemainingFields) -> tuple[str | None, str]:
    """Return the number of a holdings record, and the number that it cites for its serial."""
    texts = [(field.data or "").strip() for field in remaining.take(CONTROL_NUMBER)]
    numbers = list(filter(None, texts))
    title_number = remaining.take_first(tags.TITLE_NUMBER).data or ""
    if not title_number and len(numbers) > 1:
        title_number = numbers.pop(0)  # some systems put it in a first 001
    return next(iter(numbers), None), title_number


def read_embedded(entry: FileEntry, record: Record, options: ReadOptions) -> list[IncomingHolding]:
    """Return the copies inside a serial's record: one for each 852 and the fields that follow it.

    There are none if the record only says where the serial is, and never what is held.
    """
    if first_with_tag(record.fields, _MAIN_RUN.numbers_tag, _MAIN_RUN.text_tag) is None:
        return []
    fields_by_copy: list[list[Field]] = []
    for field in record.fields:
        if field.tag not in TAGS:
            continue
        if field.tag == tags.LOCATION or not fields_by_copy:
            fields_by_copy.append([])
        fields_by_copy[-1].append(field)
    return [_read_copy(entry, fields, options, is_ours=False) for fields in fields_by_copy]


def _read_copy(
    entry: FileEntry, fields: list[Field], options: ReadOptions, *, is_ours: bool
) -> IncomingHolding:
    place_fields = _with_tag(fields, tags.LOCATION)
    place = _as_one_field(place_fields)
    locations = place.all("bc")  # branch and room
    shelfmark = " ".join(place.all("khijm"))  # the subfields for the parts of a shelfmark
    if not shelfmark and any(map(_has_german_shelfmark, place_fields)):
        shelfmark = locations.pop()  # the last $c is then no room
    library_code = place.first("a") or options.library
    if not library_code and place.first("b"):
        library_code = locations.pop(0)  # use the branch as the library
    library_name = place.first("e") if is_ours else None  # other systems put an address in $e
    holding = HoldingRecord(
        library=LibraryRecord(code=library_code, name=library_name) if library_code else None,
        statement=_read_statement(entry, fields, options.today),
        shelfmark=shelfmark,
        location=", ".join(locations),
        inventory=", ".join(place.all("p")),
        public_note="; ".join(values_in(fields, "z")),
    )
    staff_note = "; ".join(values_in(fields, "x"))
    return IncomingHolding(holding=holding, staff_details={"staff_note": staff_note})


def _with_tag(fields: list[Field], tag: str) -> list[Field]:
    return [field for field in fields if field.tag == tag]


def _as_one_field(place_fields: list[Field]) -> Field:
    """Join the subfields of several 852 fields, over which a record may spread one copy's place."""
    subfields: list[Subfield] = []
    for field in place_fields:
        subfields += field.subfields
    return Field(tags.LOCATION, subfields=tuple(subfields))


def _has_german_shelfmark(place: Field) -> bool:
    """The German national format has the shelfmark in $c, and says so by the second indicator."""
    return place.second_indicator == "1" and place.first("c") is not None


def _read_statement(entry: FileEntry, fields: list[Field], today: date) -> str:
    """Return one statement made of the main run, the supplements and the indexes, coded or not."""
    parts = []
    for material in (_MAIN_RUN, _SUPPLEMENTS, _INDEXES):
        coded_runs = enumeration.runs(
            _with_tag(fields, material.numbers_tag), _with_tag(fields, material.captions_tag)
        )
        lines = [*values_in(_with_tag(fields, material.text_tag), "a"), *filter(None, coded_runs)]
        # Coded holdings often list every issue, which reads better once they are joined.
        joined = join_lines(lines, today, compact=bool(coded_runs))
        for line in joined.unreadable_lines:
            entry.warn(Message("unreadable-line", text=line))
        if joined.text:
            parts.append(material.keyword + joined.text)
    return "; ".join(parts)


def write(title: Title, today: date) -> Iterator[Record]:
    """Yield a holdings record for each copy of a title."""
    copies: list[tuple[HoldingRecord, UnmappedMarc | None]] = []
    for held in title.holdings:
        copies += zip(held.holdings, held.unmapped_marc, strict=True)
    for number, (holding, unmapped_marc) in enumerate(copies, 1):
        fields = [
            Field(CONTROL_NUMBER, data=f"{title.origin}-{number}"),
            Field(tags.TITLE_NUMBER, data=main_number(title)),
            data_field(OTHER_SYSTEM_NUMBER, "  ", ("a", holding.source_id)),
            _location_field(holding),
            *_statement_fields(holding.statement, today),
        ]
        fields = with_unmapped(fields, unmapped_marc, tags.DIALECT, readers={})
        codes = first_with_tag(fields, tags.CODES) or _new_codes(today)
        fields = [field for field in fields if field.tag != tags.CODES]
        yield Record(leader=_LEADER, fields=[*fields, codes])


def _new_codes(today: date) -> Field:
    """Return a minimal 008, the coded field that every record must have: one copy, as of today."""
    return Field(tags.CODES, data=f"{today:%y%m%d}0u    0   0001uu   0{today:%y%m%d}")


def _location_field(holding: HoldingRecord) -> Field:
    assert holding.library
    return data_field(
        tags.LOCATION,
        "8 ",  # shelved by a scheme of the library's own
        ("a", holding.library.code),
        ("e", holding.library.name),
        ("c", holding.location),
        ("h", holding.shelfmark),
        ("p", holding.inventory),
        ("z", holding.public_note),
    )


def _statement_fields(text: str, today: date) -> list[Field]:
    """Return the text fields (866 to 868) for a statement.

    The indicators say that it is a summary (3), and not in MARC's standard notation (0). Subfield
    $8 with the value 0 says that the text is complete, and that there are no coded numbers.
    """
    return [
        data_field(material.text_tag, "30", ("8", "0"), ("a", part))
        for material, part in _split_by_material(text, today).items()
        if part
    ]


def _split_by_material(text: str, today: date) -> dict[_Material, str]:
    """Return the text for the main run, and for any supplements and indexes.

    Only a readable statement that has a main run and also supplements or indexes is split, and so
    rewritten. Any other stays whole, as it was typed.
    """
    result = parse(text, today)
    if not result.valid:
        return {_MAIN_RUN: text}
    statement = result.statement
    if not (statement.supplements or statement.indexes):
        return {_MAIN_RUN: text}
    main_run = statement._replace(supplements=(), indexes=())
    if not main_run.holds_anything:
        return {_MAIN_RUN: text}  # there are only supplements or indexes
    return {
        _MAIN_RUN: canonical(main_run),
        _SUPPLEMENTS: runs_text(statement.supplements),
        _INDEXES: runs_text(statement.indexes),
    }
