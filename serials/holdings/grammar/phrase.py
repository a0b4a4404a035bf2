"""A `Phrase`: some words of a holdings statement, and the questions that the rules ask of them.

The statement lists *runs*, the stretches of years, volumes or issues that a library has of a
periodical. The words before a run are its *label*, and those after it are *remarks*. The rules see
only the kind of each word (`vocabulary.kinds`), and never its spelling.

A phrase is understood only if each of its words is known, and they combine in a way that is known.
`manca` ("lacking") and `a scaffale` ("on the shelf") are both known, but `manca a scaffale` need
not mean that the library lacks it. A phrase that is not understood is kept for a person to check.
"""

from functools import cached_property
from typing import Final

from serials.holdings.grammar.reader import Extent
from serials.holdings.lexer import Token
from serials.holdings.vocabulary import kinds as k

ABSENCES: Final = frozenset((k.MISSING, k.LOST, k.EXCEPT, k.SUSPENDED))
"""The kinds of word that say that something is not held at all."""
EXTRAS: Final = frozenset((k.INDEXES, k.SUPPLEMENTS))
INCOMPLETENESS: Final = frozenset((k.GAPS, k.INCOMPLETE))
"""Those that say that it lacks some issues. INCOMPLETE, unlike GAPS, also says that it is held."""
KEYWORDS: Final = ABSENCES | EXTRAS | INCOMPLETENESS | {k.ENDED, k.OTHER_TITLE, k.PUBLISHED}
"""The kinds of word that say what the run beside them is there for, such as missing or an index."""
DESCRIPTIONS: Final = frozenset(
    (k.PLACE, k.THING, k.CONDITION, k.EVENT, k.SUBSCRIPTION, k.SHELFMARK, k.NAME, k.CODE)
)
"""The kinds of word that say where or how a copy is kept, or how it came.

A THING is such as a box, a CONDITION such as "damaged", and an EVENT such as "gift" or "bound". A
SHELFMARK word and its CODE say where it stands on the shelves.
"""
SAYS_NOTHING: Final = frozenset(
    (k.ARTICLE, k.AT, k.OF, k.FOR, k.FILLER, k.VOLUME_CAPTION, k.ISSUE_CAPTION, *":(\"'")
)
"""The kinds of word or mark that change nothing. A caption is a word such as "vol." or "no."."""
_KNOWN_KINDS: Final = (
    KEYWORDS
    | DESCRIPTIONS
    | SAYS_NOTHING
    | {k.HELD, k.COMPLETE, k.SOME, k.WITH, k.ALSO, k.ONLY, k.CARRIER, k.PAPER, k.COUNTED, k.DATED}
    | {k.WALL, k.ONWARD, k.SERIES, k.CAUSE, k.PART, k.MONTH, k.FROM, k.TO, k.AND, ",", "-"}
)
"""The kinds that a phrase may have, if it is to be understood.

A CARRIER is a medium such as microfilm, a WALL is such as "last 5 years", a CAUSE such as "flood",
and a PART is less than an issue, such as a cover. COUNTED is "16 volumes", and DATED a year that
only says when something happened.
"""
_QUALIFY_AN_ABSENCE: Final = frozenset(
    (k.PLACE, k.CONDITION, k.CARRIER, k.PAPER, k.ONWARD, k.ALSO, k.THING)
)
_AFTER_PREPOSITION: Final = frozenset((k.PLACE, k.CONDITION, k.NAME, k.THING, k.CAUSE))


def tidy_note(note: str) -> str:
    """Return a text as a note keeps it: on one line, and without the marks that would end it."""
    one_line = " ".join(note.replace("«", '"').replace("»", '"').split())
    return one_line.lstrip(": ").rstrip(" ,;:+-[(")


class Phrase:
    """Some words between runs, with the separator that comes before them, or "" if none does."""

    def __init__(self, tokens: list[Token], extent: Extent, separator: str, bracket: str) -> None:
        self.tokens = tokens
        self.extent = extent
        self.separator = separator
        self.bracket = bracket
        """`(` inside round brackets, `lexer.SQUARE` inside square ones, and otherwise empty."""
        self.kinds = {token.kind for token in tokens}

    def has(self, *kinds: str) -> bool:
        """Whether any of its words is of one of some kinds."""
        return not self.kinds.isdisjoint(kinds)

    def has_value(self, value: object) -> bool:
        """Whether any of its words has a value, such as `k.CEASED`."""
        return any(token.value == value for token in self.tokens)

    def value_of(self, kind: str) -> object:
        """Return the value of its first word of a kind, or None."""
        return next((token.value for token in self.tokens if token.kind == kind), None)

    @property
    def first_kind(self) -> str:
        """The kind of its first word."""
        return self.tokens[0].kind

    @property
    def last_kind(self) -> str:
        """The kind of its last word, which in a label is the one next to the run."""
        return self.tokens[-1].kind

    @property
    def says_nothing(self) -> bool:
        """Whether it is only such words as `le annate del` ("the years of")."""
        return self.kinds <= SAYS_NOTHING

    @property
    def names_units(self) -> bool:
        """Whether it speaks of volumes or issues without saying which: `3 fascicoli` (3 issues)."""
        return self.has(k.VOLUME_CAPTION, k.ISSUE_CAPTION, k.COUNTED)

    @property
    def may_have_effect(self) -> bool:
        """Whether it would change the holdings, if it were said of a held run."""
        # A lacking cover (PART) changes nothing. "Onward" and "last 5 years" (WALL) move an end.
        return self.keyword not in (None, k.PART) or self.has(k.ONWARD, k.WALL)

    @property
    def describes(self) -> bool:
        """Whether it says where or how a copy is kept, or how it came."""
        return self.has(*DESCRIPTIONS) or self.count_of(k.THING) is not None

    @property
    def names_a_source(self) -> bool:
        """Whether it says how, where or by whom a copy was made or given."""
        return self.has(k.CARRIER, k.EVENT) or self.kinds <= {k.PLACE, k.NAME}

    @property
    def adds(self) -> bool:
        """Whether it names something besides the run, after "with", "also", "and" or `+`.

        `con indici` ("with indexes") and `+ suppl.` (supplements) both do.
        """
        return self.separator in (k.AND, "+") or self.has(k.WITH, k.ALSO)

    @property
    def speaks_of_issues(self) -> bool:
        """Whether it is about less than whole years: `2 fascicoli` (2 issues), `marzo` (March)."""
        return self.has(k.ISSUE_CAPTION, k.MONTH) or self.count_of(k.ISSUES) is not None

    def count_of(self, noun: str) -> int | None:
        """Return how many of something it counts, or None if it does not count that.

        For `3 fascicoli` ("3 issues"), `count_of(k.ISSUES)` is 3.
        """
        counts = (token.value for token in self.tokens if token.kind == k.COUNTED)
        return next((count.number for count in counts if count.of == noun), None)

    @property
    def carrier(self) -> str | None:
        """The medium other than paper that it names, such as `microfilm`."""
        name = self.value_of(k.CARRIER)
        return name if isinstance(name, str) else None

    @property
    def puts_all_on_carrier(self) -> bool:
        """Whether it says that the whole run is on another medium than paper: `in microfilm`."""
        if self.has(k.ONWARD):
            return False  # `continua online` ("continues online") speaks of later years
        # `in parte in microfilm` ("partly on microfilm") is only a note. But beside "gaps", the
        # word for "partly" is taken to be about the gaps.
        is_partly = self.has(k.SOME) and not self.has(k.GAPS)
        return self.has(k.CARRIER) and not is_partly

    @cached_property
    def keyword(self) -> str | None:
        """The kind of word that says what the run beside it is there for, or None."""
        keywords = [token.kind for token in self.tokens if token.kind in KEYWORDS]
        if self.has(k.PART) or (self.has(*EXTRAS) and self.has(*ABSENCES, *INCOMPLETENESS)):
            return k.PART  # no issue is lacking in `mancano gli indici` ("the indexes are lacking")
        if keywords:
            return keywords[-1]
        return k.INCOMPLETE if self.has(k.SOME) else None  # `alcuni numeri` ("some issues")

    @cached_property
    def is_understood(self) -> bool:
        """Whether its words are all known, and have one meaning together."""
        if not self.kinds <= _KNOWN_KINDS:
            return False
        if (
            self._has_unexplained_from_or_to()
            or self._has_unclear_absence()
            or self._may_have_changed()
        ):
            return False
        if self.has(k.PART):
            # `senza copertine` ("without covers") says something of them. "Covers" alone does not.
            return self.has(k.CONDITION, k.EVENT, k.WITH, *ABSENCES)
        keywords = self.kinds & KEYWORDS
        return len(keywords) < 2 or self.keyword == k.PART or _keywords_agree(keywords)

    def _may_have_changed(self) -> bool:
        """Whether it says how things once were, so that it is unclear what is held today."""
        if self.has(k.ENDED) and self.has(k.EVENT, k.CARRIER, k.PAPER):
            # `non più in abbonamento ma in dono`: "no longer by subscription, but as a gift"
            return True
        # `in precedenza posseduto`: "formerly held"
        return self.has(k.HELD) and self.has_value(k.EARLIER)

    def _has_unclear_absence(self) -> bool:
        """Whether it hints that something is lacking, without saying that it is not held."""
        if not self.has(*ABSENCES):
            # `e gli anni della guerra`: "and the war years"
            return self.has(k.CAUSE) and self.has(k.VOLUME_CAPTION)
        if self.has(k.EXCEPT) and self.has(k.EVENT):
            return True  # `rilegato salvo`: "bound, except"
        # Something may be held in spite of `manca a scaffale` ("not on the shelf") or
        # `scartata la seconda copia` ("second copy discarded"). For a mere PART, such as a cover,
        # that makes no difference.
        return self.has(*_QUALIFY_AN_ABSENCE) and self.keyword != k.PART

    def _has_unexplained_from_or_to(self) -> bool:
        """Whether it has a "from" or a "to" that may limit the holdings, or give them away.

        Those of `a scaffale` ("on the shelf") and `dono dal museo` ("gift from the museum") do not.
        """
        for index, token in enumerate(self.tokens):
            if token.kind not in (k.FROM, k.TO):
                continue
            is_last = index + 1 == len(self.tokens)
            if is_last or self.tokens[index + 1].kind not in _AFTER_PREPOSITION:
                return True  # `dalla donazione` ("since the gift") may say when the holdings start
            two_before = self.tokens[max(0, index - 2) : index]
            # An event with no value, unlike a binding or a routine check, may move the copy.
            follows_transfer = any(word.kind == k.EVENT and not word.value for word in two_before)
            if token.kind == k.TO and follows_transfer:
                return True  # `donato al museo` ("given to the museum") may mean that it is gone
        return False

    @property
    def is_worth_keeping(self) -> bool:
        """Whether it says something that would be lost unless it is kept as a note."""
        return self.describes or self.has(k.COUNTED, k.DATED, k.CAUSE, k.PART, k.OTHER_TITLE)


def _keywords_agree(keywords: set[str]) -> bool:
    """Whether several keywords say one thing: `mancanti perché perduti` (missing because lost)."""
    # "Except" reverses the keyword beside it, as in "gaps, except in 1955".
    return keywords <= EXTRAS or keywords <= (ABSENCES | INCOMPLETENESS) - {k.EXCEPT}
