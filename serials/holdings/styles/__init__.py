"""Write a statement down, in one of several styles.

`write` chooses among `notation.py` (forms that can be read back), `acnp.py` (years only) and
`sentence.py` (plain words). `runs.py` writes the runs for them all.
"""

from serials.holdings.styles.writing import STYLES, Style, write

__all__ = ["STYLES", "Style", "write"]
