"""Read one unit: its volume, its issues and its date, in whatever order they come."""

from typing import Final

from serials.holdings.grammar.cursor import Cursor
from serials.holdings.grammar.dates import (
    Date,
    bare_date_year,
    enclosed_date_end,
    is_short_year,
    read_bare_date,
    read_enclosed_date,
)
from serials.holdings.grammar.numerals import (
    LOOKS_LIKE_A_YEAR,
    IssueRange,
    issues_have_own_date,
    read_issues,
    read_span,
)
from serials.holdings.model import FIRST_YEAR, Span
from serials.holdings.vocabulary import kinds as k

_CAPTIONS: Final = (k.VOLUME_CAPTION, k.ISSUE_CAPTION)
_JOINTS: Final = frozenset((",", ":", ".", "/", k.OF))
_IN_ISSUE_LIST: Final = frozenset((k.NUMERAL, k.AND, "-", "/", ","))
_VOLUME_AND_YEAR: Final = (k.NUMERAL, "(", k.NUMERAL, ")")
_LATE_PUBLICATION: Final = 5


class Draft:
    """A unit as it was typed. `issues` are `continuous` when no volume or year came before."""

    volume: Span | None = None
    year: Span | None = None
    until: Span | None = None
    months: Span | None = None
    issues: list[IssueRange] | None = None
    continuous = False
    caption: object = None
    enclosed = False
    open = False
    parallel = False


def starts_unit(cursor: Cursor, index: int) -> bool:
    kind = cursor.kinds[index]
    if kind == k.NUMERAL:
        return True
    if kind in _CAPTIONS:
        return cursor.kinds[index + 1] == k.NUMERAL
    if kind == "(":
        return bool(enclosed_date_end(cursor, index))
    return kind == k.MONTH and bool(bare_date_year(cursor, index))


def read_unit(
    cursor: Cursor, start: Draft | None, counts_issues: bool, parallel: bool = False
) -> Draft:
    """Read the unit at the cursor. `start` is the other end, when this one ends a run."""
    draft = Draft()
    draft.parallel = parallel
    kinds, values, index = cursor.kinds, cursor.values, cursor.at
    kind = kinds[index]
    if (
        kinds[index : index + 4] == _VOLUME_AND_YEAR  # by far the commonest unit, so read at once
        and values[index] < LOOKS_LIKE_A_YEAR
        and not counts_issues
        and FIRST_YEAR <= values[index + 2] <= cursor.last_year
    ):
        draft.volume, draft.year = (values[index],) * 2, (values[index + 2],) * 2
        draft.enclosed, cursor.at = True, index + 4
    elif kind == k.NUMERAL:
        _read_bare_number(cursor, draft, start, counts_issues)
    elif kind == k.VOLUME_CAPTION:
        _read_volume(cursor, draft)
    elif kind == k.ISSUE_CAPTION:
        cursor.at += 1
        draft.caption = k.ISSUE_CAPTION
        _read_continuous(cursor, draft)
    elif kind == "(":
        _date(draft, read_enclosed_date(cursor, enclosed_date_end(cursor, cursor.at), False))
        draft.enclosed = True
    else:
        _date(draft, read_bare_date(cursor, bare_date_year(cursor, cursor.at)))
    while True:
        index = cursor.at
        joint = kinds[index]
        if joint in _JOINTS:
            index += 1
        else:
            joint = ""
        read_more = _CONTINUATIONS.get(kinds[index])
        if read_more is None or not read_more(cursor, draft, start, joint, index):
            return draft


def _date(draft: Draft, date: Date) -> None:
    draft.year, draft.until, draft.months, draft.open = date


def _read_continuous(cursor: Cursor, draft: Draft) -> None:
    draft.continuous = True
    draft.issues = read_issues(cursor, dated=False, continuous=True)


def _read_volume(cursor: Cursor, draft: Draft) -> None:
    draft.caption = cursor.values[cursor.at]
    cursor.at += 1
    if draft.caption == k.ANNO and cursor.values[cursor.at] >= LOOKS_LIKE_A_YEAR:
        _date(draft, read_bare_date(cursor, cursor.at))
    else:
        draft.volume = read_span(cursor)


def _read_bare_number(
    cursor: Cursor, draft: Draft, start: Draft | None, counts_issues: bool
) -> None:
    index = cursor.at
    if cursor.values[index] >= LOOKS_LIKE_A_YEAR and _means_year(cursor, index, start):
        _date(draft, read_bare_date(cursor, index))
    elif cursor.kinds[index + 1] == k.MONTH and (year := bare_date_year(cursor, index)):
        _date(draft, read_bare_date(cursor, year))
    elif counts_issues and k.ISSUE_CAPTION not in cursor.kinds[index + 1 : index + 3]:
        _read_continuous(cursor, draft)
    else:
        draft.volume = read_span(cursor)


def _means_year(cursor: Cursor, index: int, start: Draft | None) -> bool:
    """Whether a bare number of four digits or more is a year, be it an implausible one."""
    value = cursor.values[index]
    if start and not (start.volume or start.continuous):
        dated = cursor.kinds[index + 1] == "(" and cursor.is_year(index + 2)
        return cursor.is_year(index) or not dated
    if cursor.kinds[index + 1] == "(" and cursor.is_year(index + 2):
        # `1997(1998)` is a year that came out late; `1705(1933)` is a number.
        return bool(0 <= cursor.values[index + 2] - value <= _LATE_PUBLICATION)
    if start is None:
        return cursor.is_year(index) or cursor.last_year < value < 10_000
    numbers = start.issues[-1][1] if start.continuous and start.issues else start.volume
    if numbers and numbers[1] >= LOOKS_LIKE_A_YEAR:
        return False
    return cursor.is_year(index) and bool(start.year or not start.caption)


def _more_date(cursor: Cursor, draft: Draft, start: Draft | None, joint: str, index: int) -> bool:
    closing = enclosed_date_end(cursor, index)
    if not closing and not joint and not draft.issues:
        return _enclosed_issues(cursor, draft, index)
    if not closing or (joint == "," and (draft.year or not draft.caption)):
        return False
    resume, cursor.at = cursor.at, index
    reported = len(cursor.diagnostics)
    date = read_enclosed_date(cursor, closing, numbered=start is None or start.year is not None)
    if draft.year is None:
        _date(draft, date)
    elif date.year is None or date.year == draft.year:
        draft.months = date.months
    elif (
        not draft.enclosed
        and not date.until
        and 0 <= date.year[0] - draft.year[0] <= _LATE_PUBLICATION
    ):
        cursor.report("warning", "ignored-text/second-year", index, closing + 1)
    else:
        cursor.at = resume
        del cursor.diagnostics[reported:]
        return False
    draft.enclosed = True
    return True


def _enclosed_issues(cursor: Cursor, draft: Draft, opening: int) -> bool:
    """Read the issues of `1990 (n. 1-6)`."""
    kinds = cursor.kinds
    caption = opening + 1 + (kinds[opening + 1] == k.FILLER)
    if kinds[caption : caption + 2] != (k.ISSUE_CAPTION, k.NUMERAL):
        return False
    closing = cursor.skip(caption + 1, _IN_ISSUE_LIST)
    if kinds[closing] != ")":
        return False
    cursor.at = caption + 1
    draft.issues = read_issues(cursor, dated=False, continuous=False)
    if cursor.at != closing:
        raise cursor.refuse("syntax/unexpected", cursor.at)
    cursor.at += 1
    return True


def _more_issues(cursor: Cursor, draft: Draft, start: Draft | None, joint: str, index: int) -> bool:
    if cursor.kinds[index + 1] != k.NUMERAL:
        return False
    if draft.issues:
        if joint in (",", ".") or draft.year:
            return False
        cursor.at = index + 2
        cursor.report("warning", "ignored-text", index, cursor.at)  # a third level: `no.3:pt.2`
        return True
    if joint == "." and (start or draft.enclosed):
        return False
    if (
        draft.year
        and joint != ":"
        and (opening := issues_have_own_date(cursor, index + 1, bool(start)))
    ):
        # `(1992), no.17(1994)` is two units, `1990, n.3 (mar. 1990)` one.
        inside = range(opening + 1, enclosed_date_end(cursor, opening))
        years = [cursor.values[at] for at in inside if cursor.is_year(at)]
        if years and (draft.enclosed or not 0 <= years[0] - draft.year[0] <= 1):
            return False
    cursor.at = index + 1
    draft.issues = read_issues(
        cursor, dated=draft.enclosed or bool(draft.year and not draft.caption), continuous=False
    )
    return True


def _more_volume(cursor: Cursor, draft: Draft, start: Draft | None, joint: str, index: int) -> bool:
    if cursor.kinds[index + 1] != k.NUMERAL:
        return False
    caption = cursor.values[index]
    if caption == k.ANNO and cursor.values[index + 1] >= LOOKS_LIKE_A_YEAR:
        return caption != draft.caption and _take_year(cursor, draft, start, index + 1)
    if draft.volume is None:
        if draft.continuous and joint != k.OF:
            return False
        after = cursor.kinds[index + 2]
        own_date = after == "(" and draft.year and cursor.values[index + 3] != draft.year[0]
        if own_date or (joint in (",", ".") and (draft.enclosed or after in (k.WORD, "-"))):
            return False
        cursor.at = index + 1
        draft.volume, draft.continuous = read_span(cursor), False  # `2004. v.129`
        return True
    if draft.caption in (None, caption) or draft.issues or draft.year or joint == ".":
        return False
    cursor.at = index + 1
    read_span(cursor)
    cursor.report("warning", "ignored-text/second-numbering", index, cursor.at)
    return True


def _more_number(cursor: Cursor, draft: Draft, start: Draft | None, joint: str, index: int) -> bool:
    value, after = cursor.values[index], cursor.kinds[index + 1]
    if value >= LOOKS_LIKE_A_YEAR:
        if not cursor.is_year(index) or after == "(":
            return False
        if joint == "/" and not draft.caption:
            raise cursor.refuse("syntax/number-slash-year", index - 2, index + 1)
        if joint in (",", ".") and not draft.caption:
            # `1(1950)-5, 1960-1970` and `1-27. 1950 rilegato` do not date the volume.
            german = joint == "." and not cursor.spaced(index)
            if not german and (
                joint == "." or (start and start.year and (start.enclosed or not start.volume))
            ):
                return False
        return _take_year(cursor, draft, start, index)
    if bare_date_year(cursor, index):
        return _more_month(cursor, draft, start, joint, index)
    if draft.issues or after == k.WORD:
        return False
    if joint in (",", ".") and not draft.year and after in ("(", ".") and not cursor.spaced(index):
        if after == joint == "." and cursor.kinds[index + 2] == k.NUMERAL:
            raise cursor.refuse("syntax/numeric-date", index - 2, index + 3)
        if after == ".":
            return False
        cursor.report("warning", "assumed-issue/volume", index)  # `10,4(1959)`
    # `124:3(1994)`, `1989, 1` and the German `5.1964,3` have issues without a caption.
    elif joint != ":":
        uncaptioned = joint == "," and draft.year and not draft.enclosed and after not in ("(", ":")
        if not uncaptioned or cursor.kinds[index + 1 : index + 3] == (",", k.ISSUE_CAPTION):
            return False
        if after == "." and cursor.is_year(index + 2):
            return False
        if not draft.volume:
            if draft.year and is_short_year(cursor, index, draft.year[1]):
                return False
            could_be_year = len(cursor.spellings[index]) == 2
            cursor.report("warning" if could_be_year else "info", "assumed-issue", index)
    cursor.at = index
    draft.issues = read_issues(cursor, dated=draft.year is not None, continuous=False)
    return True


def _take_year(cursor: Cursor, draft: Draft, start: Draft | None, index: int) -> bool:
    if draft.year:
        return False
    cursor.at = index
    _date(draft, read_bare_date(cursor, index))
    ranged = (start and not start.year) or (
        draft.issues and draft.issues[0][0] != draft.issues[0][1]
    )
    if ranged and cursor.kinds[cursor.at] == "-" and cursor.is_year(cursor.at + 1):
        cursor.at += 1
        draft.until = read_bare_date(cursor, cursor.at).year  # `v.1-5, 1950-1954`
    return True


def _more_month(cursor: Cursor, draft: Draft, _start: Draft | None, joint: str, index: int) -> bool:
    kinds = cursor.kinds
    year = bare_date_year(cursor, index)
    if draft.year is None:
        if not year:
            return False
        cursor.at = index
        _date(draft, read_bare_date(cursor, year))
        return True
    if kinds[index] != k.MONTH or draft.months or joint == "." or (year and joint == ","):
        return False
    last = index + 2 if kinds[index + 1] in ("-", "/") and kinds[index + 2] == k.MONTH else index
    if kinds[last + 1] in (k.WORD, k.NUMERAL):
        return False
    draft.months = (cursor.values[index][0], cursor.values[last][1])  # `2002 nov.-dic.`
    cursor.at = last + 1
    return True


def _more_parallel(
    cursor: Cursor, draft: Draft, start: Draft | None, joint: str, index: int
) -> bool:
    """Skip a parallel numbering, but for its date: only the first counts (Guida SBN S8.1)."""
    first = cursor.skip(index + 1, frozenset((k.SERIES, ",")))
    if joint or draft.parallel or not starts_unit(cursor, first):
        return False
    cursor.at = first
    parallel = read_unit(cursor, start, counts_issues=False, parallel=True)
    if draft.year is None:
        draft.year, draft.months, draft.enclosed = parallel.year, parallel.months, parallel.enclosed
    cursor.report("info", "ignored-text/second-numbering", index, cursor.at)
    return True


_CONTINUATIONS = {
    "(": _more_date,
    k.ISSUE_CAPTION: _more_issues,
    k.VOLUME_CAPTION: _more_volume,
    k.NUMERAL: _more_number,
    k.MONTH: _more_month,
    "=": _more_parallel,
}
