"""The fields that a table may have, and the headers that name them.

Every library words its spreadsheet differently. `Testata`, `Titolo rivista` and `JOURNAL TITLE` all
mean the field `title`. For a header that is not listed here, the user can give a mapping.

`SerialRecord` explains the fields that describe a serial, and `cataloguing.identifiers` the kinds
of identifying number, such as `issn`, `bid` and `acnp`.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Final

from serials.cataloguing.text import words
from serials.errors import InvalidError
from serials.holding_fields import DETAILS

IGNORE: Final = "ignore"
"""The field of a column that is to be left out without a warning."""

# Each field, and its Italian and English headers. The first is the one that `csv` exports use.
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
    # The `statement` says what a library holds. A union list (of who holds what) repeats it as
    # `held`, the years alone, and `gaps`, the years that are incomplete.
    "statement": "consistenza, statement, holdings, holding, holdings statement, consistenze",
    "held": "posseduto, annate, annate possedute, anni posseduti, years held, coverage",
    "gaps": "lacune, gaps, lacuna",
    **{detail.name: detail.headers for detail in DETAILS},
    IGNORE: "ignora",
    # Two columns of our own union lists: whether a line was withdrawn, and any statements that
    # were not wholly understood.
    "change": "variazione",
    "to_verify": "da_verificare",
    # The last columns of our own `csv` export, by which an import finds a title and a copy again.
    "title_key": "chiave_titolo",
    "title_version": "versione_titolo",
    "copy_key": "chiave_copia",
    "copy_version": "versione_copia",
}
REPEATABLE: Final = frozenset(("issn", "public_note", IGNORE))
"""The fields that several columns may share, as a print ISSN and an online one do."""
_IDENTIFYING: Final = frozenset(("title", "issn", "bid", "acnp", "title_key"))
_TOO_LONG_FOR_A_HEADER: Final = 200


def header_key(text: str) -> str:
    """Return a header without case, accents, spaces or punctuation: `E-ISSN` gives `eissn`."""
    return "".join(words(text))


def _index_headers() -> dict[str, str]:
    """Return the field for each `header_key`. A field's own name counts as a header for it too."""
    fields = {}
    for field, headers in HEADERS.items():
        for header in (field, *headers.split(",")):
            fields[header_key(header)] = field
    return fields


_FIELD_BY_HEADER: Final = _index_headers()


def exported_header(field: str) -> str:
    """Return the header that the `csv` export gives a field: `titolo` for `title`."""
    first_header, _, _ = HEADERS[field].partition(",")
    return first_header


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
        self._field_by_header = dict(_FIELD_BY_HEADER)
        for header, name in mapping.items():
            field = _FIELD_BY_HEADER.get(header_key(name))
            if field is None:
                raise InvalidError("unknown-field", field=name, choices=", ".join(HEADERS))
            self._field_by_header[header_key(header)] = field

    def field(self, header: str) -> str | None:
        """Return the field that a header names, or None if the header is unknown."""
        if len(header) >= _TOO_LONG_FOR_A_HEADER:
            return None
        return self._field_by_header.get(header_key(header))

    def fields(self, headers: Sequence[str]) -> list[str | None]:
        """Return the field of each header in a row."""
        return [self.field(header) for header in headers]

    def score(self, cells: Sequence[str]) -> int:
        """Return how good a header a row makes: the number of different fields that it names.

        It scores 0 unless one of them can tell which serial a row is about, as a title or ISSN can.
        """
        fields = set(self.fields(cells)) - {None, IGNORE}
        if fields.isdisjoint(_IDENTIFYING):
            return 0
        return len(fields)
