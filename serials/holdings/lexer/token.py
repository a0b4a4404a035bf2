"""The token: one word, number or punctuation mark of a statement, with what it means.

A *statement* is the text that says what a library has of a periodical: `vol. 1 (1950)-`. A
*caption* is a word, such as that `vol.`, that says what a number counts.
"""

from dataclasses import dataclass
from typing import Any, Final, NamedTuple

from serials.holdings.vocabulary import kinds as k


@dataclass(slots=True)
class Token:
    """The characters `text[start:end]`: `'68` has the kind NUMERAL and the value 1968.

    Tokens are shared between statements, and so are never changed once the lexer returns them.
    """

    kind: str
    """One of `vocabulary.kinds`, or the punctuation mark itself."""
    value: Any
    """What `vocabulary.kinds` gives for that kind: a number, a `Caption`, or often None."""
    spelling: str
    start: int = 0
    end: int = 0
    uncertain: bool = False
    """Whether its meaning is a guess, as the year is in `1960?`. A person must then check it."""

    def read_as(self, kind: str, value: object = None, *, uncertain: bool = False) -> "Token":
        """Return a token of another meaning for the same stretch of text."""
        return Token(kind, value, self.spelling, self.start, self.end, uncertain or self.uncertain)

    def read_as_month(self) -> "Token":
        """Return a numeral, such as the `03` of `03/2015`, as the month with that number."""
        return self.read_as(k.MONTH, k.MonthRange(self.value, self.value))

    @property
    def is_year_word(self) -> bool:
        """Whether it is a word for "year", as in `anno 1950`, or `anno 5` for the fifth volume."""
        return self.kind == k.VOLUME_CAPTION and self.value.counts == k.ANNO

    @property
    def is_plural_caption(self) -> bool:
        """Whether it is a word such as `annate` (years) or `volumi` (volumes)."""
        return self.kind == k.VOLUME_CAPTION and self.value.plural

    @property
    def has_two_digits(self) -> bool:
        """Whether it is typed as two digits, and so could be a year without its century."""
        return self.kind == k.NUMERAL and len(self.spelling) == 2 and self.spelling.isdigit()


END: Final = Token(k.END, None, "")
"""What is found by looking past either end of the text."""


class Count(NamedTuple):
    """The value of a COUNTED token: `16 volumes` is Count(16, VOLUME)."""

    number: int
    of: str
    """What is counted: the `counts` of a `Caption`, SUPPLEMENTS, or THING for `3 boxes`."""


def join_tokens(kind: str, value: object, tokens: list[Token]) -> Token:
    """Return one token for several that follow one another."""
    spelling = " ".join([token.spelling for token in tokens])
    return Token(kind, value, spelling, tokens[0].start, tokens[-1].end)
