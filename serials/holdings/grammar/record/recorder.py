"""Go through the segments of a holdings statement, decide on each, and add it to the `ParserState`.

The statement says what a library has of a periodical. A *segment* is a *run* (a stretch of years,
volumes or issues) with the words before it (its *label*) and after it (its *remarks*). The run's
*role* is what it is named for: it may be held, missing, an index, or only part of a note. A *hole*
is a run that is incomplete or missing. To *doubt* a passage is to keep it for a person to check.

Each decision rests on what has been recorded before it. In `1950-1970; 1955 in deposito` (in store)
the year 1955 is held already when its turn comes, and so it only makes a note.
"""

from serials.holdings.grammar.classify import Decision, RunContext, classify_run
from serials.holdings.grammar.phrase import EXTRAS, INCOMPLETENESS, Phrase
from serials.holdings.grammar.reader import Extent, Reader
from serials.holdings.grammar.record.counts import count_agrees
from serials.holdings.grammar.record.end_dates import end_run
from serials.holdings.grammar.record.held import move_to_carrier, record_held
from serials.holdings.grammar.record.holes import Holes
from serials.holdings.grammar.record.other_copies import OtherCopies
from serials.holdings.grammar.record.remarks import Remarks
from serials.holdings.grammar.runs import TypedRun
from serials.holdings.grammar.segments import Segment
from serials.holdings.grammar.state import LocatedRun, ParserState, Role
from serials.holdings.model import Run
from serials.holdings.vocabulary import kinds as k


def record_segments(reader: Reader, segments: list[Segment]) -> ParserState:
    """Return what the segments add up to."""
    state = ParserState()
    # Most statements are a plain list of runs, and for speed those are not classified.
    # A remark rules that out for all of them: `1960, 1961 incompleti` ("incomplete") is about both.
    has_remarks = len(segments) > 1 and any(segment.remarks for segment in segments)
    for index, segment in enumerate(segments):
        typed = segment.typed
        if typed is None or has_remarks or not _is_plain(segments, index, typed):
            _Recorder(reader, state, segments).record_from(index)
            break
        state.hold(typed.runs, typed.extent)
        state.ceased = segment.full_stop  # `1950-1960.` is how a catalogue says "ceased"
    return state


def _is_plain(segments: list[Segment], index: int, typed: TypedRun) -> bool:
    """Whether a run is held whatever surrounds it: it has no words, and follows on from the last."""
    segment = segments[index]
    if segment.label or segment.remarks or not typed.is_plain:
        return False
    return index == 0 or _follows_on(segments, index, typed)


def _follows_on(segments: list[Segment], index: int, typed: TypedRun) -> bool:
    """Whether a run comes after a `;` or a comma, and starts no earlier than the last one ends."""
    segment, before = segments[index], segments[index - 1].typed
    assert before
    # These need a closer look: `1950 1960` lacks a separator, brackets may hold a date, and in
    # `1950-, 1955` the year is held already.
    if segment.separator not in (";", ",") or segment.bracket or before.last_run.open:
        return False
    year, year_before = typed.first_run.start.year, before.last_run.end.year
    return year is not None and year_before is not None and year >= year_before


class _Recorder:
    """Records the segments of a statement that is more than a plain list of runs."""

    def __init__(self, reader: Reader, state: ParserState, segments: list[Segment]) -> None:
        self._reader = reader
        self._state = state
        self._segments = segments
        self._remarks = Remarks(reader, state)
        self._holes = Holes(reader, state)
        self._other_copies = OtherCopies()
        self._previous_decision: Decision | None = None
        """The decision on the last run, whose list the next may go on with."""
        self._outside_brackets: list[Decision | None] = []
        """For each bracket that is open, the decision before it, whose list goes on after it."""

    def record_from(self, first: int) -> None:
        """Record the segments from one on, the earlier ones being plain held runs."""
        if last := self._state.last_run:
            self._holes.remember(last)
        for index in range(first, len(self._segments)):
            segment = self._segments[index]
            if segment.opens_bracket:
                self._enter_brackets(segment)
            if segment.typed:
                previous = self._previous_decision
                self._record(RunContext(self._reader, self._state, self._segments, index, previous))
            else:
                (words,) = segment.remarks  # a segment with no run is one phrase
                self._remarks.read(words, role=None, items=[])
                self._previous_decision = None
            if segment.closes_bracket:
                self._leave_brackets(segment)
        self._remarks.finish()

    def _enter_brackets(self, segment: Segment) -> None:
        """Save the decision before a `(`, and end its list unless that goes on inside.

        A list of runs that are not held goes on after a separator: `manca 1955, (1957)` lacks both.
        """
        previous_decision = self._previous_decision
        self._outside_brackets.append(previous_decision)
        if previous_decision and (previous_decision.role is Role.HELD or not segment.separator):
            self._previous_decision = None

    def _leave_brackets(self, segment: Segment) -> None:
        """After a `)`, go back to the decision before the `(`, so that its list can go on."""
        self._previous_decision = self._outside_brackets.pop() if self._outside_brackets else None
        self._state.ceased = self._state.ceased or segment.full_stop

    def _record(self, context: RunContext) -> None:
        """Decide on one run, and record it and its words."""
        decision = classify_run(context)
        if decision.role is Role.DATE:
            date_fits = end_run(context, decision.phrase)  # this may close a run such as `1950-`
            if not date_fits:
                decision = Decision(Role.DOUBT, "caveat-in-note")
        self._previous_decision = decision
        if decision.role is Role.DOUBT:
            self._doubt_segment(context.segment, decision.doubt)
            return
        self._state.roles.append((context.typed.extent, decision.role))
        if decision.doubt:
            self._reader.report_doubt(decision.doubt, context.typed.extent, context.segment.extent)
        self._other_copies.check(context, decision)
        self._record_runs(context, decision)
        if decision.role in (Role.NOTE, Role.DATE):
            self._keep_segment_as_note(context, decision)
        else:
            self._read_words(context, decision)

    def _record_runs(self, context: RunContext, decision: Decision) -> None:
        """Put a run in the list of its role. A date is in no list."""
        role, typed = decision.role, context.typed
        if context.resumes and role is not Role.MISSING:
            # `sospeso dal 1943, ripreso nel 1946` (suspended, resumed): this run ends the break.
            self._holes.end_break(context)
        if role is Role.HELD:
            self._record_held(context, decision)
        elif role is Role.NOTE:
            self._record_named_again(context, decision)
        elif role in (Role.GAP, Role.MISSING):
            self._holes.record(context, decision)
        elif role in (Role.INDEX, Role.SUPPLEMENT):
            # The suffix, such as the `bis` of `4 bis`, is not kept for an index or a supplement.
            self._state.add(role, [run._replace(suffix="") for run in typed.runs], typed.extent)

    def _record_held(self, context: RunContext, decision: Decision) -> None:
        # A new run on paper shows that a waiting `lac` ("gaps") was about the run before it alone.
        # A run on another medium, such as microfilm, does not.
        if not (decision.phrase and decision.phrase.carrier):
            self._remarks.marks.settle(another_run_follows=True)
        record_held(context, decision.phrase)
        self._holes.check_not_missing(context, decision)
        self._holes.remember(context.run)

    def _record_named_again(self, context: RunContext, decision: Decision) -> None:
        """Take note of years that add nothing, but that the holes around them may depend on."""
        if decision.phrase and decision.phrase.has(k.COMPLETE):
            # `1950-1990 lac (completo dal 1970)`: the "gaps" are not in the "complete" years.
            self._remarks.marks.exempt(context)
        self._holes.check_not_missing(context, decision)
        self._holes.remember(context.run, is_named_again=True)

    def _doubt_segment(self, segment: Segment, key: str) -> None:
        """Cast doubt on a run that has no role, together with its words."""
        if segment.label and key == "number-in-note":
            # That is the key for "no known reason". The label may give a better one, such as a
            # typo.
            self._remarks.doubt(segment.label, segment.extent)
        else:
            self._reader.report_doubt(key, segment.extent)

    def _read_words(self, context: RunContext, decision: Decision) -> None:
        """Read the label and the remarks of a run that has been recorded."""
        items = [LocatedRun(run, context.typed.extent) for run in context.typed.runs]
        if label := context.label:
            self._remarks.read_deciding(label, context.run.open)
            if decision.role is Role.HELD and label.keyword in EXTRAS:
                # `Annate con indici 1950-1970`: only the note tells that there are "indexes".
                self._remarks.keep_as_note(label.extent)
            # `8 annate 1950-1960` ("8 years") is too few. With more runs, the count is not checked.
            count_fits = count_agrees(label, items) or context.is_followed_by_run
            if decision.role is Role.HELD and not count_fits:
                self._remarks.doubt(label)
        for remark in context.segment.remarks:
            self._read_remark(context, decision, remark, items)
        if context.typed.aside:
            self._read_aside(context, decision.role, context.typed.aside)

    def _read_remark(
        self, context: RunContext, decision: Decision, remark: Phrase, items: list[LocatedRun]
    ) -> None:
        """Read one remark of a run, and tell `Remarks` which runs it is about."""
        remarks = self._remarks
        if remark is decision.phrase and decision.role is not Role.HELD:
            # `1950-1970; 1955 mancante` ("lacking"): the remark has had its effect already.
            remarks.read_deciding(remark)
        elif remark.count_of(k.ANNO) and len(self._state.held) > len(items):
            # `1950-1960; 1970-1975 (17 annate)`, "17 years", may count those of every run.
            remarks.read(remark, decision.role, [])
        elif context.typed.aside and remark.bracket and remark.keyword in INCOMPLETENESS:
            # The second `(lac)` ("gaps") of `1950(lac)-1960(lac)` is about 1960 alone.
            remarks.read_deciding(remark)
            end = context.run.end.whole
            self._state.add(Role.GAP, [Run(end, end)], context.typed.extent)
        else:
            remarks.read(remark, decision.role, items)

    def _read_aside(self, context: RunContext, role: Role, extent: Extent) -> None:
        """Read an aside: words inside a run. The "gaps" of `1950 (lac.)-1960` are in 1950."""
        aside = Phrase(self._reader.tokens(extent), extent, separator="", bracket="(")
        start = context.run.start.whole
        self._remarks.read(aside, role, [LocatedRun(Run(start, start), context.typed.extent)])
        self._remarks.marks.settle(another_run_follows=False)
        if aside.carrier and aside.is_understood:
            # For `1950 (microfilm)-1960` the note is `1950 (microfilm)`. The 1 takes in the `)`.
            self._remarks.keep_as_note(Extent(context.typed.extent.first, extent.stop + 1))

    def _keep_segment_as_note(self, context: RunContext, decision: Decision) -> None:
        """Keep `rilegato nel 1975` (bound in 1975) as a note, with its year."""
        segment = context.segment
        # A list, so that every phrase is accounted for, even after one that is not understood.
        understood = [self._remarks.account_for(phrase) for phrase in segment.phrases]
        if context.typed.aside:
            # Words inside the run are read only for runs that go into a list, so ask for a check.
            self._reader.report_doubt("caveat-in-note", context.typed.aside, segment.extent)
            return
        self._doubt_unapplied_remarks(segment, decision)
        if self._may_end_open_run(segment):
            self._reader.report_doubt("caveat-in-note", segment.extent)
        elif all(understood) and not decision.doubt and _says_more_than_the_runs(context, decision):
            self._remarks.keep_as_note(segment.extent)
        if decision.role is Role.DATE and decision.phrase:
            # `1861-1870 (microfilm 1985)` also says that the run before is on film.
            move_to_carrier(self._state, decision.phrase)

    def _doubt_unapplied_remarks(self, segment: Segment, decision: Decision) -> None:
        """Doubt the remarks of a note or a date that would have changed a held run."""
        for remark in segment.remarks:
            if remark is not decision.phrase and remark.is_understood and remark.may_have_effect:
                self._remarks.doubt(remark)

    def _may_end_open_run(self, segment: Segment) -> bool:
        """Whether a note names another title, under which an open run may go on instead."""
        return self._state.is_open and any(phrase.has(k.OTHER_TITLE) for phrase in segment.phrases)


def _says_more_than_the_runs(context: RunContext, decision: Decision) -> bool:
    """Whether a note is needed, because the words say something that the runs do not."""
    if not context.segment.phrases:
        return False  # the bare `1964` of `1958-1975 (1964 manca n. 2)`, "lacks no. 2"
    if decision.phrase and decision.phrase.keyword != k.ENDED:
        return True  # `1950-1970 (1955 in deposito)`: "in store"
    # `dal 1950, chiuso nel 1980` ("from 1950, ended in 1980") says no more than `1950-1980`, but
    # `1950-1970, chiuso nel 1980` does.
    last = context.state.last_run
    return last is None or last.end.year != context.run.end.year
