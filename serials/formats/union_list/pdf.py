"""The union list as a book: title page, key, the titles in two columns, and the ISSN index."""

from collections.abc import Iterator
from functools import partial
from itertools import groupby
from tempfile import TemporaryFile
from threading import Lock
from typing import Final

from serials.formats.records import Listing
from serials.formats.union_list import Item, Line, Reference, UnionList, initial, library_details
from serials.formats.union_list.pages import AMBER, BLUE, GREY, INK, Pages, Row
from serials.formats.union_list.type import BOLD, ITALIC, REGULAR, Style, broken, can_set
from serials.messages import Message

_TEXT: Final = Style(REGULAR, 8.2, INK)
_HEADING: Final = Style(BOLD, 8.6, INK)
_QUIET: Final = Style(REGULAR, 7.6, GREY)
_LABEL: Final = Style(ITALIC, 8.2, GREY)
_CODE: Final = Style(BOLD, 7.6, BLUE)
_DOUBT: Final = Style(BOLD, 7.6, AMBER)
_SECTION: Final = Style(BOLD, 15, BLUE)
_INDENT: Final = 27
_CODE_WIDTH: Final = 44
_FONTS_IN_USE: Final = Lock()

Texts = list[tuple[str, Style]]


def write(listing: Listing) -> Iterator[bytes]:
    content = UnionList(listing)
    with TemporaryFile() as file:
        pages = Pages(file, content.name, listing.language, listing.today)
        _front(pages, content)
        _titles(pages, content)
        _index(pages, content)
        with _FONTS_IN_USE:  # documents share the font files from which their subsets are cut
            pages.close()
        file.seek(0)
        yield from iter(partial(file.read, 1 << 16), b"")


def _paragraph(
    pages: Pages, texts: Texts, indent: float = 0, label: Texts | None = None, label_at: float = 0
) -> list[Row]:
    """Return an indented paragraph. Its label hangs in the indent, or goes above if it is too wide."""
    height = 1.28 * max(style.size for _, style in texts)
    rows = [Row(height, [(indent, line)]) for line in broken(texts, pages.width - indent)]
    if not label:
        return rows
    lines = list(broken(label, pages.width - label_at))
    if len(lines) > 1 or sum(span.width for span in lines[0]) > indent - label_at - 2:
        return [Row(height, [(label_at, line)]) for line in lines] + rows
    return [Row(height, [(label_at, lines[0]), *rows[0].parts]), *rows[1:]]


def _section(pages: Pages, title: str) -> None:
    pages.make_room(130)
    pages.bookmark(title)
    pages.put([*_paragraph(pages, [(title, _SECTION)]), Row(5, ruled_from=0), Row(5)])


def _front(pages: Pages, content: UnionList) -> None:
    pages.put(
        [
            Row(190),
            *_paragraph(pages, [(content.name, Style(BOLD, 30, BLUE))]),
            Row(20, ruled_from=0),
            Row(8),
        ]
    )
    for line in content.subtitles:
        pages.put([*_paragraph(pages, [(line, Style(REGULAR, 13, GREY))]), Row(4)])
    pages.start(1)
    _section(pages, content.say("legend"))
    for sample, meaning in content.legend:
        pages.put([*_paragraph(pages, [(meaning, _TEXT)], 90, [(sample, _HEADING)]), Row(2)])
    pages.put([Row(24)])
    _section(pages, content.say("libraries"))
    for library in content.listing.libraries:
        texts = [
            (library.name or library.code, _TEXT),
            *((f" · {each}", _QUIET) for each in library_details(library)),
        ]
        pages.put(
            [*_paragraph(pages, texts, 90, [(library.code, _CODE)]), Row(2)],
            content.say("libraries"),
        )


def _titles(pages: Pages, content: UnionList) -> None:
    pages.start(2)
    if not content.count:
        pages.put(_paragraph(pages, [(content.say("empty"), _TEXT)]))
    for letter, items in groupby(content.items(), key=lambda item: initial(item.sort_key)):
        _section(pages, letter)
        for item in items:
            rows = (
                _entry(pages, content, item)
                if isinstance(item, Item)
                else _reference(pages, content, item)
            )
            pages.put([*rows, Row(5)], item.heading)
            if not can_set(item.heading + getattr(item, "description", "")):
                content.listing.warn(Message("script-not-in-pdf", title=item.heading[:200]))


def _entry(pages: Pages, content: UnionList, item: Item) -> list[Row]:
    rows = _paragraph(
        pages,
        [(item.heading, _HEADING), (item.description, _TEXT)],
        _INDENT,
        [(str(item.number), _QUIET._replace(size=7))],
    )
    for label, title, number in item.relatives:
        rows += _paragraph(
            pages,
            [(f"{label}: ", _LABEL), (title, _TEXT), (f" [{number}]" if number else "", _QUIET)],
            _INDENT,
        )
    rows.append(Row(1.5))
    for line in item.lines:
        rows += _line(pages, content, line)
    if item.cumulated:
        rows.append(Row(3, ruled_from=_INDENT))
        mark = f" {content.doubt_mark}" if item.cumulated_is_doubtful else ""
        rows += _paragraph(
            pages,
            [(item.cumulated, _TEXT), (mark, _DOUBT)],
            _INDENT + _CODE_WIDTH,
            [(content.say("cumulated"), _LABEL)],
            _INDENT,
        )
    return rows


def _line(pages: Pages, content: UnionList, line: Line) -> list[Row]:
    texts = [(line.years, _TEXT)]
    if line.to_verify:
        space = " " if line.years else ""
        texts += [(f"{space}{content.doubt_mark}: ", _DOUBT), (line.to_verify, _TEXT)]
    texts += [(f" · {more}", _QUIET) for more in (line.statement, line.shelfmarks) if more]
    return _paragraph(pages, texts, _INDENT + _CODE_WIDTH, [(line.library, _CODE)], _INDENT)


def _reference(pages: Pages, content: UnionList, item: Reference) -> list[Row]:
    texts = [
        (item.heading, _TEXT),
        (f" {content.say('see')} ", _LABEL),
        (item.target, _TEXT),
        (f" [{item.number}]", _QUIET),
    ]
    return _paragraph(pages, texts, _INDENT)


def _index(pages: Pages, content: UnionList) -> None:
    if content.issns:
        pages.start(5)
        name = content.say("issns")
        _section(pages, name)
        for issn, number in content.issns:
            pages.put(_paragraph(pages, [(str(number), _QUIET)], 50, [(issn, _TEXT)]), name)
