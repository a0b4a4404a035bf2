"""SBN's frequency codes, with their words and intervals."""

import re
from typing import Final, NamedTuple

from serials.cataloguing.text import words


class Frequency(NamedTuple):
    name: str
    """The word for it in a note."""
    days: int | None
    grace: int | None
    """The days that SbnWeb waits before an issue is late."""
    per_year: int | None
    synonyms: str


FREQUENCIES: Final = {
    "A": Frequency("Quotidiano", 1, 1, None, "quotidiana, giornaliero, daily, quotidien, taglich"),
    "B": Frequency("Bisettimanale", 3, 3, None, "semiweekly, twice a week, bihebdomadaire"),
    "C": Frequency("Settimanale", 7, 7, None, "weekly, hebdomadaire, wochentlich"),
    "D": Frequency("Quindicinale", 14, 14, None, "quattordicinale, biweekly, fortnightly"),
    "E": Frequency("Bimensile", 15, 15, 24, "semimonthly, twice a month, bimensuel"),
    "F": Frequency("Mensile", 31, 25, 12, "monthly, mensuel, monatlich, lunar"),
    "G": Frequency("Bimestrale", 60, 40, 6, "bimonthly, bimestriel"),
    "H": Frequency(
        "Trimestrale", 92, 45, 4, "quarterly, trimestriel, trimestrial, vierteljahrlich"
    ),
    "I": Frequency("Quadrimestrale", 120, 60, 3, "three times a year, quadrimestriel"),
    "J": Frequency(
        "Semestrale", 180, 90, 2, "semiannual, twice a year, semestriel, semestrial, halbjahrlich"
    ),
    "K": Frequency("Annuale", 365, 180, 1, "annual, yearly, annuel, anual, jahrlich"),
    "L": Frequency("Biennale", 730, 365, None, "biennial, biennal, bisannuel"),
    "M": Frequency("Triennale", 1095, 550, None, "triennial, triennal"),
    "N": Frequency("Trisettimanale", 2, 2, None, "three times a week"),
    "O": Frequency("Trimensile", 10, 10, 36, "decadale, three times a month"),
    "P": Frequency(
        "La periodicità varia",
        None,
        None,
        None,
        "variabile, periodicita variabile, periodicita varia, frequency varies, variable",
    ),
    "U": Frequency(
        "Periodicità sconosciuta",
        None,
        None,
        None,
        "sconosciuta, periodicita non determinata, unknown",
    ),
    "Y": Frequency(
        "Irregolare",
        None,
        None,
        None,
        "periodicita irregolare, irregular, irregulier, unregelmassig",
    ),
    "Z": Frequency("Altra periodicità", None, None, None, "altro, altra, other"),
}

_BY_WORDS: Final = {
    " ".join(words(spelling)): code
    for code, frequency in FREQUENCIES.items()
    for spelling in (code, frequency.name, *frequency.synonyms.split(","))
}
_BY_COUNT: Final = {frequency.per_year: code for code, frequency in FREQUENCIES.items()}
_COUNTED = re.compile(r"([0-9]{1,2}) (?:\w+ )?(?:l anno|all anno|par an|a year|per year|no a year)")


def frequency_code(text: str) -> str | None:
    """Return the code for a letter, a word (`Trimestrale`) or a count (`4 numeri l'anno`)."""
    folded = " ".join(words(text))
    if counted := _COUNTED.fullmatch(folded):
        return _BY_COUNT.get(int(counted[1]), "Z")
    return _BY_WORDS.get(folded) or _BY_WORDS.get(folded.removeprefix("periodicita "))
