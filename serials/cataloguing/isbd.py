"""Write a record as the one paragraph that a catalogue shows.

ISBD is the international standard for that paragraph. It has *areas* in a fixed order, parted by
`. - `: title, edition, numbering, publication, physical description, and then the notes. This one
has a title and subtitle, the first issue, a place and publisher, and the note "monthly":

    Abitare : casa e arredamento. - N. 1 (1961)- . - Milano : Segesta. - Mensile.

The words that are added are Italian, the language of the catalogue, whoever reads it. A
reference such as "S3A1" is to the cataloguing manual of SBN, Italy's national library network.
"""

from collections.abc import Iterable, Iterator

from serials.cataloguing import filing
from serials.cataloguing.frequency import FREQUENCIES
from serials.cataloguing.identifiers import ISSN
from serials.cataloguing.imprint import NO_PLACE, NO_PUBLISHER, write_imprint
from serials.cataloguing.links import Citation, LinkCode, label_key
from serials.cataloguing.record import Nature, OtherTitleKind, SerialRecord, Suspension
from serials.cataloguing.text import words
from serials.messages import say


def describe(record: SerialRecord, citations: Iterable[Citation] = (), *, sbn: bool = False) -> str:
    """Return the description of a record, with a note on the titles that it is linked to.

    With `sbn`, return the form that is typed into SBN. It has `((` before the notes, and a filing
    mark in each title: an asterisk before the word under which it is sorted, as in `Il *Mulino`.
    """
    body = _join_areas(
        [
            _title_area(record, sbn),
            record.edition,
            record.numbering,
            publication(record),
            record.physical_description,
        ]
    )
    issn_notes = [f"ISSN {issn}" for issn in record.values_of(ISSN)]
    notes = _join_areas([*_notes(record), *_link_notes(citations, sbn), *issn_notes])
    if not notes:
        return _with_full_stop(body)
    if sbn:
        return f"{_with_full_stop(body)} (({_with_full_stop(notes)}"
    return _with_full_stop(_join_areas([body, notes]))


def _with_full_stop(text: str) -> str:
    """End a text with a full stop, unless it has one. After a dash it is spaced: `1961- .`"""
    if text.endswith("."):
        return text
    if text.endswith("-"):
        return text + " ."
    return text + "."


def _join_areas(areas: Iterable[str | None]) -> str:
    filled = [area for area in areas if area]
    if not filled:
        return ""
    *others, last = filled
    return "".join(f"{_with_full_stop(area)} - " for area in others) + last


def _title_area(record: SerialRecord, sbn: bool) -> str:
    """Return `Title = title in another language : subtitle / issuing body`."""
    if sbn:
        area = filing.marked(record.title_proper, record.languages)
    else:
        area = filing.unmarked(record.title_proper)
    for other in record.other_titles:
        if other.kind == OtherTitleKind.PARALLEL and other.title:
            area += f" = {filing.unmarked(other.title)}"
    if record.other_title_information:
        area += f" : {record.other_title_information}"
    if record.responsibility:
        area += f" / {record.responsibility}"
    return area


def publication(record: SerialRecord) -> str:
    """Return the publication area: `Milano : Segesta, 1961-`.

    That is the *imprint* (place and publisher), and the dates. If no dates were typed the record's
    years stand in, unless it has a numbering area, which already dates the first and last issue.
    """
    dates = record.dates or ""
    if not dates and not record.numbering:
        dates = _years(record)
    if record.places or record.publishers:
        imprint = write_imprint(record.places, record.publishers)
    elif dates.startswith("-"):
        # Alone, `-1960` would be taken for a numbering area (S3A1). So it is put after the imprint
        # that means "place and publisher unknown" (S4A6, S4B4).
        imprint = write_imprint([NO_PLACE], [NO_PUBLISHER])
    else:
        return dates
    return f"{imprint}, {dates}" if dates else imprint


def _years(record: SerialRecord) -> str:
    first, last = str(record.first_year or ""), str(record.last_year or "")
    if record.nature == Nature.MONOGRAPH or first == last:
        return first  # a book, a serial of a single year, or no years at all
    return f"{first}-{last}"  # `1949-1960`, `1949-` or `-1960`


def frequency_note(record: SerialRecord) -> str | None:
    """Return the note on how often the serial has come out.

    `Bimestrale, trimestrale dal 1915` is "every two months, quarterly from 1915". If the year of
    the change is not known, the note has `poi trimestrale`, "then quarterly".
    """
    codes = [earlier.frequency for earlier in record.earlier_frequencies] + [record.frequency]
    names = [FREQUENCIES[code].name for code in codes if code]
    if not names:
        return None
    # Each later frequency starts in the year after the previous one ended.
    first_name, *later_names = names
    phrases = [first_name]
    for previous, name in zip(record.earlier_frequencies, later_names, strict=False):
        if previous.last_year:
            phrases.append(f"{name.lower()} dal {previous.last_year + 1}")
        else:
            phrases.append(f"poi {name.lower()}")
    # Two frequencies are parted by a comma, and three or more by semicolons.
    separator = ", " if len(phrases) == 2 else "; "
    return separator.join(phrases)


def suspension_notes(record: SerialRecord) -> list[str]:
    """Return a note for each time that publication paused.

    `Sospeso dal 1943 al 1945` is "suspended from 1943 to 1945", and `nel 1944` is "in 1944".
    """
    return [_suspension_note(suspension) for suspension in record.suspensions]


def _suspension_note(suspension: Suspension) -> str:
    first_year, last_year = suspension
    if first_year == last_year:
        return f"Sospeso nel {first_year}"
    if last_year:
        return f"Sospeso dal {first_year} al {last_year}"
    return f"Sospeso dal {first_year}"


def _notes(record: SerialRecord) -> Iterator[str]:
    # The frequency comes first, unless the title area already gives it (S6A).
    frequency = frequency_note(record)
    title_area = f"{record.title} {record.other_title_information}"
    if frequency and frequency.lower() not in words(title_area):
        yield frequency
    yield from suspension_notes(record)
    yield from record.notes
    for other in record.other_titles:
        if other.kind == OtherTitleKind.VARIANT and other.note:
            # "Also entitled", with a note of where or when that title was used.
            yield f"Titolo anche: {filing.unmarked(other.title)} ({other.note})"


def _link_notes(citations: Iterable[Citation], sbn: bool) -> Iterator[str]:
    """Yield one note for each kind of link, such as "continues", with all the titles so linked."""
    titles: dict[str, list[str]] = {}
    for citation in citations:
        key = label_key(citation.code, citation.forward)
        titles.setdefault(key, []).append(_cited_title(citation, sbn))
    labels = {key: say(key, "it").capitalize() for key in titles}

    # When A and B merge into C, the notes have a wording of their own. That of C says "merger of
    # A; B" (`Fusione di`), and that of A says "merges with B, forming C" (`formando`).
    continues = label_key(LinkCode.CONTINUES, forward=True)
    continued_by = label_key(LinkCode.CONTINUES, forward=False)
    merges_with = label_key(LinkCode.MERGES_WITH, forward=True)
    if len(titles.get(continues, ())) > 1:
        labels[continues] = "Fusione di"
    if merges_with in titles and continued_by in titles:
        formed = "; ".join(titles.pop(continued_by))
        titles[merges_with][-1] += f", formando: {formed}"

    for key, linked in titles.items():
        yield f"{labels[key]}: {'; '.join(linked)}"


def _cited_title(citation: Citation, sbn: bool) -> str:
    text = filing.marked(citation.title) if sbn else filing.unmarked(citation.title)
    if citation.sequence:
        text += f" ; {citation.sequence}"
    if citation.note:
        text += f" ({citation.note})"
    return text
