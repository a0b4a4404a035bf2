"""What the rules that classify a run are given (`RunContext`), and what they return (`Decision`).

A *run* is a stretch of years, volumes or issues, in the text that says what a library has of a
periodical. A *segment* is a run with the words before it (its *label*) and after it (its
*remarks*). The run's *role* is what it is named for: it may be held, missing, an index or a date.

For the `1957` of `1950-1970, manca 1955, 1957` ("lacks 1955, 1957"), the context tells that it lies
inside what is held, that a comma comes before it, and that the run before it is missing. The
decision is MISSING too.
"""

from typing import Final, NamedTuple

from serials.holdings.grammar.phrase import SAYS_NOTHING, Phrase
from serials.holdings.grammar.reader import Reader
from serials.holdings.grammar.runs import TypedRun
from serials.holdings.grammar.segments import Segment
from serials.holdings.grammar.state import ParserState, Placement, Role
from serials.holdings.lexer import Token
from serials.holdings.model import Run
from serials.holdings.vocabulary import kinds as k

_NEARBY: Final = 3
"""How many segments to look through for another run."""
_LONG_AFTER: Final = 10
"""In years. A year that is more than this after the last one held may be when a copy was made."""
_LONGEST_WORK: Final = 3
"""In years: how long some work on a run, such as microfilming it, may take."""


class Decision(NamedTuple):
    """The role of a run, and why it has it."""

    role: Role
    doubt: str = ""
    """The key of a warning, if another reading is nearly as plausible."""
    phrase: Phrase | None = None
    """The words that decided it. They may be those of another segment of the same list."""

    def doubted_if(self, is_ambiguous: bool, key: str) -> "Decision":
        """Return this decision, with the warning `key` if another reading is plausible too."""
        return self._replace(doubt=key) if is_ambiguous else self


HELD: Final = Decision(Role.HELD)
NO_ROLE: Final = Decision(Role.DOUBT, "number-in-note")
"""The decision on a run that is named for no known reason."""


def is_one_year(run: Run) -> bool:
    """Whether a run names one year, or some of it, and no volume or issue."""
    return run.start == run.end and not (run.open or run.numbering or run.start.issue)


class RunContext:
    """A segment that has a run, with all that its role depends on."""

    def __init__(
        self,
        reader: Reader,
        state: ParserState,
        segments: list[Segment],
        index: int,
        previous_decision: Decision | None,
    ) -> None:
        """`previous_decision` is the decision on the run before, or None if its list has ended."""
        self.reader = reader
        self.state = state
        self.previous_decision = previous_decision
        self.index = index
        self._segments = segments
        self.segment = segment = segments[index]
        assert segment.typed
        self.typed = segment.typed
        """The run with how it was written: its tokens, a "from" or "until", and any months."""
        self.label = segment.label
        first, last = self.typed.first_run, self.typed.last_run
        self.run = Run(first.start, last.end, last.open, first.series, last.suffix)
        """From the start of what was typed to its end, even if that is a list of issues."""
        self.is_since = self.typed.preposition == k.FROM
        """Whether it is written `dal 1955` ("from"), which may mean up to the last year held."""
        # `dal 1955` is placed by 1955 alone, so that it counts as inside `1950-1970`.
        self.placement: Placement = state.placement_of(
            self.run._replace(open=False) if self.is_since else self.run
        )
        self.is_inside = self.placement is Placement.INSIDE
        """Whether all of it is held already."""
        self.is_later = self.placement is Placement.LATER
        """Whether it goes on past the end of what is held so far."""
        self.is_first = not state.holds_anything
        """Whether nothing is held so far."""

    @property
    def previous(self) -> Segment | None:
        """The segment before, if there is one."""
        return self._segments[self.index - 1] if self.index else None

    @property
    def previous_typed(self) -> TypedRun | None:
        """The run of the segment before, if it has one."""
        return self.previous.typed if self.previous else None

    @property
    def previous_phrases(self) -> tuple[Phrase, ...]:
        """The label and the remarks of the segment before."""
        return self.previous.phrases if self.previous else ()

    @property
    def previous_remark(self) -> Phrase | None:
        """The last remark of the segment before, if it has any."""
        if self.previous is None or not self.previous.remarks:
            return None
        return self.previous.remarks[-1]

    def following(self, count: int) -> list[Segment]:
        """Return the next few segments."""
        return self._segments[self.index + 1 : self.index + 1 + count]

    def ahead(self, distance: int) -> Segment | None:
        """Return the segment so many places after this one, if there is one."""
        index = self.index + distance
        return self._segments[index] if index < len(self._segments) else None

    @property
    def next_run(self) -> Segment | None:
        """The next segment, if it has a run."""
        segment = self.ahead(1)
        return segment if segment and segment.typed else None

    @property
    def adjoining_label(self) -> Phrase | None:
        """The label of the next run, if no separator comes before it."""
        segment = self.ahead(1)
        return segment.label if segment and not segment.separator else None

    @property
    def first_token(self) -> Token:
        """The first token of the run, without its label."""
        return self.reader.token_at(self.typed.extent.first)

    @property
    def says_onward(self) -> bool:
        """Whether the run ends in such words as `in poi` (onward)."""
        return self.reader.token_at(self.typed.extent.stop - 1).kind == k.ONWARD

    @property
    def is_attached(self) -> bool:
        """Whether it is attached to the run before: in brackets, or with no separator between."""
        return not self.is_first and (bool(self.segment.bracket) or not self.segment.separator)

    @property
    def follows_space(self) -> bool:
        """Whether a space comes before it, as in prose. Catalogue notation has none in a list."""
        return self.reader.has_space_before(self.segment.extent.first)

    @property
    def is_catalogue_style(self) -> bool:
        """Whether it follows a `;` with no space, as in a catalogue's list: `1955;1957`."""
        return self.segment.separator == ";" and not self.follows_space

    @property
    def starts_new_clause(self) -> bool:
        """Whether it follows a `;` and a space, which usually starts something new."""
        return self.segment.separator == ";" and self.follows_space

    @property
    def is_followed_by_run(self) -> bool:
        """Whether another run comes right after it."""
        return self.next_run is not None

    @property
    def is_last(self) -> bool:
        """Whether none of the next few segments has a run."""
        return not any(segment.typed for segment in self.following(_NEARBY))

    @property
    def continues_list(self) -> bool:
        """Whether its wording lets it go on with the list before it, wherever its years lie.

        A full stop, a "then", a later series (a restart of the numbering) or a label with a meaning
        of its own ends the list.
        """
        if self.segment.separator in (".", k.THEN):
            return False
        if self.run.series and self.is_later:
            return False
        if self.label is None:
            return True
        # These do not end it: "all of" (WHOLE), such words as "the", unknown words, and "also".
        kinds = {token.kind for token in self.label.tokens if token.value != k.WHOLE}
        return kinds <= SAYS_NOTHING | {k.WORD, k.ALSO}

    @property
    def has_heading(self) -> bool:
        """Whether it has a heading of its own: `Magazzino: 1950-1960` ("Store: …")."""
        return self.label is not None and self.label.last_kind == ":"

    @property
    def years_after_held(self) -> int | None:
        """How many years after the last one held it starts: 1 if it follows on."""
        last_year, year = self.state.last_year(), self.run.start.year
        return None if last_year is None or year is None else year.first - last_year

    @property
    def leaves_a_break(self) -> bool:
        """Whether at least a year lies between the last one held and its start."""
        return (self.years_after_held or 0) > 1

    @property
    def is_long_after(self) -> bool:
        """Whether it starts so long after the last year held that it may well be a date."""
        return (self.years_after_held or 0) > _LONG_AFTER

    @property
    def length(self) -> int | None:
        """How many years its end lies after its start. None if it is open, or has no years."""
        start, end = self.run.start.year, self.run.end.year
        if self.run.open or start is None or end is None:
            return None
        return end.last - start.first

    @property
    def is_short(self) -> bool:
        """Whether its years are few enough to be those in which some work was done."""
        return self.length is not None and self.length <= _LONGEST_WORK

    @property
    def next_starts_earlier(self) -> bool:
        """Whether the next segment has a run that starts in an earlier year than this one."""
        segment = self.ahead(1)
        if segment is None or segment.typed is None:
            return False
        year, next_year = self.run.start.year, segment.typed.first_run.start.year
        return year is not None and next_year is not None and next_year < year

    @property
    def resumes(self) -> bool:
        """Whether it says when the holdings start again, after something that is missing.

        The 1990 of `sospeso dal 1980, ripreso nel 1990` ("suspended from…, resumed in…") does, and
        so does that of `sospeso dal 1980 e dal 1990` ("…and from").
        """
        before = self.previous_typed
        if not self.is_since or before is None or not self.is_after(Role.MISSING):
            return False
        says_resumed = self.first_token.value == k.RESUMED  # `ripreso nel` is a kind of "from"
        is_second_from = before.preposition == k.FROM
        return says_resumed or is_second_from

    def is_after(self, *roles: Role) -> bool:
        """Whether the run before it has one of some roles."""
        return self.previous_decision is not None and self.previous_decision.role in roles

    def is_in_list_of(self, *roles: Role) -> bool:
        """Whether the run before it has one of some roles, and this one may go on with its list."""
        return self.is_after(*roles) and self.continues_list
