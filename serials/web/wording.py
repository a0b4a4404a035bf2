"""Word things for someone who is looking at a page, in their language and in the page's terms.

The services refuse in the terms of the API and the commands, whose callers need the real names:

    status is “x”, but must be one of current, ceased, unknown.

A librarian has never seen those names, so a page uses the labels of its forms and menus instead.
In English they differ little, but in Italian `status` is "Stato" and `ceased` is "Cessato":

    Stato vale «x», ma deve essere uno tra Corrente, Cessato, Sconosciuto.

This is done when a message is shown, and so works for those that were stored long ago.
"""

import re
from typing import Final

from serials.http.context import language
from serials.messages import Message, has_text, say

# A field's label is the message `form/FIELD`. These fields have none, and borrow another field's.
_LABELLED_AS: Final = {
    "names (responsibility 1)": "main_name",  # the person or organisation chiefly behind a serial
    "text": "description",
    "target": "other",
    "restore": "version",
    "upload": "file",
    "libraries": "library",
}

# For a field that holds a code, the prefixes of the message keys that may name the code. The value
# `4` of the field `code` is named by the message `link/4`, "continues".
_CODE_GROUPS: Final = {
    "status": ("status",),
    "nature": ("nature",),
    "frequency": ("frequency",),
    "carrier": ("carrier",),
    "code": ("link",),
    "kind": ("kind", "change"),  # `change` has the kinds of title change, and `kind` all the others
    "identifiers": ("kind",),
    "other_titles": ("kind",),
    "role": ("role",),
    "state": ("state",),
    "rule": ("rule",),
}

# These fields of a record list periods: when publication was suspended, and how often it used to
# come out. When an import disagrees with the stored list, its warning quotes each item's `repr`:
#     Suspension(first_year=1943, last_year=None)
#     EarlierFrequency(frequency='F', last_year=1955)
# The pattern takes the first value of either as `start`, and its `last_year` as `end`.
_FIELDS_OF_PERIODS: Final = ("suspensions", "earlier_frequencies")
_QUOTED_PERIOD: Final = re.compile(r"\w+\(\w+='?(?P<start>\w+)'?, \w+=(?:None|(?P<end>\d+))\)")


def translate(key: str, /, **arguments: object) -> str:
    """Say a text in the visitor's language. The templates call this `t`."""
    return say(key, language(), **arguments)


def has_label(field: str) -> bool:
    """Whether a field is one that people see, rather than a button or an inner id."""
    return has_text(_label_key(field))


def label(field: str) -> str:
    """Return what the forms call a field: "Publishers", or in Italian "Editori"."""
    return translate(_label_key(field)) if has_label(field) else field


def _label_key(field: str) -> str:
    return f"form/{_LABELLED_AS.get(field, field)}"


def code_name(field: str, value: str) -> str:
    """Return what the menus call a field's code: "Ceased" for `ceased`. Other text is kept."""
    for group in _CODE_GROUPS.get(field, ()):
        if has_text(f"{group}/{value}"):
            return translate(f"{group}/{value}")
    return value


def actor_name(name: str) -> str:
    """Return who did something: a user's name, or the words for `command line` or `scheduler`."""
    key = f"actor/{name.replace(' ', '-')}"
    return translate(key) if has_text(key) else name


def in_words(message: Message) -> str:
    """Say a message without the names of API fields, codes or command-line options.

    A text that names any of these has a second wording for pages, under `on-page/KEY`.
    """
    arguments = {
        name: in_words(value) if isinstance(value, Message) else value
        for name, value in message.arguments.items()
    }
    if "field" in arguments:
        arguments |= _reworded_field_arguments(message)
    # An `entity` argument is a kind of record, such as `serial`.
    if "entity" in arguments and has_text(entity_key := f"entity/{arguments['entity']}"):
        arguments["entity"] = translate(entity_key)
    page_key = f"on-page/{message.key}"
    return translate(page_key if has_text(page_key) else message.key, **arguments)


def _reworded_field_arguments(message: Message) -> dict[str, str]:
    """Reword the arguments that name a field, or list or quote its values."""
    field = str(message.arguments["field"])
    reworded = {"field": label(field)}
    if "choices" in message.arguments:
        codes = str(message.arguments["choices"]).split(", ")
        reworded["choices"] = ", ".join(_choice_name(field, code) for code in codes)
    if message.code in (
        "conflicting-value",
        "import-conflict",
    ):  # an import read `value`, but `kept` an earlier one
        for name in message.arguments.keys() & {"value", "kept"}:
            reworded[name] = _value_name(field, str(message.arguments[name]))
    return reworded


def _choice_name(field: str, code: str) -> str:
    """Name one of the values that a field allows.

    Lower-case codes, such as `ceased`, are ours, and are put into words. Others, such as `S` for a
    periodical, are standard codes that librarians know and type, so they are shown as they are.
    """
    if not code.islower():
        return code
    short_name_key = f"choice/{field}/{code}"
    return translate(short_name_key) if has_text(short_name_key) else code_name(field, code)


def _value_name(field: str, value: str) -> str:
    if field in _FIELDS_OF_PERIODS:
        return _QUOTED_PERIOD.sub(_period_in_words, value)
    return code_name(field, value)


def _period_in_words(period: re.Match[str]) -> str:
    """Return `1943–1945` for a suspension, or `Monthly–1955` for an earlier frequency."""
    return f"{code_name('frequency', period['start'])}–{period['end'] or ''}"
