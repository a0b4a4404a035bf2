"""Lines flowing down the columns of A4 pages, with running heads and page numbers.

The running head names the first and last title of its page, as in a dictionary. Lengths are in
points, and heights are measured from the foot of the page, as PDF has them.
"""

import zlib
from collections.abc import Sequence
from datetime import date
from typing import Any, BinaryIO, Final, NamedTuple

from reportlab.lib.pagesizes import A4
from reportlab.pdfbase import pdfdoc
from reportlab.pdfgen.canvas import Canvas

from serials.formats.union_list.typesetting import (
    BOLD,
    REGULAR,
    Colour,
    Span,
    Style,
    Text,
    break_lines,
    load_fonts,
    width_of,
)

INK: Final = Colour(0.11, 0.14, 0.19)
GREY: Final = Colour(0.36, 0.40, 0.46)
BLUE: Final = Colour(0.11, 0.27, 0.41)
AMBER: Final = Colour(0.49, 0.29, 0.0)

_WIDTH, _HEIGHT = A4
_MARGIN: Final = 48
_GUTTER: Final = 20  # the space between columns
# The heights of the running head, the line under it, the columns' ends and the footer.
_HEAD_TEXT: Final = _HEIGHT - 48
_HEAD_RULE: Final = _HEIGHT - 54
_TOP: Final = _HEIGHT - 66
_BOTTOM: Final = 54
_FOOT_TEXT: Final = 32
_HEAD_STYLE: Final = Style(BOLD, 7.5, GREY)
_FOOT_STYLE: Final = Style(REGULAR, 7.5, GREY)
_ROWS_KEPT_TOGETHER: Final = 8


class Indented(NamedTuple):
    """Text within a row, at some distance from the column's left edge."""

    indent: float
    spans: list[Span]


class Row(NamedTuple):
    """One printed line. Without `parts` it is blank space."""

    height: float
    parts: Sequence[Indented] = ()
    ruled_from: float | None = None
    """The indent from which a rule runs to the column's right edge, if there is one."""


class _CompressedPage(pdfdoc.PDFStream):  # type: ignore[misc]
    """A page's content, compressed at once. Saving it also writes out all that precedes it.

    ReportLab would hold every page uncompressed, and at the end two more copies of the whole book.
    """

    def __init__(self, text: str, file: BinaryIO) -> None:
        compression = pdfdoc.PDFDictionary({"Filter": pdfdoc.PDFName("FlateDecode")})
        super().__init__(compression, zlib.compress(text.encode("latin-1")))
        self._file = file

    def format(self, document: Any) -> Any:
        # ReportLab calls this while saving, and collects the output so far in `__accum__`.
        finished = document.__accum__.strings
        self._file.writelines(finished)
        finished.clear()
        return super().format(document)


class Pages:
    """A PDF being written. It takes rows, and moves to the next column or page when one is full."""

    # The state of the page being filled, which `_begin_page` sets.
    _column: int
    _y: float
    _first_head: str
    _last_head: str

    def __init__(self, file: BinaryIO, name: str, language: str, today: date) -> None:
        load_fonts()
        self._file = file
        self._name = name
        self._canvas = Canvas(file, A4, initialFontName=REGULAR, lang=language, invariant=True)
        self._canvas.setDateFormatter(lambda *_: f"D:{today:%Y%m%d}")
        self._canvas.setTitle(name)
        self._canvas.setAuthor("")
        self._canvas.setSubject("")
        self._canvas.setCreator("serials")
        self._column_count = 1
        self._begin_page()

    @property
    def column_width(self) -> float:
        """The room that a row has."""
        gutters = _GUTTER * (self._column_count - 1)
        return float(_WIDTH - 2 * _MARGIN - gutters) / self._column_count

    def new_page(self, columns: int) -> None:
        """Go to a new page. It and those after it have this number of columns."""
        self._end_page()
        self._column_count = columns

    def add_bookmark(self, title: str) -> None:
        """List the present place in the outline that PDF readers show."""
        key = f"{self._canvas.getPageNumber()}-{self._column}-{self._y}"
        self._canvas.bookmarkHorizontalAbsolute(key, self._y)
        self._canvas.addOutlineEntry(title, key)

    def make_room(self, height: float) -> None:
        """Go to the next column unless this one has `height` left, or is still empty."""
        if self._y - height >= _BOTTOM or self._y >= _TOP:
            return
        self._column += 1
        self._y = _TOP
        if self._column == self._column_count:
            self._end_page()

    def add_rows(self, rows: Sequence[Row], running_head: str = "") -> None:
        """Print rows, without a column break among the first few.

        `running_head` is shown at the top of the page if these are its first or last rows to have
        one.
        """
        self.make_room(sum(row.height for row in rows[:_ROWS_KEPT_TOGETHER]))
        for row in rows:
            self.make_room(row.height)
            if running_head:
                self._first_head = self._first_head or running_head
                self._last_head = running_head
            self._y -= row.height
            left = _MARGIN + self._column * (self.column_width + _GUTTER)
            for part in row.parts:
                self._draw_text(left + part.indent, self._y, part.spans)
            if row.ruled_from is not None:
                self._draw_rule(left + row.ruled_from, left + self.column_width, self._y)

    def close(self) -> None:
        """Finish the last page, and write the rest of the file."""
        self._end_page()
        self._canvas.save()

    def _begin_page(self) -> None:
        self._first_head = ""
        self._last_head = ""
        self._column = 0
        self._y = _TOP
        self._text = self._canvas.beginText()
        self._style: Style | None = None

    def _end_page(self) -> None:
        canvas = self._canvas
        if self._first_head:
            last_head = "" if self._last_head == self._first_head else self._last_head
            self._draw_in_corners(self._first_head, last_head, _HEAD_TEXT, _HEAD_STYLE)
            self._draw_rule(_MARGIN, _WIDTH - _MARGIN, _HEAD_RULE)
        if canvas.getPageNumber() > 1:
            self._draw_in_corners(self._name, str(canvas.getPageNumber()), _FOOT_TEXT, _FOOT_STYLE)
        canvas.drawText(self._text)
        canvas.showPage()
        # ReportLab has no public way to replace the content of the page just finished.
        page = canvas._doc.Pages.pages[-1]
        page.Contents = _CompressedPage(page.stream, self._file)
        page.stream = None
        self._begin_page()

    def _draw_text(self, x: float, y: float, spans: list[Span]) -> None:
        self._text.setTextOrigin(x, y)
        for span in spans:
            if span.style != self._style:
                self._text.setFont(span.style.font, span.style.size)
                colour = span.style.colour
                self._text.setFillColorRGB(colour.red, colour.green, colour.blue)
                self._style = span.style
            self._text.textOut(span.text)

    def _draw_rule(self, left: float, right: float, y: float) -> None:
        self._canvas.setStrokeColorRGB(0.7, 0.75, 0.8)
        self._canvas.setLineWidth(0.5)
        self._canvas.line(left, y, right, y)

    def _draw_in_corners(self, left: str, right: str, y: float, style: Style) -> None:
        self._draw_text(_MARGIN, y, _within_half_a_page(left, style))
        right_spans = _within_half_a_page(right, style)
        self._draw_text(_WIDTH - _MARGIN - width_of(right_spans), y, right_spans)


def _within_half_a_page(words: str, style: Style) -> list[Span]:
    """Return as many of the words as fit, with an ellipsis for any others."""
    first_line, *other_lines = break_lines([Text(words, style)], _WIDTH / 2 - _MARGIN - 20)
    if other_lines:
        first_line += next(break_lines([Text("…", style)], _WIDTH))
    return first_line
