"""The walk through the segments."""

from serials.holdings.grammar.collected import Collected, Item, Role
from serials.holdings.grammar.filing.endings import end_run
from serials.holdings.grammar.filing.held import file_held, move_to_carrier
from serials.holdings.grammar.filing.holes import Holes
from serials.holdings.grammar.filing.other_copies import OtherCopies
from serials.holdings.grammar.filing.remarks import Remarks, count_agrees
from serials.holdings.grammar.reader import Extent, Reader
from serials.holdings.grammar.roles import Case, Verdict, judge
from serials.holdings.grammar.runs import TypedRun
from serials.holdings.grammar.segments import Segment
from serials.holdings.grammar.wording import EXTRAS, INCOMPLETENESS, Phrase
from serials.holdings.model import Run
from serials.holdings.vocabulary import kinds as k


def collect(reader: Reader, segments: list[Segment]) -> Collected:
    """Return what the segments add up to."""
    collected = Collected()
    # Most statements are a plain list of runs, and for speed those are not judged.
    has_remarks = len(segments) > 1 and any(segment.remarks for segment in segments)
    for index, segment in enumerate(segments):
        typed = segment.typed
        if typed is None or has_remarks or not _is_plain(segments, index, typed):
            _Walk(reader, collected, segments).file_from(index)
            break
        collected.hold(typed.runs, typed.extent)
        collected.ceased = segment.full_stop
    return collected


def _is_plain(segments: list[Segment], index: int, typed: TypedRun) -> bool:
    """Whether a run is held whatever surrounds it: it has no words, and follows on from the last."""
    segment = segments[index]
    if segment.label or segment.remarks or not typed.is_plain:
        return False
    return index == 0 or _follows_on(segments, index, typed)


def _follows_on(segments: list[Segment], index: int, typed: TypedRun) -> bool:
    segment, before = segments[index], segments[index - 1].typed
    assert before
    if segment.joint not in (";", ",") or segment.bracket or before.runs[-1].open:
        return False
    year, year_before = typed.runs[0].start.year, before.runs[-1].end.year
    return year is not None and year_before is not None and year >= year_before


class _Walk:
    def __init__(self, reader: Reader, collected: Collected, segments: list[Segment]) -> None:
        self._reader = reader
        self._collected = collected
        self._segments = segments
        self._remarks = Remarks(reader, collected)
        self._holes = Holes(reader, collected)
        self._other_copies = OtherCopies()
        self._listing: Verdict | None = None
        """The verdict on the last run, whose list the next may go on with."""
        self._outside_brackets: list[Verdict | None] = []

    def file_from(self, first: int) -> None:
        """File the segments from one on, the earlier ones being plain held runs."""
        if self._collected.held:
            self._holes.remember(self._collected.held[-1].run)
        for index in range(first, len(self._segments)):
            segment = self._segments[index]
            if segment.opens_bracket:
                self._enter_brackets(segment)
            if segment.typed:
                self._file(
                    Case(self._reader, self._collected, self._segments, index, self._listing)
                )
            else:
                self._remarks.read(segment.remarks[0], None, [])
                self._listing = None
            if segment.closes_bracket:
                self._leave_brackets(segment)
        self._remarks.finish()

    def _enter_brackets(self, segment: Segment) -> None:
        """A list goes on into brackets only after a separator: `manca 1955, (1957)`."""
        listing = self._listing
        self._outside_brackets.append(listing)
        if listing and (listing.role is Role.HELD or not segment.joint):
            self._listing = None

    def _leave_brackets(self, segment: Segment) -> None:
        self._listing = self._outside_brackets.pop() if self._outside_brackets else None
        self._collected.ceased = self._collected.ceased or segment.full_stop

    def _file(self, case: Case) -> None:
        verdict = judge(case)
        if verdict.role is Role.DATE and not end_run(case, verdict.phrase):
            verdict = Verdict(Role.DOUBT, "caveat-in-note")
        self._listing = verdict
        if verdict.role is Role.DOUBT:
            self._doubt_whole(case.segment, verdict.doubt)
            return
        self._collected.roles.append((case.typed.extent, verdict.role))
        if verdict.doubt:
            self._reader.doubt(verdict.doubt, case.typed.extent, case.segment.extent)
        self._other_copies.check(case, verdict)
        self._file_runs(case, verdict)
        if verdict.role in (Role.NOTE, Role.DATE):
            self._keep_whole(case, verdict)
        else:
            self._read_words(case, verdict)

    def _file_runs(self, case: Case, verdict: Verdict) -> None:
        role, typed = verdict.role, case.typed
        if case.resumes and role is not Role.MISSING:
            self._holes.end_break(case)
        if role is Role.HELD:
            if not (verdict.phrase and verdict.phrase.carrier):
                self._remarks.marks.settle(another_run_follows=True)
            file_held(case, verdict.phrase)
        elif role in (Role.GAP, Role.MISSING):
            self._holes.file(case, verdict)
        elif role in (Role.INDEX, Role.SUPPLEMENT):
            self._collected.add(role, [run._replace(suffix="") for run in typed.runs], typed.extent)
        elif role is Role.NOTE and verdict.phrase and verdict.phrase.has(k.COMPLETE):
            self._remarks.marks.exempt(case)
        if role in (Role.HELD, Role.NOTE):
            self._holes.check_not_missing(case, verdict)
            self._holes.remember(case.run, is_subject=role is Role.NOTE)

    def _doubt_whole(self, segment: Segment, key: str) -> None:
        if segment.label and key == "number-in-note":
            self._remarks.doubt(segment.label, segment.extent)
        else:
            self._reader.doubt(key, segment.extent)

    def _read_words(self, case: Case, verdict: Verdict) -> None:
        """Read the label and the remarks of a run that has been filed."""
        items = [Item(run, case.typed.extent) for run in case.typed.runs]
        if label := case.label:
            self._remarks.read_deciding(label, case.run.open)
            if verdict.role is Role.HELD and label.keyword in EXTRAS:
                self._remarks.keep(label.extent)
            if verdict.role is Role.HELD and not (count_agrees(label, items) or case.is_listed):
                self._remarks.doubt(label)
        for remark in case.segment.remarks:
            self._read_remark(case, verdict, remark, items)
        if case.typed.aside:
            self._read_aside(case, verdict.role, case.typed.aside)

    def _read_remark(self, case: Case, verdict: Verdict, remark: Phrase, items: list[Item]) -> None:
        remarks = self._remarks
        if remark is verdict.phrase and verdict.role is not Role.HELD:
            remarks.read_deciding(remark)
        elif remark.count_of(k.ANNO) and len(self._collected.held) > len(items):
            remarks.read(remark, verdict.role, [])  # it may count the years of every run
        elif case.typed.aside and remark.bracket and remark.keyword in INCOMPLETENESS:
            # The second `(lac)` of `1950(lac)-1960(lac)` is about 1960 alone.
            remarks.read_deciding(remark)
            end = case.run.end.whole
            self._collected.add(Role.GAP, [Run(end, end)], case.typed.extent)
        else:
            remarks.read(remark, verdict.role, items)

    def _read_aside(self, case: Case, role: Role, extent: Extent) -> None:
        """Read the remark inside `1950 (lac.)-1960`, which is about the first unit."""
        aside = Phrase(self._reader.tokens(extent), extent, "", "(")
        start = case.run.start.whole
        self._remarks.read(aside, role, [Item(Run(start, start), case.typed.extent)])
        self._remarks.marks.settle(another_run_follows=False)
        if aside.carrier and aside.is_understood:
            self._remarks.keep(Extent(case.typed.extent.first, extent.stop + 1))

    def _keep_whole(self, case: Case, verdict: Verdict) -> None:
        """Keep `rilegato nel 1975` as a note, with its year."""
        segment, remarks = case.segment, self._remarks
        understood = [remarks.account_for(phrase) for phrase in segment.phrases]
        if case.typed.aside:
            self._reader.doubt("caveat-in-note", case.typed.aside, segment.extent)
            return
        for remark in segment.remarks:
            if remark is not verdict.phrase and remark.is_understood and remark.may_have_effect:
                remarks.doubt(remark)
        if self._collected.is_open and any(each.has(k.OTHER_TITLE) for each in segment.phrases):
            self._reader.doubt("caveat-in-note", segment.extent)  # it may end the run
        elif all(understood) and not verdict.doubt and _says_more_than_the_runs(case, verdict):
            remarks.keep(segment.extent)
        if verdict.role is Role.DATE and verdict.phrase:
            move_to_carrier(self._collected, verdict.phrase)


def _says_more_than_the_runs(case: Case, verdict: Verdict) -> bool:
    """`dal 1950, chiuso nel 1980` says no more than `1950-1980`."""
    if not case.segment.phrases:
        return False
    if verdict.phrase and verdict.phrase.keyword != k.ENDED:
        return True
    held = case.collected.held
    return not held or held[-1].run.end.year != case.run.end.year
