"""Put a key and its arguments into words, at once (`say`) or when they are read (`Message`).

Wording never fails. A message may have been stored by another version, in the report of an import
for instance, and a page that shows it must still open. So a missing translation gives the English,
a missing argument gives `?`, and an unknown key gives the key itself. The last two are logged as
faults.
"""

import logging
from collections.abc import Mapping
from typing import Any

from serials.messages.languages import ENGLISH, Language
from serials.messages.po_files import texts_of

_log = logging.getLogger(__name__)


class Message:
    """Something to say, once the reader's language is known.

    A key is a stable code, optionally followed by `/` and the name of one wording of it:
    `invalid-issn` and `invalid-issn/check-digit` are both the code `invalid-issn` to a program.
    """

    __slots__ = ("arguments", "key")

    def __init__(self, key: str, /, **arguments: object) -> None:
        self.key = key
        self.arguments = arguments

    @property
    def code(self) -> str:
        """The part of the key that programs may test."""
        return self.key.partition("/")[0]

    def text(self, language: Language = ENGLISH) -> str:
        """Return the message in words."""
        return say(self.key, language, **self.arguments)

    def to_json(self) -> dict[str, Any]:
        """Return a form to store, so that the language can be chosen when it is read."""
        arguments = {name: _storable(value) for name, value in self.arguments.items()}
        return {"key": self.key, "arguments": arguments}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Message":
        """Return the message that `to_json` stored, with any messages among its arguments."""
        arguments = {
            name: cls.from_json(value) if isinstance(value, dict) else value
            for name, value in stored.get("arguments", {}).items()
        }
        return cls(stored["key"], **arguments)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Message)
            and self.key == other.key
            and self.arguments == other.arguments
        )

    def __hash__(self) -> int:
        return hash(self.key)

    def __repr__(self) -> str:
        return f"Message({self.key!r}, **{self.arguments!r})"


def _storable(argument: object) -> object:
    if isinstance(argument, Message):
        return argument.to_json()
    if isinstance(argument, int | float | None):
        return argument
    return str(argument)


def say(key: str, language: Language, /, **arguments: object) -> str:
    """Put a key and its arguments into words. An argument may itself be a `Message`.

    Gettext chooses between singular and plural by one number only. A text with several numbers,
    such as "Rebuilt {serial}, {holding} and {library}.", therefore has a small text for each of
    them. Its key is `rebuilt`, and the one under `rebuilt/count/library` turns `library=1` into
    "1 library".
    """
    texts = texts_of(language)
    if key not in texts:  # the language's file is behind `en.po`
        texts = texts_of(ENGLISH)
    worded_arguments = _Arguments(key)
    for name, value in arguments.items():
        if isinstance(value, Message):
            worded_arguments[name] = value.text(language)
        elif isinstance(value, int) and f"{key}/count/{name}" in texts:
            worded_arguments[name] = say(f"{key}/count/{name}", language, count=value)
        else:
            worded_arguments[name] = value
    if key not in texts:
        return _without_text(key, worded_arguments)
    return texts[key].form_for(arguments).format_map(worded_arguments)


class _Arguments(dict[str, object]):
    """The arguments of one message, which give `?` for one that is not there."""

    def __init__(self, key: str) -> None:
        self._key = key

    def __missing__(self, name: str) -> str:
        _log.warning("The message %s lacks its argument %s", self._key, name)
        return "?"


def _without_text(key: str, arguments: Mapping[str, object]) -> str:
    """Return what can be shown of an unknown message: `some-key (1961, BIB1)`."""
    _log.warning("There is no text for the message %s", key)
    if not arguments:
        return key
    return f"{key} ({', '.join(map(str, arguments.values()))})"


def has_text(key: str) -> bool:
    """Whether the key exists. If it does, it can be said in every language."""
    return key in texts_of(ENGLISH)


def keys_under(prefix: str) -> list[str]:
    """Return the keys that start with a prefix such as `rule/`, in the order of `en.po`."""
    return [key for key in texts_of(ENGLISH) if key.startswith(prefix)]


def language_name(language: Language) -> str:
    """Return what a language calls itself, or its code if that text is not translated yet."""
    name = say("language/name", language)
    if language != ENGLISH and name == say("language/name", ENGLISH):
        return language
    return name
