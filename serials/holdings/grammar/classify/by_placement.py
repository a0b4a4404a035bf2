"""Decide on a run that has no keyword such as "lacks", by where it lies among the earlier runs.

A *run* is a stretch of years, volumes or issues, in the text that says what a library has of a
periodical. A *unit* is one year, volume or issue. The words before a run are its *label*, and those
after it are *remarks*. A *carrier* is a medium such as microfilm.

Such a run is usually held. But if it is held already, it is named for some other reason:

    1950-1970 (1955 in deposito)    "in store": a note on 1955
    1950-1960 (1955)                the reason is not known, so the year gets NO_ROLE

A run with no role is kept for a person to check. A decision with a *doubt* asks for a check too.
"""

from serials.holdings.grammar.classify.context import NO_ROLE, Decision, RunContext, is_one_year
from serials.holdings.grammar.classify.other_numbers import may_be_no_holding
from serials.holdings.grammar.classify.possible_dates import may_be_a_date
from serials.holdings.grammar.phrase import ABSENCES, INCOMPLETENESS, Phrase
from serials.holdings.grammar.state import Placement, Role
from serials.holdings.vocabulary import kinds as k


def as_held(context: RunContext, shared: Phrase | None = None) -> Decision:
    """Decide on a run without a keyword. `shared` is a label or remark of its list."""
    if may_be_no_holding(context):
        return NO_ROLE
    phrases = list(context.segment.phrases)
    if shared:
        phrases.append(shared)
    on_carrier = next((phrase for phrase in phrases if phrase.puts_all_on_carrier), None)
    # The recorder reads the medium from the decision's phrase, so words that name one come first.
    held = Decision(Role.HELD, phrase=on_carrier or context.label or shared)
    if not context.is_first and (decision := _compared_with_earlier_runs(context, phrases, held)):
        return decision
    if _may_be_held_by_others(context):
        return held._replace(doubt="ambiguous-list/elsewhere")
    return held.doubted_if(may_be_a_date(context), "ambiguous-list/date")


def _compared_with_earlier_runs(
    context: RunContext, phrases: list[Phrase], held: Decision
) -> Decision | None:
    """Decide on a run by how it relates to those before it. None if it simply adds to them."""
    if _follows_unknown_words(context):
        return NO_ROLE
    if _is_only_an_end(context):
        # `dal 1950, fino al 1980` ("from…, until…") ends the open run. A closed run has its end.
        return Decision(Role.DATE) if context.state.is_open else NO_ROLE
    if held.phrase and held.phrase.puts_all_on_carrier:
        # `1950-1960; microfilm 1955-1958` is held on film, whether or not it is on paper too.
        return held.doubted_if(_may_date_the_carrier(context), "ambiguous-list/carrier")
    if context.is_inside:
        return _named_again(context, phrases, held)
    if context.is_attached and _is_unexplained(context, phrases):
        return NO_ROLE
    return None


def _may_be_held_by_others(context: RunContext) -> bool:
    """Whether another library may be the one that holds a run.

    It may be in `1950-1980; 1981-1990 presso la Biblioteca Nazionale` ("at the National Library").
    """
    if context.is_first or context.previous is None:
        return False
    if any(phrase.has(k.PLACE) for phrase in context.previous_phrases):
        return False  # each run has its place
    return any(phrase.has_value(k.ELSEWHERE) for phrase in context.segment.phrases)


def _follows_unknown_words(context: RunContext) -> bool:
    """Whether unknown words may be a keyword: `1950-1960 xyz 1955`."""
    if context.label is None or context.label.is_understood:
        return False
    return context.is_attached or context.is_inside


def _is_only_an_end(context: RunContext) -> bool:
    """Whether an "until" gives nothing but an end: `dal 1950, fino al 1980` (from…, until…).

    In `dal 1950, fino al 1980 in deposito` it says instead which years are "in store".
    """
    if context.typed.preposition != k.UNTIL:
        return False
    return not any(phrase.describes or phrase.carrier for phrase in context.segment.phrases)


def _may_date_the_carrier(context: RunContext) -> bool:
    """Whether a year may be when a film was made: `1950-1960 (microfilm 1965)`."""
    if not context.is_later or not is_one_year(context.run):
        return False
    # With no label of its own, it shares the medium of the run before: `1861-1900 su DVD, 2005`.
    return context.is_attached or (context.label is None and may_be_a_date(context))


def _is_unexplained(context: RunContext, phrases: list[Phrase]) -> bool:
    """Whether no word says why a run is attached to another, by brackets or with no separator."""
    segment = context.segment
    if context.placement is Placement.UNRELATED:
        # Its numbers cannot be compared with those held, as in `1-10 (1975, 1977)`.
        return bool(segment.bracket or context.label)
    if not segment.bracket or segment.separator == k.THEN:
        return False  # `1950-1960 1970` only lacks a separator, and "then" plainly adds years
    # `1950-1960 (dal 1970)`, "from", is unexplained. `1950-1960 (anche 1970)`, "also", is not.
    return not any(phrase.has(k.PLACE, k.ALSO, k.HELD, k.WITH) for phrase in phrases)


def _named_again(context: RunContext, phrases: list[Phrase], held: Decision) -> Decision:
    """Decide on a run that is held already: it is named for some reason, which may be known."""
    if context.run.suffix:
        return held  # an extra issue such as `4 bis` is not part of the run around it
    if _is_subject_of_next(context):
        return Decision(Role.NOTE)
    if _is_part_of_a_unit(context) and _has_limiting_word(context):
        return Decision(Role.GAP)  # `1950-1970 (del 1955 solo il n. 3)`: "of 1955 only no. 3"
    if description := _description_in(phrases):
        # `1950-1970 (1955 in deposito)`: "in store"
        return _described_again(context, description, held)
    return held if _is_plain_overlap(context, phrases) else NO_ROLE


def _described_again(context: RunContext, description: Phrase, held: Decision) -> Decision:
    """Decide on held years that are named again to say where or how they are kept."""
    if context.segment.separator == k.AND and context.is_after(Role.MISSING, Role.GAP):
        return NO_ROLE  # `manca il 1955 e la copia del 1957`: "lacks 1955 and the copy of 1957"
    # `1950-1980, il 1964 manca con gli indici`: 1964 "is lacking, with its indexes"
    may_be_missing = description.has(*ABSENCES) and description.adds and description.is_understood
    if may_be_missing or _implies_gaps_elsewhere(context, description):
        return Decision(Role.NOTE, "gap-in-note", description)
    if context.is_since and not context.state.is_open:
        return _from_a_held_year(context, description, held)
    return Decision(Role.NOTE, phrase=description)


def _is_subject_of_next(context: RunContext) -> bool:
    """Whether the label of the next run is really about this one."""
    following = context.next_run
    if following is None or following.label is None:
        return False
    if following.starts_with_year:
        # `1898-1930 (1904 rilegato nel 2011)`: "1904 bound in 2011"
        is_event = following.label.has(k.EVENT) and following.label.last_kind == k.AT
        return is_event and not following.separator and context.label is None
    # `1950-1970; nel 1955 manca il n. 3`: "in 1955 no. 3 is lacking". In a catalogue's list, which
    # has no spaces, each entry stands alone.
    is_in_prose = context.follows_space or bool(context.segment.bracket)
    return is_in_prose and context.run.is_one_unit and following.label.keyword is not None


def _is_part_of_a_unit(context: RunContext) -> bool:
    """Whether a run is some issues or months of one volume or year."""
    return bool(context.run.start.issue or context.typed.partial_years) and context.run.is_one_unit


def _has_limiting_word(context: RunContext) -> bool:
    """Whether words say that only a part of a unit is held."""
    # A "from" or an "until" limits a year only if it comes after it: `1965-1980 (1965 dal n. 7)`.
    _, *after_first = context.reader.tokens(context.typed.extent)
    if any(token.kind in (k.FROM, k.UNTIL) for token in after_first):
        return True
    # `1950-1970 (del 1955 solo il n. 3)`: "only no. 3"
    return any(token.kind == k.ONLY for token in context.reader.tokens(context.segment.extent))


def _description_in(phrases: list[Phrase]) -> Phrase | None:
    """Return the words that say where or how a run is kept, or that it is among the rest."""
    for phrase in phrases:
        if phrase.describes or phrase.has(k.ALSO, k.COMPLETE, k.PAPER, k.WITH):
            return phrase
    return None


def _implies_gaps_elsewhere(context: RunContext, phrase: Phrase) -> bool:
    """Whether "complete" hints that the other years are not, though no gaps have been named.

    It does in `1950-1970 completo dal 1955` ("complete from 1955").
    """
    state = context.state
    # `has_holes` and `throughout` say that gaps are recorded, in named years or anywhere.
    if not phrase.has(k.COMPLETE) or phrase.describes or state.has_holes or state.throughout:
        return False
    # A `lac` ("gaps") after the run before may not have been recorded yet.
    return not any(earlier.has(*INCOMPLETENESS) for earlier in context.previous_phrases)


def _is_plain_overlap(context: RunContext, phrases: list[Phrase]) -> bool:
    """Whether a run that repeats held years or volumes is simply one more in a list of runs."""
    segment = context.segment
    if context.is_catalogue_style and not context.label:
        return True  # `1950-1960;1955-1958`, with no space, is a catalogue's list
    if segment.separator == ";" and context.run.start.year is None and not context.label:
        return True  # in `1-10; 1-5` the numbering starts again
    if phrases or segment.bracket or segment.separator not in (";", ","):
        return False  # words, brackets or another separator hint at a reason that is not known
    if context.run.start.number or not _is_part_of_a_unit(context):
        return True  # `1950-1960, 1955`
    # Some issues of a held year, as in `1950-1960, 1955 n. 3`, may be all that is held of it.
    return _is_another_issue_date(context)


def _is_another_issue_date(context: RunContext) -> bool:
    """Whether it is one more issue of a year: `17 marzo 1978; 10 maggio 1978` (March, May)."""
    before = context.previous_typed
    if before is None or not context.is_after(Role.HELD):
        return False
    return any(year in before.partial_years for year in context.typed.partial_years)


def _from_a_held_year(context: RunContext, phrase: Phrase, held: Decision) -> Decision:
    """Decide on a `dal` ("from") with a year that is held already, when the last run has an end."""
    year = context.run.start.year
    if phrase.has(":"):
        # `Deposito: 1950-1980; sala: dal 1975`: the "reading room" has its own run, to this day.
        return held
    if year and year.first == context.state.last_year():
        return held  # `1950-1980, dal 1980 in sala` goes on from where the last run ends
    # `1950-1960. Dal 1955 in deposito` is a note: the years from 1955 are "in store". With the
    # words first, `1950-1960; in deposito dal 1955` may also be a run to this day.
    is_own_sentence = phrase is context.label and not (context.is_attached or phrase.has(k.EVENT))
    is_ambiguous = is_own_sentence or phrase.has(k.SUBSCRIPTION)
    return Decision(Role.NOTE, phrase=phrase).doubted_if(is_ambiguous, "ambiguous-list/held")
