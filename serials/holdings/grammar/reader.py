"""A place in the tokens of a text, and what has been reported up to it."""

from collections.abc import Container
from typing import Final, NamedTuple

from serials.holdings.codes import Severity
from serials.holdings.diagnostics import Diagnostic
from serials.holdings.lexer import END, Token, offsets_of, tokenise
from serials.holdings.model import FIRST_YEAR
from serials.holdings.ranges import Range
from serials.holdings.vocabulary import kinds as k
from serials.messages import Message

MAX_DIAGNOSTICS: Final = 100
_LONGEST_QUOTE: Final = 40
_PADDING: Final = [END] * 16


class UnreadableError(Exception):
    """The fault has been reported, and reading cannot go on from here."""


class Extent(NamedTuple):
    """The tokens from position `first` up to, but without, position `stop`."""

    first: int
    stop: int


class DoubtfulPassage(NamedTuple):
    """Tokens that cast doubt. Without `years`, their place decides what they may change."""

    extent: Extent
    years: tuple[Range, ...] | None = None


class Checkpoint(NamedTuple):
    position: int
    diagnostics: int
    doubts: int
    errors: int


class Reader:
    """Hands out tokens one at a time. Looking past either end of the text gives END."""

    __slots__ = (
        "_closers",
        "_places",
        "_tokens",
        "current",
        "diagnostics",
        "doubts",
        "error_count",
        "last_year",
        "length",
        "position",
        "text",
        "year",
    )

    def __init__(self, text: str, year: int) -> None:
        self.text = text
        self.year = year
        self.last_year = year + 1
        """The latest that is plausible: an issue may be dated next year."""
        tokens = tokenise(text, self.last_year)
        self.length = len(tokens)
        self._tokens = tokens + _PADDING
        self.position = 0
        self.current = self._tokens[0]
        self.diagnostics: list[Diagnostic] = []
        self.doubts: list[DoubtfulPassage] = []
        self.error_count = 0
        self._places: list[tuple[int, int]] | None = None
        self._closers: dict[int, int] | None = None

    @property
    def has_guesses(self) -> bool:
        """Whether any token is uncertain. Those of plain notation, with no place, never are."""
        return self._tokens[0].end > 0 and any(token.uncertain for token in self._tokens)

    @property
    def takes_warnings(self) -> bool:
        """False once there are so many that more are dropped, and not worth wording."""
        return len(self.diagnostics) < MAX_DIAGNOSTICS

    def peek(self, ahead: int) -> Token:
        """Return the token so many places after the current one, or before it."""
        return self._tokens[self.position + ahead]

    def read(self, count: int = 1) -> Token:
        """Move past some tokens, and return the first of them."""
        token = self.current
        self.position += count
        self.current = self._tokens[self.position]
        return token

    def accept(self, kind: str) -> bool:
        """Move past the current token if it is of this kind."""
        if self.current.kind != kind:
            return False
        self.read()
        return True

    def check(self, ahead: int, *kinds: str) -> bool:
        """Whether tokens of these kinds follow one another from a place on."""
        position = self.position + ahead
        for kind in kinds:
            if self._tokens[position].kind != kind:
                return False
            position += 1
        return True

    def peek_past(self, kinds: Container[str], ahead: int = 0) -> int:
        """Return how far ahead the first token of another kind lies, from `ahead` on."""
        while self._tokens[self.position + ahead].kind in kinds:
            ahead += 1
        return ahead

    def peek_past_brackets(self, ahead: int = 0) -> int:
        """Return how far ahead the token after the matching `)` lies, or 0 if there is none."""
        if self._closers is None:
            self._closers, opened = {}, []
            for position, token in enumerate(self._tokens):
                if token.kind == "(":
                    opened.append(position)
                elif token.kind == ")" and opened:
                    self._closers[opened.pop()] = position
        closer = self._closers.get(self.position + ahead)
        return 0 if closer is None else closer + 1 - self.position

    def is_year(self, ahead: int) -> bool:
        token = self._tokens[self.position + ahead]
        return token.kind == k.NUMERAL and FIRST_YEAR <= token.value <= self.last_year

    def is_spaced(self, ahead: int) -> bool:
        """Whether a space comes before a token."""
        return self.has_space_before(self.position + ahead)

    def has_space_before(self, position: int) -> bool:
        start, _ = self.offsets(Extent(position, position + 1))
        return self.text[start - 1 : start].isspace()

    def checkpoint(self) -> Checkpoint:
        """Return the present state, for a reading that may have to be tried again."""
        return Checkpoint(self.position, len(self.diagnostics), len(self.doubts), self.error_count)

    def restore(self, checkpoint: Checkpoint) -> None:
        """Go back, and forget what has been reported since."""
        self.read(checkpoint.position - self.position)
        del self.diagnostics[checkpoint.diagnostics :]
        del self.doubts[checkpoint.doubts :]
        self.error_count = checkpoint.errors

    def extent_at(self, ahead: int = 0, count: int = 1) -> Extent:
        """Return the extent of some tokens near the current one."""
        return Extent(self.position + ahead, self.position + ahead + count)

    def extent_since(self, first: int) -> Extent:
        """Return the extent of what has been read from a position on."""
        return Extent(first, self.position)

    def upcoming(self, count: int) -> list[Token]:
        """Return the next few tokens, without moving."""
        return self._tokens[self.position : self.position + count]

    def token_at(self, position: int) -> Token:
        return self._tokens[position]

    def tokens(self, extent: Extent) -> list[Token]:
        return self._tokens[extent.first : extent.stop]

    def offsets(self, extent: Extent) -> tuple[int, int]:
        """Return where some tokens start and end in the text."""
        if self._places is None:
            self._places = offsets_of(self._tokens[: self.length], self.text)
        if extent.first >= self.length:
            return len(self.text), len(self.text)
        last = min(max(extent.stop, extent.first + 1), self.length) - 1
        return self._places[extent.first][0], self._places[last][1]

    def source(self, extent: Extent) -> str:
        start, end = self.offsets(extent)
        return self.text[start:end]

    def report(
        self,
        severity: Severity,
        key: str,
        extent: Extent,
        replacement: str | None = None,
        **arguments: object,
    ) -> None:
        """Report on some tokens, which the message quotes as `{text}`."""
        limit = MAX_DIAGNOSTICS
        if severity == Severity.ERROR:
            self.error_count += 1
            limit *= 2
        if len(self.diagnostics) >= limit:
            return
        start, end = self.offsets(extent)
        quote = self.text[start:end]
        if len(quote) > _LONGEST_QUOTE:
            quote = quote[:_LONGEST_QUOTE] + "…"
        fix = None if replacement is None else self.text[:start] + replacement + self.text[end:]
        message = Message(key, text=quote, **arguments)
        self.diagnostics.append(Diagnostic(message, severity, start, end, fix))

    def report_doubt(
        self,
        key: str,
        extent: Extent,
        about: Extent | None = None,
        *,
        reach: tuple[Range, ...] | None = None,
        **arguments: object,
    ) -> None:
        """Warn of some tokens, and cast doubt.

        `about` is the whole passage, if that is longer. `reach` is the years that it may change,
        if they do not follow from where the passage stands.
        """
        self.report(Severity.WARNING, key, extent, None, **arguments)
        self.doubts.append(DoubtfulPassage(about or extent, reach))

    def refuse(self, key: str, extent: Extent, replacement: str | None = None) -> UnreadableError:
        """Report an error, and return the exception that abandons the current run."""
        self.report(Severity.ERROR, key, extent, replacement)
        return UnreadableError()
