"""Read one run: a stretch of a serial from one unit to another, such as `1(1950)-10(1959)`.

A *serial* is a periodical. A *unit* is one of its years, volumes or issues: `1(1950)` is volume 1,
of 1950. A *series* is a numbering that started again from 1. A *caption* is a word such as `vol.`
or `n.` that says what a number counts, and a *span* is a number that may be double: `57/58`. In
Italian, `dal` is "from", `al` is "to", and `fino al` is "until".

    run    := [series] ["dal" | "fino al"] unit [("-" | "al") unit] ["-"]
    unit   := (volume | issues | date) (volume | issues | date | "=" unit)*
    issues := caption span (("-" | ",") span)*
    date   := "(" calendar ")" | calendar

`run`, `units`, `issues` and `dates` each read one of these levels, and the other modules settle
what is ambiguous in them. What is read is kept as it was typed, in a `TypedUnit`, until `to_model`
turns the two ends into a `Run` of the model.

Three kinds of function work on the `Reader`. A `read_…` consumes tokens. A `past_…` only looks
ahead, and returns the distance to the token after what it found, or 0 if it found nothing. An
`is_…` or `starts_…` looks ahead and answers yes or no.
"""

from serials.holdings.grammar.runs.dates import LOOKS_LIKE_A_YEAR
from serials.holdings.grammar.runs.history import RunHistory, continues_issues
from serials.holdings.grammar.runs.lookahead import starts_run
from serials.holdings.grammar.runs.run import TypedRun, read_run, read_series

__all__ = [
    "LOOKS_LIKE_A_YEAR",
    "RunHistory",
    "TypedRun",
    "continues_issues",
    "read_run",
    "read_series",
    "starts_run",
]
