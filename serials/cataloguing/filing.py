"""Where a title files, and the keys that it is sorted and matched by.

SBN puts an asterisk before the first word that counts: `Il *Mulino`.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Final

from serials.cataloguing.text import words

MARK: Final = "*"
KEY_LENGTH: Final = 240

ARTICLES: Final = frozenset(
    "il lo la i gli le l un uno una the a an les une der die das ein eine el los las het".split()
)
_LEADING = re.compile(
    r"""[\[("'«“.…\s]*(?:(l|un|gl)['’`]\s*|([^\W\d_]+)\s+)(?=[\[("«“]?\w)""", re.IGNORECASE
)
_TYPED = re.compile(r"""(?:^|(?<=[\s'’\[("«“-]))\*(?=[^\s*])""")
_PLACES: Final = ("la spezia", "l aquila", "los angeles", "las vegas", "el paso", "el salvador")
_ENGLISH: Final = frozenset(
    ("of", "and", "for", "the", "to", "on", "journal", "review", "magazine")
)
_AFTER_TITLE = re.compile(" [/:=] ")
_DIGITS = re.compile("[0-9]+")

# Words for a kind of publication: alone, they identify none (Guida SBN S7.1 e).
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
CONNECTIVES: Final = ARTICLES | frozenset(
    """di d del dell dello della dei degli delle da dal dall dalla dai dagli dalle ad al all allo
    alla ai agli alle in nel nell nello nella nei negli nelle con su sul sull sulla sui sugli sulle
    per tra fra e ed o od of for on to at from by with and or de du des au aux en pour sur dans et
    ou den dem fur fuer von vom zu zur zum im und y""".split()
)


def split_filing(title: str, languages: Sequence[str] = ()) -> tuple[str, str]:
    """Return the part of a title that does not file, and the part that does.

    A typed mark decides; without one, a leading article is skipped.
    """
    if MARK in title and (typed := _TYPED.search(title, 0, 24)):
        return title[: typed.start()], _TYPED.sub("", title[typed.end() :])
    found = _LEADING.match(title)
    if found and _is_article(found[1] or found[2], title, languages):
        return title[: found.end()], title[found.end() :]
    return "", title


def _is_article(word: str, title: str, languages: Sequence[str]) -> bool:
    lower = word.lower()
    if lower not in ARTICLES and lower != "gl":
        return False
    all_words = words(title)
    if " ".join(all_words[:2]) in _PLACES or (
        len(word) > 1 and word.isupper() and not title.isupper()
    ):
        return False  # `La Spezia oggi`, `UN chronicle`
    if lower in ("a", "an"):  # an Italian preposition, unless the title is English
        return languages[0] == "eng" if languages else not _ENGLISH.isdisjoint(all_words)
    return True


def marked(title: str, languages: Sequence[str] = ()) -> str:
    return MARK.join(split_filing(title, languages))


def unmarked(title: str) -> str:
    return "".join(split_filing(title)) if MARK in title else title


def with_filing(
    skipped: str, rest: str, languages: Sequence[str] = (), *, always: bool = False
) -> str:
    """Return a title that files at `rest`: with a mark `always`, or if the articles would not tell."""
    plain, with_mark = skipped + rest, skipped + MARK + rest
    needed = skipped and (always or split_filing(plain, languages)[0] != skipped)
    return with_mark if needed and split_filing(with_mark) == (skipped, rest) else plain


def significant_words(title: str) -> list[str]:
    """Return the words of a title without a leading article, whether it is marked or not."""
    found = words(title)
    return found[1:] if len(found) > 1 and found[0] in ARTICLES else found


@lru_cache(maxsize=4096)
def title_key(title: str) -> str:
    """Return the key that two spellings of one title proper share."""
    proper = _AFTER_TITLE.split(title, 1)[0].replace("+", " plus ").replace("#", " sharp ")
    return " ".join(significant_words(proper))[:KEY_LENGTH] or title[:KEY_LENGTH]


def sort_key(title: str, languages: Sequence[str] = ()) -> str:
    """Return the key for filing word by word, with numbers in numeric order."""
    text = " ".join(words(split_filing(title, languages)[1]))
    return _DIGITS.sub(lambda number: number[0].zfill(6), text)[:KEY_LENGTH]


def is_generic(title: str) -> bool:
    return all(word in GENERIC or word in CONNECTIVES for word in words(title))
