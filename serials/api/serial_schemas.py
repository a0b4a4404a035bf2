"""The JSON form of a serial's bibliographic record: what was published, not who owns it.

The fields follow the rules of SBN, Italy's national library network. Only `title` is required.
The schemas check little more than types: the rest is validated by the services.
"""

from collections.abc import Iterable, Sequence

from marshmallow import Schema, fields

from serials.api.field_types import (
    Text,
    WholeNumber,
    choice_field,
    described,
    optional_text,
    year_field,
)
from serials.api.schemas import Resource
from serials.cataloguing import filing, isbd
from serials.cataloguing.identifiers import KINDS
from serials.cataloguing.levels import lacking
from serials.cataloguing.life import complete_holdings, life_of, record_warnings
from serials.cataloguing.links import Citation
from serials.cataloguing.record import Level, NameType, OtherTitleKind, SerialRecord
from serials.http.context import current_unit_of_work, language
from serials.messages import Message
from serials.services import titles
from serials.storage.base import Json


def _text_list(description: str | None = None) -> fields.Field[list[str | None]]:
    return fields.List(Text(), allow_none=True, metadata=described(description))


class IdentifierSchema(Schema):
    """A number by which the serial is known elsewhere, such as its ISSN."""

    kind = choice_field(KINDS, required=True)
    value = Text(required=True)


class OtherTitleSchema(Schema):
    """Another title by which the serial can be found, such as a translation or a variant."""

    kind = choice_field(OtherTitleKind.choices(), required=True)
    title = Text(required=True)
    note = optional_text()
    sequence = optional_text("The place of an article or column, such as 8.2")


class NameSchema(Schema):
    """A person or an organisation (a "body") that is responsible for the serial.

    `type` is SBN's letter for the kind of name, and defaults to E, a body. `responsibility` ranks
    how great a part they had, and defaults to 3, the least.
    """

    name = Text(required=True)
    type = choice_field(
        NameType.choices(), metadata={"description": "SBN name type; E, a body, unless given"}
    )
    responsibility = WholeNumber(
        metadata={"description": "1 main, 2 alternative, or 3 secondary, unless given"}
    )


class SuspensionSchema(Schema):
    """Years in which the serial was not published."""

    first_year = year_field(required=True)
    last_year = year_field(allow_none=True)


class EarlierFrequencySchema(Schema):
    """How often the serial came out until `last_year`, before that changed."""

    frequency = Text(required=True)
    last_year = year_field(allow_none=True)


class RemarkSchema(Schema):
    """A warning about a record. It does not keep the record from being saved."""

    code = fields.String()
    message = fields.String()


class SerialSchema(Resource):
    """A serial's record: the fields that a cataloguer fills in, and then those derived from them.

    A title "files" at the word under which it is sorted, which is marked with `*`. `Il *Mulino`
    ("The Mill") goes under M. `cataloguing.record.SerialRecord` says more about the stored fields.
    """

    id = fields.Integer(dump_only=True)
    title = Text(
        required=True,
        metadata={"description": "As typed; `*` marks where it files", "example": "Il *Mulino"},
    )
    filing_title = fields.String(dump_only=True, metadata={"description": "Always with the mark"})
    nature = optional_text("S periodical, C series or M monograph")  # the kind of publication
    dependent_title = optional_text()  # the name of a section, such as "Series C"
    other_title_information = optional_text()  # the subtitle
    responsibility = optional_text()  # who issues it, as printed on it
    edition = optional_text()
    # The first and the last issue that came out.
    numbering = optional_text("The numbering area: what was published, never what is held")
    places = _text_list()
    publishers = _text_list()
    dates = optional_text("Dates of publication, as transcribed")
    physical_description = optional_text()
    notes = _text_list()
    carrier = optional_text("print, microform, online, electronic or other")  # the medium
    country = optional_text("Two letters (ISO 3166)")
    languages = _text_list("Up to three codes of three letters")
    genres = _text_list("Up to four SBN genre codes")
    url = optional_text()
    issn = optional_text("The first ISSN among `identifiers`")
    bid = optional_text()  # its number in SBN
    acnp = optional_text()  # its number in ACNP, Italy's national catalogue of periodicals
    identifiers = fields.List(fields.Nested(IdentifierSchema), allow_none=True)
    other_titles = fields.List(fields.Nested(OtherTitleSchema), allow_none=True)
    names = fields.List(fields.Nested(NameSchema), allow_none=True)
    status = optional_text("current, ceased or unknown")
    first_year = year_field(allow_none=True)
    last_year = year_field(allow_none=True)
    date_type = optional_text("SBN date type: A current, B ceased, E reproduction, F uncertain")
    # For a reprint (type E), the year of the original.
    original_year = year_field(allow_none=True, metadata={"description": "Second date of type E"})
    # If the start is uncertain (type F), it lies between `first_year` and this year.
    latest_first_year = year_field(
        allow_none=True, metadata={"description": "Second date of type F"}
    )
    suspensions = fields.List(fields.Nested(SuspensionSchema), allow_none=True)
    # How often it comes out. "Trimestrale" is Italian for quarterly.
    frequency = optional_text("SBN letter. A word such as Trimestrale is turned into it")
    earlier_frequencies = fields.List(fields.Nested(EarlierFrequencySchema), allow_none=True)
    # How full the record is meant to be, from the barest to the fullest.
    level = optional_text("Cataloguing level: REC, MIN, MED or MAX")
    reported_ceased = fields.Boolean(
        metadata={"description": "An imported record says that it ceased"}
    )
    reported_last_year = year_field(allow_none=True)  # the year in which that record says it ceased
    confirmed_year = year_field(allow_none=True)  # when it was last confirmed to be still published
    lacking = fields.Dict(
        keys=fields.String(),
        values=fields.List(fields.String()),
        dump_only=True,
        metadata={"description": "For each level, the fields that the record lacks"},
    )
    # The whole record as one paragraph, in ISBD, the standard punctuation of library catalogues.
    # SBN's form marks the filing word with `*` and the start of the notes with `((`.
    isbd = fields.String(
        dump_only=True, metadata={"description": "In SBN's form, with `*` and `((`"}
    )
    isbd_display = fields.String(dump_only=True)  # the same without those marks
    # What a library that has every issue would write as its holdings, such as `1(1950)-10(1959).`
    complete_holdings = fields.String(dump_only=True, allow_none=True)
    warnings = fields.List(fields.Nested(RemarkSchema), dump_only=True)
    version = fields.Integer(dump_only=True)
    updated_at = fields.DateTime(dump_only=True)


def record_json(record: SerialRecord, citations: Sequence[Citation] = ()) -> Json:
    """Return a record for `SerialSchema`. `citations` are its links, which `isbd` mentions."""
    this_year = current_unit_of_work().today.year
    life = life_of(record, this_year)  # when it began and ended, as stated or from its numbering
    # `to_json` leaves the empty fields out, and the API sends every key.
    stored = vars(record) | record.to_json()
    # The keys `issn`, `bid` and `acnp`: the first identifier of each of those kinds.
    main_identifiers = {kind: record.first(kind) for kind in titles.SHORTCUTS}
    derived = {
        "first_year": record.first_year or life.first_year,
        "last_year": record.last_year or life.last_year,
        "date_type": life.date_type,
        "filing_title": filing.marked(record.title, record.languages),
        "isbd": isbd.describe(record, citations, sbn=True),
        "isbd_display": isbd.describe(record, citations),
        "complete_holdings": complete_holdings(record, this_year),
        "lacking": {level.value: lacking(record, level) for level in Level},
        "warnings": remarks_json(record_warnings(record, this_year)),
    }
    return stored | main_identifiers | derived


def remarks_json(messages: Iterable[Message]) -> list[Json]:
    """Return warnings for `RemarkSchema`, in the caller's language."""
    return [{"code": message.code, "message": message.text(language())} for message in messages]
