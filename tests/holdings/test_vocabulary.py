from collections import defaultdict

from serials.holdings import vocabulary


def clashes(entries):
    meanings = defaultdict(set)
    for spelling, meaning in entries:
        meanings[vocabulary.words_of(spelling), spelling.endswith(".")].add(meaning)
    return {" ".join(words): found for (words, _), found in meanings.items() if len(found) > 1}


def test_no_spelling_has_two_meanings_in_one_language_or_between_two():
    assert clashes(vocabulary.entries()) == {}


def test_a_clash_would_be_seen():
    assert list(clashes([*vocabulary.entries(), ("mai", ("not", None))])) == ["mai"]


def test_every_spelling_is_in_the_form_that_is_looked_up():
    words = {word for spelling, _ in vocabulary.entries() for word in vocabulary.words_of(spelling)}
    assert [word for word in words if vocabulary.fold(word) != word] == []


def test_only_these_words_change_their_meaning_with_a_full_stop():
    changed = {
        " ".join(words)
        for words, meaning in vocabulary.ABBREVIATIONS.items()
        if vocabulary.MEANINGS[words] != meaning
    }
    assert changed == {"a", "ed", "per"}
