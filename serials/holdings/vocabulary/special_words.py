"""The few words that a rule must know by their spelling, because their kind says too little."""

from typing import Final

MARKS_OF_GAPS: Final = frozenset(("L",))
"""Letters that mean "gaps" when alone in square brackets: German catalogues' `[L]`, for Lücken."""

DECADE_WORDS: Final = frozenset(("anni", "annees", "anos"))
"""Words for "years" that, before a round year, may name a decade: `gli anni '70`."""

PLURAL_MARKS: Final = frozenset(
    ("incompleti", "incomplete", "lacunosi", "lacunose", "parziali", "mutili", "mutile", "sparsi")
)
"""Plurals of "incomplete". In `1960, 1961 incompleti` the word speaks of both years."""

ALSO_NEGATIONS: Final = frozenset(("no",))
"""Captions that, without their full stop, may instead mean "not": `1990-2010 no 1997`."""
