"""Numbers written as words, so that two forms of one title can be matched.

`Ventesimo secolo` and `XX secolo` are both "twentieth century". Most titles are Italian, so that
language is covered best. English and French have only their commonest numbers.
"""

from typing import Final

_ITALIAN_UNITS: Final = "uno due tre quattro cinque sei sette otto nove".split()
_ITALIAN_TEENS: Final = (
    "dieci undici dodici tredici quattordici quindici sedici diciassette diciotto diciannove"
).split()
_ITALIAN_TENS: Final = "venti trenta quaranta cinquanta sessanta settanta ottanta novanta".split()

_COUNTING_FROM_ONE: Final = (
    "primo secondo terzo quarto quinto sesto settimo ottavo nono decimo",  # first, second...
    "prima seconda terza quarta quinta sesta settima ottava nona decima",  # their feminine
    "one two three four five six seven eight nine ten eleven twelve",
    "first second third fourth fifth sixth seventh eighth ninth tenth",
    "une deux trois quatre cinq six sept huit neuf dix",
)
_OTHERS: Final = {
    "eighteenth": 18, "nineteenth": 19, "twentieth": 20, "twenty": 20, "cento": 100, "mille": 1000,
}  # fmt: skip


def _italian_cardinals() -> dict[str, int]:
    """Return the words for 1 to 99, and for the multiples of a hundred and of a thousand."""
    values = {word: value for value, word in enumerate(_ITALIAN_UNITS + _ITALIAN_TEENS, start=1)}
    for tens, tens_word in enumerate(_ITALIAN_TENS, start=2):
        values[tens_word] = tens * 10
        for units, units_word in enumerate(_ITALIAN_UNITS, start=1):
            # Before a vowel the tens lose their last letter: `venti` and `uno` make `ventuno`.
            stem = tens_word[:-1] if units_word in ("uno", "otto") else tens_word
            values[stem + units_word] = tens * 10 + units
    for count, word in enumerate(_ITALIAN_UNITS[1:], start=2):
        values[f"{word}cento"] = count * 100  # `duecento` is 200
        values[f"{word}mila"] = count * 1000  # `duemila` is 2000
    return values


def _number_words() -> dict[str, int]:
    cardinals = _italian_cardinals()
    # Above ten, an ordinal is made from its cardinal: `venti` (20) gives `ventesimo` (20th).
    ordinals = {f"{word[:-1]}esimo": value for word, value in cardinals.items() if value > 10}
    counted = {
        word: value
        for line in _COUNTING_FROM_ONE
        for value, word in enumerate(line.split(), start=1)
    }
    return cardinals | ordinals | counted | _OTHERS


NUMBER_WORDS: Final = _number_words()
"""The value of each word, which is in lower case."""
