"""The order in which the evidence on a run is heard."""

from serials.holdings.grammar.classify.by_label import by_keyword, is_date
from serials.holdings.grammar.classify.by_list import in_list
from serials.holdings.grammar.classify.by_placement import as_held
from serials.holdings.grammar.classify.by_remark import by_remark
from serials.holdings.grammar.classify.context import Decision, RunContext
from serials.holdings.grammar.state import Role


def classify_run(context: RunContext) -> Decision:
    """Return the role of a run."""
    label = context.label
    if label and label.keyword:
        return by_keyword(context, label)
    if label and is_date(context, label):
        return Decision(Role.DATE, phrase=label)
    if decision := by_remark(context):
        return decision
    if context.previous_decision and (context.continues_list or context.resumes):
        return in_list(context, context.previous_decision)
    return as_held(context)
