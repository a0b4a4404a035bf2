"""Decide whether a new title mends the old one, where a row is known to be about the same copy.

The copy was under       The row now says             So
Anali del porto          Annali del porto             the title is corrected
Diritto civile           Rivista di diritto civile    the title is corrected
Rivista di chimica       Rivista di musica            the copy has moved to another serial
"""

from difflib import SequenceMatcher
from typing import Final

from serials.cataloguing.identifiers import ACNP, BID, ISSN
from serials.cataloguing.identity import numbers, titles
from serials.cataloguing.record import SerialRecord

_ROMAN_LETTERS: Final = frozenset("ivxl")
_LEAST_LIKENESS: Final = 0.8
"""The share of their letters that a word and its misprint have in common."""


def corrects(incoming: SerialRecord, stored: SerialRecord) -> bool:
    """Whether a title is the stored one with a misprint mended, or with a few words more or less."""
    if _numbers_differ(incoming, stored):
        return False
    is_reworded = titles.same_but_form(incoming, stored) or titles.is_correction(incoming, stored)
    return is_reworded or mends_misprint(incoming, stored)


def mends_misprint(incoming: SerialRecord, stored: SerialRecord) -> bool:
    """Whether a title has the stored one's words, some of them spelt a little otherwise."""
    new_words = titles.key_of(incoming).split()
    old_words = titles.key_of(stored).split()
    if len(new_words) != len(old_words) or _numbers_differ(incoming, stored):
        return False
    return all(map(_are_alike, new_words, old_words))


def _numbers_differ(one: SerialRecord, other: SerialRecord) -> bool:
    return any(numbers.differ(one, other, kind) for kind in (ISSN, BID, ACNP))


def _are_alike(word: str, other: str) -> bool:
    if not (word.isalpha() and other.isalpha()) or _ROMAN_LETTERS.issuperset(word + other):
        return word == other  # `Serie 12` is no misprint of `Serie 13`, nor `II` of `III`
    return (
        sorted(word) == sorted(other) or SequenceMatcher(a=word, b=other).ratio() >= _LEAST_LIKENESS
    )
