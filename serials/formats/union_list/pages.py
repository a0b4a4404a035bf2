"""Lines flowing down the columns of A4 pages, with running heads and page numbers."""

import zlib
from collections.abc import Sequence
from datetime import date
from typing import Any, BinaryIO, Final, NamedTuple

from reportlab.lib.pagesizes import A4
from reportlab.pdfbase import pdfdoc
from reportlab.pdfgen.canvas import Canvas

from serials.formats.union_list.type import BOLD, REGULAR, Span, Style, broken, load_fonts

INK, GREY, BLUE = (0.11, 0.14, 0.19), (0.36, 0.40, 0.46), (0.11, 0.27, 0.41)
AMBER: Final = (0.49, 0.29, 0.0)
WIDTH, HEIGHT = A4
MARGIN: Final = 48
_TOP, _BOTTOM, _GUTTER = HEIGHT - 66, 54, 20
_RUNNING: Final = Style(REGULAR, 7.5, GREY)


class Row(NamedTuple):
    """One printed line: its height, and each text with its distance from the column's edge."""

    height: float
    parts: Sequence[tuple[float, list[Span]]] = ()
    ruled_from: float | None = None


class _PackedPage(pdfdoc.PDFStream):  # type: ignore[misc]
    """ReportLab would hold every page unpacked, and at the end two more copies of the whole book."""

    def __init__(self, text: str, file: BinaryIO) -> None:
        packing = pdfdoc.PDFDictionary({"Filter": pdfdoc.PDFName("FlateDecode")})
        super().__init__(packing, zlib.compress(text.encode("latin-1")))
        self._file = file

    def format(self, document: Any) -> Any:
        finished = document.__accum__.strings
        self._file.writelines(finished)
        finished.clear()
        return super().format(document)


class Pages:
    def __init__(self, file: BinaryIO, name: str, language: str, today: date) -> None:
        load_fonts()
        self._canvas = Canvas(file, A4, initialFontName=REGULAR, lang=language, invariant=True)
        self._file = file
        self._canvas.setDateFormatter(lambda *_: f"D:{today:%Y%m%d}")
        self._canvas.setTitle(name)
        self._canvas.setAuthor("")
        self._canvas.setSubject("")
        self._canvas.setCreator("serials")
        self._name = name
        self._heads: list[str] = []
        self._columns, self._column, self._y = 1, 0, _TOP
        self._text = self._canvas.beginText()
        self._style: Style | None = None

    @property
    def width(self) -> float:
        return float(WIDTH - 2 * MARGIN - _GUTTER * (self._columns - 1)) / self._columns

    def start(self, columns: int) -> None:
        """Go to a new page with so many columns."""
        self._end_page()
        self._columns = columns

    def bookmark(self, title: str) -> None:
        key = f"{self._canvas.getPageNumber()}-{self._column}-{self._y}"
        self._canvas.bookmarkHorizontalAbsolute(key, self._y)
        self._canvas.addOutlineEntry(title, key)

    def make_room(self, height: float) -> None:
        if self._y - height < _BOTTOM and self._y < _TOP:
            self._column, self._y = self._column + 1, _TOP
            if self._column == self._columns:
                self._end_page()

    def put(self, rows: Sequence[Row], head: str = "", together: int = 8) -> None:
        """Print rows, the first few in one column. `head` is what the running head calls them."""
        self.make_room(sum(row.height for row in rows[:together]))
        for row in rows:
            self.make_room(row.height)
            if head:
                self._heads = [self._heads[0] if self._heads else head, head]
            self._y -= row.height
            left = MARGIN + self._column * (self.width + _GUTTER)
            for offset, spans in row.parts:
                self._draw(left + offset, self._y, spans)
            if row.ruled_from is not None:
                self._rule(left + row.ruled_from, left + self.width, self._y)

    def _draw(self, x: float, y: float, spans: list[Span]) -> None:
        self._text.setTextOrigin(x, y)
        for span in spans:
            if span.style != self._style:
                self._text.setFont(span.style.font, span.style.size)
                self._text.setFillColorRGB(*span.style.colour)
                self._style = span.style
            self._text.textOut(span.text)

    def _rule(self, left: float, right: float, y: float) -> None:
        self._canvas.setStrokeColorRGB(0.7, 0.75, 0.8)
        self._canvas.setLineWidth(0.5)
        self._canvas.line(left, y, right, y)

    def _running(self, left: str, right: str, y: float, style: Style) -> None:
        for text, at_right in ((left, False), (right, True)):
            first, *more = broken([(text, style)], WIDTH / 2 - MARGIN - 20)
            spans = first + (next(broken([("…", style)], WIDTH)) if more else [])
            self._draw(
                WIDTH - MARGIN - sum(span.width for span in spans) if at_right else MARGIN, y, spans
            )

    def _end_page(self) -> None:
        canvas = self._canvas
        if self._heads:
            first, last = self._heads
            self._running(first, last * (last != first), HEIGHT - 48, _RUNNING._replace(font=BOLD))
            self._rule(MARGIN, WIDTH - MARGIN, HEIGHT - 54)
        if canvas.getPageNumber() > 1:
            self._running(self._name, str(canvas.getPageNumber()), 32, _RUNNING)
        canvas.drawText(self._text)
        canvas.showPage()
        page = canvas._doc.Pages.pages[-1]
        page.Contents, page.stream = _PackedPage(page.stream, self._file), None
        self._heads, self._column, self._y = [], 0, _TOP
        self._text, self._style = canvas.beginText(), None

    def close(self) -> None:
        self._end_page()
        self._canvas.save()
