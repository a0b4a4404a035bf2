"""The lexer's pass for proper names and shelfmarks, which no vocabulary can list.

A *shelfmark* is the code that says where a copy stands on the shelves. Names and shelfmarks are
known by the word that introduces them, and anywhere else are unknown words. In Italian:

    Fondo Croce     the Croce collection: `Croce` becomes a NAME
    coll. PER 88    shelfmark PER 88: all of it becomes a CODE
    busta 7         folder 7: the number becomes a CODE, and so is not taken for a volume

The risk is to swallow the start of a *run*, a stretch of years or volumes such as `1950-1960` or
`4(1953)-`. Each rule is tried at the token that its docstring names, which is then
`window.current`. `ahead` and each `…_offset` count tokens from there. A rule returns whether it
replaced tokens (see `rewriting`). `window.is_number` is true of a numeral that cannot be a year,
and `window.is_attached(n)` of a token with no space before it.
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
"""In letters. A longer word in capitals may be any word, typed with the caps lock on."""
_HIGHEST_SHELF: Final = 999
"""A higher number after a place may be a year, and is not taken for that of a shelf."""


def _read_name(window: Window) -> bool:
    """At an unknown WORD: make a NAME of it, if it has a capital and words that lead up to it.

    In `dono di Mario Croce` (gift of Mario Croce), `Mario` and `Croce` each get a call of their own.
    """
    word = window.current.spelling.rstrip(".")
    is_acronym = word.isupper() and len(word) <= _LONGEST_ACRONYM
    if not (word.istitle() or is_acronym) or not _is_introduced(window):
        return False
    if window.behind().kind == k.FROM and window.is_year(window.peek(1)):
        return False  # between "from" and a year, the word may be a mistyped month
    if window.behind().kind == k.NAME and word.isupper() and len(word) > 1:
        return False  # in a text all in capitals, the next word may be anything
    return window.join(1, k.NAME)


def _read_street(window: Window) -> bool:
    """At a PLACE such as `via` (street): keep that word, and add one CODE for the whole address.

    address := street [day month] Capitalised* [number]

    As in `via Roma 12` (12 Rome Street) and `piazza 4 Novembre` (4th November Square).
    """
    if window.current.value != k.STREET:
        return False
    is_named_for_a_day = window.is_number(window.peek(1)) and window.peek(2).kind == k.MONTH
    length = 3 if is_named_for_a_day else 1  # in tokens: `piazza 4 Novembre`, or just `via`
    while length < LONGEST_REACH and window.peek(length).spelling[:1].isupper():
        length += 1
    if length == 1:
        return False  # no name follows
    if window.is_number(window.peek(length)) and _ends_shelf_number(window, length + 1):
        length += 1  # the house number
    return window.replace(length, window.current, window.spanning_token(length, k.CODE))


def _is_introduced(window: Window) -> bool:
    """Whether the words before the current one lead up to a name, as "gift of" does."""
    after_comma = False
    for back in range(1, LONGEST_REACH):
        token = window.behind(back)
        if token.value == k.REPRINT:
            return True  # the publisher in `reprint, Forni`
        if token.kind == ",":
            after_comma = True  # only a reprint reaches over it: `store, Croce` names nothing
        elif token.kind in _INTRODUCES_A_NAME and not after_comma:
            return True  # `Fondo Croce`, `gift of Croce`
        elif token.kind not in _BEFORE_A_NAME and token.kind != k.NAME:
            # A colon leads to a name only after words such as "continued by".
            return token.kind == ":" and window.behind(back + 1).kind == k.OTHER_TITLE
    return False


def _read_shelfmark(window: Window) -> bool:
    """At a SHELFMARK word: make one CODE of it and its code: `coll. PER 88`, `segnatura: A.12/3`."""
    code_offset = window.peek_past((":", ".", "°", k.ISSUE_CAPTION), 1)  # past `:` or `n°`
    end_offset = code_offset  # of the first token after the code
    limit = code_offset + LONGEST_REACH
    while end_offset < limit and _belongs_to_code(window, end_offset, code_offset):
        end_offset += 1
    while end_offset > code_offset and window.peek(end_offset - 1).kind in _JOINS_A_CODE:
        end_offset -= 1  # a code does not end in a mark: give back the dash of `coll. A-(1950)`
    if end_offset > code_offset:
        return window.join(end_offset, k.CODE)
    return False


def _belongs_to_code(window: Window, ahead: int, code_offset: int) -> bool:
    """Whether a token goes on with the code that starts at `code_offset`."""
    token = window.peek(ahead)
    if token.kind in _JOINS_A_CODE:
        return window.is_attached(ahead) and window.is_attached(ahead + 1)  # `12/3`, not `12 - 3`
    is_glued = window.is_attached(ahead) and token.spelling[:1].isalnum()
    if ahead > code_offset and (is_glued or token.kind == k.BIS):
        return True  # the end of `B12` or `88 bis`
    if token.kind == k.NUMERAL:
        return _is_number_of_code(window, ahead, code_offset)
    return _is_letters_of_code(token)


def _is_number_of_code(window: Window, ahead: int, code_offset: int) -> bool:
    """Whether a numeral is a part of the code at `code_offset`, and not of a run after it."""
    is_year, following = window.is_year(window.peek(ahead)), window.peek(ahead + 1).kind
    has_a_number = any(
        window.peek(earlier).kind == k.NUMERAL for earlier in range(code_offset, ahead)
    )
    if has_a_number:  # a second number may start a run: `coll. PER 88 4(1953)`
        return not is_year and following not in ("(", "-")
    if is_year and not _may_look_like_years(window, following):
        return _is_year_in_code(window, following, has_letters=ahead > code_offset)
    is_dated_volume = following == "(" and window.is_attached(ahead + 1)
    return not is_dated_volume  # `coll. 4(1953)`


def _may_look_like_years(window: Window, following: str) -> bool:
    """Whether the code is of a sort that often has four digits, which are then no year.

    Those are an ISSN (a periodical's standard number: `1972-1985`) and the inventory number that a
    library gives to each volume. `following` is the kind of the token after the digits.
    """
    if window.current.value == k.INVENTORY:
        # If no year has come yet, `inventario 1972-1985` is likelier to give the years held.
        return window.has_seen_year or following != "-"
    return bool(window.current.value == k.ISSN)


def _is_year_in_code(window: Window, following: str, has_letters: bool) -> bool:
    """Whether a number that could be a year is a part of the shelfmark.

    `following` is the kind of the token after it.
    """
    if following == ":":
        return True  # `coll. 1938: 1950-1960`
    if has_letters and following in (";", ","):
        return True  # `coll. Z 1938; 1950-1960`
    if following == "-":
        return False  # it starts a run: `coll. 1950-1960`
    return window.has_seen_year  # in `1950; coll. 1938` the years have been given already


def _is_letters_of_code(token: Token) -> bool:
    """Whether a word is a short one with a capital, such as `Z` or `PER`, and means nothing else."""
    letters = token.spelling.rstrip(".")
    if not letters.isalpha() or len(letters) > _LONGEST_ACRONYM or not letters[0].isupper():
        return False
    # `Per.`, `PER` and `MAG` occur in codes, though the vocabulary has them as "shelfmark",
    # "for" and "May". Any other known word ends the code: the `Lac.` (gaps) of `coll. A 12 Lac.`.
    return len(letters) == 1 or token.kind in (k.WORD, k.SHELFMARK, k.FOR, k.MONTH)


def _read_shelfmark_without_stop(window: Window) -> bool:
    """At FOR, which is `per` in Italian: read `PER 88` as a shelfmark, short for "periodicals"."""
    number, following = window.peek(1), window.peek(2)
    if not window.current.spelling[0].isupper() or number.kind != k.NUMERAL:
        return False  # `per 88` has no capital, and `PER IL 1955` is "for 1955"
    if following.kind in (k.VOLUME_CAPTION, k.ISSUE_CAPTION, k.MONTHS):
        return False  # `Per 5 anni` (for 5 years)
    if window.is_year(number) and following.kind != ":":
        return False  # `PER 1965` is "for 1965", but `PER 1890: 1954-1971` starts with a shelfmark
    return _read_shelfmark(window)


def _read_numbered_place(window: Window) -> bool:
    """At a PLACE or THING with a label: make a PLACE of the word, and add one CODE for the whole.

    As in `armadio B4` (cupboard B4) and `busta n. 7` (folder no. 7).
    """
    label_offset = window.peek_past((k.ISSUE_CAPTION, "°"), 1)  # past `n.` or `n°`
    if window.peek(label_offset).kind == "-" and window.is_attached(label_offset + 1):
        label_offset += 1  # `piano -1` (floor -1)
    end_offset = _offset_past_shelf_label(window, label_offset)
    if end_offset is None or not _ends_shelf_number(window, end_offset):
        return False
    place, code = window.current.read_as(k.PLACE), window.spanning_token(end_offset, k.CODE)
    return window.replace(end_offset, place, code)


def _offset_past_shelf_label(window: Window, ahead: int) -> int | None:
    """Return the offset after the label that starts at `ahead`, or None if none starts there."""
    label, following = window.peek(ahead), window.peek(ahead + 1)
    is_number = label.kind == k.NUMERAL and label.value <= _HIGHEST_SHELF
    if not (_is_capital(label) or is_number):
        return None
    if is_number and _is_range_of_shelves(window, ahead):
        return ahead + 3  # `18-21`
    if following.kind == "/" and _is_capital(window.peek(ahead + 2)):
        return ahead + 3  # `12/C`
    may_go_on = following.kind == k.NUMERAL or _is_capital(following)
    if may_go_on and window.is_attached(ahead + 1):
        return ahead + 2  # `B4`, `12C`
    return ahead + 1  # `12`, `B`


def _is_range_of_shelves(window: Window, ahead: int) -> bool:
    """Whether a number starts the `18-21` of `buste 18-21` (folders 18 to 21).

    After an abbreviation, such as `b.`, the numbers may be a run of volumes, and are left.
    """
    if window.peek(ahead + 1).kind != "-" or not window.current.spelling.isalpha():
        return False
    return window.is_number(window.peek(ahead + 2)) and window.is_attached(ahead + 2)


def _is_capital(token: Token) -> bool:
    return len(token.spelling) == 1 and token.spelling.isupper()


def _ends_shelf_number(window: Window, ahead: int) -> bool:
    """Whether a token shows that the number before it is not the start of a run."""
    token, following = window.peek(ahead), window.peek(ahead + 1)
    if token.kind == "-":  # `busta 7 - damaged`, but not `busta 7-` or `busta 7 - 9`
        return not window.is_attached(ahead) and not window.is_number(following)
    if token.kind == "(":  # `busta 4 (1944-1945)`, but not volume 4 in `store 4(1953)-`
        return window.current.kind == k.THING and not window.is_attached(ahead)
    if token.kind == ".":  # the end of a sentence, but not volume 5 in `store 5.1964`
        return not (following.kind == k.NUMERAL and window.is_attached(ahead + 1))
    # `busta 7: …`, `busta 7 1950-1960`
    return token.kind in _AFTER_A_SHELF_NUMBER or window.is_year(token)


RULES: Final[Rules] = {
    k.WORD: (_read_name,),
    k.SHELFMARK: (_read_shelfmark,),
    k.FOR: (_read_shelfmark_without_stop,),
    k.PLACE: (_read_street, _read_numbered_place),
    k.THING: (_read_numbered_place,),
}
