"""One pass of rules over the tokens."""

import dataclasses
from collections.abc import Callable, Container, Mapping
from typing import Final

from serials.holdings.lexer.token import END, Token, joined
from serials.holdings.model import FIRST_YEAR
from serials.holdings.vocabulary import kinds as k

LONGEST_REACH: Final = 12
"""How many tokens a rule may pass over in search of another, which keeps a pass linear."""

_BEFORE_SETTLED: Final = frozenset((k.END, *k.CAPTIONS, *"(-;,"))
_AFTER_SETTLED: Final = frozenset((k.END, *"();"))


class Window:
    """What a rule sees: the current token, those still to come, and those already rewritten."""

    __slots__ = ("_position", "_tokens", "current", "done", "last_year", "year_seen")

    def __init__(self, tokens: list[Token], last_year: int) -> None:
        self._tokens = tokens
        self._position = 0
        self.current = END
        self.done: list[Token] = []
        self.last_year = last_year
        """The latest year that is plausible."""
        self.year_seen = 0
        """The year that came last before the current token, if any."""

    def peek(self, ahead: int) -> Token:
        try:
            return self._tokens[self._position + ahead]
        except IndexError:
            return END

    def behind(self, back: int = 1) -> Token:
        return self.done[-back] if back <= len(self.done) else END

    def skip(self, ahead: int, kinds: Container[str]) -> int:
        """Return how far ahead the first token lies, from `ahead` on, that is of another kind."""
        limit = ahead + LONGEST_REACH
        while ahead < limit and self.peek(ahead).kind in kinds:
            ahead += 1
        return ahead

    def is_year(self, token: Token) -> bool:
        return token.kind == k.NUMERAL and FIRST_YEAR <= token.value <= self.last_year

    def is_number(self, token: Token) -> bool:
        """Whether a token is a numeral that cannot be a year."""
        return token.kind == k.NUMERAL and not self.is_year(token)

    def is_attached(self, ahead: int) -> bool:
        """Whether no space comes before a token."""
        before = self.peek(ahead - 1) if ahead else self.behind()
        return before.end == self.peek(ahead).start and before is not END

    def joined(self, count: int, kind: str, value: object = None) -> Token:
        """Return one token for the next few."""
        return joined(kind, value, self._tokens[self._position : self._position + count])

    def replace(self, count: int, *tokens: Token) -> bool:
        """Put tokens in the place of the next few. Returns True, for the rule to return."""
        self._position += count
        for token in tokens:
            self.done.append(token)
            if self.is_year(token):
                self.year_seen = token.value
        return True

    def drop(self, count: int) -> bool:
        """Leave out the next few tokens, unless a year is among them: no year may vanish."""
        if any(self.is_year(self.peek(ahead)) for ahead in range(count)):
            return False
        return self.replace(count)

    def join(self, count: int, kind: str, value: object = None) -> bool:
        """Turn the next few tokens into one."""
        return self.replace(count, self.joined(count, kind, value))

    def join_as(self, count: int, token: Token) -> bool:
        """Turn the next few tokens into one that is like the first of them."""
        return self.replace(count, dataclasses.replace(token, end=self.peek(count - 1).end))

    def _is_settled(self, token: Token) -> bool:
        """For speed: no rule is about the numbers of `; 4(1953)`."""
        if token.kind != k.NUMERAL or self.peek(1).kind not in _AFTER_SETTLED:
            return False
        if self.peek(1).kind == "(" and token.value >= FIRST_YEAR:
            return False  # `1934 (XII)`
        return self.behind().kind in _BEFORE_SETTLED and token.spelling.isdigit()

    def rewrite(self, rules: "Rules") -> list[Token]:
        """Offer each token to the rules for its kind, until one of them replaces it."""
        tokens = self._tokens
        while self._position < len(tokens):
            token = self.current = tokens[self._position]
            for rule in () if self._is_settled(token) else rules.get(token.kind, ()):
                if rule(self):
                    break
            else:
                self.done.append(token)
                self._position += 1
                if token.kind == k.NUMERAL and FIRST_YEAR <= token.value <= self.last_year:
                    self.year_seen = token.value
        return self.done


Rules = Mapping[str, tuple[Callable[[Window], bool], ...]]
