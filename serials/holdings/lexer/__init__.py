"""Turn the text of a statement into tokens, each with a kind from `vocabulary.kinds`.

A *statement* says what a library has of a periodical, such as "from 1950 to '70" in Italian:

>>> [(token.kind, token.value) for token in tokenise("dal 1950 al '70", last_year=2027)]
[('from', None), ('numeral', 1950), ('to', None), ('numeral', 1970)]

`scanning` cuts the text and looks each word up in the vocabulary. Then these passes, in this order,
settle the tokens whose meaning depends on their neighbours. `rewriting` explains how a pass works.

    brackets      square brackets and question marks
    names         proper names and shelf codes: `Fondo Croce` (the Croce collection), `coll. PER 88`
    numerals      `XII`, `2nd`; it also runs `short_years`, for `'68`
    calendar      `1.7.1952`; also `ordinals`, for `2nd semester`, and `fascist_era`, for `1934-XII`
    masthead      the dashes of `vol. XII - no. 4 - 1965`, as copied from a front page
    year_chains   the dashes and slashes of `1950/1955 - 1960/1970`
    phrases       `not held`; also `counts`, for `16 volumes`, and `moving_walls`, for `last 5 years`

Plain catalogue notation, such as `1(1950)-10(1959)`, needs none of them, and takes the short cut in
`fast_path`.
"""

from serials.holdings.lexer.brackets import SQUARE
from serials.holdings.lexer.fast_path import offsets_of
from serials.holdings.lexer.numerals import roman_value
from serials.holdings.lexer.scanning import MAX_DIGITS, TOO_LARGE, tokenise
from serials.holdings.lexer.token import END, Count, Token

__all__ = [
    "END",
    "MAX_DIGITS",
    "SQUARE",
    "TOO_LARGE",
    "Count",
    "Token",
    "offsets_of",
    "roman_value",
    "tokenise",
]
