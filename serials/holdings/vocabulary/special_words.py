"""The few words that a rule must know by their spelling, because their kind says too little.

The *kind* of a word is its meaning in the vocabulary (see `kinds`). The words come from statements
of what a library has of a periodical.
"""

from typing import Final

MARKS_OF_GAPS: Final = frozenset(("L",))
"""Letters that, alone in square brackets, say that issues are lacking: the German `[L]` (Lücken)."""

DECADE_WORDS: Final = frozenset(("anni", "annees", "anos"))
"""Words for "years" that, before a round year, may name a decade: `anni '70` is the seventies."""

PLURAL_MARKS: Final = frozenset(
    ("incompleti", "incomplete", "lacunosi", "lacunose", "parziali", "mutili", "mutile", "sparsi")
)
"""Italian plurals of "incomplete". In `1960, 1961 incompleti` the word speaks of both years."""

ALSO_NEGATIONS: Final = frozenset(("no",))
"""Abbreviations of "number" that, without a full stop, may mean "not": `1990-2010 no 1997`."""
