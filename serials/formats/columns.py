"""The fields that a table may have, and the headers that name them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Final

from serials.cataloguing.text import words
from serials.errors import InvalidError
from serials.holding_fields import DETAILS

IGNORE: Final = "ignore"

# The first header of each field is the one that `csv` exports use.
HEADERS: Final = {
    "title": (
        "titolo, title, testata, periodico, rivista, titolo periodico, titolo del periodico, "
        "titolo rivista, titolo della rivista, journal, journal title, serial title"
    ),
    "dependent_title": "titolo_dipendente, dependent title",
    "other_title_information": "complemento, complemento del titolo, sottotitolo, subtitle",
    "responsibility": (
        "responsabilita, responsibility, ente, ente autore, indicazione di responsabilita"
    ),
    "nature": "natura, nature",
    "issn": (
        "issn, codice issn, p-issn, pissn, print issn, issn cartaceo, e-issn, eissn, online issn,"
        " issn online"
    ),
    "issn-l": "issn_l, issnl",
    "issn-wrong": "issn_errato, wrong issn",
    "bid": "bid, bid sbn, codice sbn, sbn, codice bid",
    "acnp": "codice_acnp, acnp, numero acnp, acnp number, acnp code",
    "source": "numeri_sorgente, source numbers",
    "record_id": "id_record, bib id, record id, id titolo, mms id",
    "oclc": "oclc, oclc number",
    "edition": "edizione, edition",
    "numbering": "numerazione, numbering, area della numerazione",
    "places": "luogo, place, luogo di pubblicazione, place of publication",
    "publishers": "editore, publisher, casa editrice",
    "frequency": "periodicita, frequency, frequenza",
    "status": "stato, status",
    "first_year": "primo_anno, first year, anno di inizio, anno inizio, start year",
    "last_year": "ultimo_anno, last year, anno di cessazione, anno di fine, anno fine, end year",
    "country": "paese, country",
    "languages": "lingua, language, lingue, languages",
    "url": "url, link",
    "library": "biblioteca, library, codice biblioteca, library code, institution, istituzione",
    "library_name": "nome_biblioteca, library name",
    "library_acnp": "codice_biblioteca_acnp, acnp library code",
    "statement": "consistenza, statement, holdings, holding, holdings statement, consistenze",
    "held": "posseduto, annate, annate possedute, anni posseduti, years held, coverage",
    "gaps": "lacune, gaps, lacuna",
    **{detail.name: detail.headers for detail in DETAILS},
    IGNORE: "ignora",
    "change": "variazione",
    "to_verify": "da_verificare",
}
REPEATABLE: Final = frozenset(("issn", "public_note", IGNORE))
_IDENTIFYING: Final = frozenset(("title", "issn", "bid", "acnp"))


def header_key(text: str) -> str:
    return "".join(words(text))


_FIELDS: Final = {
    header_key(header): field
    for field, headers in HEADERS.items()
    for header in (field, *headers.split(","))
}


def exported_header(field: str) -> str:
    return HEADERS[field].partition(",")[0]


def parse_mapping(pairs: Iterable[str]) -> dict[str, str]:
    """Read the user's own names for columns, each written `HEADER=FIELD`."""
    mapping = {}
    for pair in pairs:
        header, equals, field = pair.rpartition("=")
        if not equals:
            raise InvalidError("invalid-mapping", value=pair)
        mapping[header] = field.strip()
    return mapping


class Columns:
    """Tells which field a header names, with the user's own mapping first."""

    def __init__(self, mapping: Mapping[str, str]) -> None:
        self.mapping = mapping
        self._fields = dict(_FIELDS)
        for header, name in mapping.items():
            field = _FIELDS.get(header_key(name))
            if field is None:
                raise InvalidError("unknown-field", field=name, choices=", ".join(HEADERS))
            self._fields[header_key(header)] = field

    def fields(self, cells: Sequence[str]) -> list[str | None]:
        return [self._fields.get(header_key(cell)) if len(cell) < 200 else None for cell in cells]

    def score(self, cells: Sequence[str]) -> int:
        """Return how good a header a row makes. It is none if nothing in it names a serial."""
        fields = set(self.fields(cells)) - {None, IGNORE}
        return 0 if fields.isdisjoint(_IDENTIFYING) else len(fields)
