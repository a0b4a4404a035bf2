"""Decide what a run is there for, by a remark: the words after it.

A *run* is a stretch of years, volumes or issues, in the text that says what a library has of a
periodical. A *segment* is a run with its remarks and its *label*, the words before it.

    1950-1980; 1955 mancante             "lacking": 1955 is missing
    1950-1980; 1973 e 1975 incompleti    "and … incomplete": the two years share the remark

A *hole* is a gap (held, but not whole) or something missing (not held at all). An *extra* is an
index or a supplement. A decision with a *doubt* asks a person to check it.

A function here returns None if the words decide nothing, and the next rule is then tried.
"""

from typing import Final

from serials.holdings.grammar.classify.by_label import ROLES_OF_KEYWORDS, as_absent, as_incomplete
from serials.holdings.grammar.classify.by_placement import as_held
from serials.holdings.grammar.classify.context import Decision, RunContext, is_one_year
from serials.holdings.grammar.phrase import ABSENCES, EXTRAS, INCOMPLETENESS, Phrase
from serials.holdings.grammar.segments import Segment
from serials.holdings.grammar.state import Role
from serials.holdings.vocabulary import PLURAL_MARKS, fold, kinds as k

_LONGEST_SHARED_LIST: Final = 40
"""In runs. Looking no further keeps the reading of a long text linear."""


def by_remark(context: RunContext) -> Decision | None:
    """Return what the words after the run say, or those after its list. None if they say nothing."""
    for remark in context.segment.remarks:
        if decision := _by_one_remark(context, remark):
            return decision
    if context.segment.remarks or _has_meaningful_label(context.segment):
        return None  # a run with words of its own does not share those of a later run
    if _is_in_unheld_list(context):
        return None
    return _by_shared_remark(context)


def _has_meaningful_label(segment: Segment) -> bool:
    """Whether a run has a label that is more than such words as "the" or "the years"."""
    return segment.label is not None and not segment.label.says_nothing


def _is_in_unheld_list(context: RunContext) -> bool:
    """Whether a run goes on with a list such as `manca 1955, 1957` (lacks), and is left to it."""
    decision = context.previous_decision
    if decision is None or decision.role is Role.HELD or not context.continues_list:
        return False
    # Later years after a `;` and a space start afresh: `1950-1970, manca 1955; 1975-1980`.
    return not (context.starts_new_clause and context.is_later)


def _by_one_remark(context: RunContext, remark: Phrase) -> Decision | None:
    """Decide on a run by one remark: its own, or one that it shares with a later run."""
    if context.is_first:
        return _before_the_holdings(context, remark)
    if _stays_among_holes(context, remark):
        return None
    if remark.keyword in ABSENCES and _is_said_of_the_run(context, remark):
        return as_absent(context, remark)  # `1950-1980; 1955 mancante`
    # `1950-1960, con indici`: "with indexes"
    is_besides_the_run = remark.adds or remark.separator == ","
    if remark.keyword in EXTRAS and (remark.has(k.ONLY) or not is_besides_the_run):
        return _as_extra(context, remark)  # `1990-1995; 1950-1989 indici`
    if context.is_inside:
        return _named_again(context, remark)
    return None


def _before_the_holdings(context: RunContext, remark: Phrase) -> Decision | None:
    """Take the first run as missing, if its own remark says so and later runs follow.

    In `1968-1985 eliminati; 1986-2002` ("discarded") only the second run is held.
    """
    if remark.keyword not in (k.MISSING, k.LOST) or remark.separator:
        return None
    if not context.is_followed_by_run:
        return None  # `1955 mancante` alone would leave nothing held
    if remark not in context.segment.remarks:
        return None  # in `1964-1979, 1971-1973 mancanti` the remark is of the later run alone
    if context.next_starts_earlier or not _is_said_of_the_run(context, remark):
        return None
    return as_absent(context, remark)


def _stays_among_holes(context: RunContext, remark: Phrase) -> bool:
    """Whether a run stays in a list of holes, whatever its remark says.

    In `manca 1955, 1957 e suppl.` ("lacks 1955, 1957 and supplement") 1957 is still missing.
    """
    if remark.keyword in ABSENCES or remark.keyword == k.INCOMPLETE:
        return False  # it has a role of its own in `1950-1970 manca 1955, 1957 incompleto`
    if remark.keyword == k.GAPS and context.follows_space and not remark.separator:
        return False  # in `manca 1955; 1957 lac.` ("gaps") 1957 is only incomplete
    return context.is_in_list_of(Role.GAP, Role.MISSING) and not context.is_later


def _is_said_of_the_run(context: RunContext, remark: Phrase) -> bool:
    """Whether a remark says that the run itself is lacking, as in `1955 mancante`."""
    if remark.speaks_of_issues or remark.adds or remark.has(k.SOME, k.COUNTED, k.EXCEPT):
        # Only a part is lacking in `1955, mancano 2 fascicoli` ("2 issues are lacking") and in
        # `1950-1960 con annate mancanti` ("with years lacking").
        return False
    # The remark may name what is lacking: "volume", "box" (a THING) or an unknown WORD. Then a run
    # that is not held yet is taken to be the holdings, and not the thing lacking.
    has_own_subject = remark.has(k.VOLUME_CAPTION, k.THING, k.WORD)
    return context.is_inside or not has_own_subject


def _as_extra(context: RunContext, remark: Phrase) -> Decision:
    """Take a run as an index or a supplement, because of a remark such as `indici` (indexes).

    A range after the holdings gets a doubt, since it may be held together with its indexes.
    """
    assert remark.keyword
    if remark.has(k.ONLY):
        # `1950-1970 (1955 solo indice)`, "index only", may mean that 1955 itself is not held.
        is_ambiguous = context.is_inside
    else:
        is_ambiguous = context.is_later and not context.run.is_one_unit
    extra = Decision(ROLES_OF_KEYWORDS[remark.keyword], phrase=remark)
    return extra.doubted_if(is_ambiguous, f"ambiguous-list/{remark.keyword}")


def _named_again(context: RunContext, remark: Phrase) -> Decision | None:
    """Decide on a run that is held already, by its remark."""
    if remark.keyword == k.ENDED and context.state.is_open:
        return Decision(Role.DATE, phrase=remark)  # `1950-; 1980 cessato`: "ceased"
    is_in_prose = context.segment.bracket or remark.bracket or context.follows_space
    if remark.keyword == k.GAPS and not is_in_prose:
        return None  # in `1-10;1-5 lac` the numbering starts again, and both runs have "gaps"
    lacks_issues = remark.speaks_of_issues and remark.has(k.ONLY, *ABSENCES)
    if lacks_issues or remark.keyword in INCOMPLETENESS:
        # `1950-1970; 1955 incompleto`, or `1950-1970; nel 1955 mancano 2 numeri` ("2 issues lack")
        return as_incomplete(context, remark)
    return None


def _by_shared_remark(context: RunContext) -> Decision | None:
    """Look along a list of bare runs for the remark at its end."""
    is_held_year = context.is_inside and is_one_year(context.run)
    separators = [",", k.AND]
    if is_held_year and context.starts_new_clause:
        separators.append(";")  # `1950-1980; 1960; 1965 mancanti`: both are "lacking"
    for distance, other in enumerate(context.following(_LONGEST_SHARED_LIST), 1):
        if not _goes_on_with_list(other, separators):
            return None
        if remark := other.first_remark:
            if _is_about_one_entry(context, other, remark, distance):
                return None
            return _by_remark_of_last(context, other, remark)
        if is_held_year and _is_joined_and_says_only(context, other):
            # `del 1957 e del 1971 solo il primo semestre`: "of 1957 and of 1971 only the first
            # half"
            return Decision(Role.GAP)
    return None


def _goes_on_with_list(segment: Segment, separators: list[str]) -> bool:
    """Whether a segment is one more bare run, after one of some separators."""
    if segment.typed is None or segment.opens_bracket:
        return False
    return segment.separator in separators and not _has_meaningful_label(segment)


def _is_about_one_entry(context: RunContext, other: Segment, remark: Phrase, distance: int) -> bool:
    """Whether the remark of `other`, which is `distance` segments on, is about that run alone.

    It is in `1960, 1961 incompleto, 1962`, where "incomplete" is singular and the list goes on.
    """
    if remark.keyword != k.INCOMPLETE or other.separator != "," or context.is_inside:
        return False
    if any(fold(token.spelling) in PLURAL_MARKS for token in remark.tokens):
        return False  # `1960, 1961 incompleti, 1962`: the plural takes in 1960 too
    after = context.ahead(distance + 1)  # the segment after `other`
    return after is not None and after.typed is not None and after.separator == ","


def _is_joined_and_says_only(context: RunContext, other: Segment) -> bool:
    """Whether a later run is joined by "and", and says that "only" some of it is held."""
    assert other.typed
    kinds = [token.kind for token in context.reader.tokens(other.typed.extent)]
    return other.separator == k.AND and k.ONLY in kinds


def _by_remark_of_last(context: RunContext, last: Segment, remark: Phrase) -> Decision | None:
    """Apply the remark of a list's last run. After a comma, it may be about that run alone."""
    assert last.typed
    if context.is_inside:
        # `2007-2020 (2013 e 2018 parziali)`: both held years are "partial".
        return _by_one_remark(context, remark) or as_held(context, remark)
    if context.run.is_one_unit != last.typed.last_run.is_one_unit:
        return None  # a range does not share the remark of one year: `1974-1989, 1980 incompleto`
    follows_comma = last.separator == ","
    if remark.keyword == k.INCOMPLETE and not (follows_comma and remark.bracket):
        # `1960, 1961 incompleti` holds both years, with gaps. With no space after the comma, the
        # word is left to speak of the whole statement.
        is_prose = context.reader.has_space_before(last.extent.first)
        return Decision(Role.HELD, phrase=remark) if is_prose else None
    decision = _by_one_remark(context, remark)
    if decision and not decision.doubt:
        return decision.doubted_if(follows_comma, "ambiguous-list/shared")
    return decision
