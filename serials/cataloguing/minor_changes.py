"""The changes to a title that are too small to need a new catalogue record.

Each rule takes the words of two titles, and returns the `TitleRule` that makes them one title, or
None. `comparison` deals with the pairs that no rule here explains.

The kinds of minor change come from Italy's cataloguing rules: the manual Guida SBN (section S7.3)
and the code REICAT. The word lists and the tests by which each kind is recognised are our own
heuristics.

*Connectives* are articles, prepositions and conjunctions. All other words are *content words*.
"""

import re
from collections.abc import Callable
from typing import Final

from serials.cataloguing.title_rules import TitleRule
from serials.cataloguing.title_words import Word, content_words, is_alike, likeness

# Words such as "magazine" and "bulletin", which name a kind of publication.
_PUBLICATION_TYPES: Final = frozenset(
    """annuario bollettino bulletin giornale informazioni journal magazine news newsletter
    notiziario notizie periodico quaderni rassegna review revista revue rivista
    zeitschrift""".split()
)
# Words that end a title only to introduce the date or number of the issue, as "year" does in
# `Report for the year 1950`. The Italian ones are for periods, days of the week and "number".
_COVERAGE: Final = frozenset(
    """anno anni annata accademico accademici scolastico scolastici esercizio biennio triennio mese
    relativo relativa year years annee jahr numero lunedi martedi mercoledi giovedi venerdi sabato
    domenica""".split()
)
# The usual endings of an Italian adjective: `stor-ica` (historical), `itali-ano`, `nazion-ale`.
_ITALIAN_ADJECTIVE_ENDING = re.compile(r"(?:ic|an|iv|ari|ori)[aoie]$|al[ei]$")


def minor_change(old: list[Word], new: list[Word]) -> TitleRule | None:
    """Return the first rule by which the change is minor. Each is tried in both directions."""
    if [word.text for word in old] == [word.text for word in new]:
        return TitleRule.PUNCTUATION
    for check in _CHECKS:
        if rule := check(old, new) or check(new, old):
            return rule
    return None


def same_words(one: list[Word], other: list[Word]) -> TitleRule | None:
    """Return a rule if the titles match word for word, connectives aside, or else None.

    Two words match (`is_alike`) if they are equal, or are two forms of one word. `likeness` says
    how such forms differ: in spelling, as singular and plural, by abbreviation, or as numerals.
    """
    one, other = content_words(one), content_words(other)
    if not one:
        return None  # `Of the` and `For the` have nothing to match
    if len(one) != len(other) or not all(map(is_alike, one, other)):
        return None
    for word, counterpart in zip(one, other, strict=True):
        if word.text != counterpart.text:
            # The first difference gives the rule: `SPELLING` for `Labour history`, `Labor history`.
            return likeness(word, counterpart)
    return TitleRule.CONNECTIVES  # `Journal of physics`, `Journal for physics`


def _word_division(one: list[Word], other: list[Word]) -> TitleRule | None:
    """Words are joined or parted: `Neo-scolastica`, `Neoscolastica`."""
    shared = _run_together(one) & _run_together(other)
    shared.discard("")  # all that is left of a title such as `Of the` without its connectives
    return TitleRule.WORD_DIVISION if shared else None


def _run_together(words: list[Word]) -> set[str]:
    """Return a title without blanks, with and without connectives: `bookofart` and `bookart`."""
    return {"".join(word.text for word in form) for form in (words, content_words(words))}


def _acronym(short: list[Word], long: list[Word]) -> TitleRule | None:
    """The title `short` has an acronym for some words of the title `long`."""
    short = content_words(short)
    if _are_initials(short, content_words(long)):
        return TitleRule.ACRONYM_FOR_WORDS
    for index, word in enumerate(short):
        may_be_acronym = word.in_capitals and len(word.text) >= 2  # not the `B` of `Series B`
        if not may_be_acronym:
            continue
        before, after = short[:index], short[index + 1 :]
        for full_form in _full_forms(word.text, long):
            # In place of the words: `BMJ`, `British medical journal`.
            if same_words(before + full_form + after, long):
                return TitleRule.ACRONYM_FOR_WORDS
            # As well as the words: `BMJ British medical journal`, `British medical journal`.
            if same_words(before + after, long):
                return TitleRule.ACRONYM_FOR_WORDS
    return None


def _are_initials(letters: list[Word], words: list[Word]) -> bool:
    """Whether one title is just the initials of the other, written apart: `C N R`."""
    if len(words) < 2:
        return False  # `N` is no acronym for `Nature`
    if len(letters) != len(words):
        return False
    pairs = zip(letters, words, strict=True)
    return all(
        len(letter.text) == 1 and word.text.startswith(letter.text) for letter, word in pairs
    )


def _full_forms(acronym: str, words: list[Word]) -> list[list[Word]]:
    """Return each stretch of a title that starts at a content word and spells an acronym."""
    return [
        words[start:stop]
        for start, word in enumerate(words)
        if not word.is_connective
        for stop in _stops_of_full_form(acronym, words, start)
    ]


def _stops_of_full_form(acronym: str, words: list[Word], start: int) -> list[int]:
    """Return each `stop` for which the initials of `words[start:stop]` spell an acronym.

    There may be several answers, because a connective may give a letter or be passed over:
    `Journal of physics` spells both `JOP` and `JP`.
    """
    # The indexes at which the word for the next letter may be looked for.
    positions = {start}
    for letter in acronym:
        next_positions = set()
        for position in positions:
            for index in range(position, len(words)):
                if words[index].text.startswith(letter):
                    next_positions.add(index + 1)
                if not words[index].is_connective:
                    break  # a content word cannot be passed over
        positions = next_positions
    return sorted(positions)


def _publication_type(one: list[Word], other: list[Word]) -> TitleRule | None:
    """A word for the kind of publication comes, goes or moves: `Time`, `Time magazine`."""
    one_types, one_rest = _split_off_types(one)
    other_types, other_rest = _split_off_types(other)
    if not one_types and not other_types:
        return None  # neither title has such a word
    if one_types and other_types and one_types != other_types:
        return None  # to replace one by another is major: `Time magazine`, `Time journal`
    return TitleRule.PUBLICATION_TYPE if same_words(one_rest, other_rest) else None


def _split_off_types(words: list[Word]) -> tuple[set[str], list[Word]]:
    """Return the words such as `magazine` that stand loose in a title, and all the others."""
    types, rest = set(), []
    for index, word in enumerate(words):
        if word.text in _PUBLICATION_TYPES and not _is_tied_to_next(words, index):
            types.add(word.text)
        else:
            rest.append(word)
    return types, rest


def _is_tied_to_next(words: list[Word], index: int) -> bool:
    """Whether the next word depends on this one, which therefore cannot be dropped."""
    if index + 1 == len(words):
        return False  # `Time magazine`
    following = words[index + 1]
    if following.is_connective:
        return True  # `Journal of history`
    if following.in_capitals:
        return False  # an acronym may only seem to be an adjective: `Notiziario AICA`
    # An Italian adjective follows its noun: `Rivista storica` is "historical review".
    return bool(_ITALIAN_ADJECTIVE_ENDING.search(following.text))


def _coverage(one: list[Word], other: list[Word]) -> TitleRule | None:
    """Only the last words differ, and they introduce a date: `Report`, `Report for the year`."""
    is_same = same_words(_without_coverage(one), _without_coverage(other))
    return TitleRule.COVERAGE if is_same else None


def _without_coverage(words: list[Word]) -> list[Word]:
    """Return the content words, less any at the end that introduce a date or number."""
    words = content_words(words)
    while words and words[-1].text in _COVERAGE:
        words.pop()
    return words


_CHECKS: Final[tuple[Callable[[list[Word], list[Word]], TitleRule | None], ...]] = (
    same_words,
    _word_division,
    _acronym,
    _publication_type,
    _coverage,
)
