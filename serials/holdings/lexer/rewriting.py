"""The machinery of the lexer's passes, each of which rewrites the tokens from left to right.

A pass is a table of rules by kind of token. A rule is a function that looks around the current
token through a `Window`. If it sees its pattern, it replaces some tokens and returns True.
Otherwise it returns False, and the next rule is tried. This one reads `1963_1977` as `1963-1977`:

    def _read_underscore(window):
        if window.is_year(window.behind()) and window.is_year(window.peek(1)):
            return window.join(1, "-")
        return False

    RULES = {"_": (_read_underscore,)}
"""

import dataclasses
from collections.abc import Callable, Container, Mapping
from typing import Final

from serials.holdings.lexer.token import END, Token, join_tokens
from serials.holdings.model import FIRST_YEAR
from serials.holdings.vocabulary import kinds as k

LONGEST_REACH: Final = 12
"""How many tokens a rule may pass over in search of another, which keeps a pass linear."""

_BEFORE_PLAIN_NUMBER: Final = frozenset((k.END, *k.CAPTIONS, *"(-;,"))
_AFTER_PLAIN_NUMBER: Final = frozenset((k.END, *"();"))


class Window:
    """What a rule sees: the current token, those still to come, and those already rewritten.

    An *offset* counts tokens from the current one, which is at 0. So the offset of a token is also
    how many come before it: `join(offset, …)` stops short of it, and `join(offset + 1, …)` takes it
    in. The methods that replace tokens return True, so that a rule can end with
    `return window.join(…)`.
    """

    __slots__ = ("_position", "_tokens", "current", "last_year", "output", "previous_year")

    def __init__(self, tokens: list[Token], last_year: int) -> None:
        self._tokens = tokens
        self._position = 0
        self.current = END
        self.output: list[Token] = []
        """The tokens before the current one, as this pass has rewritten them."""
        self.last_year = last_year
        """The latest year that is plausible."""
        self.previous_year = 0
        """The year that came last before the current token, or 0."""

    @property
    def has_seen_year(self) -> bool:
        """Whether any year comes before the current token."""
        return self.previous_year != 0

    def peek(self, ahead: int) -> Token:
        """Return a token that is still to come, or END. `peek(0)` is the current one."""
        try:
            return self._tokens[self._position + ahead]
        except IndexError:
            return END

    def behind(self, back: int = 1) -> Token:
        """Return a token that has been rewritten, or END. `behind(1)` is the nearest."""
        return self.output[-back] if back <= len(self.output) else END

    def peek_past(self, kinds: Container[str], ahead: int) -> int:
        """Return the offset of the first token, from `ahead` on, that is of none of these kinds.

        At the `2` of `2. ser.`, `peek_past((".",), 1)` is 2. It gives up after `LONGEST_REACH`.
        """
        limit = ahead + LONGEST_REACH
        while ahead < limit and self.peek(ahead).kind in kinds:
            ahead += 1
        return ahead

    def is_year(self, token: Token) -> bool:
        """Whether a token is a numeral that is plausible as a year."""
        return token.kind == k.NUMERAL and FIRST_YEAR <= token.value <= self.last_year

    def is_number(self, token: Token) -> bool:
        """Whether a token is a numeral that cannot be a year."""
        return token.kind == k.NUMERAL and not self.is_year(token)

    def is_attached(self, ahead: int) -> bool:
        """Whether a token touches the one before it, with no space between."""
        before = self.peek(ahead - 1) if ahead else self.behind()
        return before.end == self.peek(ahead).start and before is not END

    def spanning_token(self, count: int, kind: str, value: object = None) -> Token:
        """Return one token that spans the next few, without replacing them."""
        return join_tokens(kind, value, self._tokens[self._position : self._position + count])

    def replace(self, count: int, *tokens: Token) -> bool:
        """Put some tokens in the place of the next `count`, starting with the current one."""
        self._position += count
        for token in tokens:
            self.output.append(token)
            if self.is_year(token):
                self.previous_year = token.value
        return True

    def drop(self, count: int) -> bool:
        """Leave out the next few tokens. If a year is among them, do nothing and return False."""
        if any(self.is_year(self.peek(ahead)) for ahead in range(count)):
            return False
        return self.replace(count)

    def join(self, count: int, kind: str, value: object = None) -> bool:
        """Turn the next few tokens into one."""
        return self.replace(count, self.spanning_token(count, kind, value))

    def join_as(self, count: int, token: Token) -> bool:
        """Turn the next few tokens into one, which has the meaning of `token`."""
        return self.replace(count, dataclasses.replace(token, end=self.peek(count - 1).end))

    def _is_plain_number(self, token: Token) -> bool:
        """Whether a token is a number with nothing to settle, as both are in `; 4(1953)`.

        Such numbers are the commonest tokens, so for speed they skip the rules. A new rule for
        numerals is not tried on them either.
        """
        if token.kind != k.NUMERAL or self.peek(1).kind not in _AFTER_PLAIN_NUMBER:
            return False
        if self.peek(1).kind == "(" and token.value >= FIRST_YEAR:
            return False  # a rule of `fascist_era` shortens `1934 (XII)`
        is_in_digits = token.spelling.isdigit()  # not `'68` or `XII`
        return is_in_digits and self.behind().kind in _BEFORE_PLAIN_NUMBER

    def rewrite(self, rules: "Rules") -> list[Token]:
        """Offer each token to the rules for its kind, until one of them replaces it."""
        # This loop runs for every token in every pass, so it avoids calls where it can: its last
        # four lines are `self.replace(1, token)` written out.
        tokens = self._tokens
        while self._position < len(tokens):
            token = self.current = tokens[self._position]
            if token.kind in rules and self._apply_first(rules[token.kind]):
                continue
            self.output.append(token)
            self._position += 1
            if token.kind == k.NUMERAL and FIRST_YEAR <= token.value <= self.last_year:
                self.previous_year = token.value
        return self.output

    def _apply_first(self, rules: tuple["Rule", ...]) -> bool:
        """Try some rules on the current token. Return whether one of them replaced it."""
        if self._is_plain_number(self.current):
            return False
        for rule in rules:  # noqa: SIM110 - any() with a generator is slower
            if rule(self):
                return True
        return False


Rule = Callable[[Window], bool]


Rules = Mapping[str, tuple[Rule, ...]]
"""One pass: for each kind of token, the rules to try on it, in order."""
