"""One word, number or mark of a statement."""

from dataclasses import dataclass
from typing import Any, Final, NamedTuple

from serials.holdings.vocabulary import kinds as k


@dataclass(slots=True)
class Token:
    """Its `kind` and `value` are those of `vocabulary.kinds`.

    An `uncertain` token is a guess, as the year is in `1960?`, and casts doubt. Tokens are shared
    between statements, and so are never changed.
    """

    kind: str
    value: Any
    spelling: str
    start: int = 0
    end: int = 0
    uncertain: bool = False

    def read_as(self, kind: str, value: object = None, *, uncertain: bool = False) -> "Token":
        """Return a token of another meaning for the same stretch of text."""
        return Token(kind, value, self.spelling, self.start, self.end, uncertain or self.uncertain)

    @property
    def is_year_word(self) -> bool:
        """Whether it is a caption such as `anno`, which may come before a year or a volume."""
        return self.kind == k.VOLUME_CAPTION and self.value.counts == k.ANNO

    @property
    def is_plural_caption(self) -> bool:
        """Whether it is a word such as `annate` or `volumi`."""
        return self.kind == k.VOLUME_CAPTION and self.value.plural

    @property
    def has_two_digits(self) -> bool:
        return self.kind == k.NUMERAL and len(self.spelling) == 2 and self.spelling.isdigit()


END: Final = Token(k.END, None, "")


class Count(NamedTuple):
    """The value of a COUNTED token. `of` is what a caption counts, or THING for `3 scatole`."""

    number: int
    of: str


def joined(kind: str, value: object, tokens: list[Token]) -> Token:
    """Return one token for several that follow one another."""
    spelling = " ".join([token.spelling for token in tokens])
    return Token(kind, value, spelling, tokens[0].start, tokens[-1].end)
