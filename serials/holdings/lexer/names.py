"""Names and shelfmarks, which no vocabulary can list: `Fondo Rossi`, `coll. PER 88`, `busta 7`.

They are known by the word that introduces them. Anywhere else they are unknown words.
"""

from typing import Final

from serials.holdings.lexer.rewriting import LONGEST_REACH, Rules, Window
from serials.holdings.lexer.token import Token
from serials.holdings.vocabulary import kinds as k

_INTRODUCES_A_NAME: Final = frozenset((k.PLACE, k.EVENT, k.OTHER_TITLE, k.NAME))
_BEFORE_A_NAME: Final = frozenset((k.OF, k.CONDITION, k.ARTICLE, k.FROM, '"'))
_JOINS_A_CODE: Final = frozenset("./-")
_AFTER_A_SHELF_NUMBER: Final = frozenset((k.END, k.PLACE, k.THING, k.QUOTED, k.TO_VERIFY, *":,;.)"))
_LONGEST_ACRONYM: Final = 4
_HIGHEST_SHELF: Final = 999


def _name(window: Window) -> bool:
    """name := (place | event | reprint) ["di"] Capitalised+"""
    word = window.current.spelling.rstrip(".")
    is_acronym = word.isupper() and len(word) <= _LONGEST_ACRONYM
    if not (word.istitle() or is_acronym) or not _is_introduced(window):
        return False
    if window.behind().kind == k.FROM and window.is_year(window.peek(1)):
        return False
    if window.behind().kind == k.NAME and word.isupper() and len(word) > 1:
        return False  # in a text all in capitals, the next word may be anything
    return window.join(1, k.NAME)


def _street(window: Window) -> bool:
    """address := ("via" | "piazza") word+ number"""
    if window.current.value != k.STREET:
        return False
    stop = 3 if window.is_number(window.peek(1)) and window.peek(2).kind == k.MONTH else 1
    while stop < LONGEST_REACH and window.peek(stop).spelling[:1].isupper():
        stop += 1
    if stop > 1 and window.is_number(window.peek(stop)) and _ends_shelf_number(window, stop + 1):
        stop += 1
    return stop > 1 and window.replace(stop, window.current, window.joined(stop, k.CODE))


def _is_introduced(window: Window) -> bool:
    after_comma = False
    for back in range(1, LONGEST_REACH):
        token = window.behind(back)
        if token.value == k.REPRINT:
            return True  # `ristampa anastatica, Bologna, Forni`
        if token.kind == ",":
            after_comma = True
        elif token.kind in _INTRODUCES_A_NAME and not after_comma:
            return True
        elif token.kind not in _BEFORE_A_NAME and token.kind != k.NAME:
            return token.kind == ":" and window.behind(back + 1).kind == k.OTHER_TITLE
    return False


def _shelfmark(window: Window) -> bool:
    """shelfmark := "coll." [":"] code"""
    first = window.skip(1, (":", ".", "°", k.ISSUE_CAPTION))
    stop = first
    while stop - first < LONGEST_REACH and _belongs_to_code(window, stop, first):
        stop += 1
    while stop > first and window.peek(stop - 1).kind in _JOINS_A_CODE:
        stop -= 1
    return stop > first and window.join(stop, k.CODE)


def _belongs_to_code(window: Window, ahead: int, first: int) -> bool:
    """Whether a token goes on with the code that starts at `first`."""
    token = window.peek(ahead)
    if token.kind in _JOINS_A_CODE:
        return window.is_attached(ahead) and window.is_attached(ahead + 1)
    is_glued = window.is_attached(ahead) and token.spelling[:1].isalnum()
    if ahead > first and (is_glued or token.kind == k.BIS):
        return True
    if token.kind == k.NUMERAL:
        return _is_number_of_code(window, ahead, first)
    return _is_letters_of_code(token)


def _is_number_of_code(window: Window, ahead: int, first: int) -> bool:
    token, following = window.peek(ahead), window.peek(ahead + 1).kind
    if any(window.peek(earlier).kind == k.NUMERAL for earlier in range(first, ahead)):
        return not window.is_year(token) and following not in ("(", "-")
    # Before any year, `inventario 1972-1985` is likelier the holdings than their numbers.
    is_inventory = window.current.value == k.INVENTORY and (window.year_seen or following != "-")
    if is_inventory or window.current.value == k.ISSN or not window.is_year(token):
        return not (following == "(" and window.is_attached(ahead + 1))
    # `Segnatura Z 1938` is a shelfmark, and `coll. 1950-1960` is a run.
    if following == ":" or (ahead > first and following in (";", ",")):
        return True
    return following != "-" and bool(window.year_seen)


def _is_letters_of_code(token: Token) -> bool:
    letters = token.spelling.rstrip(".")
    if not letters.isalpha() or len(letters) > _LONGEST_ACRONYM or not letters[0].isupper():
        return False
    return len(letters) == 1 or token.kind in (k.WORD, k.SHELFMARK, k.FOR, k.MONTH)


def _shelfmark_without_stop(window: Window) -> bool:
    """Read `PER 88`, but not `per 5 anni` or `PER IL 1955`."""
    number, following = window.peek(1), window.peek(2)
    if not window.current.spelling[0].isupper() or number.kind != k.NUMERAL:
        return False
    if following.kind in (k.VOLUME_CAPTION, k.ISSUE_CAPTION, k.MONTHS):
        return False
    return (following.kind == ":" or not window.is_year(number)) and _shelfmark(window)


def _numbered_place(window: Window) -> bool:
    """shelf := ("armadio" | "busta") ["n."] label"""
    ahead = window.skip(1, (k.ISSUE_CAPTION, "°"))
    if window.peek(ahead).kind == "-" and window.is_attached(ahead + 1):
        ahead += 1  # `piano -1`
    stop = _past_shelf_label(window, ahead)
    if not stop or not _ends_shelf_number(window, stop):
        return False
    return window.replace(stop, window.current.read_as(k.PLACE), window.joined(stop, k.CODE))


def _past_shelf_label(window: Window, ahead: int) -> int:
    """label := 12 | B | B4 | 12C | 12/C | 18-21

    Return how far ahead it ends, or 0 if there is none.
    """
    label, following = window.peek(ahead), window.peek(ahead + 1)
    is_number = label.kind == k.NUMERAL and label.value <= _HIGHEST_SHELF
    if not (_is_capital(label) or is_number):
        return 0
    if is_number and following.kind == "-" and window.current.spelling.isalpha():
        last = window.peek(ahead + 2)
        if window.is_number(last) and window.is_attached(ahead + 2):
            return ahead + 3
    if following.kind == "/" and _is_capital(window.peek(ahead + 2)):
        return ahead + 3
    is_glued = window.is_attached(ahead + 1) and (
        following.kind == k.NUMERAL or _is_capital(following)
    )
    return ahead + 2 if is_glued else ahead + 1


def _is_capital(token: Token) -> bool:
    return len(token.spelling) == 1 and token.spelling.isupper()


def _ends_shelf_number(window: Window, ahead: int) -> bool:
    """Whether a token shows that the number before it is not the start of a run."""
    token, following = window.peek(ahead), window.peek(ahead + 1)
    if token.kind == "-":
        return not window.is_attached(ahead) and not window.is_number(following)
    if token.kind == "(":  # `busta 4 (1944-1945)`, but not `deposito 4(1953)-`
        return window.current.kind == k.THING and not window.is_attached(ahead)
    if token.kind == ".":
        return not (following.kind == k.NUMERAL and window.is_attached(ahead + 1))
    return token.kind in _AFTER_A_SHELF_NUMBER or window.is_year(token)


RULES: Final[Rules] = {
    k.WORD: (_name,),
    k.SHELFMARK: (_shelfmark,),
    k.FOR: (_shelfmark_without_stop,),
    k.PLACE: (_street, _numbered_place),
    k.THING: (_numbered_place,),
}
