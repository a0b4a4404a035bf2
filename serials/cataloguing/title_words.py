"""The words of a title, and when two of them count as one word."""

import re
from typing import Final, NamedTuple

from serials.cataloguing import filing
from serials.cataloguing.text import fold
from serials.holdings import roman_value

_TOKEN = re.compile(r"(?:[^\W\d_]\.){2,}|[^\W\d_]+\.?|[0-9]+[°ºª]?|[&+]")
_SYMBOLS: Final = {"&": "e", "+": "piu", "plus": "piu", "and": "e", "et": "e", "und": "e"}
_SECTION_WORDS: Final = frozenset(
    ("serie", "series", "sezione", "sez", "section", "parte", "part", "reihe", "classe", "vitamina")
)
_SPELLINGS: Final = {
    "ph": "f", "th": "t", "[ao]e": "e", "ue": "u", "our": "or", "[yj]": "i", "[ck]z?|z": "c",
    "is(?=ation|e[ds]?$)": "ic", "re$": "er", "(?<=[cg])ie": "e", "(?<=[cg])uo": "o",
    "(?<=mm)e$|(?<=og)u$": "", r"(\w)\1": r"\1",
}  # fmt: skip
_UMLAUTS = re.compile("(?<=[aou])e")
_NUMBER_ENDINGS: Final = ("oi", "ae", "ei", "ai")
_GENDER_ENDINGS: Final = ("oa", "oe")


def _numbers() -> dict[str, int]:
    units = "uno due tre quattro cinque sei sette otto nove".split()
    teens = (
        "dieci undici dodici tredici quattordici quindici sedici diciassette diciotto diciannove"
    )
    tens = "venti trenta quaranta cinquanta sessanta settanta ottanta novanta"
    found = {word: value for value, word in enumerate([*units, *teens.split()], 1)}
    for ten, word in enumerate(tens.split(), 2):
        found[word] = ten * 10
        for unit, name in enumerate(units, 1):
            found[(word[:-1] if name[0] in "uo" else word) + name] = ten * 10 + unit
    for unit, name in enumerate(units[1:], 2):
        found |= {f"{name}cento": unit * 100, f"{name}mila": unit * 1000}
    cardinals = {word: value for word, value in found.items() if value > 10}
    found |= {f"{word[:-1]}esimo": value for word, value in cardinals.items()}
    for series in (
        "primo secondo terzo quarto quinto sesto settimo ottavo nono decimo",
        "prima seconda terza quarta quinta sesta settima ottava nona decima",
        "one two three four five six seven eight nine ten eleven twelve",
        "first second third fourth fifth sixth seventh eighth ninth tenth",
        "une deux trois quatre cinq six sept huit neuf dix",
    ):
        found |= {word: value for value, word in enumerate(series.split(), 1)}
    centuries = {"eighteenth": 18, "nineteenth": 19, "twentieth": 20, "twenty": 20}
    return found | centuries | {"cento": 100, "mille": 1000}


_NUMBERS: Final = _numbers()


class Word(NamedTuple):
    text: str
    """Folded."""
    place: int
    """Its position, not counting a leading article."""
    connective: bool
    capitals: bool
    abbreviated: bool
    number: int | None


def title_words(title: str) -> list[Word]:
    tokens = _TOKEN.findall(re.sub(r"(?<=[0-9])(?:st|nd|rd|th)\b", "", title))
    shouting = title.isupper() and len(tokens) > 1
    texts = [fold(token.rstrip("°ºª")).replace(".", "") for token in tokens]
    texts = [_SYMBOLS.get(text, text) for text in texts]
    offset = len(texts) > 1 and texts[0] in filing.ARTICLES
    found = []
    for index, (token, text) in enumerate(zip(tokens, texts, strict=True)):
        # The `A` of `Physical review. A` names a section; it is not a preposition.
        designation = index == len(tokens) - 1 or (index > 0 and texts[index - 1] in _SECTION_WORDS)
        designation = len(text) == 1 and (
            designation or (index > 0 and token.isupper() and not shouting)
        )
        capitals = token.isupper() and (not shouting or len(text) == 1)
        number = (
            int(text)
            if text.isascii() and text.isdigit()
            else _NUMBERS.get(text) or (capitals and roman_value(token)) or None
        )
        connective = (
            text in filing.CONNECTIVES and not designation and not (capitals and len(text) > 1)
        )
        found.append(Word(text, index - offset, connective, capitals, token.endswith("."), number))
    return found


def likeness(one: Word, other: Word) -> str | None:
    """Return the rule by which two different words are the same word, or None."""
    a, b = one.text, other.text
    if one.number is not None and one.number == other.number:
        return "numerals"
    if (one.number is not None and other.number is not None) or any(
        word.capitals for word in (one, other)
    ):
        return None
    short, long = sorted((one, other), key=lambda word: len(word.text))
    if (
        short.abbreviated
        and long.text.startswith(short.text)
        and len(long.text) > len(short.text) + 1
    ):
        return "abbreviation"
    if len(long.text) >= 4 and (
        _sounded(a) == _sounded(b) or _UMLAUTS.sub("", a) == _UMLAUTS.sub("", b)
    ):
        return "spelling"
    return (
        "inflection"
        if _inflected(short.text, long.text, adjective=min(one.place, other.place) > 0)
        else None
    )


def _sounded(text: str) -> str:
    for pattern, replacement in _SPELLINGS.items():
        text = re.sub(pattern, replacement, text)
    return text


def _inflected(short: str, long: str, *, adjective: bool) -> bool:
    """Whether two words differ in number, or in gender where they may be adjectives.

    `Arte` and `Arti` are one word; at the head of a title `Moda` and `Modo` are two.
    """
    if len(short) < 4:
        return False
    if long in (
        short + "s",
        short + "es",
        short + "n",
        short + "en",
        short[:-1] + "ies",
        short[:-1] + "ux",
    ):
        return True
    if short[-1] == "i" and long == short + "o":  # archivi, archivio
        return True
    stems = {re.sub("(?<=[cg])h$", "", word[:-1]) for word in (short, long)}
    endings = {short[-1], long[-1]}
    pairs = _NUMBER_ENDINGS + (_GENDER_ENDINGS if adjective and len(short) > 5 else ())
    return len(stems) == 1 and any(endings == set(pair) for pair in pairs)
