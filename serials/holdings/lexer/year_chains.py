"""The lexer's pass that decides what each dash and slash does in a chain of years.

The grammar takes `-` for a *run* (every year from one to the other), `/` for a *split year* (one
volume over two years) and `;` for a break between runs. People use the first two for all three:

    1950/51-1959/60          a run of split years
    1950-51 al 1970-71       the same (`al` is "to"): these dashes are slashes
    1950-1955 / 1960-1970    two runs: this slash is a `;`
    1950 - 1952 - 1955       three years

A mark with spaces around it binds more loosely than one without. A mark whose meaning is a guess
is made `uncertain`, so that a person will check it. The one rule, `_read_chain`, is tried at each
numeral, and returns whether it replaced tokens (see `rewriting`).
"""

from itertools import pairwise
from typing import Final

from serials.holdings.lexer.rewriting import Rules, Window
from serials.holdings.lexer.token import Token
from serials.holdings.model import LONGEST_COMBINED_VOLUME
from serials.holdings.vocabulary import kinds as k

_LEADS_TO_AN_END: Final = (k.TO, k.UNTIL)


class _Link:
    """A mark between two years of a chain, and what it is taken for so far."""

    def __init__(self, before: Token, mark: Token, after: Token) -> None:
        self.mark = mark
        self.after = after
        self.is_spaced = before.end < mark.start and mark.end < after.start
        self.years_apart = (after.value - before.value) % 100
        """Modulo 100, since either year may have only two digits: 1 for `1999/00`."""
        self.kind = mark.kind
        """The kind of token that the mark will become: `-`, `/` or `;`."""
        self.uncertain = False

    @property
    def joins_a_split_year(self) -> bool:
        """Whether it could be the mark of `1950/51`."""
        return self.years_apart == 1 and not self.is_spaced


def _read_chain(window: Window) -> bool:
    """Put back the chain that starts at the current year, with each mark as what it means.

    chain := year (("-" | "/") (year | two digits))+
    """
    if window.peek(1).kind not in ("-", "/") or not window.is_year(window.current):
        return False
    links = _links(window)
    if not links:
        return False
    # The date of one volume keeps its marks: `4(1922/49/51)`, or in German `4.1922/49/51`.
    follows_volume = window.behind().kind in ("(", ".") and window.is_number(window.behind(2))
    if not follows_volume:
        _mark_split_years(window, links)
        _mark_separators(links)
    tokens = [window.current]
    for link in links:
        tokens += [link.mark.read_as(link.kind, uncertain=link.uncertain), link.after]
    return window.replace(len(tokens), *tokens)


def _links(window: Window) -> list[_Link]:
    """Return the links of the chain that starts at the current year."""
    links: list[_Link] = []
    ahead = 0
    while window.peek(ahead + 1).kind in ("-", "/"):
        before, mark, year, following, after_following = map(window.peek, range(ahead, ahead + 5))
        is_short_year = year.has_two_digits and not _are_no_year(window, following, after_following)
        if not (window.is_year(year) or is_short_year):
            break
        links.append(_Link(before, mark, year))
        ahead += 2  # past the mark, to the next year
    return links


def _are_no_year(window: Window, following: Token, after_following: Token) -> bool:
    """Whether two digits in a chain are something else, to judge by the two tokens after them."""
    if following.kind == "(":
        return after_following.kind in (k.NUMERAL, k.MONTH)  # a volume and its date: `12(1961)`
    if following.kind == ".":
        return window.is_year(after_following)  # the same in German: `21.1971`
    if following.kind == "/":
        # In `3/1950-10/1960` the 10 is a month or an issue, like the 3 before the chain.
        return window.behind().kind == "/"
    return following.kind in (k.MONTH, k.THING, *k.CAPTIONS)  # `12 May`, `12 boxes`


def _mark_split_years(window: Window, links: list[_Link]) -> None:
    """Read `1950-51` as `1950/51` where it is one end of a run."""
    match links:
        case [only] if only.joins_a_split_year and _is_one_end_of_a_run(window):
            only.kind = "/"  # `dal 1950-51`
        case [first, middle, last] if _are_two_split_years(first, middle, last):
            # `1950-51-1959-60` becomes `1950/51-1959/60`.
            first.kind = last.kind = "/"
            middle.kind = "-"
            # `1950-1951 - 1960-1961` may as well be two short runs.
            middle.uncertain = not first.after.has_two_digits


def _is_one_end_of_a_run(window: Window) -> bool:
    """Whether a pair of years stands beside `dal` (from) or `al` (to): `dal 1950-51`."""
    before = window.behind()
    if before.kind == k.VOLUME_CAPTION:
        before = window.behind(2)  # look past the word for "year" in `from year 1950-51`
    if before.kind in (k.FROM, "/", *_LEADS_TO_AN_END):
        return True  # the slash is that of `1/1954-55`, volume 1 with its split year
    after_pair = window.peek(3)  # past the tokens of `1950-51`
    return after_pair.kind in _LEADS_TO_AN_END


def _are_two_split_years(first: _Link, middle: _Link, last: _Link) -> bool:
    """Whether three links are those of `1950-51-1959-60`, and not of the list `1950-51-52-53`."""
    are_pairs = first.joins_a_split_year and last.joins_a_split_year
    return are_pairs and first.kind == last.kind == "-" and middle.years_apart > 1


def _mark_separators(links: list[_Link]) -> None:
    """Turn into `;` the marks that separate two runs."""
    first, *others = links
    if not others:
        # `1950 / 1960` may be a run, or two years. `1950 / 1951` is a split year.
        first.uncertain = first.is_spaced and first.kind == "/" and first.years_apart > 1
    elif any(link.is_spaced != first.is_spaced for link in others):
        _separate_groups(links)  # `1950-1955 / 1960-1970`
    elif all(link.kind == first.kind for link in others):
        _separate_years(links)  # `1950/1952/1957`
    elif first.kind == "-":
        _separate_runs(links)  # `1988-1994/1999-2006`
        _separate_listed_years(others)  # `1950-55/58/60`


def _separate_runs(links: list[_Link]) -> None:
    """Tell the slash of `1988-1994/1999-2006`, which is a break, from that of `1950-1959/60`."""
    for before, link in pairwise(links):
        follows_run = before.kind == "-" and before.years_apart > 0
        # `1959/1960` and `1955/58` may each be the date of one volume.
        starts_afresh = link.years_apart > 1 and not link.after.has_two_digits
        if follows_run and link.kind == "/" and starts_afresh:
            link.kind = ";"


def _separate_listed_years(links: list[_Link]) -> None:
    """Read the slashes that follow the run in `1950-55/58/60` as breaks."""
    is_list = len(links) > 1 and all(link.kind == "/" for link in links)
    skips_a_year = any(link.years_apart > 1 for link in links)  # `55/56/57` may be one volume
    if is_list and skips_a_year:
        for link in links:
            link.kind = ";"


def _separate_groups(links: list[_Link]) -> None:
    """Break a chain at its spaced marks: `1950-1955 - 1960-1970` is two runs."""
    spaced = [link for link in links if link.is_spaced]
    tight = [link for link in links if not link.is_spaced]
    if _may_join_two_ends(spaced, tight):
        if any(link.years_apart <= LONGEST_COMBINED_VOLUME for link in tight):
            return  # `1950/51 - 1959/60` is one run: a pair is close enough to be one volume
        spaced[0].uncertain = True  # `1950/1955 - 1960/1970` is likelier two
    for link in spaced:
        link.kind = ";"


def _may_join_two_ends(spaced: list[_Link], tight: list[_Link]) -> bool:
    """Whether the one spaced mark of a chain is also its only dash."""
    is_one_dash = [link.kind for link in spaced] == ["-"]
    return is_one_dash and all(link.kind != "-" for link in tight)


def _separate_years(links: list[_Link]) -> None:
    """Read `1950/1952/1957` and `1950 - 1952 - 1955`, whose marks are all alike, as lists."""
    are_consecutive = all(link.years_apart == 1 for link in links)
    are_dashes = links[0].kind == "-"
    year_count = len(links) + 1
    if are_dashes and year_count == 3 and not links[0].is_spaced and not are_consecutive:
        return  # `1950-1960-1970` is left for the grammar to refuse, but `1987-88-89` is a list
    for link in links:
        # An even number of years, as in `1950-1955-1960-1965`, may be the ends of runs.
        link.uncertain = are_dashes and not are_consecutive and year_count % 2 == 0
        link.kind = ";"


RULES: Final[Rules] = {k.NUMERAL: (_read_chain,)}
