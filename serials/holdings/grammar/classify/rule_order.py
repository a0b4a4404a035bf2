"""The order in which the rules are tried. The first that applies gives a run its role.

A *run* is a stretch of years, volumes or issues, in the text that says what a library has of a
periodical. Its *role* is what it is named for: it may be held, missing, an index or only a date.
Its *label* is the words before it, and a *remark* is words after it.

A run's own words count for more than the list that it is in. So in
`1950-1970, manca 1955, indici 1960` ("lacks 1955, indexes 1960") the year 1960 is an index, and not
one more thing that is missing.
"""

from serials.holdings.grammar.classify.by_label import by_keyword, is_date
from serials.holdings.grammar.classify.by_list import in_list
from serials.holdings.grammar.classify.by_placement import as_held
from serials.holdings.grammar.classify.by_remark import by_remark
from serials.holdings.grammar.classify.context import Decision, RunContext
from serials.holdings.grammar.state import Role


def classify_run(context: RunContext) -> Decision:
    """Return the role of a run, with the words that decided it, and a warning if it is unsure."""
    label = context.label
    if label and label.keyword:
        return by_keyword(context, label)  # `1950-1970, manca 1955`: "lacks"
    if label and is_date(context, label):
        return Decision(Role.DATE, phrase=label)  # `1950-1970 (dono 1975)`: "gift"
    if decision := by_remark(context):
        return decision  # `1950-1970; 1955 mancante`: "lacking"
    if context.previous_decision and (context.continues_list or context.resumes):
        # the 1957 of `1950-1970, manca 1955, 1957`
        return in_list(context, context.previous_decision)
    return as_held(context)
