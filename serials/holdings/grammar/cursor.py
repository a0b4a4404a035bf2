"""A place in the tokens, and what has been reported up to it."""

from typing import Final

from serials.holdings.diagnostics import Diagnostic, Severity
from serials.holdings.grammar.lexer import Tokens
from serials.holdings.model import FIRST_YEAR
from serials.holdings.vocabulary import kinds as k
from serials.messages import Message

MAX_DIAGNOSTICS: Final = 100
_LONGEST_QUOTE: Final = 40


class UnreadableError(Exception):
    """The fault has been reported, and reading cannot go on from here."""


class Cursor(Tokens):
    __slots__ = ("_closers", "at", "diagnostics", "last_year")

    def __init__(self, text: str, year: int) -> None:
        Tokens.__init__(self, text)
        self.at = 0
        self.last_year = year + 1
        self.diagnostics: list[Diagnostic] = []
        self._closers: dict[int, int] | None = None

    def is_year(self, index: int) -> bool:
        return self.kinds[index] == k.NUMERAL and FIRST_YEAR <= self.values[index] <= self.last_year

    def skip(self, index: int, kinds: frozenset[str]) -> int:
        """Return the first index from `index` on whose kind is none of these."""
        while self.kinds[index] in kinds:
            index += 1
        return index

    def closer(self, opening: int) -> int | None:
        """Return the index of the `)` that matches a `(`."""
        if self._closers is None:
            self._closers, stack = {}, []
            for index, kind in enumerate(self.kinds):
                if kind == "(":
                    stack.append(index)
                elif kind == ")" and stack:
                    self._closers[stack.pop()] = index
        return self._closers.get(opening)

    def report(
        self,
        severity: Severity,
        key: str,
        first: int,
        stop: int = 0,
        replacement: str | None = None,
        **arguments: object,
    ) -> None:
        """Report on the tokens from `first` up to `stop`. Messages quote them as `{text}`."""
        count = len(self.diagnostics)
        if count >= MAX_DIAGNOSTICS * (2 if severity == "error" else 1):
            return
        start, end = self.offsets(first, stop)
        quote = self.text[start:end]
        if len(quote) > _LONGEST_QUOTE:
            quote = quote[:_LONGEST_QUOTE] + "…"
        fix = None if replacement is None else self.text[:start] + replacement + self.text[end:]
        message = Message(key, text=quote, **arguments)
        self.diagnostics.append(Diagnostic(message, severity, start, end, fix))

    def refuse(
        self, key: str, first: int, stop: int = 0, replacement: str | None = None
    ) -> UnreadableError:
        """Report an error, and return the exception that abandons the current item."""
        self.report("error", key, first, stop, replacement)
        return UnreadableError()
