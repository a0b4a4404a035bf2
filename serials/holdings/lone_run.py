"""Read a text that is one run and nothing else, as a sequence of the numbering area is."""

from typing import Final, NamedTuple

from serials.holdings.codes import Severity
from serials.holdings.diagnostics import Diagnostic
from serials.holdings.grammar.reader import Extent, Reader, UnreadableError
from serials.holdings.grammar.runs import RunHistory, read_run, read_series, starts_run
from serials.holdings.lexer import tokenise
from serials.holdings.model import Run
from serials.holdings.vocabulary import kinds as k

_UNKNOWN_START: Final = frozenset(("-", ".", "?"))
_CLOSING: Final = frozenset((".", "?", k.ENDED))


class LoneRun(NamedTuple):
    """`-1975` has no known start. `parallel` is the text after `=`, if there is one."""

    run: Run
    has_start: bool
    parallel: str | None


def read_lone_run(text: str, year: int) -> LoneRun | Diagnostic | None:
    """Return the run, or the first fault, or None for a text that says nothing."""
    reader = Reader(_without_single_issue(text, year), year)
    if reader.peek(reader.peek_past(_CLOSING)).kind == k.END:
        return None
    try:
        found = _read(reader)
    except UnreadableError:
        found = None
    return next((fault for fault in reader.diagnostics if fault.severity == Severity.ERROR), found)


def _without_single_issue(text: str, year: int) -> str:
    """Blank out the words of `A. 1, numero unico (1945)`, which only stand for a number."""
    tokens = tokenise(text, year + 1)
    for index, token in enumerate(tokens[:-1]):
        if token.value == k.SINGLE and tokens[index + 1].kind == "(":
            start = len(text[: token.start].rstrip(", "))
            return text[:start] + " " * (token.end - start) + text[token.end :]
    return text


def _read(reader: Reader) -> LoneRun:
    """lone run := [series] ["-"] run ["."] ["=" anything]"""
    history = RunHistory()
    series = read_series(reader, history)
    skipped = reader.tokens(reader.extent_at(0, reader.peek_past(_UNKNOWN_START)))
    reader.read(len(skipped))
    if not starts_run(reader):
        raise reader.refuse("syntax/unexpected", reader.extent_at())
    runs = read_run(reader, history).runs
    reader.read(reader.peek_past(_CLOSING))
    if reader.current.kind not in (k.END, "="):
        raise reader.refuse("syntax/unexpected", reader.extent_at())
    run = Run(runs[0].start, runs[-1].end, runs[-1].open, series or runs[0].series)
    has_start = all(token.kind != "-" for token in skipped)
    return LoneRun(run, has_start, _parallel(reader))


def _parallel(reader: Reader) -> str | None:
    for position, token in enumerate(reader.tokens(Extent(0, reader.length))):
        if token.kind == "=":
            _, end = reader.offsets(Extent(position, position + 1))
            return reader.text[end:].strip()
    return None
