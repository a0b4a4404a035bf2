"""From text to tokens.

`scanning` cuts the text and looks each word up in the vocabulary. Then a few passes settle the
tokens whose meaning depends on their neighbours:

    marks      square brackets and question marks
    names      `Fondo Rossi`, `coll. PER 88`
    numerals   `XII`, `2ª`, `'68`
    calendar   `1.7.1952`, `II semestre`, `1934-XII`
    masthead   the dashes of `Anno XII - n. 4 - 1965`
    chains     the dashes and slashes of `1950/1955 - 1960/1970`
    phrases    `non posseduto`, `16 volumi`, `ultimi 5 anni`

Plain catalogue notation needs none of them, and takes the short cut in `notation`.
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
