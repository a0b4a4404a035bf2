"""Holdings in UNIMARC: SBN's 899 and 950, and the 955 of Sudoc and of Sciences Po.

SBN's fixed positions cannot take every value, so our own exports add subfields that can.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Final

from serials.formats.marc.record import Field, RemainingFields, optional_field
from serials.formats.records import (
    FileEntry,
    HoldingRecord,
    IncomingHolding,
    LibraryHoldings,
    LibraryRecord,
    ReadOptions,
)
from serials.formats.statement_text import join_lines, with_gap_note
from serials.holdings import speaks_of_gaps

_LIBRARY_CODE: Final = "5"
_OWN: Final = {
    "6": "inventory",
    "7": "location",
    "8": "shelfmark",
    "9": "source_id",
    "z": "public_note",
}
_MOST_SUMMARY: Final = 3000


def read(entry: FileEntry, unread: RemainingFields, options: ReadOptions) -> None:
    fallback = LibraryRecord(options.library) if options.library else None
    if "899" in unread or "950" in unread:
        entry.holdings += _sbn(unread, fallback)
    if "955" in unread:
        entry.holdings += (
            _sudoc(unread, options) if any(each.first("5") for each in unread.peek("955")) else []
        )
        entry.holdings += _local(unread, options, fallback)


def _sbn(unread: RemainingFields, fallback: LibraryRecord | None) -> Iterator[IncomingHolding]:
    places = unread.take("899")
    libraries = [_library(each) or fallback for each in places]
    detailed = set()
    for each in unread.take("950"):
        index = _place_of(each, places)
        own = each.first(_LIBRARY_CODE) or each.raw("d")[:3].strip() or each.first("a")
        library = (
            libraries[index]
            if index is not None
            else LibraryRecord(own, each.first("a"))
            if own
            else fallback
        )
        copies = list(_copies(each, library))
        if not copies:
            unread.put_all_back([each])
        for copy in copies:
            lone = (
                index is not None
                and len(copies) == 1
                and not copy.statement
                and not each.first(_LIBRARY_CODE)
            )
            yield IncomingHolding(
                copy._replace(statement=places[index or 0].first("4") or "") if lone else copy
            )
            detailed.add(index)
    for index, (each, library) in enumerate(zip(places, libraries, strict=True)):
        if index not in detailed and not each.first(_LIBRARY_CODE):
            yield IncomingHolding(
                HoldingRecord(library, each.first("4") or "", each.first("c")), summary=True
            )


def _library(place: Field) -> LibraryRecord | None:
    registry, sbn_code = place.first("1"), place.raw("2") if place.first("2") else None
    code = (
        place.first(_LIBRARY_CODE)
        or registry
        or "".join((sbn_code or "").split())
        or place.first("a")
    )
    isil = registry and (registry if "-" in registry else f"IT-{registry}")
    return (
        LibraryRecord(
            code, place.first("a"), isil=isil, acnp_code=place.first("6"), sbn_code=sbn_code
        )
        if code
        else None
    )


def _place_of(detail: Field, places: list[Field]) -> int | None:
    """Return which 899 a 950 belongs to: by our own code, by the library's part of SBN's, or by
    name.
    """
    tests: tuple[tuple[str | None, Callable[[Field], str | None]], ...] = (
        (detail.first(_LIBRARY_CODE), lambda place: place.first(_LIBRARY_CODE)),
        (
            (detail.raw("d") or detail.raw("e"))[:3].strip(),
            lambda place: place.raw("2")[3:].strip(),
        ),
        (detail.first("a"), lambda place: place.first("a")),
    )
    for wanted, value in tests:
        found = [index for index, place in enumerate(places) if wanted and value(place) == wanted]
        if len(found) == 1:
            return found[0]
    return None


def _copies(detail: Field, library: LibraryRecord | None) -> Iterator[HoldingRecord]:
    """Yield a copy for each shelf location: `$b` starts a copy, and `$c` or `$d` a location in it."""
    groups: list[tuple[str, list[tuple[str, str]]]] = []
    whole = ""
    for code, value in detail.subfields:
        if code in "a" + _LIBRARY_CODE:
            continue
        seen = {other for other, _ in groups[-1][1]} if groups else {"b", "c", "d"}
        if code == "b":
            whole = "" if value.strip() == "$" else value.strip()
        if code == "b" or not groups or (code in "cd" and seen & {code, "d"}):
            groups.append((whole, []))
        groups[-1][1].append((code, value))
    for statement, subfields in groups:
        part = Field("950", subfields=tuple(subfields))
        shelf = part.raw("d")
        inventories = [
            " ".join(filter(None, (text[3:6].strip(), text[6:15].strip().lstrip("0"))))
            for code, text in subfields
            if code == "e"
        ]
        details = {
            "location": shelf[3:13].strip(),
            "shelfmark": " ".join(shelf[13:].split()),
            "inventory": ", ".join(filter(None, inventories)),
            "public_note": "; ".join(
                text[44:].strip() for code, text in subfields if code == "e" and text[44:].strip()
            ),
        }
        if detail.first(_LIBRARY_CODE):
            details = {name: part.first(code) or "" for code, name in _OWN.items()}
        if (
            (text := part.first("c") or statement)
            or any(details.values())
            or detail.first(_LIBRARY_CODE)
        ):
            yield HoldingRecord(library, text, **details)


def _sudoc(unread: RemainingFields, options: ReadOptions) -> Iterator[IncomingHolding]:
    """Read the fields that `$5 library:copy` ties together."""
    copies: dict[str, dict[str, list[Field]]] = defaultdict(lambda: defaultdict(list))
    for each in unread.take("930", "955", "959"):
        if key := each.first("5"):
            copies[key][each.tag].append(each)
        else:
            unread.put_all_back([each])
    for key, fields in copies.items():
        place = next(iter(fields["930"]), Field("930"))
        texts = [text for each in fields["955"] for text in each.all("r")]
        statement, _ = join_lines(
            texts or list(filter(None, map(_structured, fields["955"]))), options.today
        )
        for gaps in (text for each in fields["959"] for text in each.all("r")) if statement else ():
            statement = with_gap_note(statement, gaps, options.today)
        library, _, number = key.partition(":")
        note = "; ".join(text for each in fields["955"] for text in each.all("wz"))
        yield IncomingHolding(
            HoldingRecord(
                LibraryRecord(library),
                statement,
                place.first("a"),
                place.first("c"),
                None,
                note,
                number,
            )
        )


def _structured(found: Field) -> str:
    """Write `$a 1 $b 2 $i 1977 $a 5 $i 1981` as `v.1 no.2 (1977)-v.5 (1981)`.

    An empty end is open.
    """
    ends: list[dict[str, str]] = [{}]
    for code, value in found.subfields:
        if code in "abi":
            ends += [{}] if code in ends[-1] or "i" in ends[-1] else []
            ends[-1][code] = value.strip()
    forms = {"a": "v.{}", "b": "no.{}", "i": "({})"}
    is_open = any(value.endswith("-") for value in ends[-1].values())
    texts = (
        " ".join(
            forms[code].format(value.rstrip("-"))
            for code, value in end.items()
            if value.rstrip("-")
        )
        for end in ends
    )
    return "-".join(texts) + ("-" if is_open else "")


def _local(
    unread: RemainingFields, options: ReadOptions, library: LibraryRecord | None
) -> Iterator[IncomingHolding]:
    for each in unread.take("955"):
        statement = each.first("bar")
        if not statement:
            unread.put_all_back([each])
            continue
        notes = [text for text in each.all("abrz") if text != statement]
        gaps = [*each.all("w"), *filter(speaks_of_gaps, notes)]
        for text in gaps:
            statement = with_gap_note(statement, text, options.today)
        note = "; ".join(text for text in notes if text not in gaps)
        yield IncomingHolding(
            HoldingRecord(
                library, statement, each.first("e"), ", ".join(each.all("cd")), None, note
            )
        )


def write(holdings: list[LibraryHoldings]) -> Iterator[Field]:
    for held in (each for each in holdings if each.holdings):
        library = held.library
        summary = held.summary if len(held.summary) <= _MOST_SUMMARY else None
        registry = library.isil and library.isil.removeprefix("IT-")
        yield from optional_field(
            "899",
            "  ",
            ("a", library.name),
            ("1", registry),
            ("2", library.sbn_code),
            ("4", summary),
            ("c", held.shelfmarks[:500]),
            (_LIBRARY_CODE, library.code),
            ("6", library.acnp_code),
        )
        head = ("a", library.name), (_LIBRARY_CODE, library.code)
        copies = [_copy_subfields(copy, (library.sbn_code or "")[3:]) for copy in held.holdings]
        fits = sum(len(value or "") + 2 for copy in copies for _, value in copy) < _MOST_SUMMARY
        for group in [copies] if fits else [[copy] for copy in copies]:
            yield from optional_field(
                "950", " 0", *head, *(subfield for copy in group for subfield in copy)
            )


def _copy_subfields(copy: HoldingRecord, library: str) -> list[tuple[str, str | None]]:
    shelf = f"{library:<3}{(copy.location or '')[:10]:<10}{(copy.shelfmark or '')[:36]:<36}"
    own = [(code, getattr(copy, name)) for code, name in _OWN.items()]
    return [("b", copy.statement or "$"), ("d", shelf if shelf[3:].strip() else None), *own]
