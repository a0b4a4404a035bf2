"""Read the texts of one language from its gettext PO file.

    #. The plural follows {rows}.
    #, python-brace-format
    msgctxt "backed-up"
    msgid "Backed up {rows} row of {database}."
    msgid_plural "Backed up {rows} rows of {database}."
    msgstr[0] "Salvata {rows} riga di {database}."
    msgstr[1] "Salvate {rows} righe di {database}."

`msgctxt` is the key by which the code asks for the text. `msgid` is the English, and `msgstr` the
translation, here into Italian. The `#.` comment is for the translator, and also tells this module
which argument chooses between the singular and the plural.

A file is read as it is, the first time that its language is needed. Nothing is compiled.
"""

import gettext
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from string import Formatter
from typing import TYPE_CHECKING, Final

from serials.messages.languages import FOLDER, Language

if TYPE_CHECKING:
    from polib import POEntry

PluralRule = Callable[[int], int]
"""Given a number, returns the index of the form that goes with it."""

_PLURAL_COMMENT: Final = re.compile(r"The plural follows \{(\w+)\}")
_PLURAL_EXPRESSION: Final = re.compile(r"plural=([^;]+)")
_ENGLISH_PLURAL: Final = "n != 1"


@dataclass(frozen=True, slots=True)
class Text:
    """What one key says in one language, with `{placeholders}` for its arguments."""

    forms: tuple[str, ...]
    """A single form, or one for each of the language's plurals."""
    counted_argument: str | None
    """The argument whose number chooses the form. None if there is only one form."""
    plural_rule: PluralRule

    def form_for(self, arguments: Mapping[str, object]) -> str:
        """Return the form that suits the count. Without a count it is the last, general one."""
        count = arguments.get(self.counted_argument) if self.counted_argument else None
        if not isinstance(count, int):
            return self.forms[-1]
        return self.forms[min(self.plural_rule(count), len(self.forms) - 1)]


@cache
def texts_of(language: Language) -> Mapping[str, Text]:
    """Return a language's texts by key, in the order of its file.

    The English stands in for a translation that is empty, is marked as "fuzzy" (in need of review),
    or has a mistyped placeholder.
    """
    import polib  # only now, since a program that never words a message should not wait for it

    file = polib.pofile(str(FOLDER / f"{language}.po"), encoding="utf-8")
    plural_rule = _plural_rule(file.metadata.get("Plural-Forms", ""))
    english_rule = gettext.c2py(_ENGLISH_PLURAL)
    texts = {}
    for entry in file:
        if entry.obsolete:
            continue
        if forms := _usable_translation(entry):
            text = Text(forms, counted_argument(entry), plural_rule)
        else:
            text = Text(english_forms(entry), counted_argument(entry), english_rule)
        texts[entry.msgctxt] = text
    return texts


def english_forms(entry: "POEntry") -> tuple[str, ...]:
    """Return the English text of an entry, followed by its plural if it has one."""
    if entry.msgid_plural:
        return entry.msgid, entry.msgid_plural
    return (entry.msgid,)


def translated_forms(entry: "POEntry") -> tuple[str, ...]:
    """Return what the translator wrote for an entry. A form that they left out is empty."""
    if entry.msgid_plural:
        return tuple(entry.msgstr_plural[index] for index in sorted(entry.msgstr_plural))
    return (entry.msgstr,)


def counted_argument(entry: "POEntry") -> str | None:
    """Return the argument that an entry's plural follows: the one in its comment, or `count`."""
    if not entry.msgid_plural:
        return None
    comment = _PLURAL_COMMENT.search(entry.comment)
    return comment[1] if comment else "count"


def placeholders(*forms: str) -> set[str]:
    """Return the names between braces. Raise `ValueError` for anything but a plain `{name}`."""
    names = set()
    for form in forms:
        for _literal, name, specification, conversion in Formatter().parse(form):
            if specification or conversion:
                raise ValueError(f"Not a plain placeholder in {form!r}")
            if name is not None:
                names.add(name)
    return names


def _usable_translation(entry: "POEntry") -> tuple[str, ...] | None:
    """Return an entry's translated forms, or None if the English must stand in for them."""
    forms = translated_forms(entry)
    if entry.fuzzy or not forms or "" in forms:
        return None
    try:
        unknown = placeholders(*forms) - placeholders(*english_forms(entry))
    except ValueError:
        return None
    return None if unknown else forms


def _plural_rule(header: str) -> PluralRule:
    """Compile a header such as `nplurals=2; plural=(n > 1);`. A bad one gives the English rule."""
    expression = _PLURAL_EXPRESSION.search(header)
    try:
        return gettext.c2py(expression[1] if expression else _ENGLISH_PLURAL)
    except ValueError:
        return gettext.c2py(_ENGLISH_PLURAL)
