"""Turn the text of a statement into tokens, each with a kind from `vocabulary.kinds`.

>>> [(token.kind, token.value) for token in tokenise("dal 1950 al '70", last_year=2027)]
[('from', None), ('numeral', 1950), ('to', None), ('numeral', 1970)]

`scanning` cuts the text and looks each word up in the vocabulary. Then these passes, in this order,
settle the tokens whose meaning depends on their neighbours. `rewriting` explains how a pass works.

    brackets      square brackets and question marks
    names         `Fondo Rossi`, `coll. PER 88`
    numerals      `XII`, `2ª`, and with `short_years`, `'68`
    calendar      `1.7.1952`, with `ordinals`, `II semestre`, and with `fascist_era`, `1934-XII`
    masthead      the dashes of `Anno XII - n. 4 - 1965`
    year_chains   the dashes and slashes of `1950/1955 - 1960/1970`
    phrases       `non posseduto`, with `counts`, `16 volumi`, and with `moving_walls`, `ultimi 5 anni`

Plain catalogue notation needs none of them, and takes the short cut in `fast_path`.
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
