"""Where a title *files*, which is its place in an alphabetical list, and its keys for matching.

A leading article does not count, so `Il Mulino` ("The Mill") files under M. The article is usually
recognised. Where it would not be, a cataloguer types a *filing mark*, an asterisk, before the first
word that counts: `De *Gids`. The mark is stored with the title, and taken out when it is shown. It
is a convention of SBN, Italy's national library network.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Final, NamedTuple

from serials.cataloguing.text import words

MARK: Final = "*"
KEY_LENGTH: Final = 240
"""The characters at which a key is cut off."""

# "The" and "a" in Italian, English, French, German, Spanish and Dutch.
ARTICLES: Final = frozenset(
    "il lo la i gli le l un uno una the a an les une der die das ein eine el los las het".split()
)
_FIRST_WORD = re.compile(
    r"""[\[("'«“.…\s]*"""  # opening punctuation
    r"""(?:(?P<elided>l|un|gl)['’`]\s*|(?P<word>[^\W\d_]+)\s+)"""  # `L'` or `Il `
    r"""(?=[\[("«“]?\w)""",  # another word must follow
    re.IGNORECASE,
)
# An asterisk is a filing mark only at the start of a word. Those of `M*A*S*H` are not.
_TYPED_MARK = re.compile(r"""(?:^|(?<=[\s'’\[("«“-]))\*(?=[^\s*])""")
_MARK_WITHIN: Final = 24
"""The characters at the start of a title in which a filing mark is looked for."""
_PLACES_WITH_ARTICLE: Final = (
    "la spezia", "l aquila", "los angeles", "las vegas", "el paso", "el salvador",
)  # fmt: skip
# If a record gives no language, a title with one of these is taken to be English.
_ENGLISH_WORDS: Final = frozenset(
    ("of", "and", "for", "the", "to", "on", "journal", "review", "magazine")
)
_AFTER_TITLE = re.compile(" [/:=] ")  # before an issuing body, a subtitle or a translation
_DIGITS = re.compile("[0-9]+")
_AMPERSAND = re.compile("&(?:amp;)?", re.IGNORECASE)  # some lists leave HTML's form in a title
WORDS_FOR_AND: Final = ("e", "ed", "and", "et", "und")
"""What `&` stands for, in Italian, English, French and German."""

# Words such as "annals" and "bulletin", which name a kind of publication. A title that has no
# others does not tell one serial from the rest (cataloguing manual, Guida SBN S7.1 e).
GENERIC: Final = frozenset(
    """acta actes almanacco anales annale annales annali annals annuaire annual annuale annuali
    annuario anuario atti bericht berichte bilancio boletin bollettino bullettino bulletin cahiers
    catalogo circolare comunicazioni documenti gazzetta giornale informazioni jahrbuch
    jahresbericht journal lettera magazine memorie memoires mensile mitteilungen news newsletter
    notiziario notizie papers periodico proceedings pubblicazioni publications quaderni quaderno
    quarterly rapport rapporto rassegna relazione rendiconti rendiconto report reports review
    revista revue ricerche rivista series serie settimanale statistica statistico statistiche studi
    studies supplemento transactions trimestrale ufficiale working yearbook zeitschrift""".split()
)
# Articles, prepositions and conjunctions.
CONNECTIVES: Final = ARTICLES | frozenset(
    """di d del dell dello della dei degli delle da dal dall dalla dai dagli dalle ad al all allo
    alla ai agli alle in nel nell nello nella nei negli nelle con su sul sull sulla sui sugli sulle
    per tra fra e ed o od of for on to at from by with and or de du des au aux en pour sur dans et
    ou den dem fur fuer von vom zu zur zum im und y""".split()
)


class FilingParts(NamedTuple):
    """A title, cut at the first word that counts: `Il ` and `Mulino`."""

    skipped: str
    rest: str


def split_filing(title: str, languages: Sequence[str] = ()) -> FilingParts:
    """Cut a title at its filing mark, or else after its leading article, if it has one.

    `languages` are the serial's, such as `eng`. The first tells whether `A` or `An` is an article.
    """
    if MARK in title and (mark := _TYPED_MARK.search(title, 0, _MARK_WITHIN)):
        # `De *Gids` gives `De ` and `Gids`. Any further marks are dropped.
        return FilingParts(title[: mark.start()], _TYPED_MARK.sub("", title[mark.end() :]))
    first = _FIRST_WORD.match(title)
    if first and _is_article(first["elided"] or first["word"], title, languages):
        return FilingParts(title[: first.end()], title[first.end() :])
    return FilingParts("", title)


def _is_article(word: str, title: str, languages: Sequence[str]) -> bool:
    """Whether the first word of a title is an article, and does not just look like one."""
    lower = word.lower()
    if lower not in ARTICLES and lower != "gl":  # `Gl'` is short for the article `gli`
        return False
    title_words = words(title)
    if " ".join(title_words[:2]) in _PLACES_WITH_ARTICLE:  # `Los Angeles times`
        return False
    if len(word) > 1 and word.isupper() and not title.isupper():  # `UN chronicle`
        return False
    if lower in ("a", "an"):  # `A` is an Italian preposition, unless the title is English
        return _is_english(title_words, languages)
    return True


def _is_english(title_words: list[str], languages: Sequence[str]) -> bool:
    if languages:
        return languages[0] == "eng"
    return not _ENGLISH_WORDS.isdisjoint(title_words)


def marked(title: str, languages: Sequence[str] = ()) -> str:
    """Return a title with a filing mark, as SBN writes every title: `Il *Mulino`, `*Abitare`."""
    return MARK.join(split_filing(title, languages))


def unmarked(title: str) -> str:
    """Return a title as it is shown to readers, without its filing mark."""
    return "".join(split_filing(title)) if MARK in title else title


def with_filing(
    skipped: str, rest: str, languages: Sequence[str] = (), *, always: bool = False
) -> str:
    """Join the two parts of a title, with a filing mark only if it would file wrongly without.

    `Il ` and `Mulino` give `Il Mulino`, but `De ` and `Gids` give `De *Gids`, because the Dutch
    article is not recognised. With `always`, a recognised article is marked too.
    """
    plain = skipped + rest
    if not skipped:
        return plain
    if not always and split_filing(plain, languages).skipped == skipped:
        return plain  # the article is recognised without a mark
    # A mark is of no use where it would not be recognised, as in the middle of a word.
    with_mark = skipped + MARK + rest
    reads_back = split_filing(with_mark) == FilingParts(skipped, rest)
    return with_mark if reads_back else plain


def significant_words(title: str) -> list[str]:
    """Return the words of a title without a leading article, whether it is marked or not."""
    title_words = words(title)
    if len(title_words) > 1 and title_words[0] in ARTICLES:
        return title_words[1:]
    return title_words


def title_proper(text: str) -> str:
    """Drop the subtitle, translation and issuing body: `Annals / Royal Society` gives `Annals`."""
    return _AFTER_TITLE.split(text, maxsplit=1)[0]


@lru_cache(maxsize=4096)
def title_key(title: str) -> str:
    """Return the key that two spellings of one title share: `L'Unità : giornale` has `unita`."""
    key = spelling_key(title_proper(title)) or title  # a title such as `?!` has no words
    return key[:KEY_LENGTH]


def spelling_key(text: str) -> str:
    """Return a whole text without case, accents, punctuation or leading article.

    `&` and every word for it become `e`, so `Porti & navi` and `Porti e navi` have one key.
    """
    # Spelt out, the symbols keep `C++ report` apart from `C report`.
    spelt_out = text.replace("+", " plus ").replace("#", " sharp ")
    key_words = significant_words(_AMPERSAND.sub(" e ", spelt_out))
    return " ".join(["e" if word in WORDS_FOR_AND else word for word in key_words])


def sort_key(title: str, languages: Sequence[str] = ()) -> str:
    """Return the key that sorts titles word by word, with `Cinema 9` before `Cinema 60`."""
    text = " ".join(words(split_filing(title, languages).rest))
    # Padded with zeros, numbers sort by value: `cinema 000009`, `cinema 000060`.
    return _DIGITS.sub(lambda number: number.group().zfill(6), text)[:KEY_LENGTH]


def is_generic(title: str) -> bool:
    """Whether a title only names a kind of publication, as `Reports and papers` does."""
    return all(word in GENERIC or word in CONNECTIVES for word in words(title))
