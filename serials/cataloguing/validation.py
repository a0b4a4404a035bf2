"""Check the values of a serial's catalogue record, and put them in their normal form.

There are two steps. Each value is first put in its normal form, so that the country `it` becomes
`IT`. Then the fields are compared with each other: a last year may not precede the first.

A person who saves a form is told the first fault (`validate_record`). An import goes on without
the faulty values, and reports them all (`salvage_record`).

The codes and date rules are those of SBN, Italy's national library network (Guida SBN, chapters 1
and 2). `record` says what each field means.
"""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from typing import Any, Final, NamedTuple

from serials.cataloguing import filing
from serials.cataloguing.frequency import FREQUENCIES, frequency_code
from serials.cataloguing.identifiers import ACNP, BID, Identifier, identifier
from serials.cataloguing.record import (
    DEFAULTS,
    MAIN_RESPONSIBILITY,
    MAX_LANGUAGES,
    Carrier,
    DateType,
    EarlierFrequency,
    Level,
    Name,
    NameType,
    Nature,
    OtherTitle,
    OtherTitleKind,
    PublicationStatus,
    SerialRecord,
    Suspension,
)
from serials.cataloguing.text import one_line
from serials.codes import Code
from serials.errors import InvalidError
from serials.holdings import FIRST_YEAR

MAX_TEXT_LENGTH: Final = 4000
MAX_ITEMS: Final = 1000
_MAX_ITEMS_BY_FIELD: Final = {"languages": MAX_LANGUAGES, "genres": 4}

GENRES: Final = tuple("ABCDEFGHIJKLMNOPQRSZ0123456789XY")
"""SBN's one-character codes for the kind of content."""

_URL = re.compile(r"(?:https?|ftp)://\S+", re.IGNORECASE)
_ONE_PER_RECORD: Final = (BID, ACNP)
"""A record's numbers in the two national catalogues, SBN and ACNP. It has at most one of each."""
_STATUS_OF_DATE_TYPE: Final[dict[DateType | None, PublicationStatus]] = {
    DateType.CURRENT: PublicationStatus.CURRENT,
    DateType.CEASED: PublicationStatus.CEASED,
}


class Salvaged(NamedTuple):
    """What is valid of a record, and why the rest was dropped."""

    record: SerialRecord
    faults: list[InvalidError]


class _Contradiction(NamedTuple):
    """A field whose value cannot be right, given the other fields."""

    field: str
    fault: InvalidError


def validate_record(record: SerialRecord, year: int) -> SerialRecord:
    """Return the record with every value in its normal form, or raise the first fault.

    `year` is the current one. No year of the record may be later than `year + 1`.
    """
    record, faults = salvage_record(record, year)
    if faults:
        raise faults[0]
    if not filing.unmarked(record.title).strip(" *"):  # a sorting mark (`*`) alone is no title
        raise InvalidError("no-title")
    return record


def salvage_record(record: SerialRecord, year: int) -> Salvaged:
    """Return the record in normal form without the values that break a rule, and their faults."""
    faults: list[InvalidError] = []
    values: dict[str, Any] = {}
    for name, value in record.stated().items():
        if isinstance(value, tuple):
            values[name] = _salvage_items(name, value, year, faults)
        else:
            values[name] = _salvage_value(name, value, year, faults) or DEFAULTS[name]
    if values.get("status") in (None, PublicationStatus.UNKNOWN):
        values["status"] = _implied_status(values.get("date_type"), values.get("last_year"))
    record = SerialRecord.of(values)
    # Find them all first, so that clearing one field cannot hide or cause another.
    for contradiction in list(_contradictions(record)):
        faults.append(contradiction.fault)
        record = _without_contradiction(record, contradiction.field)
    return Salvaged(record, faults)


def _salvage_value(name: str, value: Any, year: int, faults: list[InvalidError]) -> Any:
    """Return a value in its normal form. If it has none, add to `faults` and return None."""
    normalise = _NORMALISERS.get(name, _text)
    try:
        return normalise(name, value, year)
    except InvalidError as fault:
        faults.append(fault)
        return None


def _salvage_items(
    name: str, items: tuple[Any, ...], year: int, faults: list[InvalidError]
) -> tuple[Any, ...]:
    """Return the valid items of a list, each once, and no more than the field takes."""
    normal = [_salvage_value(name, item, year, faults) for item in items]
    distinct = tuple(dict.fromkeys(filter(None, normal)))
    limit = _MAX_ITEMS_BY_FIELD.get(name, MAX_ITEMS)
    if len(distinct) > limit:
        faults.append(InvalidError("too-many", field=name, limit=limit))
    return distinct[:limit]


def _implied_status(date_type: DateType | None, last_year: int | None) -> PublicationStatus:
    if date_type in _STATUS_OF_DATE_TYPE:
        return _STATUS_OF_DATE_TYPE[date_type]
    if last_year:
        return PublicationStatus.CEASED
    return PublicationStatus.UNKNOWN


# Fields that contradict each other


def _contradictions(record: SerialRecord) -> Iterator[_Contradiction]:
    if fault := _last_year_fault(record):
        yield _Contradiction("last_year", fault)
    if record.date_type and (fault := _date_type_fault(record)):
        yield _Contradiction("date_type", fault)
    if record.original_year and record.date_type != DateType.REPRODUCTION:
        yield _misplaced_year("original_year", DateType.REPRODUCTION)
    if record.latest_first_year and not _may_begin_as_late_as(record, record.latest_first_year):
        yield _misplaced_year("latest_first_year", DateType.UNCERTAIN)
    if record.nature == Nature.MONOGRAPH and record.numbering:  # a book has no issues to number
        yield _Contradiction("numbering", InvalidError("monograph-numbering"))
    yield from _repetitions(record)


def _last_year_fault(record: SerialRecord) -> InvalidError | None:
    if not record.last_year:
        return None
    if record.first_year and record.last_year < record.first_year:
        return InvalidError("invalid-dates/order", first=record.first_year, last=record.last_year)
    if record.status == PublicationStatus.CURRENT:
        return InvalidError("invalid-dates/current")  # what still comes out has no last year
    return None


def _date_type_fault(record: SerialRecord) -> InvalidError | None:
    """Return a fault if the date type contradicts the status, or needs a start that is not given.

    The date type says how the years are to be read: as current, ceased, a reprint's or uncertain.
    """
    implied_status = _STATUS_OF_DATE_TYPE.get(record.date_type)
    if implied_status and record.status != implied_status:
        return InvalidError("invalid-dates/status", type=record.date_type)
    has_start = record.first_year or record.numbering or record.dates
    if record.date_type != DateType.UNCERTAIN and not has_start:
        return InvalidError("invalid-dates/first", type=record.date_type)
    return None


def _may_begin_as_late_as(record: SerialRecord, latest_first_year: int) -> bool:
    """Whether the record's start is uncertain, and lies between its first year and this one."""
    if record.date_type != DateType.UNCERTAIN or not record.first_year:
        return False
    return record.first_year <= latest_first_year


def _misplaced_year(field: str, needed: DateType) -> _Contradiction:
    return _Contradiction(field, InvalidError("invalid-dates/second", field=field, type=needed))


def _repetitions(record: SerialRecord) -> Iterator[_Contradiction]:
    """Yield what a record may have only once, and has more often."""
    # Only one person or institution can be the one chiefly responsible for a serial.
    main_names = [name for name in record.names if name.responsibility == MAIN_RESPONSIBILITY]
    if len(main_names) > 1:
        fault = InvalidError("too-many", field="names (responsibility 1)", limit=1)
        yield _Contradiction("names", fault)
    if len(record.identifiers) < 2:
        return  # a short cut: nothing can be repeated
    for kind in _ONE_PER_RECORD:
        if len(record.values_of(kind)) > 1:
            yield _Contradiction("identifiers", InvalidError("too-many", field=kind, limit=1))


def _without_contradiction(record: SerialRecord, field: str) -> SerialRecord:
    """Clear a field. Of the identifiers, drop only the BID and ACNP numbers after the first."""
    if field != "identifiers":
        return replace(record, **{field: DEFAULTS[field]})
    identifiers = tuple(
        number
        for number in record.identifiers
        if number.kind not in _ONE_PER_RECORD or number.value == record.first(number.kind)
    )
    return replace(record, identifiers=identifiers)


# The normal form of each value

_Normaliser = Callable[[str, Any, int], Any]
"""Takes a field's name, one value and the current year. Returns the normal form, or raises.

All the normalisers are called alike, so each takes the three arguments even if it needs fewer.
"""


def _text(name: str, value: str, _this_year: int = 0) -> str:
    if len(value) > MAX_TEXT_LENGTH:
        raise InvalidError("invalid-length", field=name, limit=MAX_TEXT_LENGTH)
    return one_line(value)


def _required_text(name: str, value: str) -> str:
    text = _text(name, value)
    if not text:
        raise InvalidError("invalid-length", field=name, limit=MAX_TEXT_LENGTH)
    return text


def _one_of(name: str, value: str, choices: Collection[str]) -> str:
    """Return the choice that was typed, whether in capitals or in lower case."""
    for spelling in (value.strip().upper(), value.strip().lower()):
        if spelling in choices:
            return spelling
    raise InvalidError("invalid-code", field=name, value=value, choices=", ".join(choices))


def _member_of(codes: type[Code]) -> _Normaliser:
    """Return a normaliser that turns a typed code into the member of an enum."""
    members = {member.value: member for member in codes}
    return lambda name, value, _this_year: members[_one_of(name, value, members)]


_other_title_kind: Final = _member_of(OtherTitleKind)
_name_type: Final = _member_of(NameType)


def _letters(name: str, value: str, count: int, example: str) -> str:
    code = value.strip()
    if not (len(code) == count and code.isascii() and code.isalpha()):
        raise InvalidError(
            "invalid-code/letters", field=name, value=value, count=count, example=example
        )
    return code


def _country(name: str, value: str, _this_year: int) -> str:
    return _letters(name, value, count=2, example="IT").upper()


def _language(name: str, value: str, _this_year: int) -> str:
    return _letters(name, value, count=3, example="ita").lower()


def _genre(name: str, value: str, _this_year: int) -> str:
    return _one_of(name, value, GENRES)


def _flag(_name: str, value: bool, _this_year: int) -> bool:
    return value


def _year(name: str, value: int, this_year: int) -> int:
    # `FIRST_YEAR` is the earliest that is plausible for any serial.
    if not FIRST_YEAR <= value <= this_year + 1:
        raise InvalidError(
            "invalid-year", field=name, value=value, first_year=FIRST_YEAR, last_year=this_year + 1
        )
    return value


def _frequency(name: str, value: str, _this_year: int) -> str:
    return frequency_code(value) or _one_of(name, value, FREQUENCIES)


def _url(name: str, value: str, _this_year: int) -> str:
    url = _text(name, value)
    if url and not _URL.fullmatch(url):
        raise InvalidError("invalid-url", value=value)
    return url


def _identifier(_name: str, value: Identifier, _this_year: int) -> Identifier:
    return identifier(value.kind, one_line(value.value))


def _other_title(name: str, value: OtherTitle, this_year: int) -> OtherTitle:
    return OtherTitle(
        note=_text(name, value.note or "") or None,
        sequence=_text(name, value.sequence or "") or None,
        kind=_other_title_kind(name, value.kind, this_year),
        title=_required_text(name, value.title),
    )


def _responsible_name(name: str, value: Name, this_year: int) -> Name:
    return Name(
        # The ranks are 1 for the main responsibility, 2 for a shared and 3 for a secondary one.
        responsibility=int(_one_of(name, str(value.responsibility), ("1", "2", "3"))),
        name=_required_text(name, value.name),
        type=_name_type(name, value.type, this_year),
    )


def _suspension(name: str, value: Suspension, this_year: int) -> Suspension:
    first_year = _year(name, value.first_year, this_year)
    if value.last_year is not None and _year(name, value.last_year, this_year) < first_year:
        raise InvalidError("invalid-dates/order", first=first_year, last=value.last_year)
    return value


def _earlier_frequency(name: str, value: EarlierFrequency, this_year: int) -> EarlierFrequency:
    if value.last_year is not None:
        _year(name, value.last_year, this_year)
    return EarlierFrequency(_frequency(name, value.frequency, this_year), value.last_year)


_NORMALISERS: Final[dict[str, _Normaliser]] = {
    "nature": _member_of(Nature),
    "status": _member_of(PublicationStatus),
    "date_type": _member_of(DateType),
    "level": _member_of(Level),
    "carrier": _member_of(Carrier),
    "genres": _genre,
    "country": _country,
    "languages": _language,
    "first_year": _year,
    "last_year": _year,
    "reported_ceased": _flag,
    "reported_last_year": _year,
    "confirmed_year": _year,
    "original_year": _year,
    "latest_first_year": _year,
    "frequency": _frequency,
    "url": _url,
    "identifiers": _identifier,
    "other_titles": _other_title,
    "names": _responsible_name,
    "suspensions": _suspension,
    "earlier_frequencies": _earlier_frequency,
}
"""A field that is not here is free text."""
