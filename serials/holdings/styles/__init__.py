"""Write a holdings statement (a library's list of what it has of a periodical) as text.

`write` chooses among `notation.py` (forms that can be parsed again), `acnp.py` (years only, as in
Italy's shared catalogue of periodicals) and `sentence.py` (plain words). `runs.py` and `z3971.py`
write the ranges of volumes and years, such as `1(1950)-10(1959)`.
"""

from serials.holdings.styles.writing import STYLES, Style, write

__all__ = ["STYLES", "Style", "write"]
