"""Tell whether a change of title is major or minor.

When `Casa novità` becomes `Abitare` the change is *major*: the old record is closed and a new one
is made. When `Film study` becomes `Film studies` it is *minor*: the record stays, and gains a
variant title.

A *body* is an institution that issues a serial. It is named in the title or after ` / `. *Content
words* are all but the *connectives*, which are the articles, prepositions and conjunctions.

The rules are those of the Italian manual for serials (Guida SBN S7), with the further minor changes
that REICAT, the Italian cataloguing code, allows. The verdict is advice: some rules hold only if
the volume numbers carry on from the old title, which the two titles alone cannot show. The word
lists and the measure of near spellings are our own heuristics.

Two words are *alike* (`is_alike`) if they are equal or are forms of one word: `Labour`, `Labor`.
"""

import re
from difflib import SequenceMatcher
from typing import Final, NamedTuple

from serials.cataloguing import filing
from serials.cataloguing.minor_changes import minor_change, same_words
from serials.cataloguing.text import one_line
from serials.cataloguing.title_rules import TitleRule
from serials.cataloguing.title_words import Word, content_words, is_alike, title_words
from serials.codes import Code
from serials.errors import InvalidError

MAX_LENGTH: Final = 1000
STABLE_WORDS: Final = 5
"""A change that leaves this many opening words alone is minor, unless it renames a body."""
_NEAR_SPELLING: Final = 0.88
"""Two words that are more alike than this, from 0 to 1, may be two spellings of one."""

# Words that begin the name of an institution: "academy", "council", "ministry" and the like.
_BODIES: Final = frozenset(
    """accademia academy academie akademie associazione association banca biblioteca camera centro
    centre comune consiglio council deputazione dipartimento department ente facolta federazione
    fondazione foundation gesellschaft institut institute istituto ministero museo ordine scuola
    societa societe society ufficio unione universita universite university""".split()
)
# Those of them that a serial may simply be about, such as "bank", "museum" and "school".
_ALSO_SUBJECTS: Final = frozenset(
    """banca biblioteca camera centre centro comune museo ordine scuola societa societe society
    ufficio unione universita universite university""".split()
)
_AND: Final = ("e", "ed")  # Italian, to which `title_words` also turns `and`, `et`, `und` and `&`
# The full stop of `Physics. Part A`. After a word of under four letters it may end an abbreviation.
_BEFORE_SECTION = re.compile(r"(?<=\w{4})\. ")


class Verdict(Code):
    """What a change of title calls for."""

    SAME = "same"
    MINOR = "minor"
    MAJOR = "major"
    UNCERTAIN = "uncertain"


class Comparison(NamedTuple):
    """A verdict, and the rule that gave it."""

    verdict: Verdict
    rule: TitleRule


def compare_titles(old: str, new: str) -> Comparison:
    """Judge a change of title. Either may name its issuing body: `Annals / Royal Society`."""
    old, new = _validate_title("old", old), _validate_title("new", new)
    if old.casefold() == new.casefold():
        return Comparison(Verdict.SAME, TitleRule.IDENTICAL)
    old_title, old_body = _title_and_body(old)
    new_title, new_body = _title_and_body(new)
    if old_title.casefold() == new_title.casefold():
        comparison = Comparison(Verdict.MINOR, TitleRule.NOT_THE_TITLE_PROPER)
    else:
        comparison = _compare(old_title, new_title)

    # `Storia = History` gives a title in two languages. To keep only the second is a major change.
    _title, *old_translations = old.casefold().split(" = ")
    if comparison.verdict == Verdict.MAJOR and new_title.casefold() in old_translations:
        return Comparison(Verdict.MAJOR, TitleRule.LANGUAGE)
    # Countless serials are called `Annals`, so the body is what identifies such a title.
    depends_on_body = comparison.verdict == Verdict.MINOR and filing.is_generic(old_title)
    if depends_on_body and _is_another_body(old_body, new_body):
        return Comparison(Verdict.MAJOR, TitleRule.BODY_NAME)
    return comparison


def _validate_title(field: str, typed: str) -> str:
    title = one_line(typed)
    if not 0 < len(title) <= MAX_LENGTH:
        raise InvalidError("invalid-length", field=field, limit=MAX_LENGTH)
    return filing.unmarked(title)


def _title_and_body(text: str) -> tuple[str, str]:
    titles, _, body = text.partition(" / ")
    return filing.title_proper(titles), body


def _is_another_body(old: str, new: str) -> bool:
    """Whether two names are of different bodies.

    They are compared as titles are, except that a change after the fifth word counts too.
    """
    if not old or not new:
        return False  # `Annals`, `Annals / Royal Society`: one title does not say who issues it
    comparison = _compare(old, new)
    return comparison.verdict != Verdict.MINOR or comparison.rule == TitleRule.AFTER_FIFTH_WORD


def _compare(old: str, new: str) -> Comparison:
    old_words, new_words = title_words(old), title_words(new)
    if rule := minor_change(old_words, new_words):
        return Comparison(Verdict.MINOR, rule)
    if _differ_in_section(old, new):
        return Comparison(Verdict.MAJOR, TitleRule.SECTION)
    return _judge_first_difference(old_words, new_words)


def _differ_in_section(old: str, new: str) -> bool:
    """Whether they agree up to the name of a section, as in `Physics. Part A`."""
    old_common, *old_section = _BEFORE_SECTION.split(old, maxsplit=1)
    new_common, *new_section = _BEFORE_SECTION.split(new, maxsplit=1)
    if not old_section and not new_section:
        return False  # one section is enough: `Physics`, `Physics. Part A`
    return same_words(title_words(old_common), title_words(new_common)) is not None


class _CutTitle(NamedTuple):
    """A title, cut at the first content word that the other title does not share."""

    words: list[Word]
    shared: list[Word]
    changed: list[Word]

    @property
    def content(self) -> list[Word]:
        """The content words on both sides of the cut."""
        return self.shared + self.changed

    @property
    def position_of_change(self) -> int:
        """How many words precede the cut, with connectives but without a leading article."""
        if self.changed:
            return self.changed[0].position
        # The other title only adds words to this one, so the cut is after its last word.
        return self.words[-1].position + 1 if self.words else 0

    @property
    def body_words(self) -> list[Word]:
        """The words such as `Istituto` that begin a name in which the change may lie."""
        return [word for word in self.shared + self.changed[:1] if word.text in _BODIES]

    @property
    def changes_within_a_name(self) -> bool:
        """Whether the change may be to the name of a body.

        `Papers of the University of Rome` names a body. `University and society` has only topics.
        """
        return any(not self._is_subject(word) for word in self.body_words)

    def _is_subject(self, word: Word) -> bool:
        """Whether a word such as `University` is a topic: it opens the title, or follows "and"."""
        index = self.words.index(word)
        follows_and = index > 0 and self.words[index - 1].text in _AND
        return word.text in _ALSO_SUBJECTS and (word.position == 0 or follows_and)


def _cut_at_first_difference(old: list[Word], new: list[Word]) -> tuple[_CutTitle, _CutTitle]:
    old_content, new_content = content_words(old), content_words(new)
    cut = 0
    for old_word, new_word in zip(old_content, new_content, strict=False):
        if not is_alike(old_word, new_word):
            break
        cut += 1
    return (
        _CutTitle(old, old_content[:cut], old_content[cut:]),
        _CutTitle(new, new_content[:cut], new_content[cut:]),
    )


def _judge_first_difference(old_words: list[Word], new_words: list[Word]) -> Comparison:
    """Judge two titles that really differ, by where they first do and by how."""
    old, new = _cut_at_first_difference(old_words, new_words)
    if old.changes_within_a_name or new.changes_within_a_name:
        # `Papers of the University of Rome`, `Papers of the University of Milan`
        return Comparison(Verdict.MAJOR, TitleRule.BODY_NAME)
    is_late = min(old.position_of_change, new.position_of_change) >= STABLE_WORDS
    if is_late and old.shared:  # the opening words must not all be connectives
        return _judge_late_change(old, new)
    if _sorted_texts(old.content) == _sorted_texts(new.content):
        return Comparison(Verdict.MAJOR, TitleRule.WORD_ORDER)  # `Art and film`, `Film and art`
    if comparison := _judge_one_replaced_word(old.changed, new.changed):
        return comparison
    if _share_a_word(old.content, new.content):
        return Comparison(Verdict.MAJOR, TitleRule.WORDS)  # `Modern art`, `Modern music`
    return Comparison(Verdict.MAJOR, TitleRule.WHOLE_TITLE)  # `Nature`, `Science`


def _judge_late_change(old: _CutTitle, new: _CutTitle) -> Comparison:
    """A change after the fifth word is minor, unless it may be a change of body."""
    if old.body_words or new.body_words:
        # In so long a title, even a word that seemed to be a topic is taken to begin a name:
        # `University studies in the history of art`, `... of music`.
        return Comparison(Verdict.MAJOR, TitleRule.BODY_NAME)
    has_name = any(word.in_capitals or word.text in _BODIES for word in old.changed + new.changed)
    is_replacement = bool(old.changed and new.changed)  # and not only words added or dropped
    if has_name and is_replacement:
        # `Annals of the history of computing at IBM`, `... at ICL`
        return Comparison(Verdict.MAJOR, TitleRule.BODY_NAME)
    # `Studies in the history of modern art`, `... of modern music`
    return Comparison(Verdict.MINOR, TitleRule.AFTER_FIFTH_WORD)


def _judge_one_replaced_word(old: list[Word], new: list[Word]) -> Comparison | None:
    """Return a verdict if just one word was replaced, and both are acronyms or nearly the same.

    `old` and `new` are the content words of the titles, from the first that differs.
    """
    if not old or not new:
        return None  # words were only added or dropped
    old_word, *old_rest = old
    new_word, *new_rest = new
    are_last_words = not old_rest and not new_rest
    if not are_last_words and not same_words(old_rest, new_rest):
        return None  # a later word differs too
    if old_word.in_capitals and new_word.in_capitals:
        return Comparison(Verdict.MAJOR, TitleRule.ACRONYM)  # `IBM news`, `ICL news`
    if _is_near_spelling(old_word.text, new_word.text):  # `Aluminium news`, `Aluminum news`
        return Comparison(Verdict.UNCERTAIN, TitleRule.POSSIBLE_SPELLING)
    return None


def _is_near_spelling(one: str, other: str) -> bool:
    if one[:2] != other[:2]:
        return False  # another start makes another word: `Microeconomics`, `Macroeconomics`
    return SequenceMatcher(None, one, other).ratio() > _NEAR_SPELLING


def _sorted_texts(words: list[Word]) -> list[str]:
    return sorted(word.text for word in words)


def _share_a_word(old: list[Word], new: list[Word]) -> bool:
    return any(is_alike(old_word, new_word) for old_word in old for new_word in new)
