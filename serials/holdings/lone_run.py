"""Read a text that is one run (one unbroken range of volumes or issues) and nothing else.

A catalogue record says in its "numbering area" when a periodical began and ended, as in
`A. 1, n. 1 (gen. 1987)-a. 5 (1991)`: from volume ("anno") 1, issue 1, of January 1987, to volume 5,
of 1991. A library's list of its holdings is made of such runs, so the same grammar reads both.

>>> lone = read_lone_run("A. 1 (1987)-a. 5 (1991)", 2026)
>>> lone.run.start.year.first, lone.run.end.volume.last
(1987, 5)
"""

from typing import Final, NamedTuple

from serials.holdings.codes import Severity
from serials.holdings.diagnostics import Diagnostic
from serials.holdings.grammar.reader import Extent, Reader, UnreadableError
from serials.holdings.grammar.runs import RunHistory, read_run, read_series, starts_run
from serials.holdings.lexer import tokenise
from serials.holdings.model import Run
from serials.holdings.vocabulary import kinds as k

# The kinds of token that are skipped before the run (`?-1975`), and after it. A punctuation mark is
# its own kind, and `ENDED` is a word such as `cessato` ("ceased").
_UNKNOWN_START: Final = frozenset(("-", ".", "?"))
_CLOSING: Final = frozenset((".", "?", k.ENDED))


class LoneRun(NamedTuple):
    """A run that makes up a whole text."""

    run: Run
    has_start: bool
    """False for `-1975`, whose start is not known."""
    parallel: str | None
    """The text after `=`, which numbers the same issues in another way."""


def read_lone_run(text: str, year: int) -> LoneRun | Diagnostic | None:
    """Return the run, or the first error, or None for a text that says nothing.

    `year` is the current year, which decides what is a plausible date.
    """
    reader = Reader(_without_single_issue(text, year), year)
    has_only_closing_tokens = reader.peek(reader.peek_past(_CLOSING)).kind == k.END
    if has_only_closing_tokens:
        return None
    try:
        lone_run = _read(reader)
    except UnreadableError:
        lone_run = None  # the reader has recorded the error, which is returned below
    for diagnostic in reader.diagnostics:
        if diagnostic.severity == Severity.ERROR:
            return diagnostic
    return lone_run


def _without_single_issue(text: str, year: int) -> str:
    """Blank out `numero unico` ("only issue") before a date: `A. 1, numero unico (1945)`.

    Spaces take its place, so that an error still points at the right characters.
    """
    tokens = tokenise(text, year + 1)  # next year's issues may already be out
    for index, token in enumerate(tokens[:-1]):
        if token.value == k.SINGLE and tokens[index + 1].kind == "(":
            start = len(text[: token.start].rstrip(", "))  # the comma before it goes too
            return text[:start] + " " * (token.end - start) + text[token.end :]
    return text


def _read(reader: Reader) -> LoneRun:
    """Read the whole text. `series` is the name of a numbering, such as `n.s.` ("new series").

    lone run := [series] ["-"] run ["."] ["=" anything]
    """
    history = RunHistory()
    series = read_series(reader, history)
    skipped = reader.read_tokens(reader.peek_past(_UNKNOWN_START))
    if not starts_run(reader):
        raise reader.refuse("syntax/unexpected", reader.extent_at())
    typed = read_run(reader, history)
    reader.read(reader.peek_past(_CLOSING))  # skip them
    if reader.current.kind not in (k.END, "="):
        raise reader.refuse("syntax/unexpected", reader.extent_at())
    first, last = typed.first_run, typed.last_run
    run = Run(first.start, last.end, last.open, series or first.series)
    has_start = all(token.kind != "-" for token in skipped)
    return LoneRun(run, has_start, _parallel_numbering(reader))


def _parallel_numbering(reader: Reader) -> str | None:
    """Return the text after the first `=`, if there is one."""
    for position, token in enumerate(reader.tokens(reader.whole_extent)):
        if token.kind == "=":
            sign = reader.offsets(Extent(position, position + 1))
            return reader.text[sign.end :].strip()
    return None
