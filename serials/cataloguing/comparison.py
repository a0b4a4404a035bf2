"""Is a change of title major or minor?

The rules are those of Guida SBN S7, with the further minor changes that REICAT allows. A major
change needs a new record; a minor one, a variant title. The verdict is advice: some rules hold only
if the numbering runs on, which two titles cannot show.
"""

import re
from collections.abc import Callable
from difflib import SequenceMatcher
from typing import Final, NamedTuple

from serials.cataloguing import filing
from serials.cataloguing.text import one_line
from serials.cataloguing.title_words import Word, likeness, title_words
from serials.codes import Code
from serials.errors import InvalidError

MAX_LENGTH: Final = 1000
STABLE_WORDS: Final = 5

_PUBLICATION_TYPES: Final = frozenset(
    """annuario bollettino bulletin giornale informazioni journal magazine news newsletter
    notiziario notizie periodico quaderni rassegna review revista revue rivista
    zeitschrift""".split()
)
_COVERAGE: Final = frozenset(
    """anno anni annata accademico accademici scolastico scolastici esercizio biennio triennio mese
    relativo relativa year years annee jahr numero lunedi martedi mercoledi giovedi venerdi sabato
    domenica""".split()
)
_BODIES: Final = frozenset(
    """accademia academy academie akademie associazione association banca biblioteca camera centro
    centre comune consiglio council deputazione dipartimento department ente facolta federazione
    fondazione foundation gesellschaft institut institute istituto ministero museo ordine scuola
    societa societe society ufficio unione universita universite university""".split()
)
_ALSO_SUBJECTS: Final = frozenset(
    """banca biblioteca camera centre centro comune museo ordine scuola societa societe society
    ufficio unione universita universite university""".split()
)
_ADJECTIVE = re.compile(r"(?:ic|an|iv|ari|ori)[aoie]$|al[ei]$")
_SECTION = re.compile(r"(?<=\w{4})\. ")


class Verdict(Code):
    """What a change of title calls for."""

    SAME = "same"
    MINOR = "minor"
    MAJOR = "major"
    UNCERTAIN = "uncertain"


Words = list[Word]


class Comparison(NamedTuple):
    verdict: Verdict
    rule: str


def compare_titles(old: str, new: str) -> Comparison:
    for name, title in (("old", old), ("new", new)):
        if not 0 < len(one_line(title)) <= MAX_LENGTH:
            raise InvalidError("invalid-length", field=name, limit=MAX_LENGTH)
    old, new = (filing.unmarked(one_line(title)) for title in (old, new))
    if old.casefold() == new.casefold():
        return Comparison(Verdict.SAME, "identical")
    (old_title, old_body), (new_title, new_body) = _parts(old), _parts(new)
    if old_title.casefold() != new_title.casefold():
        found = _compare(old_title, new_title)
        if found.verdict == "major" and new_title.casefold() in old.casefold().split(" = ")[1:]:
            return Comparison(Verdict.MAJOR, "language")
    else:
        found = Comparison(Verdict.MINOR, "not-the-title-proper")
    if found.verdict == "minor" and filing.is_generic(old_title) and old_body and new_body:
        body = _compare(old_body, new_body)
        if body.verdict != "minor" or body.rule == "after-fifth-word":
            return Comparison(Verdict.MAJOR, "body-name")
    return found


def _parts(title: str) -> tuple[str, str]:
    """Return the title proper, and the responsibility."""
    rest, _, responsibility = title.partition(" / ")
    return re.split(" [:=] ", rest)[0], responsibility


def _compare(old: str, new: str) -> Comparison:
    one, other = title_words(old), title_words(new)
    if [word.text for word in one] == [word.text for word in other]:
        return Comparison(Verdict.MINOR, "punctuation")
    for rule in _MINOR_RULES:
        if name := rule(one, other) or rule(other, one):
            return Comparison(Verdict.MINOR, name)
    sections = [_SECTION.split(title, 1) for title in (old, new)]
    if any(len(parts) > 1 for parts in sections) and _same(
        *(title_words(parts[0]) for parts in sections)
    ):
        return Comparison(Verdict.MAJOR, "section")
    return _by_first_difference(one, other)


def _content(words: Words) -> Words:
    return [word for word in words if not word.connective]


def _alike(one: Word, other: Word) -> bool:
    return one.text == other.text or likeness(one, other) is not None


def _same(one: Words, other: Words) -> str | None:
    """Return the rule by which two titles are the same word for word, connectives aside."""
    one, other = _content(one), _content(other)
    if not one or len(one) != len(other) or not all(map(_alike, one, other)):
        return None
    changed = (likeness(a, b) for a, b in zip(one, other, strict=True) if a.text != b.text)
    return next(changed, "connectives")


def _divided(one: Words, other: Words) -> str | None:
    def joined(words: Words) -> set[str]:
        return {"".join(word.text for word in form) for form in (words, _content(words))}

    return "word-division" if (joined(one) & joined(other)) - {""} else None


def _acronym(short: Words, long: Words) -> str | None:
    """Whether an acronym stands in for the words that it is made of, or beside them."""
    words, letters = _content(long), _content(short)
    if len(letters) == len(words) > 1 and all(
        len(a.text) == 1 and b.text[0] == a.text for a, b in zip(letters, words, strict=True)
    ):
        return "acronym-for-words"
    for at, acronym in enumerate(letters):
        if not acronym.capitals or len(acronym.text) < 2:
            continue
        for start in range(len(words)):
            for stop in _spelt_out(acronym.text, long, long.index(words[start])):
                rest = letters[:at] + letters[at + 1 :]
                spelt = long[long.index(words[start]) : stop]
                if _same([*letters[:at], *spelt, *letters[at + 1 :]], words) or _same(rest, words):
                    return "acronym-for-words"
    return None


def _spelt_out(acronym: str, words: Words, start: int) -> list[int]:
    """Return where the words whose initials make an acronym may stop. Connectives are optional."""
    places = {start}
    for letter in acronym:
        reached = set()
        for place in places:
            for index in range(place, len(words)):
                if words[index].text[0] == letter:
                    reached.add(index + 1)
                if not words[index].connective:
                    break
        places = reached
    return sorted(places)


def _publication_type(one: Words, other: Words) -> str | None:
    """Whether a word such as `rivista` came, went or moved, and has no grammatical tie."""
    kinds, rests = [], []
    for words in (one, other):
        loose = [
            word
            for at, word in enumerate(words)
            if word.text in _PUBLICATION_TYPES and not _is_tied(words, at)
        ]
        kinds.append({word.text for word in loose})
        rests.append([word for word in words if word not in loose])
    replaced = all(kinds) and kinds[0] != kinds[1]
    return "publication-type" if any(kinds) and not replaced and _same(*rests) else None


def _is_tied(words: Words, at: int) -> bool:
    following = words[at + 1] if at + 1 < len(words) else None
    return following is not None and (
        following.connective or bool(_ADJECTIVE.search(following.text) and not following.capitals)
    )


def _coverage(longer: Words, shorter: Words) -> str | None:
    """Whether only the closing words that lead into the numbering differ: `per l'anno ...`."""

    def stem(words: Words) -> Words:
        words = _content(words)
        while words and words[-1].text in _COVERAGE:
            words = words[:-1]
        return words

    return "coverage" if _same(stem(longer), stem(shorter)) else None


_MINOR_RULES: Final[tuple[Callable[[Words, Words], str | None], ...]] = (
    _same,
    _divided,
    _acronym,
    _publication_type,
    _coverage,
)


def _names_a_body(word: Word, words: Words) -> bool:
    """`Atti della Scuola normale` names one; `Scuola e società` only speaks of them."""
    at = words.index(word)
    is_subject = word.place == 0 or (at > 0 and words[at - 1].text in ("e", "ed"))
    return not (is_subject and word.text in _ALSO_SUBJECTS)


def _by_first_difference(old: Words, new: Words) -> Comparison:
    one, other = _content(old), _content(new)
    shared = 0
    while shared < min(len(one), len(other)) and _alike(one[shared], other[shared]):
        shared += 1
    changed = [words[shared:] for words in (one, other)]
    bodies = [
        (word, words)
        for content, words in ((one, old), (other, new))
        for word in content[: shared + 1]
        if word.text in _BODIES
    ]
    if any(_names_a_body(*found) for found in bodies):
        return Comparison(Verdict.MAJOR, "body-name")
    places = [
        rest[0].place if rest else words[-1].place + 1 if words else 0
        for rest, words in zip(changed, (old, new), strict=True)
    ]
    if shared and min(places) >= STABLE_WORDS:
        named = any(word.capitals or word.text in _BODIES for rest in changed for word in rest)
        return (
            Comparison(Verdict.MAJOR, "body-name")
            if bodies or (named and all(changed))
            else Comparison(Verdict.MINOR, "after-fifth-word")
        )
    if sorted(word.text for word in one) == sorted(word.text for word in other):
        return Comparison(Verdict.MAJOR, "word-order")
    if all(changed) and (
        len(changed[0]) == len(changed[1]) == 1 or _same(changed[0][1:], changed[1][1:])
    ):
        a, b = changed[0][0], changed[1][0]
        if a.capitals and b.capitals:
            return Comparison(Verdict.MAJOR, "acronym")
        if a.text[:2] == b.text[:2] and SequenceMatcher(None, a.text, b.text).ratio() > 0.88:
            return Comparison(Verdict.UNCERTAIN, "possible-spelling")
    kept = any(_alike(a, b) for a in one for b in other)
    return Comparison(Verdict.MAJOR, "words" if kept else "whole-title")
