"""Holdings as SBN, the Italian library network, puts them in a UNIMARC record.

UNIMARC is a format of catalogue records, made of numbered fields with subfields such as `$a`. Field
899 names a library that has the serial, and sums up what it holds. Field 950 lists its copies:

    899 __  $aBiblioteca civica$1TO0240$2TO0 01$41950-1960
    950 _0  $aBiblioteca civica$b1950-1954$d 01PERIODICI A 1$b1955-1960$d 01DEPOSITO  B 2

    899  $a name, $1 ISIL (international library code) without `IT-`, $2 code in SBN,
         $4 statement, $c shelfmarks
    950  $a name, $b statement of a copy, $c statement of the part of it that is in one place,
         $d that place, $e an inventory number. $d and $e are fixed-width: see the slices below.

A *statement* is the text that says which years are held. A *shelfmark* is the code of a place on
the shelves, within a *section* of the library, such as `DEPOSITO` (the store).

Not every value fits SBN's fixed widths, so our own exports add subfields. Both fields get our code
for the library in $5. Field 899 gets its code in ACNP (the Italian union catalogue of periodicals)
in $6, and 950 gets the subfields in `_OWN_SUBFIELDS`.
"""

from collections.abc import Iterator
from typing import Final, NamedTuple

from serials.formats.marc.record import (
    NO_VALUE,
    Field,
    OptionalSubfield,
    RemainingFields,
    Subfield,
    data_field,
)
from serials.formats.records import (
    HoldingRecord,
    IncomingHolding,
    LibraryHoldings,
    LibraryRecord,
    ReadOptions,
)

_LIBRARY_TAG: Final = "899"
_COPIES_TAG: Final = "950"

_OWN_LIBRARY_CODE: Final = "5"
_OWN_SUBFIELDS: Final = {
    "6": "inventory",
    "7": "location",
    "8": "shelfmark",
    "9": "source_id",
    "z": "public_note",
}

# A code in SBN is three characters for the local network, and then three for the library.
_LIBRARY_IN_CODE: Final = slice(3, None)
# Positions in 950 $d and $e, which both start with the library's three characters.
_LIBRARY_IN_COPY: Final = slice(0, 3)
_SECTION: Final = slice(3, 13)
_SHELFMARK: Final = slice(13, None)
_INVENTORY_SERIES: Final = slice(3, 6)
_INVENTORY_NUMBER: Final = slice(6, 15)
_INVENTORY_NOTE: Final = slice(44, None)

# In characters. They keep a field well within the 9,999 bytes that binary MARC allows.
_MAX_TEXT_LENGTH: Final = 3000
_MAX_SHELFMARKS_LENGTH: Final = 500


class _Shelving(NamedTuple):
    """The subfields of a 950 that describe one place on the shelves, which is a holding here."""

    copy_statement: str
    """The statement ($b) of the whole copy, which may be shelved in several places."""
    subfields: list[Subfield]


def read(remaining: RemainingFields, options: ReadOptions) -> Iterator[IncomingHolding]:
    """Yield a holding for each copy in a 950, and a summary for each library that lists none."""
    library_fields = remaining.take(_LIBRARY_TAG)
    with_copies = set()  # indexes in `library_fields`
    for field in remaining.take(_COPIES_TAG):
        index = _index_of_library(field, library_fields)
        library_field = None if index is None else library_fields[index]
        holdings = _read_copies(field, library_field, options)
        if holdings:
            with_copies.add(index)
            yield from map(IncomingHolding, holdings)
        else:
            remaining.put_back(field)
    for index, field in enumerate(library_fields):
        # An 899 of our own only sums up the copies in its 950, and is never a holding itself.
        if index not in with_copies and not _is_from_our_export(field):
            holding = HoldingRecord(
                library=_read_library(field) or options.default_library,
                statement=field.first("4") or "",
                shelfmark=field.first("c"),
            )
            yield IncomingHolding(holding=holding, summary=True)


def _is_from_our_export(field: Field) -> bool:
    return field.first(_OWN_LIBRARY_CODE) is not None


def _read_library(field: Field) -> LibraryRecord | None:
    """Return the library of an 899. Its code is $5, or else its ISIL, its SBN code or its name."""
    name = field.first("a")
    isil = field.first("1")
    sbn_code = field.raw("2") if field.first("2") else None
    code = field.first(_OWN_LIBRARY_CODE) or isil or "".join((sbn_code or "").split()) or name
    if not code:
        return None
    if isil and "-" not in isil:
        isil = f"IT-{isil}"
    return LibraryRecord(
        code=code, name=name, isil=isil, acnp_code=field.first("6"), sbn_code=sbn_code
    )


def _index_of_library(copies: Field, library_fields: list[Field]) -> int | None:
    """Return the index of the 899 that a 950 belongs to, or None.

    They are matched by our code for the library, or else by its SBN code, or else by its name. A
    value counts only if exactly one 899 has it.
    """
    own_codes = [field.first(_OWN_LIBRARY_CODE) for field in library_fields]
    sbn_codes = [field.raw("2")[_LIBRARY_IN_CODE].strip() for field in library_fields]
    names = [field.first("a") for field in library_fields]
    sbn_code = (copies.raw("d") or copies.raw("e"))[_LIBRARY_IN_COPY].strip()
    for wanted, candidates in (
        (copies.first(_OWN_LIBRARY_CODE), own_codes),
        (sbn_code, sbn_codes),
        (copies.first("a"), names),
    ):
        if wanted and candidates.count(wanted) == 1:
            return candidates.index(wanted)
    return None


def _library_named_in(copies: Field) -> LibraryRecord | None:
    """Return the library of a 950 that has no 899."""
    name = copies.first("a")
    code = copies.first(_OWN_LIBRARY_CODE) or copies.raw("d")[_LIBRARY_IN_COPY].strip() or name
    return LibraryRecord(code=code, name=name) if code else None


def _read_copies(
    field: Field, library_field: Field | None, options: ReadOptions
) -> list[HoldingRecord]:
    named = _read_library(library_field) if library_field else _library_named_in(field)
    library = named or options.default_library
    if _is_from_our_export(field):
        return [_read_own_holding(shelving, library) for shelving in _shelvings(field)]
    holdings = [_read_sbn_holding(shelving, library) for shelving in _shelvings(field)]
    holdings = [holding for holding in holdings if any(holding.text_fields().values())]
    if library_field and len(holdings) == 1 and not holdings[0].statement:
        # The library's only copy has no statement, so it must hold what the 899 sums up.
        return [holdings[0]._replace(statement=library_field.first("4") or "")]
    return holdings


def _shelvings(field: Field) -> list[_Shelving]:
    """Split a 950: $b starts a copy, and a further $c or $d starts another place of that copy."""
    shelvings: list[_Shelving] = []
    copy_statement = ""
    for code, value in field.subfields:
        if code in ("a", _OWN_LIBRARY_CODE):
            continue  # these name the library, and belong to no one copy
        if code == "b":
            copy_statement = "" if value.strip() == NO_VALUE else value.strip()
        if not shelvings or _starts_another_shelving(code, shelvings[-1]):
            shelvings.append(_Shelving(copy_statement=copy_statement, subfields=[]))
        shelvings[-1].subfields.append((code, value))
    return shelvings


def _starts_another_shelving(code: str, shelving: _Shelving) -> bool:
    """Whether the subfield with this code begins a new place, instead of continuing `shelving`.

    The subfields of one place come in the order $b, $c, $d.
    """
    if code in ("c", "d"):
        # A second $c or $d, or a $c after a $d, is out of that order.
        return any(earlier in (code, "d") for earlier, _ in shelving.subfields)
    return code == "b"  # a new copy


def _read_sbn_holding(shelving: _Shelving, library: LibraryRecord | None) -> HoldingRecord:
    field = Field(_COPIES_TAG, subfields=tuple(shelving.subfields))
    place = field.raw("d")
    items = [value for code, value in shelving.subfields if code == "e"]
    notes = [item[_INVENTORY_NOTE].strip() for item in items]
    return HoldingRecord(
        library=library,
        statement=field.first("c") or shelving.copy_statement,
        shelfmark=" ".join(place[_SHELFMARK].split()),
        location=place[_SECTION].strip(),
        inventory=", ".join(filter(None, map(_inventory_number, items))),
        public_note="; ".join(filter(None, notes)),
    )


def _inventory_number(item: str) -> str:
    """Return the series and number in a $e: ` 01PER000001234` gives `PER 1234`."""
    series = item[_INVENTORY_SERIES].strip()
    number = item[_INVENTORY_NUMBER].strip().lstrip("0")
    return " ".join(filter(None, (series, number)))


def _read_own_holding(shelving: _Shelving, library: LibraryRecord | None) -> HoldingRecord:
    field = Field(_COPIES_TAG, subfields=tuple(shelving.subfields))
    details = {name: field.first(code) or "" for code, name in _OWN_SUBFIELDS.items()}
    statement = field.first("c") or shelving.copy_statement
    return HoldingRecord(library=library, statement=statement, **details)


def write(holdings: list[LibraryHoldings]) -> Iterator[Field]:
    """Yield an 899 and a 950 for each library. If that 950 would be too long, each copy gets one."""
    for held in holdings:
        if held.holdings:
            yield _library_field(held)
            yield from _copies_fields(held)


def _library_field(held: LibraryHoldings) -> Field:
    library = held.library
    return data_field(
        _LIBRARY_TAG,
        "  ",
        ("a", library.name),
        ("1", (library.isil or "").removeprefix("IT-")),
        ("2", library.sbn_code),
        ("4", held.summary if len(held.summary) <= _MAX_TEXT_LENGTH else None),
        ("c", held.shelfmarks[:_MAX_SHELFMARKS_LENGTH]),
        (_OWN_LIBRARY_CODE, library.code),
        ("6", library.acnp_code),
    )


def _copies_fields(held: LibraryHoldings) -> list[Field]:
    library = held.library
    naming = ("a", library.name), (_OWN_LIBRARY_CODE, library.code)
    copies = [_copy_subfields(holding, library) for holding in held.holdings]
    together: list[OptionalSubfield] = []
    for subfields in copies:
        together += subfields
    if sum(len("$a") + len(value or "") for _, value in together) < _MAX_TEXT_LENGTH:
        return [data_field(_COPIES_TAG, " 0", *naming, *together)]
    return [data_field(_COPIES_TAG, " 0", *naming, *subfields) for subfields in copies]


def _copy_subfields(holding: HoldingRecord, library: LibraryRecord) -> list[OptionalSubfield]:
    """Return a copy's subfields: SBN's $b and fixed-width $d, and then our own, which are not cut."""
    sbn_code = (library.sbn_code or "")[_LIBRARY_IN_CODE]
    # In $d the library has 3 characters, the section 10 and the shelfmark 36.
    section = (holding.location or "")[:10]
    shelfmark = (holding.shelfmark or "")[:36]
    place = f"{sbn_code:<3}{section:<10}{shelfmark:<36}"
    return [
        ("b", holding.statement or NO_VALUE),  # $b marks a copy's start, so it is never left out
        ("d", place if (section + shelfmark).strip() else None),
        *((code, getattr(holding, name)) for code, name in _OWN_SUBFIELDS.items()),
    ]
