"""The `pdf` export: the union list (which libraries hold which periodicals) as a book.

It has a title page, a legend of the marks used, a list of the libraries, the titles in two columns,
and an index of ISSNs (the titles' international numbers). `content` decides what it says, and shows
a sample entry. Lengths are in points.
"""

from collections.abc import Iterator
from tempfile import TemporaryFile
from threading import Lock
from typing import Final

from serials.formats.records import Listing
from serials.formats.union_list.content import (
    HoldingsLine,
    RelatedTitle,
    SeeReference,
    TitleEntry,
    UnionList,
    library_details,
)
from serials.formats.union_list.pages import AMBER, BLUE, GREY, INK, Indented, Pages, Row
from serials.formats.union_list.typesetting import (
    BOLD,
    ITALIC,
    REGULAR,
    Style,
    Text,
    break_lines,
    is_in_embedded_font,
    width_of,
)
from serials.messages import Message

_BOOK_TITLE: Final = Style(BOLD, 30, BLUE)
_SUBTITLE: Final = Style(REGULAR, 13, GREY)
_SECTION: Final = Style(BOLD, 15, BLUE)
_HEADING: Final = Style(BOLD, 8.6, INK)
_BODY: Final = Style(REGULAR, 8.2, INK)
_LABEL: Final = Style(ITALIC, 8.2, GREY)
_QUIET: Final = Style(REGULAR, 7.6, GREY)
_ENTRY_NUMBER: Final = Style(REGULAR, 7, GREY)
_LIBRARY_CODE: Final = Style(BOLD, 7.6, BLUE)
_DOUBT: Final = Style(BOLD, 7.6, AMBER)  # marks holdings whose text was not wholly understood

_LINE_SPACING: Final = 1.28
_ENTRY_INDENT: Final = 27  # room for the entry's number
_YEARS_INDENT: Final = _ENTRY_INDENT + 44  # and for a library's code
_KEY_INDENT: Final = 90  # in the legend and the list of libraries
_INDEX_INDENT: Final = 50
_ROOM_FOR_A_SECTION: Final = 130  # with less room left, a section starts in the next column
_CHUNK: Final = 1 << 16

# Saving a PDF copies the letters that it uses out of font objects that all threads share, so only
# one PDF is saved at a time.
_FONTS_IN_USE: Final = Lock()


def write(listing: Listing) -> Iterator[bytes]:
    """Write the book to a temporary file, and then stream that."""
    content = UnionList(listing)
    with TemporaryFile() as file:
        pages = Pages(file, content.name, listing.language, listing.today)
        _Book(pages, content).lay_out()
        with _FONTS_IN_USE:
            pages.close()
        file.seek(0)
        while chunk := file.read(_CHUNK):
            yield chunk


class _Book:
    """Turns the content into rows, and adds them to the pages."""

    def __init__(self, pages: Pages, content: UnionList) -> None:
        self._pages = pages
        self._content = content

    def lay_out(self) -> None:
        self._add_title_page()
        self._pages.new_page(columns=1)
        self._add_legend()
        self._add_libraries()
        self._pages.new_page(columns=2)
        self._add_titles()
        if self._content.issns:
            self._pages.new_page(columns=5)
            self._add_issn_index()

    def _add_title_page(self) -> None:
        name = self._paragraph([Text(self._content.name, _BOOK_TITLE)])
        self._pages.add_rows([Row(height=190), *name, Row(height=20, ruled_from=0), Row(height=8)])
        for subtitle in self._content.subtitles:
            self._pages.add_rows([*self._paragraph([Text(subtitle, _SUBTITLE)]), Row(height=4)])

    def _add_legend(self) -> None:
        self._start_section(self._content.say("legend"))
        for line in self._content.legend:
            sample = Text(line.sample, _HEADING)
            rows = self._paragraph([Text(line.meaning, _BODY)], _KEY_INDENT, label=sample)
            self._pages.add_rows([*rows, Row(height=2)])
        self._pages.add_rows([Row(height=24)])

    def _add_libraries(self) -> None:
        heading = self._content.say("libraries")
        self._start_section(heading)
        for library in self._content.listing.libraries:
            texts = [Text(library.name or library.code, _BODY)]
            texts += [Text(f" · {detail}", _QUIET) for detail in library_details(library)]
            rows = self._paragraph(texts, _KEY_INDENT, label=Text(library.code, _LIBRARY_CODE))
            self._pages.add_rows([*rows, Row(height=2)], running_head=heading)

    def _add_titles(self) -> None:
        if not self._content.title_count:
            self._pages.add_rows(self._paragraph([Text(self._content.say("empty"), _BODY)]))
        for section in self._content.sections():
            self._start_section(section.initial)
            for item in section.items:
                self._add_item(item)

    def _add_item(self, item: TitleEntry | SeeReference) -> None:
        if isinstance(item, TitleEntry):
            rows = self._entry_rows(item)
            words = item.heading + item.description
        else:
            rows = self._reference_rows(item)
            words = item.heading
        self._pages.add_rows([*rows, Row(height=5)], running_head=item.heading)
        if not is_in_embedded_font(words):
            self._content.listing.warn(Message("script-not-in-pdf", title=item.heading[:200]))

    def _add_issn_index(self) -> None:
        heading = self._content.say("issns")
        self._start_section(heading)
        for line in self._content.issns:
            number = Text(str(line.number), _QUIET)
            rows = self._paragraph([number], _INDEX_INDENT, label=Text(line.issn, _BODY))
            self._pages.add_rows(rows, running_head=heading)

    def _start_section(self, heading: str) -> None:
        self._pages.make_room(_ROOM_FOR_A_SECTION)
        self._pages.add_bookmark(heading)
        rows = self._paragraph([Text(heading, _SECTION)])
        self._pages.add_rows([*rows, Row(height=5, ruled_from=0), Row(height=5)])

    def _entry_rows(self, entry: TitleEntry) -> list[Row]:
        rows = self._paragraph(
            [Text(entry.heading, _HEADING), Text(entry.description, _BODY)],
            _ENTRY_INDENT,
            label=Text(str(entry.number), _ENTRY_NUMBER),
        )
        for related in entry.related_titles:
            rows += self._related_title_rows(related)
        rows.append(Row(height=1.5))
        for line in entry.lines:
            rows += self._holdings_rows(line)
        if entry.cumulated:
            rows.append(Row(height=3, ruled_from=_ENTRY_INDENT))
            rows += self._cumulated_rows(entry)
        return rows

    def _related_title_rows(self, related: RelatedTitle) -> list[Row]:
        texts = [Text(f"{related.label}: ", _LABEL), Text(related.title, _BODY)]
        if related.number:
            texts.append(Text(f" [{related.number}]", _QUIET))
        return self._paragraph(texts, _ENTRY_INDENT)

    def _holdings_rows(self, line: HoldingsLine) -> list[Row]:
        texts = [Text(line.years, _BODY)]
        if line.to_verify:
            space = " " if line.years else ""
            texts.append(Text(f"{space}{self._content.doubt_mark}: ", _DOUBT))
            texts.append(Text(line.to_verify, _BODY))
        texts += [Text(f" · {more}", _QUIET) for more in (line.statement, line.shelfmarks) if more]
        label = Text(line.library, _LIBRARY_CODE)
        return self._paragraph(texts, _YEARS_INDENT, label=label, label_indent=_ENTRY_INDENT)

    def _cumulated_rows(self, entry: TitleEntry) -> list[Row]:
        """Return the line "In all": the years that the libraries hold between them."""
        texts = [Text(entry.cumulated, _BODY)]
        if entry.cumulated_is_doubtful:
            texts.append(Text(f" {self._content.doubt_mark}", _DOUBT))
        label = Text(self._content.say("cumulated"), _LABEL)
        return self._paragraph(texts, _YEARS_INDENT, label=label, label_indent=_ENTRY_INDENT)

    def _reference_rows(self, reference: SeeReference) -> list[Row]:
        """Return a line such as "Miscellanea see Vecchia rassegna [2]", which points to an entry."""
        texts = [
            Text(reference.heading, _BODY),
            Text(f" {self._content.say('see')} ", _LABEL),
            Text(reference.target, _BODY),
            Text(f" [{reference.number}]", _QUIET),
        ]
        return self._paragraph(texts, _ENTRY_INDENT)

    def _paragraph(
        self,
        texts: list[Text],
        indent: float = 0,
        *,
        label: Text | None = None,
        label_indent: float = 0,
    ) -> list[Row]:
        """Return the rows of an indented paragraph.

        `label` is a short text, such as an entry's number, that goes in the margin left by the
        indent. If it is too wide for that, it goes on a line of its own above.
        """
        height = _LINE_SPACING * max(text.style.size for text in texts)
        body = self._lines(texts, indent)
        rows = [Row(height, parts=[line]) for line in body]
        if label is None:
            return rows
        label_lines = self._lines([label], label_indent)
        hanging, *overflow = label_lines
        if overflow or width_of(hanging.spans) > indent - label_indent - 2:
            return [Row(height, parts=[line]) for line in label_lines] + rows
        first_row, *other_rows = rows
        return [Row(height, parts=[hanging, *first_row.parts]), *other_rows]

    def _lines(self, texts: list[Text], indent: float) -> list[Indented]:
        lines = break_lines(texts, self._pages.column_width - indent)
        return [Indented(indent=indent, spans=spans) for spans in lines]
