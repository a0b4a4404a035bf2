"""Record a run that is held: a stretch of a periodical that the library has.

A run goes from one unit (a year, a volume or an issue) to another. It is on paper, unless its words
name another carrier (a medium such as microfilm):

    1950-1960                       on paper
    1950-1960 in microfilm          on microfilm, instead of paper
    1950-1960 anche in microfilm    "also": on both

The words before a run are its *label*, those after it are *remarks*, and all together they are a
*segment*. A *gap* is a unit that is held, but not whole. A *doubt* asks a person to check a
passage.
"""

from serials.holdings.codes import Severity
from serials.holdings.grammar.classify import RunContext
from serials.holdings.grammar.phrase import INCOMPLETENESS, Phrase
from serials.holdings.grammar.reader import Extent
from serials.holdings.grammar.record.holes import record_partial_years, whole_units
from serials.holdings.grammar.segments import Segment
from serials.holdings.grammar.state import ParserState, Placement, Role
from serials.holdings.model import ALL_YEARS, Run, Unit, run_between, single
from serials.holdings.vocabulary import kinds as k


def record_held(context: RunContext, phrase: Phrase | None) -> None:
    """Hold a run. `phrase` is the label or remark that may name a carrier, or call it incomplete."""
    segment, typed, reader = context.segment, context.typed, context.reader
    carrier = phrase.carrier if phrase else None
    _check_separator(context)
    if not carrier and _is_stray_number(context):
        reader.report_doubt("number-among-years", typed.extent)
    if typed.preposition == k.UNTIL:  # `fino al 1960` ("until 1960") gives no start
        reader.report_doubt("syntax/no-start", typed.extent, segment.extent, years=ALL_YEARS)
    if phrase and carrier:
        _record_on_carrier(context, phrase, carrier)
    else:
        _hold_original(context)
    record_partial_years(context)
    if phrase and _is_label_of_incomplete_run(context, phrase):
        _mark_incomplete(context, phrase)


def _hold_original(context: RunContext) -> None:
    """Hold a run on paper. Only the last such run can say that the title has ceased."""
    context.state.hold(context.typed.runs, context.typed.extent)
    is_called_ceased = context.label is not None and context.label.has_value(k.CEASED)
    # By the national cataloguing rules (Guida SBN S8.1), the full stop of `1950-1960.` is "ceased".
    context.state.ceased = context.segment.full_stop or is_called_ceased


def _is_stray_number(context: RunContext) -> bool:
    """Whether bare numbers follow plain years, as in `1950-1960; 5` or `1920-25; 70-85`."""
    if context.first_token.kind != k.NUMERAL:
        return False  # `1950-1960; vol. 5` says what the number counts
    if context.is_catalogue_style:
        return False  # `1950-1960;5`, with no space, is a catalogue's way to write volume 5
    # A label explains the number, unless it ends in "in": `18 volumi in 9` is "18 volumes bound as
    # 9".
    if context.label and context.label.last_kind != k.AT:
        return False
    run = context.run
    if not context.state.ends_with_plain_years or not _is_undated_volumes(run):
        return False
    # A lone `5` is stray, and `70-85` may be years. A range such as `1-10` is plainly volumes.
    return run.start == run.end or context.first_token.has_two_digits


def _is_undated_volumes(run: Run) -> bool:
    return run.start.volume is not None and run.start.year is None and run.end.year is None


def _is_label_of_incomplete_run(context: RunContext, phrase: Phrase) -> bool:
    """Whether a label says that only some of its run is held."""
    if phrase in context.segment.remarks:
        return False  # `Remarks` reads it
    if _names_its_issues(context):
        return False
    if phrase.keyword == k.INCOMPLETE:
        return True  # `numeri sparsi del 1929`: "scattered issues of 1929"
    if not phrase.speaks_of_issues or phrase.has(k.COMPLETE):
        return False
    if phrase.has(k.ONLY, k.MONTH):
        return True  # `solo i fascicoli del 1929`: "only the issues of 1929"
    # `un fascicolo del 1929` ("one issue of") is a part, but `37 numeri (1977-1983)` may be all.
    return context.run.is_one_unit and phrase.has(k.COUNTED, k.OF)


def _names_its_issues(context: RunContext) -> bool:
    """Whether a run says by itself which issues or months it takes in."""
    start = context.run.start
    return bool(start.issue or start.number or context.typed.partial_years)


def _mark_incomplete(context: RunContext, phrase: Phrase) -> None:
    """Record the gaps that a label speaks of."""
    opens_statement = (
        context.is_first and phrase is context.label and not context.is_followed_by_run
    )
    if opens_statement and phrase.has(*INCOMPLETENESS):
        # `Raccolta lacunosa: 1950-1960` ("collection with gaps") is about the whole statement. MOST
        # is the value of such words as "mostly".
        context.state.mark_throughout(phrase.has_value(k.MOST))
    else:
        # `1950-1960; numeri sparsi del 1970` ("scattered issues of") is about 1970.
        gaps = [whole_units(run) for run in context.typed.runs]
        context.state.add(Role.GAP, gaps, context.typed.extent)


def _check_separator(context: RunContext) -> None:
    """Warn of `1950 1960`, which may be a run without its dash."""
    before, reader, extent = context.previous, context.reader, context.typed.extent
    if before is None or before.typed is None:
        return
    both_runs = Extent(before.typed.extent.first, extent.stop)
    if context.segment.separator == "-" and _may_be_two_ends(context, before):
        # Words may have been typed inside a range: `1913, senza copertine, - 1927` ("no covers").
        reader.report_doubt("ambiguous-list/years", both_runs)
    # Words, a `)` or the name of a new series part two runs well enough.
    if before.remarks or before.closes_bracket:
        return
    if not _is_unseparated(context.segment) or context.run.series:
        return
    first_token = Extent(extent.first, extent.first + 1)
    replacement = "; " + reader.source(first_token)  # the fix on offer: `1960` becomes `; 1960`
    reader.report(Severity.WARNING, "missing-separator", first_token, replacement)
    if _may_be_two_ends(context, before):
        reader.add_doubt(both_runs)


def _is_unseparated(segment: Segment) -> bool:
    return segment.typed is not None and not (segment.separator or segment.label or segment.bracket)


def _may_be_two_ends(context: RunContext, before: Segment) -> bool:
    """Whether two lone units may be one range. Three, as in `1950 1952 1957`, can only be a list."""
    assert before.typed
    following = context.ahead(1)
    has_third_before = context.index > 1 and not before.separator
    has_third_after = following is not None and _is_unseparated(following)
    if has_third_before or has_third_after:
        return False
    run, run_before = context.run, before.typed.last_run
    are_lone = run_before.start == run_before.end and run.start == run.end
    return are_lone and context.is_later and not run.start.issue


def _record_on_carrier(context: RunContext, phrase: Phrase, carrier: str) -> None:
    """Record a run on another carrier, instead of the original or `anche` (also) beside it."""
    state, typed = context.state, context.typed
    runs = _runs_on_carrier(context, phrase)
    is_remark = phrase in context.segment.remarks
    also = _says_also(phrase, is_remark)
    if also and _extends_the_original(context):
        if is_remark:
            # `1950-1960 anche in microfilm` is the only mention of the paper, so hold that too.
            state.hold(runs, typed.extent)
        else:
            # `1950-1960; anche in microfilm dal 2000` ("from 2000") adds years, and is no second
            # copy.
            also = False
    # The model has no carrier for an extra issue such as `4 bis`, so that is simply held.
    state.hold([run for run in typed.runs if run.suffix], typed.extent)
    state.reproduce(runs, carrier, also)
    state.ceased = state.ceased or context.segment.full_stop


def _runs_on_carrier(context: RunContext, phrase: Phrase) -> list[Run]:
    """Return the runs to record on the carrier. For "from" a held year, see `_since_on_carrier`."""
    if context.is_since and context.is_inside:
        return [_since_on_carrier(context, phrase)]
    # A suffix is the `bis` of an extra issue, which the caller holds on paper.
    return [run for run in context.typed.runs if not run.suffix]


def _says_also(phrase: Phrase, is_remark: bool) -> bool:
    """Whether a carrier is named besides the paper, as after `anche` (also) or `e` (and)."""
    is_besides_paper = phrase.has(k.PAPER) or phrase.separator in (k.AND, "+")
    return phrase.has(k.ALSO) or (is_remark and is_besides_paper)


def _extends_the_original(context: RunContext) -> bool:
    """Whether `1950-1960 anche in microfilm` names paper that has not been named yet."""
    if context.state.ceased or context.state.is_open:
        return False
    # Its years come after those held, or cannot be compared with them, as when it is the first run.
    return context.placement in (Placement.LATER, Placement.UNRELATED)


def _since_on_carrier(context: RunContext, phrase: Phrase) -> Run:
    """Return the run on a carrier that starts `dal` ("from") a year that is held on paper.

    It may also end the paper run, or cast a doubt.
    """
    run, paper, since = context.run, context.state.last_run, context.run.start.year
    if paper is None or since is None:
        return run
    if paper.open:
        # `1990- dal 2015 solo online` ("only online"): the paper ends in 2014.
        _end_paper_before(context.state, paper, phrase, since.first)
        return run
    if phrase.carrier != k.DIGITAL and paper.end.year and paper.end.year >= since:
        # `1950-1960 (dal 1955 in microfilm)`: the film ends with the paper, in 1960.
        return run_between(run.start, Unit(paper.end.year))
    # `1950-1960 (dal 1955 online)` is taken to go on to this day, but may end with the paper.
    if context.is_attached or phrase.has(k.ALSO):
        context.reader.report_doubt("ambiguous-list/carrier", context.segment.extent)
    return run


def _end_paper_before(state: ParserState, last: Run, phrase: Phrase, year: int) -> None:
    """End the paper run `last` before `year`, if the words say "only" on the other carrier."""
    if phrase.has(k.ONLY) and last.end.year and last.end.year.last < year:
        state.replace_last(last._replace(end=Unit(single(year - 1)), open=False))


def move_to_carrier(state: ParserState, phrase: Phrase) -> None:
    """Put the last held run on the carrier that a date in brackets names.

    `1861-1870 (microfilm 1985)` is 1861-1870 on a film that was made in 1985.
    """
    carrier = phrase.carrier
    if carrier is None or not (state.held and phrase.bracket):
        return
    if carrier == k.REPRINT:
        return  # `1818-1819 (reprint 1981)` stays as it is, and the words are only a note
    also = phrase.has(k.ALSO)
    item = state.held[-1]
    if not also:
        state.held.pop()  # it is not on paper after all
    state.roles.append((item.extent, Role.HELD))
    state.reproduce([item.run], carrier, also)
