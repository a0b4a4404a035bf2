r"""The marks around the words at the start of a title that are ignored in sorting.

`Il Ponte` ("The Bridge") is filed, or sorted, under P. A record in the exchange format UNIMARC says
so with two control characters around the *non-filing* words. This catalogue says so with an
asterisk before the first word that counts:

    in a record  \x88Il \x89Ponte
    here         Il *Ponte
"""

import re
from collections.abc import Sequence
from typing import Final

from serials.cataloguing import filing

NON_FILING_START: Final = "\x88"
NON_FILING_END: Final = "\x89"

# Other systems use other control characters, the escapes ESC H and ESC I, or `<<Il >>Ponte`.
_MARKED_START = re.compile("^(?:\x88|\x98|\x1bH|<<)(?P<skipped>.*?)(?:\x89|\x9c|\x1bI|>>)")
_CONTROL_MARK = re.compile("\x1b[HI]|[\x88\x89\x98\x9c]")


def without_marks(text: str) -> str:
    """Return a text without the control characters that mark its non-filing words."""
    if text.isprintable():  # nearly every text is, and this test is faster than the search
        return text
    return _CONTROL_MARK.sub("", text)


def with_asterisk(title: str) -> str:
    """Return a record's title as this catalogue has it: `<<Il >>Ponte` becomes `Il *Ponte`."""
    marked = _MARKED_START.match(title)
    if not marked or not marked["skipped"].strip():
        return without_marks(title)
    skipped = without_marks(marked["skipped"])
    rest = without_marks(title[marked.end() :])
    # The space after an article may be on either side of the mark. `L'` has none.
    space = " " if rest.startswith(" ") or skipped[-1] == " " else ""
    return filing.with_filing(skipped.rstrip() + space, rest.lstrip(), always=True)


def with_marks(title: str, languages: Sequence[str] = ()) -> str:
    """Return a title for UNIMARC, with marks around its article or what precedes its asterisk."""
    skipped, rest = filing.split_filing(title, languages)
    if not skipped:
        return rest
    return f"{NON_FILING_START}{skipped}{NON_FILING_END}{rest}"
