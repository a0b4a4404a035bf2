"""Decide what each run is there for.

Its own words come first: `manca 1955` (`by_label`), `1955 mancante` (`by_remark`). A run without
any goes on with the list that it is in for as long as that is plausible (`in_list`). Any other run
is held, unless it is named for some other reason (`held`). Where two readings come close, the
likelier is taken and the verdict carries a doubt.
"""

from serials.holdings.grammar.classify.context import Decision, RunContext, is_one_year
from serials.holdings.grammar.classify.rule_order import classify_run

__all__ = ["Decision", "RunContext", "classify_run", "is_one_year"]
