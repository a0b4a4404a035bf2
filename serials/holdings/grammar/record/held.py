"""File a run that is held, on paper or on another carrier."""

from serials.holdings.codes import Severity
from serials.holdings.grammar.classify import RunContext
from serials.holdings.grammar.phrase import INCOMPLETENESS, Phrase
from serials.holdings.grammar.reader import DoubtfulPassage, Extent
from serials.holdings.grammar.record.holes import record_partial_years, whole_units
from serials.holdings.grammar.segments import Segment
from serials.holdings.grammar.state import ParserState, Placement, Role
from serials.holdings.model import ALL_YEARS, Run, Unit, run_between, single
from serials.holdings.vocabulary import kinds as k


def file_held(context: RunContext, phrase: Phrase | None) -> None:
    """Hold a run. `phrase` is the label or remark that may name a carrier, or call it incomplete."""
    state, segment, typed = context.state, context.segment, context.typed
    _check_separator(context)
    if _is_stray_number(context) and not (phrase and phrase.carrier):
        context.reader.report_doubt("number-among-years", typed.extent)
    if typed.preposition == k.UNTIL:
        context.reader.report_doubt(
            "syntax/no-start", typed.extent, segment.extent, years=ALL_YEARS
        )
    if phrase and phrase.carrier:
        _reproduce(context, phrase, phrase.carrier)
    else:
        state.hold(typed.runs, typed.extent)
        is_called_ceased = context.label is not None and context.label.has_value(k.CEASED)
        state.ceased = segment.full_stop or is_called_ceased
    record_partial_years(context)
    if phrase and phrase not in segment.remarks and _says_incomplete(context, phrase):
        _mark_incomplete(context, phrase)


def _is_stray_number(context: RunContext) -> bool:
    """Whether bare numbers follow plain years, as in `1950-1960, 5` or `1920-25; 70-85`."""
    run, held = context.run, context.state.held
    if context.first_kind != k.NUMERAL or context.is_catalogue_style:
        return False
    if context.label and context.label.last_kind != k.AT:  # but `18 volumi in 9` is a count
        return False
    if not held or held[-1].run.numbering is not None:
        return False
    if run.start.volume is None or run.start.year or run.end.year:
        return False
    return (
        run.start == run.end or context.reader.token_at(context.typed.extent.first).has_two_digits
    )


def _says_incomplete(context: RunContext, label: Phrase) -> bool:
    """Whether a label says that only some is held: `numeri sparsi`, `un fascicolo del 1929`."""
    run = context.run
    if run.start.issue or run.start.number or context.typed.partial_years:
        return False
    if label.keyword == k.INCOMPLETE:
        return True
    if not label.speaks_of_issues or label.has(k.COMPLETE):
        return False
    return label.has(k.ONLY, k.MONTH) or (run.is_one_unit and label.has(k.COUNTED, k.OF))


def _mark_incomplete(context: RunContext, phrase: Phrase) -> None:
    """`Raccolta lacunosa: 1950-1960` speaks of everything, and `numeri sparsi del 1970` of 1970."""
    opens_statement = context.is_first and phrase is context.label and not context.is_listed
    if opens_statement and phrase.has(*INCOMPLETENESS):
        context.state.mark_throughout(phrase.has_value(k.MOST))
    else:
        gaps = [whole_units(run) for run in context.typed.runs]
        context.state.add(Role.GAP, gaps, context.typed.extent)


def _check_separator(context: RunContext) -> None:
    """Warn of `1950 1960`, which may be a run without its dash."""
    before, reader, extent = context.previous, context.reader, context.typed.extent
    if before is None or before.typed is None:
        return
    if context.segment.separator == "-" and _may_be_two_ends(
        context, before, before.typed.runs[-1]
    ):
        # `1913, senza copertine, - 1927`
        reader.report_doubt("ambiguous-list/years", Extent(before.typed.extent.first, extent.stop))
    if before.remarks or before.closes_bracket:
        return
    if not _is_unseparated(context.segment) or context.run.series:
        return
    first = Extent(extent.first, extent.first + 1)
    reader.report(Severity.WARNING, "missing-separator", first, "; " + reader.source(first))
    if _may_be_two_ends(context, before, before.typed.runs[-1]):
        reader.doubts.append(DoubtfulPassage(Extent(before.typed.extent.first, extent.stop)))


def _is_unseparated(segment: Segment) -> bool:
    return segment.typed is not None and not (segment.separator or segment.label or segment.bracket)


def _may_be_two_ends(context: RunContext, before: Segment, run_before: Run) -> bool:
    """Three years in a row, as in `1950 1952 1957`, can only be a list."""
    if (context.index > 1 and not before.separator) or any(
        map(_is_unseparated, context.following())
    ):
        return False
    are_lone = run_before.start == run_before.end and context.run.start == context.run.end
    return are_lone and context.placement is Placement.LATER and not context.run.start.issue


def _reproduce(context: RunContext, phrase: Phrase, carrier: str) -> None:
    """File a run on another carrier, instead of the original or `anche` beside it."""
    state, typed = context.state, context.typed
    runs = [run for run in typed.runs if not run.suffix]
    if context.is_since and context.placement is Placement.INSIDE:
        runs = [_since_on_carrier(context, phrase)]
    is_remark = phrase in context.segment.remarks
    is_besides_paper = phrase.has(k.PAPER) or phrase.separator in (k.AND, "+")
    also = phrase.has(k.ALSO) or (is_remark and is_besides_paper)
    if also and _extends_the_original(context):
        if is_remark:
            state.hold(runs, typed.extent)
        else:
            also = False  # `1950-1960; anche in microfilm dal 2000` adds years, not a copy
    state.hold([run for run in typed.runs if run.suffix], typed.extent)
    state.reproduce(runs, carrier, also)
    state.ceased = state.ceased or context.segment.full_stop


def _extends_the_original(context: RunContext) -> bool:
    """Whether `1950-1960 anche in microfilm` names paper that has not been named yet."""
    if context.state.ceased or context.state.is_open:
        return False
    return context.placement in (Placement.LATER, Placement.UNRELATED)


def _since_on_carrier(context: RunContext, phrase: Phrase) -> Run:
    """Read `(dal 1955 in microfilm)` as going to the end of the run, and `online` to today."""
    state, run = context.state, context.run
    if not state.held or run.start.year is None:
        return run
    last, since = state.held[-1].run, run.start.year
    if last.open:
        _end_paper_before(state, phrase, since.first)
        return run
    if phrase.carrier != k.DIGITAL and last.end.year and last.end.year >= since:
        return run_between(run.start, Unit(last.end.year))
    if context.is_attached or phrase.has(k.ALSO):
        context.reader.report_doubt("ambiguous-list/carrier", context.segment.extent)
    return run


def _end_paper_before(state: ParserState, phrase: Phrase, year: int) -> None:
    """Close the open run of `1990- dal 2015 solo online`."""
    last = state.held[-1].run
    if phrase.has(k.ONLY) and last.end.year and last.end.year.last < year:
        state.replace_last(last._replace(end=Unit(single(year - 1)), open=False))


def move_to_carrier(state: ParserState, phrase: Phrase) -> None:
    """Read `1861-1870 (microfilm 1985)` as that run on microfilm."""
    carrier = phrase.carrier
    if carrier is None or carrier == k.REPRINT or not (state.held and phrase.bracket):
        return
    also = phrase.has(k.ALSO)
    item = state.held[-1] if also else state.held.pop()
    state.roles.append((item.extent, Role.HELD))
    state.reproduce([item.run], carrier, also)
