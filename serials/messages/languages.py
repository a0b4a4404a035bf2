"""The languages that the project speaks: one for each PO file in this folder."""

from pathlib import Path
from typing import Final, TypeAlias

Language: TypeAlias = str
"""The name of a PO file without its ending, such as `it` or `pt_BR`."""

FOLDER: Final = Path(__file__).parent

ENGLISH: Final[Language] = "en"
"""The language in which texts are first written, and shown when a translation is lacking."""

LANGUAGES: Final[tuple[Language, ...]] = tuple(sorted(file.stem for file in FOLDER.glob("*.po")))


def language_of_locale(locale: str) -> Language:
    """Return the language for a POSIX locale: `it` for `it_CH.UTF-8`, English for an unknown one."""
    # A locale is `language_COUNTRY.encoding@modifier`, and all but the language may be absent.
    with_country = locale.partition(".")[0].partition("@")[0]
    without_country = with_country.partition("_")[0]
    for language in (with_country, without_country):
        if language in LANGUAGES:
            return language
    return ENGLISH
