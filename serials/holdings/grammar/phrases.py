"""Settle the tokens whose meaning depends on their neighbours.

Phrases become one token (`in gran parte lac`, `2. ser.`, `ultimi 5 anni`), Roman and ordinal
numerals become numbers, and marks that change nothing are dropped.
"""

import re
from collections.abc import Callable
from typing import Any, Final, NamedTuple

from serials.holdings.vocabulary import LONGEST_PHRASE, PHRASES, fold, kinds as k

LOOKAHEAD: Final = 6

_ROMAN = re.compile(r"M{0,2}(CM|CD|D?C{0,3})(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})")
_ROMAN_DIGITS = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100, "D": 500, "M": 1000}
_CAPTIONS = (k.VOLUME_CAPTION, k.ISSUE_CAPTION)
_PROSE_WHEN_ALONE = frozenset(
    (k.SERIES_WORD, k.PERIOD, k.ORDINAL, k.ORDINAL_SUFFIX, k.COUNT, k.LAST, k.YEARS)
)


class Token(NamedTuple):
    kind: str
    value: Any
    spelling: str
    start: int
    end: int


_END = Token(k.END, None, "", 0, 0)

Match = tuple[list[Token], int] | None
"""The tokens that replace some, and how many they replace."""


def refine(tokens: list[Token]) -> list[Token]:
    if any(token.kind in "[]?" for token in tokens):
        tokens = _without_brackets(_look_up(tokens))
    else:
        tokens = _look_up(tokens)
    return _rewrite(_rewrite(tokens, _NUMERAL_RULES), _PHRASE_RULES)


def _look_up(tokens: list[Token]) -> list[Token]:
    """Give each word the meaning of the longest phrase that starts with it."""
    folded = [
        fold(token.spelling) if token.spelling[0].isalpha() else token.kind for token in tokens
    ]
    found, index = [], 0
    while index < len(tokens):
        token, length = tokens[index], 1
        if token.spelling[0].isalpha():
            for size in range(
                min(LONGEST_PHRASE.get(folded[index], 0), len(tokens) - index), 0, -1
            ):
                if entry := PHRASES.get(tuple(folded[index : index + size])):
                    token, length = _joined(*entry, tokens[index : index + size]), size
                    break
        found.append(token)
        index += length
    return found


def _joined(kind: str, value: object, tokens: list[Token]) -> Token:
    spelling = " ".join(token.spelling for token in tokens)
    return Token(kind, value, spelling, tokens[0].start, tokens[-1].end)


def _without_brackets(tokens: list[Token]) -> list[Token]:
    """Drop the brackets and question marks of supplied data. Around a remark they are round."""
    kept: list[Token | None] = list(tokens)
    opening, remark = None, False
    for index, token in enumerate(tokens):
        if token.kind == "[":
            opening, remark = index, False
        elif token.kind == "]" and opening is not None:
            kept[opening] = tokens[opening]._replace(kind="(") if remark else None
            kept[index] = token._replace(kind=")") if remark else None
            if not remark and opening and _is_other_calendar(tokens, opening):
                kept[opening - 1] = None
            opening = None
        elif token.kind == "?" and index and tokens[index - 1].kind == k.NUMERAL:
            kept[index] = None
        elif token.kind in (k.GAPS, k.MISSING, k.CARRIER) or (
            token.kind == k.WORD and not roman_value(token.spelling)
        ):
            remark = True
    return [token for token in kept if token]


def _is_other_calendar(tokens: list[Token], opening: int) -> bool:
    """Whether a bracket gives the Gregorian year of the one before it: `5730 [1969/70]`."""
    before, inside = tokens[opening - 1], tokens[opening + 1]
    return (
        before.kind == inside.kind == k.NUMERAL
        and len(before.spelling) == len(inside.spelling) == 4
        and abs(before.value - inside.value) > 500
    )


Rule = Callable[[Token, list[Token]], Match]


def _rewrite(tokens: list[Token], rules: dict[str, tuple[Rule, ...]]) -> list[Token]:
    """Offer each token to the rules for its kind, with the token before and the few after it."""
    done: list[Token] = []
    padded = tokens + [_END] * LOOKAHEAD
    index = 0
    while index < len(tokens):
        for rule in rules.get(tokens[index].kind, ()):
            if match := rule(done[-1] if done else _END, padded[index : index + LOOKAHEAD]):
                done += match[0]
                index += match[1]
                break
        else:
            done.append(tokens[index])
            index += 1
    return done


def roman_value(spelling: str) -> int:
    letters = spelling.rstrip(" .").upper()
    if not _ROMAN.fullmatch(letters):
        return 0
    digits = [_ROMAN_DIGITS[letter] for letter in letters]
    return sum(-a if a < b else a for a, b in zip(digits, [*digits[1:], 0], strict=False))


def _roman(before: Token, ahead: list[Token]) -> Match:
    """Read `XII`, but not the article in `I volumi`, the caption in `V. 5` or a shelf `D`."""
    token, after = ahead[0], ahead[1]
    value = roman_value(token.spelling)
    if not value:
        return None
    upper = token.spelling.isupper()
    if token.kind == k.VOLUME_CAPTION and (after.kind == k.NUMERAL or roman_value(after.spelling)):
        certain = before.kind in _CAPTIONS
    elif before.kind in (*_CAPTIONS, k.SERIES_WORD):
        certain = upper or token.kind == k.WORD or after.kind == "("
    elif after.kind in (k.SERIES_WORD, k.PERIOD) or (after.kind, ahead[2].kind) == ("(", k.NUMERAL):
        certain = True
    else:
        certain = (
            upper
            and token.spelling.removesuffix(".") not in ("C", "D", "L", "M", "CD")
            and before.kind in (k.END, k.SERIES, k.GAPS, k.MISSING, k.AND, "-", ";", ",", "/", ":")
            and after.kind in (k.END, k.ISSUE_CAPTION, k.GAPS, k.AND, "-", ";", ",", "/")
        )
    if not certain:
        return None
    numeral = token._replace(kind=k.NUMERAL, value=value)
    if token.spelling.endswith("."):
        stop = Token(".", None, ".", token.end - 1, token.end)
        return [numeral._replace(spelling=token.spelling[:-1], end=stop.start), stop], 1
    return [numeral], 1


def _suffixed(before: Token, ahead: list[Token]) -> Match:
    """Read `2°`, `2e`, `2a` and `14 ème` as ordinals."""
    numeral, suffix, after = ahead[:3]
    attached = numeral.end == suffix.start
    if numeral.value > 999 or not (
        suffix.kind in (k.ORDINAL_SUFFIX, "°", "^")
        or (attached and suffix.spelling in ("a", "e", "o") and after.kind != k.NUMERAL)
    ):
        return None
    kind = k.NUMERAL if before.kind in _CAPTIONS or after.kind in ("(", "/", k.MONTH) else k.ORDINAL
    return [Token(kind, numeral.value, numeral.spelling, numeral.start, suffix.end)], 2


def _caption_mark(_before: Token, ahead: list[Token]) -> Match:
    """Drop what follows the caption in `n°`, `n°s` and `n.o`."""
    if ahead[1].kind != "°" and ahead[1].spelling not in ("o", "ro", "ri"):
        return None
    length = 3 if ahead[2].spelling == "s" else 2
    return [ahead[0]._replace(end=ahead[length - 1].end)], length


def _preposition(before: Token, ahead: list[Token]) -> Match:
    """Read `a` without a full stop as "to" when it follows a unit: `da 1950 a 1960`."""
    if (
        fold(ahead[0].spelling) == "a"
        and ahead[0].spelling[-1] != "."
        and before.kind in (k.NUMERAL, ")")
    ):
        return [ahead[0]._replace(kind=k.TO)], 1
    return None


def _arrow(before: Token, ahead: list[Token]) -> Match:
    return ([], 1) if before.kind == "-" else ([ahead[0]._replace(kind="-")], 1)


def _counted(before: Token, ahead: list[Token]) -> Match:
    """Read an ordinal with what it counts: `2. ser.`, `terzo trimestre`, `5e année`."""
    ordinal = ahead[0]
    if ordinal.value > 999 or before.kind in _CAPTIONS:
        return None
    length = 3 if ahead[1].kind == "." else 2
    counted, after = ahead[length - 1], ahead[length]
    if counted.kind == k.SERIES_WORD and before.kind not in ("-", "/"):
        return [_joined(k.SERIES, f"{ordinal.value}. ser.", ahead[:length])], length
    if counted.kind == k.PERIOD:
        last = ordinal.value * counted.value
        return [_joined(k.MONTH, (last - counted.value + 1, last), ahead[:length])], length
    is_ordinal = ordinal.kind == k.ORDINAL or (length == 3 and after.kind in ("(", k.ISSUE_CAPTION))
    if (
        counted.kind == k.VOLUME_CAPTION
        and is_ordinal
        and after.kind not in (k.GAPS, k.MISSING, k.WORD)
    ):
        numeral = ordinal._replace(kind=k.NUMERAL, end=counted.end)
        return [counted._replace(start=ordinal.start), numeral], length
    return None


def _series_number(_before: Token, ahead: list[Token]) -> Match:
    if ahead[1].kind not in (k.NUMERAL, k.ORDINAL) or ahead[1].value > 99:
        return None
    return [_joined(k.SERIES, f"{ahead[1].value}. ser.", ahead[:2])], 2


def _wall(_before: Token, ahead: list[Token]) -> Match:
    """Read `ultimi 5 anni`, `3 dernières années` and `ultimo anno`."""
    counts = [token.value for token in ahead[:2] if token.kind in (k.NUMERAL, k.COUNT)]
    length = 2 + len(counts)
    word = ahead[length - 1]
    if (
        len(counts) > 1
        or (not counts and ahead[length].kind in (k.GAPS, k.MISSING))  # `ultimo anno incompleto`
        or k.LAST not in (ahead[0].kind, ahead[1].kind)
        or not (word.kind == k.YEARS or word.value == k.ANNO)
        or not (0 < counts[0] <= 200 if counts else fold(ahead[0].spelling)[-1] in "oaet")
    ):
        return None
    return [_joined(k.WALL, counts[0] if counts else 1, ahead[:length])], length


def _prose(_before: Token, ahead: list[Token]) -> Match:
    return [ahead[0]._replace(kind=k.WORD, value=None)], 1


_NUMERAL_RULES: dict[str, tuple[Rule, ...]] = {
    k.WORD: (_roman,),
    k.FILLER: (_roman,),
    k.VOLUME_CAPTION: (_roman, _preposition),
    k.ISSUE_CAPTION: (_caption_mark,),
    k.NUMERAL: (_suffixed,),
    ">": (_arrow,),
}
_PHRASE_RULES: dict[str, tuple[Rule, ...]] = dict.fromkeys(_PROSE_WHEN_ALONE, (_prose,)) | {
    k.NUMERAL: (_counted, _wall),
    k.ORDINAL: (_counted, _prose),
    k.SERIES_WORD: (_series_number, _prose),
    k.COUNT: (_wall, _prose),
    k.LAST: (_wall, _prose),
}
