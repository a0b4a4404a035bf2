"""Cut a statement into segments: each a run, with a label before it and remarks after it.

    Magazzino: 1950-1960 (rilegato), manca il 1955; in buono stato
    └─label─┘  └──run──┘ └─remark─┘  └label─┘ └run┘ └─a segment with no run─┘

Nothing is decided here about what a run is there for. Every token but the separators ends up in
a label, a run or a remark, so that none can be passed over.
"""

from typing import Final

from serials.holdings.grammar.phrase import INCOMPLETENESS, KEYWORDS, SAYS_NOTHING, Phrase
from serials.holdings.grammar.reader import Extent, Reader, UnreadableError
from serials.holdings.grammar.runs import RunHistory, TypedRun, read_run, starts_run
from serials.holdings.model import ALL_YEARS, Run
from serials.holdings.vocabulary import kinds as k

STRONG_SEPARATORS: Final = frozenset((";", ".", k.THEN))
_WEAK_JOINTS: Final = frozenset((",", "-", "/", "+", "&", k.AND))
_SEPARATORS: Final = STRONG_SEPARATORS | _WEAK_JOINTS
_STANDS_ALONE: Final = frozenset((k.QUOTED, k.TO_VERIFY))
_STARTS_A_LABEL: Final = KEYWORDS | {k.CARRIER}
_LEADS_UP_TO_KEYWORD: Final = (SAYS_NOTHING | {k.ALSO, k.ONLY, k.WITH, k.SOME}) - {":"}
_MISTYPED_DIGITS: Final = frozenset("OoIl")


class Segment:
    """A run with its words, or words alone. The defaults are on the class, for speed."""

    label: Phrase | None = None
    remarks: tuple[Phrase, ...] = ()
    bracket = ""
    """`(` or SQUARE if it is inside brackets."""
    opens_bracket = False
    closes_bracket = False
    full_stop = False
    """Whether the full stop of a title that has ceased follows it (Guida SBN S8.1)."""

    def __init__(self, typed: TypedRun | None, separator: str) -> None:
        self.typed = typed
        self.separator = separator
        """The separator before it, or "" if there is none."""

    @property
    def phrases(self) -> tuple[Phrase, ...]:
        return (self.label, *self.remarks) if self.label else self.remarks

    @property
    def extent(self) -> Extent:
        extents = [phrase.extent for phrase in self.phrases]
        if self.typed:
            extents.append(self.typed.extent)
        return Extent(min(extents).first, max(extents).stop)


class SegmentReader:
    """statement := (run | word | separator | "(" | ")")*"""

    def __init__(self, reader: Reader) -> None:
        self._reader = reader
        self._history = RunHistory()
        self._segments: list[Segment] = []
        self._separator = ""
        self._words_start: int | None = None
        """The position of the first word that is not yet part of a phrase."""
        self._brackets: list[tuple[str, int]] = []
        """For each bracket that is open, its shape and how many segments came before it."""
        self._before_brackets: Run | None = None
        """The run before the last bracket, which a bare number after the bracket goes on from."""
        self._may_cease = False

    def read(self) -> list[Segment]:
        reader = self._reader
        while (kind := reader.current.kind) != k.END:
            try:
                if kind in _SEPARATORS:
                    self._read_separator()
                elif starts_run(reader):
                    self._read_run()
                else:
                    self._read_other(kind)
            except UnreadableError:
                self._words_start = None
                self._brackets.clear()
                while reader.current.kind not in (";", k.END):
                    reader.read()
        if self._words_start is not None:
            self._end_remark()
        return self._segments

    def _read_separator(self) -> None:
        reader = self._reader
        kind = reader.current.kind
        if self._words_start is not None:
            if (kind == "," and self._label_goes_on()) or self._is_among_months():
                reader.read()
                return
            self._end_remark()
        elif kind == "-" and self._separator in ("", ";") and self._lacks_its_start():
            raise reader.refuse("syntax/no-start", reader.extent_at())
        if self._leaves_something_unsaid():
            marks = reader.extent_at(0, reader.peek_past((kind,)))
            reader.report_doubt("caveat-in-note", reader.extent_at(), marks, years=ALL_YEARS)
        if kind == "." and self._may_cease and not self._brackets:
            self._segments[-1].full_stop = True
        if reader.current.uncertain:
            reader.report_doubt("ambiguous-list/years", reader.extent_at(-1, 3))
        if self._separator not in STRONG_SEPARATORS:
            self._separator = kind
        self._may_cease = False
        reader.read()

    def _leaves_something_unsaid(self) -> bool:
        """Whether a separator is that of `1950, 1951, ...` or `1950-1960 segue`."""
        reader = self._reader
        if reader.current.kind == k.THEN:
            return reader.peek(reader.peek_past((".", ")"), 1)).kind == k.END
        return reader.check(0, ".", ".") and reader.peek(-1).kind in (k.END, ",", ";")

    def _label_goes_on(self) -> bool:
        """Whether a comma is that of `(ristampa anastatica, Forni, 1976)`."""
        assert self._words_start is not None
        reader = self._reader
        words = reader.tokens(reader.extent_since(max(self._words_start, reader.position - 12)))
        if not any(token.kind in (k.EVENT, k.CARRIER) for token in words):
            return False
        is_year_alone = reader.is_year(1) and reader.peek(2).kind == ")"
        is_imprint = reader.peek(1).kind == k.PLACE and any(
            each.value == k.REPRINT for each in words
        )
        return reader.peek(1).kind == k.NAME or is_imprint or is_year_alone

    def _is_among_months(self) -> bool:
        """Whether a separator is that of `mancano marzo e aprile`, with no year of their own."""
        reader = self._reader
        is_between = reader.peek(-1).kind == reader.peek(1).kind == k.MONTH
        return is_between and reader.current.kind in (",", "-", k.AND) and not starts_run(reader, 1)

    def _lacks_its_start(self) -> bool:
        return starts_run(self._reader, 1) and (self._separator == ";" or not self._segments)

    def _read_other(self, kind: str) -> None:
        reader = self._reader
        if kind == "(":
            self._open_bracket()
        elif kind == ")":
            self._close_bracket()
        elif kind in _STANDS_ALONE:
            self._end_remark()
            self._separator, self._words_start = ";", reader.position
            reader.read()
            self._end_remark()
            self._separator = ";"
        elif self._is_slip():
            raise reader.refuse("syntax/unexpected", reader.extent_at())
        else:
            if self._words_start is None:
                self._words_start = reader.position
            reader.read()

    def _is_slip(self) -> bool:
        """Whether a word is a broken part of the run before it: `195O`, `1-no. (2011)`."""
        reader = self._reader
        token, before = reader.current, reader.peek(-1).kind
        if self._brackets or before not in (k.NUMERAL, "-") or reader.is_spaced(0):
            return False
        is_caption = token.kind in (k.VOLUME_CAPTION, k.ISSUE_CAPTION)
        return token.spelling in _MISTYPED_DIGITS or (is_caption and reader.peek(1).kind == "(")

    def _open_bracket(self) -> None:
        reader = self._reader
        if not reader.peek_past_brackets():
            if reader.is_year(1) and reader.peek(2).kind in ("-", ";", k.END):
                unclosed = reader.extent_at(0, 2)
                raise reader.refuse("syntax/unclosed", unclosed, reader.source(unclosed) + ")")
            raise reader.refuse("syntax/unclosed", reader.extent_at())
        if reader.peek(1).kind == ")":
            raise reader.refuse("syntax/no-year", reader.extent_at(0, 2))
        if not self._label_goes_into_brackets():
            self._end_remark()
        self._before_brackets = self._history.previous
        self._brackets.append((reader.read().value or "(", len(self._segments)))

    def _label_goes_into_brackets(self) -> bool:
        """Whether the words before a `(` are the label of what is inside: `lacune (1955, 1957)`."""
        reader = self._reader
        last = -2 if reader.peek(-1).kind == k.COUNTED else -1  # `mancano 2 annate (1963, 1970)`
        is_keyword = reader.peek(last).kind in (k.GAPS, k.MISSING, k.INDEXES, k.SUPPLEMENTS)
        return self._words_start is not None and is_keyword and reader.is_year(1)

    def _close_bracket(self) -> None:
        if not self._brackets:
            raise self._reader.refuse("syntax/unexpected", self._reader.extent_at())
        self._end_remark()
        _, before = self._brackets.pop()
        if len(self._segments) > before:
            self._segments[before].opens_bracket = True
            self._segments[-1].closes_bracket = True
        self._history.previous = self._before_brackets
        self._may_cease = bool(self._segments)
        self._separator = ""
        self._reader.read()

    @property
    def _bracket(self) -> str:
        return self._brackets[-1][0] if self._brackets else ""

    def _phrase(self, first: int, stop: int) -> Phrase:
        extent = Extent(first, stop)
        return Phrase(self._reader.tokens(extent), extent, self._separator, self._bracket)

    def _end_remark(self, stop: int | None = None) -> None:
        """Give the pending words to the run before them, or else a segment of their own."""
        if self._words_start is None:
            return
        remark = self._phrase(self._words_start, stop or self._reader.position)
        self._words_start = None
        if self._belongs_to_last_run(remark):
            self._segments[-1].remarks += (remark,)
        else:
            self._add(Segment(None, self._separator)).remarks = (remark,)
        self._separator = ""
        self._may_cease = remark.has(k.CARRIER) and self._segments[-1].typed is not None

    def _belongs_to_last_run(self, remark: Phrase) -> bool:
        last = self._segments[-1] if self._segments else None
        if last is None or last.typed is None or last.closes_bracket or len(last.remarks) > 8:
            return False
        if self._separator == ".":
            return remark.has(k.CARRIER) and remark.has(k.ALSO, k.AT) and not remark.describes
        return self._separator not in STRONG_SEPARATORS

    def _add(self, segment: Segment) -> Segment:
        if self._brackets:
            segment.bracket = self._bracket
        self._segments.append(segment)
        return segment

    def _read_run(self) -> None:
        reader = self._reader
        if self._words_start is None and not self._brackets:
            self._segments.append(Segment(read_run(reader, self._history), self._separator))
        else:
            self._read_run_among_words()
            if self._words_start is not None:
                return
        self._separator, self._may_cease = "", True

    def _read_run_among_words(self) -> None:
        """Read a labelled run. In a remark, one that is faulty is no error, but only a doubt."""
        reader = self._reader
        checkpoint = reader.checkpoint()
        start = reader.position if self._words_start is None else self._words_start
        kinds = {
            token.kind
            for token in reader.tokens(reader.extent_since(max(start, reader.position - 20)))
        }
        if kinds & KEYWORDS:
            self._history.start_list()
        try:
            typed = read_run(reader, self._history)
        except UnreadableError:
            typed = None
        if typed is None or reader.error_count > checkpoint.error_count:
            if self._brackets or k.WORD in kinds:
                length = max(1, reader.position - checkpoint.position)
                reader.restore(checkpoint)
                self._words_start = start
                self._skip_balanced(length)
                return
            if typed is None:
                raise UnreadableError
        label = self._label(checkpoint.position)
        self._add(Segment(typed, self._separator)).label = label

    def _skip_balanced(self, length: int) -> None:
        """Pass over some tokens, and any brackets that they open."""
        reader = self._reader
        stop = reader.position + length
        while reader.position < stop:
            reader.read(reader.peek_past_brackets() or 1)

    def _label(self, stop: int) -> Phrase | None:
        """Take the pending words as a label, but leave the run before what is its remark."""
        if self._words_start is None:
            return None
        first = self._start_of_label(self._words_start, stop)
        if first > self._words_start:
            self._end_remark(first)
        self._words_start = None
        return self._phrase(first, stop) if first < stop else None

    def _start_of_label(self, first: int, stop: int) -> int:
        """In `1950-1960 rilegato manca il 1955`, the label starts at `manca`."""
        kinds = [token.kind for token in self._reader.tokens(Extent(first, stop))]
        if k.WALL in kinds:
            return first + kinds.index(k.WALL) + 1
        if kinds[-2:] in ([k.GAPS, k.INDEXES], [k.GAPS, k.SUPPLEMENTS]):
            return stop - 1  # `1950-1960. lac ind. 1955`
        follows_run = self._segments and not self._separator and self._segments[-1].typed
        keywords = [index for index, kind in enumerate(kinds) if kind in _STARTS_A_LABEL]
        if not (follows_run and keywords):
            return first
        index = keywords[-1]
        is_contrasted = kinds[index] in INCOMPLETENESS and self._says_complete(first + index + 1)
        if is_contrasted or self._is_said_of_each_run(kinds[index]):
            return first + index + 1
        if len(keywords) > 1 and kinds[keywords[-2]] not in (k.CARRIER, *INCOMPLETENESS):
            return first  # `mancano gli indici`
        return first + _start_of_lead_in(kinds, index)

    def _says_complete(self, position: int) -> bool:
        """Whether a word is the second of `lac. Completo dal 1975`, and not of `lac. tutto il 1975`."""
        token = self._reader.token_at(position)
        return token.kind == k.COMPLETE and token.value != k.WHOLE

    def _is_said_of_each_run(self, keyword: str) -> bool:
        """Whether words follow their runs, as in `1950-1960 lacunoso 1961-1970 completo`."""
        reader = self._reader
        ahead = reader.peek_past((k.AT,))
        if reader.peek(ahead + 1).kind not in (k.END, ";", ",", "."):
            return False
        following = reader.peek(ahead).kind
        if keyword == k.CARRIER:
            return following in (k.CARRIER, k.PAPER)
        return keyword in INCOMPLETENESS and following == k.COMPLETE


def _start_of_lead_in(kinds: list[str], keyword: int) -> int:
    """Return the index of the first word that leads up to a keyword: `con alcune lacune`."""
    index = keyword
    has_heading = index > 1 and kinds[index - 2] in INCOMPLETENESS and kinds[index - 1] == ":"
    # In `lacune: manca 1964` the list says what the gaps are. The `alcune` of `alcune lacune:`
    # must stay out of the label, where it would mean that only some of 1964 is lacking.
    if has_heading and k.SOME not in kinds[:index]:
        index -= 2
    while index and kinds[index - 1] in _LEADS_UP_TO_KEYWORD:
        index -= 1
    return index
