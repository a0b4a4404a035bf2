"""Holdings as French catalogues put them in a UNIMARC record. They are read, and never written.

Sudoc, the union catalogue of French universities, spreads a copy over several fields. Their $5,
`library:copy`, ties them together:

    930 __  $5751052116:1$aP 9                    $a shelfmark, $c location
    955 41  $5751052116:1$r(1976) - (1984)        $r statement, $w and $z notes
    959 __  $5751052116:1$r1980                   $r gaps

A single library's system, such as that of Sciences Po, has one 955 for each copy, without $5:

    955 __  $b1950-1960$cParis$ePER 12            $b statement, $c and $d location, $e shelfmark

UNIMARC is a format of catalogue records, made of numbered fields with subfields such as `$a`. A
*statement* is the text that says what a copy holds. It is made of *runs* (unbroken stretches of
issues), and may list *gaps* (what is lacking). A *shelfmark* is the code of a place on the shelves.
"""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import Final

from serials.formats.marc.record import Field, RemainingFields, first_with_tag, values_in
from serials.formats.records import HoldingRecord, IncomingHolding, LibraryRecord, ReadOptions
from serials.formats.statement_text import join_lines, with_gap_note
from serials.holdings import speaks_of_gaps

_PLACE: Final = "930"
_STATEMENT: Final = "955"
_GAPS: Final = "959"
_COPY_KEY: Final = "5"

# A Sudoc 955 may give a run by its parts: $a volume, $b issue, and last $i year.
_PART_FORMS: Final = {"a": "v.{}", "b": "no.{}", "i": "({})"}


def read(remaining: RemainingFields, options: ReadOptions) -> Iterator[IncomingHolding]:
    """Yield a holding for each copy. A field that describes no copy is left in `remaining`."""
    if any(field.first(_COPY_KEY) for field in remaining.peek(_STATEMENT)):
        for key, fields in _take_sudoc_copies(remaining).items():
            yield IncomingHolding(holding=_read_sudoc_copy(key, fields, options.today))
    for field in remaining.take(_STATEMENT):
        if holding := _read_local_copy(field, options):
            yield IncomingHolding(holding=holding)
        else:
            remaining.put_back(field)


def _take_sudoc_copies(remaining: RemainingFields) -> dict[str, list[Field]]:
    fields_by_copy = defaultdict(list)
    for field in remaining.take(_PLACE, _STATEMENT, _GAPS):
        if key := field.first(_COPY_KEY):
            fields_by_copy[key].append(field)
        else:
            remaining.put_back(field)
    return fields_by_copy


def _read_sudoc_copy(key: str, fields: list[Field], today: date) -> HoldingRecord:
    place = first_with_tag(fields, _PLACE) or Field(_PLACE)
    statement_fields = [field for field in fields if field.tag == _STATEMENT]
    gap_fields = [field for field in fields if field.tag == _GAPS]
    lines = values_in(statement_fields, "r")
    if not lines:
        lines = list(filter(None, map(_run_from_parts, statement_fields)))
    statement = join_lines(lines, today).text
    if statement:
        for gaps in values_in(gap_fields, "r"):
            statement = with_gap_note(statement, gaps, today)
    library_code, _, copy_number = key.partition(":")
    return HoldingRecord(
        library=LibraryRecord(code=library_code),
        statement=statement,
        shelfmark=place.first("a"),
        location=place.first("c"),
        public_note="; ".join(values_in(statement_fields, "wz")),
        source_id=copy_number,
    )


def _run_from_parts(field: Field) -> str:
    """Write `$a1$b2$i1977$a5$i1981` as `v.1 no.2 (1977)-v.5 (1981)`. `$i1977-` has no end yet."""
    # The run's start and then its end, each as values by subfield code.
    ends: list[dict[str, str]] = [{}]
    for code, value in field.subfields:
        if code not in _PART_FORMS:
            continue
        # A repeated code, or anything after the year, belongs to the next end.
        if code in ends[-1] or "i" in ends[-1]:
            ends.append({})
        ends[-1][code] = value.strip()
    run = "-".join(map(_endpoint_text, ends))
    is_open = any(value.endswith("-") for value in ends[-1].values())
    return f"{run}-" if is_open else run


def _endpoint_text(end: dict[str, str]) -> str:
    parts = []
    for code, value in end.items():
        if number := value.rstrip("-"):
            parts.append(_PART_FORMS[code].format(number))
    return " ".join(parts)


def _read_local_copy(field: Field, options: ReadOptions) -> HoldingRecord | None:
    """Read a 955 of a single library's system, or return None if it has no statement.

    The statement is in $b, or else $a or $r. Gaps are in $w, or in any note that mentions them.
    """
    statement = field.first("bar")  # $b, $a or $r
    if not statement:
        return None
    notes = [text for text in field.all("abrz") if text != statement]
    gap_notes = [*field.all("w"), *filter(speaks_of_gaps, notes)]
    for gaps in gap_notes:
        statement = with_gap_note(statement, gaps, options.today)
    return HoldingRecord(
        library=options.default_library,
        statement=statement,
        shelfmark=field.first("e"),
        location=", ".join(field.all("cd")),
        public_note="; ".join(note for note in notes if note not in gap_notes),
    )
