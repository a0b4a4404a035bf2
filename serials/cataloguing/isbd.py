"""Write a description with the prescribed punctuation (Guida SBN S1 to S6).

It is in Italian, the language of the catalogue, whoever reads it.
"""

from collections.abc import Iterable, Iterator

from serials.cataloguing import filing
from serials.cataloguing.frequency import FREQUENCIES
from serials.cataloguing.identifiers import ISSN
from serials.cataloguing.imprint import NO_PLACE, NO_PUBLISHER, write_imprint
from serials.cataloguing.links import Citation, LinkCode, label_key
from serials.cataloguing.record import Nature, SerialRecord
from serials.cataloguing.text import words
from serials.messages import say


def describe(record: SerialRecord, citations: Iterable[Citation] = (), *, sbn: bool = False) -> str:
    """Return the description. SBN's form has the filing mark, and `((` before the notes."""
    title = (
        filing.marked(record.title_proper, record.languages)
        if sbn
        else filing.unmarked(record.title_proper)
    )
    body = _joined(
        [
            title + _after_title(record),
            record.edition,
            record.numbering,
            publication(record),
            record.physical_description,
        ]
    )
    notes = _joined(
        [
            *_notes(record),
            *_link_notes(list(citations), sbn),
            *(f"ISSN {issn}" for issn in record.values_of(ISSN)),
        ]
    )
    if not notes:
        return _stopped(body)
    return f"{_stopped(body)} (({_stopped(notes)}" if sbn else _stopped(_joined([body, notes]))


def _stopped(text: str) -> str:
    return text + " ." if text.endswith("-") else text if text.endswith(".") else text + "."


def _joined(areas: Iterable[str | None]) -> str:
    *others, last = [area for area in areas if area] or [""]
    return "".join(f"{_stopped(area)} - " for area in others) + last


def _after_title(record: SerialRecord) -> str:
    parallels = [
        filing.unmarked(other.title) for other in record.other_titles if other.kind == "parallel"
    ]
    parts = [
        *((" = ", title) for title in parallels),
        (" : ", record.other_title_information),
        (" / ", record.responsibility),
    ]
    return "".join(mark + text for mark, text in parts if text)


def publication(record: SerialRecord) -> str:
    dates = record.dates or (None if record.numbering else _years(record))
    if record.places or record.publishers:
        imprint = write_imprint(record.places, record.publishers)
    elif dates and dates.startswith("-"):
        # Alone, `-1960` would be a numbering area (S3A1); a date follows an imprint (S4A6, S4B4).
        imprint = write_imprint([NO_PLACE], [NO_PUBLISHER])
    else:
        return dates or ""
    return f"{imprint}, {dates}" if dates else imprint


def _years(record: SerialRecord) -> str | None:
    first, last = record.first_year, record.last_year
    if record.nature == Nature.MONOGRAPH or (first and first == last):
        return str(first) if first else None
    return f"{first or ''}-{last or ''}" if first or last else None


def frequency_note(record: SerialRecord) -> str | None:
    """Return `Bimestrale, trimestrale dal 1915`."""
    codes = [earlier.frequency for earlier in record.earlier_frequencies] + [record.frequency]
    names = [FREQUENCIES[code].name for code in codes if code]
    for index, earlier in enumerate(record.earlier_frequencies[: len(names) - 1], 1):
        name = names[index].lower()
        names[index] = f"{name} dal {earlier.last_year + 1}" if earlier.last_year else f"poi {name}"
    return (", " if len(names) == 2 else "; ").join(names) or None


def suspension_notes(record: SerialRecord) -> list[str]:
    return [
        f"Sospeso nel {first}"
        if first == last
        else f"Sospeso dal {first}" + (f" al {last}" if last else "")
        for first, last in record.suspensions
    ]


def _notes(record: SerialRecord) -> Iterator[str]:
    # The frequency comes first, unless the title area already gives it (S6A).
    frequency = frequency_note(record)
    if frequency and frequency.lower() not in words(
        f"{record.title} {record.other_title_information}"
    ):
        yield frequency
    yield from suspension_notes(record)
    yield from record.notes
    for other in record.other_titles:
        if other.kind == "variant" and other.note:
            yield f"Titolo anche: {filing.unmarked(other.title)} ({other.note})"


def _link_notes(citations: list[Citation], sbn: bool) -> Iterator[str]:
    groups: dict[str, list[str]] = {}
    for citation in citations:
        title = filing.marked(citation.title) if sbn else filing.unmarked(citation.title)
        numbered = f"{title} ; {citation.sequence}" if citation.sequence else title
        groups.setdefault(label_key(citation.code, citation.forward), []).append(
            f"{numbered} ({citation.note})" if citation.note else numbered
        )
    labels = {key: say(key, "it").capitalize() for key in groups}
    earlier, later = label_key(LinkCode.CONTINUES, True), label_key(LinkCode.CONTINUES, False)
    if len(groups.get(earlier, ())) > 1:
        labels[earlier] = "Fusione di"
    if (merger := label_key(LinkCode.MERGES_WITH, True)) in groups and later in groups:
        groups[merger][-1] += f", formando: {'; '.join(groups.pop(later))}"
    for key, titles in groups.items():
        yield f"{labels[key]}: {'; '.join(titles)}"
