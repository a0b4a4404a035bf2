"""Show faults, and the text that they quote, on a terminal."""

from typing import Final

from serials.holdings import Severity

COLOURS: Final = {Severity.ERROR: "red", Severity.WARNING: "yellow", Severity.INFO: "blue"}


def printable(text: str) -> str:
    """Put a blank for each line break or control character, which a terminal would act on."""
    return "".join(char if char.isprintable() else " " for char in text)
