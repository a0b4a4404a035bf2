"""Cut a holdings statement into pieces, so that the editor can underline its faults.

A statement is the text that says what a library has of a serial, such as `1950-1960`. If it has one
fault in the middle, there are three pieces: the text before the fault, the fault, and the rest.
"""

from itertools import groupby
from typing import NamedTuple

from serials.holdings import Diagnostic, Severity


class Piece(NamedTuple):
    """A stretch of text with the worst severity that applies to it, or None if it is sound."""

    text: str
    severity: Severity | None


def marked_pieces(text: str, diagnostics: list[Diagnostic]) -> list[Piece]:
    """Cut a text wherever an error or a warning begins or ends. Mere information is not marked."""
    severities: list[Severity | None] = [None] * len(text)
    for severity in (Severity.WARNING, Severity.ERROR):  # errors last, so that they cover warnings
        for diagnostic in diagnostics:
            if diagnostic.severity == severity:
                for index in _characters_to_mark(diagnostic, len(text)):
                    severities[index] = severity
    pieces = []
    start = 0
    for shared_severity, characters in groupby(severities):
        end = start + len(list(characters))
        pieces.append(Piece(text[start:end], shared_severity))
        start = end
    return pieces


def _characters_to_mark(diagnostic: Diagnostic, length: int) -> range:
    """Mark at least one character, even for something that is missing at the end of the text."""
    start = min(diagnostic.start, length - 1)
    end = max(diagnostic.end, diagnostic.start + 1)
    return range(start, min(end, length))
