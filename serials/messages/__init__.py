"""Everything that the project says to a person, in every language that it has.

Inner layers do not know who will read them, so they pass around a key and its arguments. The edge
(a page, the API, a command) knows the reader's language, and puts them into words:

    >>> message = Message("unknown-library", code="RM01")
    >>> message.text("it")
    'La biblioteca «RM01» non esiste.'
    >>> message.text("en")
    'There is no library “RM01”.'

Where the language is already known, `say(key, language, **arguments)` does both steps at once.

The texts are in the gettext files beside this module, one for each language. `en.po` lists every
key with its English text, and is the template from which the others are made.
"""

from serials.messages.languages import ENGLISH, LANGUAGES, Language, language_of_locale
from serials.messages.message import Message, has_text, keys_under, language_name, say

__all__ = [
    "ENGLISH",
    "LANGUAGES",
    "Language",
    "Message",
    "has_text",
    "keys_under",
    "language_name",
    "language_of_locale",
    "say",
]
