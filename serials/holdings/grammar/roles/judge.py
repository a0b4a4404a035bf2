"""The order in which the evidence on a run is heard."""

from serials.holdings.grammar.collected import Role
from serials.holdings.grammar.roles.by_label import by_keyword, is_date
from serials.holdings.grammar.roles.by_remark import by_remark
from serials.holdings.grammar.roles.case import Case, Verdict
from serials.holdings.grammar.roles.held import as_held
from serials.holdings.grammar.roles.in_list import in_list


def judge(case: Case) -> Verdict:
    """Return the role of a run."""
    label = case.label
    if label and label.keyword:
        return by_keyword(case, label)
    if label and is_date(case, label):
        return Verdict(Role.DATE, phrase=label)
    if verdict := by_remark(case):
        return verdict
    if case.listing and (case.continues_list or case.resumes):
        return in_list(case, case.listing)
    return as_held(case)
