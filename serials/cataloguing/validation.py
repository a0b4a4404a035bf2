"""Check a record against the codes and date rules of the Guida SBN (chapters 1 and 2)."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from typing import Any, Final

from serials.cataloguing import filing
from serials.cataloguing.frequency import FREQUENCIES, frequency_code
from serials.cataloguing.identifiers import ACNP, BID, Identifier, identifier
from serials.cataloguing.record import (
    DEFAULTS,
    EarlierFrequency,
    Name,
    Nature,
    OtherTitle,
    PublicationStatus,
    SerialRecord,
    Suspension,
)
from serials.cataloguing.text import one_line
from serials.codes import Code
from serials.errors import InvalidError
from serials.holdings import FIRST_YEAR

MAX_TEXT: Final = 4000
MAX_ITEMS: Final = 1000

DATE_TYPES: Final = ("A", "B", "E", "F")
LEVELS: Final = ("REC", "MIN", "MED", "MAX")
CARRIERS: Final = ("print", "microform", "online", "electronic", "other")
GENRES: Final = tuple("ABCDEFGHIJKLMNOPQRSZ0123456789XY")
TITLE_KINDS: Final = ("variant", "parallel", "key", "uniform", "article")
NAME_TYPES: Final = ("A", "B", "C", "D", "E", "R", "G")

_URL = re.compile(r"(?:https?|ftp)://\S+", re.IGNORECASE)


def validate_record(record: SerialRecord, year: int) -> SerialRecord:
    """Return the record with every value in its normal form, or raise the first fault."""
    record, faults = salvage_record(record, year)
    if faults:
        raise faults[0]
    if not filing.unmarked(record.title).strip(" *"):
        raise InvalidError("no-title")
    return record


def salvage_record(record: SerialRecord, year: int) -> tuple[SerialRecord, list[InvalidError]]:
    """Return the record in normal form without the values that break a rule, and their faults."""
    faults: list[InvalidError] = []

    def normal(name: str, value: Any) -> Any:
        try:
            return _FORMS.get(name, _text)(name, value, year)
        except InvalidError as fault:
            faults.append(fault)
            return None

    values: dict[str, Any] = {}
    for name, value in record.stated().items():
        if isinstance(value, tuple):
            items = tuple(dict.fromkeys(filter(None, (normal(name, item) for item in value))))
            limit = _MOST.get(name, MAX_ITEMS)
            if len(items) > limit:
                faults.append(InvalidError("too-many", field=name, limit=limit))
            values[name] = items[:limit]
        else:
            values[name] = normal(name, value) or DEFAULTS[name]
    if values.get("status", "unknown") == "unknown":
        implied = {"A": "current", "B": "ceased"}.get(values.get("date_type") or "")
        values["status"] = implied or ("ceased" if values.get("last_year") else "unknown")
    record = SerialRecord.of(values)
    for name, fault in list(_contradictions(record)):
        faults.append(fault)
        kept: Any = _without_repeats(record) if name == "identifiers" else DEFAULTS[name]
        record = replace(record, **{name: kept})
    return record, faults


def _contradictions(record: SerialRecord) -> Iterator[tuple[str, InvalidError]]:
    """Yield each field that the others contradict."""
    first, last, kind = record.first_year, record.last_year, record.date_type
    if first and last and last < first:
        yield "last_year", InvalidError("invalid-dates/order", first=first, last=last)
    elif last and record.status == PublicationStatus.CURRENT:
        yield "last_year", InvalidError("invalid-dates/current")
    if (kind == "A" and record.status == PublicationStatus.CEASED) or (
        kind == "B" and record.status == PublicationStatus.CURRENT
    ):
        yield "date_type", InvalidError("invalid-dates/status", type=kind)
    elif kind in ("A", "B", "E") and not (first or record.numbering or record.dates):
        yield "date_type", InvalidError("invalid-dates/first", type=kind)
    if record.original_year and kind != "E":
        yield "original_year", InvalidError("invalid-dates/second", field="original_year", type="E")
    if record.latest_first_year and (kind != "F" or not first or record.latest_first_year < first):
        yield (
            "latest_first_year",
            InvalidError("invalid-dates/second", field="latest_first_year", type="F"),
        )
    if record.nature == Nature.MONOGRAPH and record.numbering:
        yield "numbering", InvalidError("monograph-numbering")
    if sum(name.responsibility == 1 for name in record.names) > 1:
        yield "names", InvalidError("too-many", field="names (responsibility 1)", limit=1)
    for single in (BID, ACNP) if len(record.identifiers) > 1 else ():
        if len(record.values_of(single)) > 1:
            yield "identifiers", InvalidError("too-many", field=single, limit=1)


def _without_repeats(record: SerialRecord) -> tuple[Identifier, ...]:
    return tuple(
        found
        for found in record.identifiers
        if found.kind not in (BID, ACNP) or found.value == record.first(found.kind)
    )


def _text(name: str, value: str, _year: int = 0) -> str:
    if len(value) > MAX_TEXT:
        raise InvalidError("invalid-length", field=name, limit=MAX_TEXT)
    return one_line(value)


def _required(name: str, value: str) -> str:
    if not (text := _text(name, value)):
        raise InvalidError("invalid-length", field=name, limit=MAX_TEXT)
    return text


def _one_of(name: str, value: str, choices: Collection[str]) -> str:
    for spelling in (value.strip().upper(), value.strip().lower()):
        if spelling in choices:
            return spelling
    raise InvalidError("invalid-code", field=name, value=value, choices=", ".join(choices))


def _coded(choices: Collection[str]) -> Callable[[str, str, int], str]:
    return lambda name, value, _year: _one_of(name, value, choices)


def _member_of(codes: type[Code]) -> Callable[[str, str, int], Code]:
    return lambda name, value, _year: codes(_one_of(name, value, codes.choices()))


def _letters(
    count: int, case: Callable[[str], str], example: str
) -> Callable[[str, str, int], str]:
    def form(name: str, value: str, _year: int) -> str:
        code = value.strip()
        if not (len(code) == count and code.isascii() and code.isalpha()):
            raise InvalidError(
                "invalid-code/letters", field=name, value=value, count=count, example=example
            )
        return case(code)

    return form


def _year(name: str, value: int, year: int) -> int:
    if not FIRST_YEAR <= value <= year + 1:
        raise InvalidError(
            "invalid-year", field=name, value=value, first_year=FIRST_YEAR, last_year=year + 1
        )
    return value


def _frequency(name: str, value: str, _year: int) -> str:
    return frequency_code(value) or _one_of(name, value, FREQUENCIES)


def _url(name: str, value: str, _year: int) -> str:
    if (url := _text(name, value)) and not _URL.fullmatch(url):
        raise InvalidError("invalid-url", value=value)
    return url


def _other_title(name: str, title: OtherTitle, _year: int) -> OtherTitle:
    note, sequence = (_text(name, part or "") or None for part in (title.note, title.sequence))
    return OtherTitle(
        _one_of(name, title.kind, TITLE_KINDS), _required(name, title.title), note, sequence
    )


def _name(name: str, value: Name, _year: int) -> Name:
    responsibility = int(_one_of(name, str(value.responsibility), ("1", "2", "3")))
    return Name(_required(name, value.name), _one_of(name, value.type, NAME_TYPES), responsibility)


def _suspension(name: str, value: Suspension, year: int) -> Suspension:
    first, last = _year(name, value.first_year, year), value.last_year
    if last is not None and _year(name, last, year) < first:
        raise InvalidError("invalid-dates/order", first=first, last=last)
    return value


def _earlier_frequency(name: str, value: EarlierFrequency, year: int) -> EarlierFrequency:
    last = None if value.last_year is None else _year(name, value.last_year, year)
    return EarlierFrequency(_frequency(name, value.frequency, year), last)


_MOST: Final = {"languages": 3, "genres": 4}
_FORMS: Final[dict[str, Callable[[str, Any, int], Any]]] = {
    "nature": _member_of(Nature),
    "status": _member_of(PublicationStatus),
    "date_type": _coded(DATE_TYPES),
    "level": _coded(LEVELS),
    "carrier": _coded(CARRIERS),
    "genres": _coded(GENRES),
    "country": _letters(2, str.upper, "IT"),
    "languages": _letters(3, str.lower, "ita"),
    "first_year": _year,
    "last_year": _year,
    "reported_ceased": lambda _name, value, _year: value,
    "reported_last_year": _year,
    "confirmed_year": _year,
    "original_year": _year,
    "latest_first_year": _year,
    "frequency": _frequency,
    "url": _url,
    "identifiers": lambda _name, found, _year: identifier(found.kind, one_line(found.value)),
    "other_titles": _other_title,
    "names": _name,
    "suspensions": _suspension,
    "earlier_frequencies": _earlier_frequency,
}
