"""Decide what each run is there for: is it held, missing, an index, or only a date?

A run is a stretch of years, volumes or issues, in the text that says what a library has of a
periodical.

In `1950-1970, manca 1955, 1957 (rilegato nel 1980)` (lacks…, bound in…) the first run is held, the
next two are missing, and the last is a date. `rule_order` asks these modules in turn:

    by_label      the words before the run                        `manca 1955`
    by_remark     the words after it                              `1955 mancante` ("lacking")
    by_list       the list that it may go on with                 `manca 1955, 1957`
    by_placement  where it lies among the runs held so far        `1950-1970`

The last asks `possible_dates` and `other_numbers` whether the years may be something else. Where
two readings come close, the likelier is taken and the `Decision` carries a warning (its
`doubt`) that asks a person to check it.
"""

from serials.holdings.grammar.classify.context import Decision, RunContext, is_one_year
from serials.holdings.grammar.classify.rule_order import classify_run

__all__ = ["Decision", "RunContext", "classify_run", "is_one_year"]
