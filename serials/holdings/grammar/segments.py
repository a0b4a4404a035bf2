"""Cut a holdings statement into segments: each a run, with a label before it and remarks after it.

The statement says which parts of a periodical a library has. A run is a stretch of years, volumes
or issues. This one says "Store: 1950-1960 (bound), lacks 1955; in good condition":

    Magazzino: 1950-1960 (rilegato), manca il 1955; in buono stato
    └─label─┘  └──run──┘ └─remark─┘  └label─┘ └run┘ └─a segment with no run─┘

Nothing is decided here about what a run is there for. Every token but the separators ends up in
a label, a run or a remark, so that none can be passed over.

To *cast doubt* on a passage is to keep it for a person to check. A *keyword* is a word such as
`manca` ("lacks") or `lac` ("gaps"), which says what its run is there for. A *carrier* is a medium
such as microfilm, and a *caption* is a word such as "vol." or "no.".
"""

from typing import Final, NamedTuple

from serials.holdings.grammar.phrase import INCOMPLETENESS, KEYWORDS, SAYS_NOTHING, Phrase
from serials.holdings.grammar.reader import Extent, Reader, UnreadableError
from serials.holdings.grammar.runs import RunHistory, TypedRun, read_run, starts_run
from serials.holdings.model import ALL_YEARS, Run
from serials.holdings.vocabulary import kinds as k

STRONG_SEPARATORS: Final = frozenset((";", ".", k.THEN))
"""Those that end a clause, so that the words after them are no remark on the run before."""
_WEAK_SEPARATORS: Final = frozenset((",", "-", "/", "+", "&", k.AND))
_SEPARATORS: Final = STRONG_SEPARATORS | _WEAK_SEPARATORS
_STANDS_ALONE: Final = frozenset((k.QUOTED, k.TO_VERIFY))
"""A note between « and », and words marked `[da verificare: …]` (to be checked)."""
_STARTS_A_LABEL: Final = KEYWORDS | {k.CARRIER}
_LEADS_UP_TO_KEYWORD: Final = (SAYS_NOTHING | {k.ALSO, k.ONLY, k.WITH, k.SOME}) - {":"}
"""The little words that belong to the keyword after them, as in "with some gaps"."""
_MISTYPED_DIGITS: Final = frozenset("OoIl")
"""The letters that get typed for 0 and 1."""

# Limits on how far a rule looks, which keep the reading of a long text linear. The first counts the
# remarks on one run, and the others count tokens.
_MOST_REMARKS: Final = 9
_LOOK_BACK_FOR_SOURCE: Final = 12
_LOOK_BACK_FOR_KEYWORD: Final = 20


class Segment:
    """A run with its words, or words alone. The defaults are on the class, for speed."""

    label: Phrase | None = None
    remarks: tuple[Phrase, ...] = ()
    bracket = ""
    """`(` inside round brackets, `lexer.SQUARE` inside square ones, and otherwise empty."""
    opens_bracket = False
    closes_bracket = False
    full_stop = False
    """Whether a full stop follows it. By the rules of the Italian national catalogue (Guida SBN
    S8.1), that says that the periodical has ceased publication."""

    def __init__(self, typed: TypedRun | None, separator: str) -> None:
        self.typed = typed
        """Its run as it was typed, or None if it is words alone."""
        self.separator = separator
        """The separator before it, or "" if there is none."""

    @property
    def phrases(self) -> tuple[Phrase, ...]:
        """Its label, if it has one, and its remarks."""
        return (self.label, *self.remarks) if self.label else self.remarks

    @property
    def first_remark(self) -> Phrase | None:
        """The remark that comes right after the run, if there is one."""
        return self.remarks[0] if self.remarks else None

    @property
    def starts_with_year(self) -> bool:
        """Whether it has a run, and that gives the year in which it starts."""
        return self.typed is not None and self.typed.first_run.start.year is not None

    @property
    def extent(self) -> Extent:
        """All its tokens, from the label to the last remark."""
        extents = [phrase.extent for phrase in self.phrases]
        if self.typed:
            extents.append(self.typed.extent)
        return Extent(min(extents).first, max(extents).stop)


class _OpenBracket(NamedTuple):
    """A bracket that has not been closed yet."""

    shape: str
    """`(` or `lexer.SQUARE`."""
    first_segment: int
    """The index that the first segment inside it has, or will have."""


class SegmentReader:
    """statement := (run | word | separator | "(" | ")")*

    Words are left pending until what follows shows whose they are. Before a run they are its label,
    and before a separator they are a remark on the last run.
    """

    def __init__(self, reader: Reader) -> None:
        self._reader = reader
        self._history = RunHistory()
        self._segments: list[Segment] = []
        self._separator = ""
        self._words_start: int | None = None
        """The position of the first word that is not yet part of a phrase."""
        self._brackets: list[_OpenBracket] = []
        self._run_before_brackets: Run | None = None
        """The run before the last bracket, which a bare number after the bracket goes on from."""
        self._full_stop_means_ceased = False
        """Whether a full stop here would say that the title has ceased, as in `1950-1960.`."""

    def read(self) -> list[Segment]:
        """Read all the tokens. After a fault, which is reported, go on from the next `;`."""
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
        """separator := ";" | "." | "poi" | "," | "-" | "/" | "+" | "&" | "e"

        `poi` is "then", and `e` is "and". Of several separators in a row the first strong one
        counts, or the last if none is strong.
        """
        reader = self._reader
        kind = reader.current.kind
        if self._words_start is not None:
            if self._label_goes_on() or self._is_among_months():
                reader.read()  # it separates nothing, and stays among the pending words
                return
            self._end_remark()
        elif kind == "-" and self._lacks_its_start():
            raise reader.refuse("syntax/no-start", reader.extent_at())
        self._doubt_separator()
        # A full stop in brackets is about what is inside, and not about the periodical.
        if kind == "." and self._full_stop_means_ceased and not self._brackets:
            self._segments[-1].full_stop = True
        if self._separator not in STRONG_SEPARATORS:
            self._separator = kind
        self._full_stop_means_ceased = False
        reader.read()

    def _doubt_separator(self) -> None:
        """Cast doubt on a separator that may stand for more years, or that the lexer guessed at."""
        reader = self._reader
        if self._hints_at_more_years():
            marks = reader.extent_at(0, reader.peek_past((reader.current.kind,)))
            reader.report_doubt("caveat-in-note", reader.extent_at(), marks, years=ALL_YEARS)
        if reader.current.uncertain:  # the dashes of `1950-1955-1960-1965`: a list, or two ranges?
            with_its_neighbours = reader.extent_at(-1, 3)
            reader.report_doubt("ambiguous-list/years", with_its_neighbours)

    def _hints_at_more_years(self) -> bool:
        """Whether a separator hints at years that are not named."""
        reader = self._reader
        if reader.current.kind == k.THEN:  # as the last word: `1950-1960 segue` ("more follows")
            return reader.peek(reader.peek_past((".", ")"), 1)).kind == k.END
        # Dots where a run would be: `1950, 1951, ...`. Before the first token lies END too.
        return reader.check(0, ".", ".") and reader.peek(-1).kind in (k.END, ",", ";")

    def _label_goes_on(self) -> bool:
        """Whether a comma is among the details of a reprint or a gift, and so ends no label.

        Both commas of `(ristampa anastatica, Forni, 1976)` are: "facsimile reprint", publisher,
        year.
        """
        assert self._words_start is not None
        reader = self._reader
        if reader.current.kind != ",":
            return False
        first = max(self._words_start, reader.position - _LOOK_BACK_FOR_SOURCE)
        words = reader.tokens(reader.extent_since(first))
        if not any(token.kind in (k.EVENT, k.CARRIER) for token in words):
            return False  # no word such as "gift" or "bound" (an EVENT), and no medium
        is_year_alone = reader.is_year(1) and reader.peek(2).kind == ")"  # `(DVD, 2009)`
        is_reprint = any(token.value == k.REPRINT for token in words)
        is_where_printed = is_reprint and reader.peek(1).kind == k.PLACE  # `facsimile, Milano`
        return reader.peek(1).kind == k.NAME or is_where_printed or is_year_alone

    def _is_among_months(self) -> bool:
        """Whether a separator joins two months that have no year: `marzo e aprile` (March, April)."""
        reader = self._reader
        is_between = reader.peek(-1).kind == reader.peek(1).kind == k.MONTH
        return is_between and reader.current.kind in (",", "-", k.AND) and not starts_run(reader, 1)

    def _lacks_its_start(self) -> bool:
        """Whether a dash has a run after it and none before: `-1975`, `1950; -1975`."""
        starts_statement = not self._separator and not self._segments
        return (starts_statement or self._separator == ";") and starts_run(self._reader, 1)

    def _read_other(self, kind: str) -> None:
        """other := "(" | ")" | "«" note "»" | "[da verificare: …]" | word"""
        reader = self._reader
        if kind == "(":
            self._open_bracket()
        elif kind == ")":
            self._close_bracket()
        elif kind in _STANDS_ALONE:
            self._read_as_own_segment()
        elif self._is_mistyped_part_of_run():
            raise reader.refuse("syntax/unexpected", reader.extent_at())
        else:  # an ordinary word joins the pending ones
            if self._words_start is None:
                self._words_start = reader.position
            reader.read()

    def _read_as_own_segment(self) -> None:
        """Read one token as if a `;` stood on each side, so that no run takes it for its words."""
        self._end_remark()
        self._separator, self._words_start = ";", self._reader.position
        self._reader.read()
        self._end_remark()
        self._separator = ";"

    def _is_mistyped_part_of_run(self) -> bool:
        """Whether a word is a broken part of the run before it.

        `195O` has the letter O for a zero, and `1-no. (2011)` lacks the number after `no.`.
        """
        reader = self._reader
        token, before = reader.current, reader.peek(-1).kind
        if self._brackets:
            return False  # there it is left as words, which cast doubt
        if before not in (k.NUMERAL, "-") or reader.is_spaced(0):
            return False  # it does not touch a number or a dash
        is_caption = token.kind in (k.VOLUME_CAPTION, k.ISSUE_CAPTION)
        return token.spelling in _MISTYPED_DIGITS or (is_caption and reader.peek(1).kind == "(")

    def _open_bracket(self) -> None:
        """Read a `(`. Refuse one that is never closed, or is empty: `5(1954`, `()`."""
        reader = self._reader
        if not reader.peek_past_brackets():
            if reader.is_year(1) and reader.peek(2).kind in ("-", ";", k.END):
                # It is clear where the `)` belongs, so offer `(1954)` as a fix.
                unclosed = reader.extent_at(0, 2)
                raise reader.refuse("syntax/unclosed", unclosed, reader.source(unclosed) + ")")
            raise reader.refuse("syntax/unclosed", reader.extent_at())
        if reader.peek(1).kind == ")":
            raise reader.refuse("syntax/no-year", reader.extent_at(0, 2))
        if not self._label_goes_into_brackets():
            self._end_remark()
        self._run_before_brackets = self._history.previous
        shape = reader.read().value or "("  # a `[` has the kind `(` too, with the value SQUARE
        self._brackets.append(_OpenBracket(shape, len(self._segments)))

    def _label_goes_into_brackets(self) -> bool:
        """Whether the words before a `(` are the label of what is inside.

        They are in `lacune (1955, 1957)`, "gaps (1955, 1957)".
        """
        reader = self._reader
        # A count may follow the keyword: `mancano 2 annate (1963, 1970)`, "2 years are lacking".
        keyword_at = -2 if reader.peek(-1).kind == k.COUNTED else -1
        is_keyword = reader.peek(keyword_at).kind in (k.GAPS, k.MISSING, k.INDEXES, k.SUPPLEMENTS)
        return self._words_start is not None and is_keyword and reader.is_year(1)

    def _close_bracket(self) -> None:
        """Read a `)`, and mark the first and the last of the segments inside it."""
        if not self._brackets:
            raise self._reader.refuse("syntax/unexpected", self._reader.extent_at())
        self._end_remark()
        first = self._brackets.pop().first_segment
        if first < len(self._segments):  # words alone may have gone to the run before, as a remark
            self._segments[first].opens_bracket = True
            self._segments[-1].closes_bracket = True
        self._history.previous = self._run_before_brackets
        self._full_stop_means_ceased = bool(self._segments)
        self._separator = ""
        self._reader.read()

    @property
    def _bracket(self) -> str:
        """The shape of the innermost bracket that is open, or "" if none is."""
        return self._brackets[-1].shape if self._brackets else ""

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
        # `1950-1960 in microfilm.` ends like a run, but `1950-1960 rilegato.` like a sentence.
        self._full_stop_means_ceased = (
            remark.has(k.CARRIER) and self._segments[-1].typed is not None
        )

    def _belongs_to_last_run(self, remark: Phrase) -> bool:
        """Whether words are a remark on the last run."""
        last = self._segments[-1] if self._segments else None
        if last is None or last.typed is None:
            return False
        if last.closes_bracket:
            return False  # that run is inside brackets, and these words are outside
        if len(last.remarks) >= _MOST_REMARKS:
            return False
        if self._separator == ".":
            # A full stop cuts off all but `anche in microfilm` ("also on microfilm") and the like,
            # with no word on where or how it is kept.
            return remark.has(k.CARRIER) and remark.has(k.ALSO, k.AT) and not remark.describes
        # `rilegato` ("bound") is a remark in `1950, rilegato`, but not in `1950; rilegato`.
        return self._separator not in STRONG_SEPARATORS

    def _add(self, segment: Segment) -> Segment:
        if self._brackets:
            segment.bracket = self._bracket
        self._segments.append(segment)
        return segment

    def _read_run(self) -> None:
        """segment := [label] run"""
        reader = self._reader
        if self._words_start is None and not self._brackets:
            self._segments.append(Segment(read_run(reader, self._history), self._separator))
        else:
            self._read_run_among_words()
            if self._words_start is not None:
                return  # the run was faulty, and has become pending words
        self._separator, self._full_stop_means_ceased = "", True

    def _read_run_among_words(self) -> None:
        """Read a run that has a label or is in brackets: `manca 1955`, `(1955)`.

        After unknown words or in brackets, a faulty run is no error. It is left as words, and so
        casts doubt.
        """
        reader = self._reader
        checkpoint = reader.checkpoint()
        start = reader.position if self._words_start is None else self._words_start
        words = reader.extent_since(max(start, reader.position - _LOOK_BACK_FOR_KEYWORD))
        kinds = {token.kind for token in reader.tokens(words)}
        if kinds & KEYWORDS:
            self._history.start_list()  # so that the 63 of `1950-1970 lac 63` can be 1963
        try:
            typed = read_run(reader, self._history)
        except UnreadableError:
            typed = None
        if typed is None or reader.error_count > checkpoint.error_count:
            if self._brackets or k.WORD in kinds:  # a WORD is an unknown one: `1950 xyz 3971`
                # Take back the errors, and pass over the same tokens as words.
                length = max(1, reader.position - checkpoint.position)
                reader.restore(checkpoint)
                self._words_start = start
                self._skip_balanced(length)
                return
            if typed is None:
                raise UnreadableError  # the error stands, and has been reported
        label = self._label(checkpoint.position)
        self._add(Segment(typed, self._separator)).label = label

    def _skip_balanced(self, length: int) -> None:
        """Pass over some tokens, and any brackets that they open."""
        reader = self._reader
        stop = reader.position + length
        while reader.position < stop:
            reader.read(reader.peek_past_brackets() or 1)

    def _label(self, stop: int) -> Phrase | None:
        """Take the pending words as a label, except for any that are a remark on the run before."""
        if self._words_start is None:
            return None
        first = self._start_of_label(self._words_start, stop)
        if first > self._words_start:
            self._end_remark(first)
        self._words_start = None
        return self._phrase(first, stop) if first < stop else None

    def _start_of_label(self, first: int, stop: int) -> int:
        """Return the position at which the words between two runs become the label of the second.

        In `1950-1960 rilegato manca il 1955` ("bound, lacks 1955"), the label starts at `manca`.
        """
        kinds = [token.kind for token in self._reader.tokens(Extent(first, stop))]
        if k.WALL in kinds:
            # Words such as `ultimi 5 anni` ("last 5 years") are never a label. Start after them.
            return first + kinds.index(k.WALL) + 1
        if kinds[-2:] in ([k.GAPS, k.INDEXES], [k.GAPS, k.SUPPLEMENTS]):
            return stop - 1  # in `1950-1960. lac ind. 1955` only `ind.` (index) is the label
        follows_run = self._segments and not self._separator and self._segments[-1].typed
        return self._start_by_keywords(first, kinds) if follows_run else first

    def _start_by_keywords(self, first: int, kinds: list[str]) -> int:
        """Return where a label starts among words that follow a run: mostly at the last keyword.

        `first` is the position of the first word, and `kinds` has the kind of each.
        """
        keyword_indexes = [index for index, kind in enumerate(kinds) if kind in _STARTS_A_LABEL]
        if not keyword_indexes:
            return first
        *earlier_indexes, last_index = keyword_indexes
        keyword = kinds[last_index]
        after_keyword = first + last_index + 1
        is_contrasted = keyword in INCOMPLETENESS and self._says_complete(after_keyword)
        if is_contrasted or self._is_said_of_each_run(keyword):
            return after_keyword  # the keyword is a remark on the run before
        # A medium or "gaps" can stand alone as a remark: `1940-1950 in microfilm lac 1943`. Any
        # other keyword belongs with the next: `mancano gli indici`, "the indexes are lacking".
        if earlier_indexes and kinds[earlier_indexes[-1]] not in (k.CARRIER, *INCOMPLETENESS):
            return first
        return first + _start_of_lead_in(kinds, last_index)

    def _says_complete(self, position: int) -> bool:
        """Whether the word at a position says "complete", and not merely "all".

        In `lac. Completo dal 1975` ("gaps. Complete from 1975") it starts a new label. In
        `lac. tutto il 1975` ("gaps in all of 1975") it does not.
        """
        token = self._reader.token_at(position)
        return token.kind == k.COMPLETE and token.value != k.WHOLE

    def _is_said_of_each_run(self, keyword: str) -> bool:
        """Whether the run just read has a closing word that contrasts with the keyword before it.

        Then each word is about the run before it, as in `1950-1960 lacunoso 1961-1970 completo`
        ("with gaps", "complete").
        """
        reader = self._reader
        ahead = reader.peek_past((k.AT,))  # the `in` of `in microfilm`
        if reader.peek(ahead + 1).kind not in (k.END, ";", ",", "."):
            return False  # more follows the word, so it may be the next label
        following = reader.peek(ahead).kind
        if keyword == k.CARRIER:  # `1950-1960 microfilm 1961-1970 online`
            return following in (k.CARRIER, k.PAPER)
        return keyword in INCOMPLETENESS and following == k.COMPLETE


def _start_of_lead_in(kinds: list[str], keyword: int) -> int:
    """Return the index of the first word that leads up to the keyword at the index `keyword`.

    In `con alcune lacune` ("with some gaps") that is `con`.
    """
    index = keyword
    has_heading = index > 1 and kinds[index - 2] in INCOMPLETENESS and kinds[index - 1] == ":"
    # In `lacune: manca 1964` ("gaps: lacks 1964") the heading and its colon join the label. After
    # `alcune` ("some") they must not, or it would mean that only some of 1964 is lacking.
    if has_heading and k.SOME not in kinds[:index]:
        index -= 2
    while index and kinds[index - 1] in _LEADS_UP_TO_KEYWORD:
        index -= 1
    return index
