"""The lexer's pass that decides what each dash and slash does in a chain of years.

The grammar takes `-` for a run, `/` for a split year (one volume over two years) and `;` for a
break. People use the first two for all three:

    1950/51-1959/60          a run of split years
    1950-51 al 1970-71       the same: these dashes are slashes
    1950-1955 / 1960-1970    two runs: this slash is a `;`
    1950 - 1952 - 1955       three years

A mark with spaces around it binds more loosely than one without.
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
        self.years = (after.value - before.value) % 100
        """How far apart the two years are. Either may have only two digits."""
        self.kind = mark.kind
        """The kind of token that the mark will become: `-`, `/` or `;`."""
        self.uncertain = False

    @property
    def joins_a_split_year(self) -> bool:
        """Whether it could be the mark of `1950/51`."""
        return self.years == 1 and not self.is_spaced


def _read_chain(window: Window) -> bool:
    """chain := year (("-" | "/") (year | two digits))+

    The marks are left as they are in the date of a volume: `4(1950-51)`.
    """
    if window.peek(1).kind not in ("-", "/") or not window.is_year(window.current):
        return False
    links = _links(window)
    if not links:
        return False
    follows_volume = window.behind().kind in ("(", ".") and window.is_number(window.behind(2))
    if not follows_volume:
        _mark_split_years(window, links)
        _mark_separators(links)
    tokens = [window.current]
    for link in links:
        tokens += link.mark.read_as(link.kind, uncertain=link.uncertain), link.after
    return window.replace(len(tokens), *tokens)


def _links(window: Window) -> list[_Link]:
    """Return the links of the chain that starts at the current year."""
    links: list[_Link] = []
    ahead = 0
    while window.peek(ahead + 1).kind in ("-", "/"):
        year, following = window.peek(ahead + 2), window.peek(ahead + 3)
        is_volume = following.kind == "." and window.is_year(window.peek(ahead + 4))
        # In `3/1950-10/1960` each year has a month or an issue before it.
        is_volume = is_volume or (window.behind().kind == following.kind == "/")
        is_short = year.has_two_digits and not _continues_a_number(window, ahead + 3)
        if not (window.is_year(year) or (is_short and not is_volume)):
            break
        links.append(_Link(window.peek(ahead), window.peek(ahead + 1), year))
        ahead += 2
    return links


def _continues_a_number(window: Window, ahead: int) -> bool:
    """Whether a token shows that the two digits before it are a volume or a day: `12(1961)`."""
    kind = window.peek(ahead).kind
    if kind == "(":
        return window.peek(ahead + 1).kind in (k.NUMERAL, k.MONTH)
    return kind in (k.MONTH, k.THING, *k.CAPTIONS)


def _mark_split_years(window: Window, links: list[_Link]) -> None:
    """Read `1950-51` as `1950/51` where it is one end of a run."""
    match links:
        case [only] if only.joins_a_split_year and _is_one_end_of_a_run(window):
            only.kind = "/"
        case [first, middle, last] if _are_two_split_years(first, middle, last):
            first.kind = last.kind = "/"
            middle.kind = "-"
            # `1950-1951 - 1960-1961` may as well be two short runs.
            middle.uncertain = not first.after.has_two_digits


def _is_one_end_of_a_run(window: Window) -> bool:
    """Whether a pair of years stands beside `dal` (from) or `al` (to): `dal 1950-51`."""
    before = window.behind()
    if before.kind == k.VOLUME_CAPTION:
        before = window.behind(2)
    if before.kind in (k.FROM, "/", *_LEADS_TO_AN_END):
        return True
    return window.peek(3).kind in _LEADS_TO_AN_END


def _are_two_split_years(first: _Link, middle: _Link, last: _Link) -> bool:
    """Whether three links are those of `1950-51-1959-60`."""
    are_pairs = first.joins_a_split_year and last.joins_a_split_year
    return are_pairs and first.kind == last.kind == "-" and middle.years > 1


def _mark_separators(links: list[_Link]) -> None:
    """Turn into `;` the marks that part two runs."""
    first, *others = links
    if not others:
        first.uncertain = first.is_spaced and first.kind == "/" and first.years > 1  # `1950 / 1960`
    elif any(link.is_spaced != first.is_spaced for link in others):
        _separate_groups(links)
    elif all(link.kind == first.kind for link in others):
        _separate_years(links)
    elif first.kind == "-":
        _separate_runs(links)
        _separate_listed_years(others)


def _separate_runs(links: list[_Link]) -> None:
    """Tell the slash of `1988-1994/1999-2006`, which is a break, from that of `1950-1959/60`."""
    for before, link in pairwise(links):
        follows_run = before.kind == "-" and before.years > 0
        if follows_run and link.kind == "/" and link.years > 1 and not link.after.has_two_digits:
            link.kind = ";"


def _separate_listed_years(links: list[_Link]) -> None:
    """Read the slashes that follow the run in `1950-55/58/60` as breaks."""
    is_list = len(links) > 1 and all(link.kind == "/" for link in links)
    if is_list and any(link.years > 1 for link in links):
        for link in links:
            link.kind = ";"


def _separate_groups(links: list[_Link]) -> None:
    """Part a chain at its spaced marks: `1950-1955 - 1960-1970` is two runs."""
    spaced = [link for link in links if link.is_spaced]
    tight = [link for link in links if not link.is_spaced]
    if _may_join_two_ends(spaced, tight):
        if any(link.years <= LONGEST_COMBINED_VOLUME for link in tight):
            return  # `1950/51 - 1959/60` is one run
        spaced[0].uncertain = True  # `1950/1955 - 1960/1970` is likelier two
    for link in spaced:
        link.kind = ";"


def _may_join_two_ends(spaced: list[_Link], tight: list[_Link]) -> bool:
    """Whether the one spaced mark of a chain is also its only dash."""
    is_one_dash = [link.kind for link in spaced] == ["-"]
    return is_one_dash and all(link.kind != "-" for link in tight)


def _separate_years(links: list[_Link]) -> None:
    """Read `1950/1952/1957` and `1950 - 1952 - 1955` as lists. `1950-1960-1970` is an error."""
    are_consecutive = all(link.years == 1 for link in links)
    are_dashes = links[0].kind == "-"
    if are_dashes and not (links[0].is_spaced or are_consecutive or len(links) > 2):
        return
    for link in links:
        # An even number of years may be the ends of runs.
        link.uncertain = are_dashes and not are_consecutive and len(links) % 2 == 1
        link.kind = ";"


RULES: Final[Rules] = {k.NUMERAL: (_read_chain,)}
