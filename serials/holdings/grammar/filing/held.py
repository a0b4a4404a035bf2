"""File a run that is held, on paper or on another carrier."""

from serials.holdings.codes import Severity
from serials.holdings.grammar.collected import Collected, Place, Role
from serials.holdings.grammar.filing.holes import add_cut_years, whole_units
from serials.holdings.grammar.reader import Doubted, Extent
from serials.holdings.grammar.roles import Case
from serials.holdings.grammar.segments import Segment
from serials.holdings.grammar.wording import INCOMPLETENESS, Phrase
from serials.holdings.model import ALL_YEARS, Run, Unit, run_between, single
from serials.holdings.vocabulary import kinds as k


def file_held(case: Case, phrase: Phrase | None) -> None:
    """Hold a run. `phrase` is the label or remark that may name a carrier, or call it incomplete."""
    collected, segment, typed = case.collected, case.segment, case.typed
    _check_separator(case)
    if _is_stray_number(case) and not (phrase and phrase.carrier):
        case.reader.doubt("number-among-years", typed.extent)
    if typed.preposition == k.UNTIL:
        case.reader.doubt("syntax/no-start", typed.extent, segment.extent, reach=ALL_YEARS)
    if phrase and phrase.carrier:
        _reproduce(case, phrase, phrase.carrier)
    else:
        collected.hold(typed.runs, typed.extent)
        is_called_ceased = case.label is not None and case.label.has_value(k.CEASED)
        collected.ceased = segment.full_stop or is_called_ceased
    add_cut_years(case)
    if phrase and phrase not in segment.remarks and _says_incomplete(case, phrase):
        _mark_incomplete(case, phrase)


def _is_stray_number(case: Case) -> bool:
    """Whether bare numbers follow plain years, as in `1950-1960, 5` or `1920-25; 70-85`."""
    run, held = case.run, case.collected.held
    if case.first_kind != k.NUMERAL or case.is_catalogue_style:
        return False
    if case.label and case.label.last_kind != k.AT:  # but `18 volumi in 9` is a count
        return False
    if not held or held[-1].run.numbering is not None:
        return False
    if run.start.volume is None or run.start.year or run.end.year:
        return False
    return run.start == run.end or case.reader.token_at(case.typed.extent.first).has_two_digits


def _says_incomplete(case: Case, label: Phrase) -> bool:
    """Whether a label says that only some is held: `numeri sparsi`, `un fascicolo del 1929`."""
    run = case.run
    if run.start.issue or run.start.number or case.typed.cut_years:
        return False
    if label.keyword == k.INCOMPLETE:
        return True
    if not label.speaks_of_issues or label.has(k.COMPLETE):
        return False
    return label.has(k.ONLY, k.MONTH) or (run.is_one_unit and label.has(k.COUNTED, k.OF))


def _mark_incomplete(case: Case, phrase: Phrase) -> None:
    """`Raccolta lacunosa: 1950-1960` speaks of everything, and `numeri sparsi del 1970` of 1970."""
    opens_statement = case.is_first and phrase is case.label and not case.is_listed
    if opens_statement and phrase.has(*INCOMPLETENESS):
        case.collected.mark_throughout(phrase.has_value(k.MOST))
    else:
        gaps = [whole_units(run) for run in case.typed.runs]
        case.collected.add(Role.GAP, gaps, case.typed.extent)


def _check_separator(case: Case) -> None:
    """Warn of `1950 1960`, which may be a run without its dash."""
    before, reader, extent = case.previous, case.reader, case.typed.extent
    if before is None or before.typed is None:
        return
    if case.segment.joint == "-" and _may_be_two_ends(case, before, before.typed.runs[-1]):
        # `1913, senza copertine, - 1927`
        reader.doubt("ambiguous-list/years", Extent(before.typed.extent.first, extent.stop))
    if before.remarks or before.closes_bracket:
        return
    if not _is_unseparated(case.segment) or case.run.series:
        return
    first = Extent(extent.first, extent.first + 1)
    reader.report(Severity.WARNING, "missing-separator", first, "; " + reader.source(first))
    if _may_be_two_ends(case, before, before.typed.runs[-1]):
        reader.doubted.append(Doubted(Extent(before.typed.extent.first, extent.stop)))


def _is_unseparated(segment: Segment) -> bool:
    return segment.typed is not None and not (segment.joint or segment.label or segment.bracket)


def _may_be_two_ends(case: Case, before: Segment, run_before: Run) -> bool:
    """Three years in a row, as in `1950 1952 1957`, can only be a list."""
    if (case.index > 1 and not before.joint) or any(map(_is_unseparated, case.following())):
        return False
    are_lone = run_before.start == run_before.end and case.run.start == case.run.end
    return are_lone and case.place is Place.LATER and not case.run.start.issue


def _reproduce(case: Case, phrase: Phrase, carrier: str) -> None:
    """File a run on another carrier, instead of the original or `anche` beside it."""
    collected, typed = case.collected, case.typed
    runs = [run for run in typed.runs if not run.suffix]
    if case.is_since and case.place is Place.INSIDE:
        runs = [_since_on_carrier(case, phrase)]
    is_remark = phrase in case.segment.remarks
    is_besides_paper = phrase.has(k.PAPER) or phrase.joint in (k.AND, "+")
    also = phrase.has(k.ALSO) or (is_remark and is_besides_paper)
    if also and _extends_the_original(case):
        if is_remark:
            collected.hold(runs, typed.extent)
        else:
            also = False  # `1950-1960; anche in microfilm dal 2000` adds years, not a copy
    collected.hold([run for run in typed.runs if run.suffix], typed.extent)
    collected.reproduce(runs, carrier, also)
    collected.ceased = collected.ceased or case.segment.full_stop


def _extends_the_original(case: Case) -> bool:
    """Whether `1950-1960 anche in microfilm` names paper that has not been named yet."""
    if case.collected.ceased or case.collected.is_open:
        return False
    return case.place in (Place.LATER, Place.UNRELATED)


def _since_on_carrier(case: Case, phrase: Phrase) -> Run:
    """Read `(dal 1955 in microfilm)` as going to the end of the run, and `online` to today."""
    collected, run = case.collected, case.run
    if not collected.held or run.start.year is None:
        return run
    last, since = collected.held[-1].run, run.start.year
    if last.open:
        _end_paper_before(collected, phrase, since.first)
        return run
    if phrase.carrier != k.DIGITAL and last.end.year and last.end.year >= since:
        return run_between(run.start, Unit(last.end.year))
    if case.is_attached or phrase.has(k.ALSO):
        case.reader.doubt("ambiguous-list/carrier", case.segment.extent)
    return run


def _end_paper_before(collected: Collected, phrase: Phrase, year: int) -> None:
    """Close the open run of `1990- dal 2015 solo online`."""
    last = collected.held[-1].run
    if phrase.has(k.ONLY) and last.end.year and last.end.year.last < year:
        collected.replace_last(last._replace(end=Unit(single(year - 1)), open=False))


def move_to_carrier(collected: Collected, phrase: Phrase) -> None:
    """Read `1861-1870 (microfilm 1985)` as that run on microfilm."""
    carrier = phrase.carrier
    if carrier is None or carrier == k.REPRINT or not (collected.held and phrase.bracket):
        return
    also = phrase.has(k.ALSO)
    item = collected.held[-1] if also else collected.held.pop()
    collected.roles.append((item.extent, Role.HELD))
    collected.reproduce([item.run], carrier, also)
