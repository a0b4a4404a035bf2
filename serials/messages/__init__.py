"""Everything said to a person, in Italian and English.

Inner layers pass a key and its arguments around; the edge picks the language. The texts are in
the TOML files beside this module, one table per key.
"""

import tomllib
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from typing import Any, Literal

Language = Literal["en", "it"]
LANGUAGES: tuple[Language, ...] = ("en", "it")


@cache
def all_texts() -> Mapping[str, Mapping[str, str]]:
    """Return the text of every key in every language."""
    texts: dict[str, Mapping[str, str]] = {}
    for file in files(__name__).iterdir():
        if file.name.endswith(".toml"):
            texts |= tomllib.loads(file.read_text(encoding="utf-8"))
    return texts


def say(key: str, language: Language, /, **arguments: object) -> str:
    """Put a key and its arguments into words. An argument may itself be a `Message`."""
    words = {
        name: value.text(language) if isinstance(value, Message) else value
        for name, value in arguments.items()
    }
    return all_texts()[key][language].format_map(words)


class Message:
    """Something to say, once the reader's language is known.

    A key is a stable code, optionally followed by `/` and the name of one wording of it.
    """

    __slots__ = ("arguments", "key")

    def __init__(self, key: str, /, **arguments: object) -> None:
        self.key = key
        self.arguments = arguments

    @property
    def code(self) -> str:
        return self.key.partition("/")[0]

    def text(self, language: Language = "en") -> str:
        return say(self.key, language, **self.arguments)

    def to_json(self) -> dict[str, Any]:
        """Return a form to store, so that the language can be chosen when it is read."""
        arguments = {
            name: value.to_json()
            if isinstance(value, Message)
            else value
            if isinstance(value, int | float | None)
            else str(value)
            for name, value in self.arguments.items()
        }
        return {"key": self.key, "arguments": arguments}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Message":
        arguments = {
            name: cls.from_json(value) if isinstance(value, dict) else value
            for name, value in stored["arguments"].items()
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
