"""Act on the words of a holdings statement, the text that says what a library has of a periodical.

A *run* is a stretch of years, volumes or issues, and a *unit* is one of those. The words before a
run are its *label*, and those after it are *remarks*. They may give the run its *role* (held,
missing, an index…), which `classify` decides. Besides that, they do one of four things:

    1950-1960 (cessato)     "ceased" has an effect: the title has ended
    1950-1960 (rilegato)    "bound" is kept as a note
    annate 1950-1960        "years" says nothing
    1950-1960 (xyz)         an unknown word casts doubt: it is kept for a person to check

So a word that is not known to be harmless is never passed over. In this module `items` are the runs
that a phrase follows, and `role` is theirs. A *gap* is a unit that is held, but not whole. A *wall*
is a rule to keep only the latest years, and a *carrier* is a medium such as microfilm.
"""

from typing import Final

from serials.holdings.codes import Severity
from serials.holdings.grammar.phrase import ABSENCES, EXTRAS, INCOMPLETENESS, Phrase, tidy_note
from serials.holdings.grammar.reader import Extent, Reader
from serials.holdings.grammar.record.counts import (
    count_agrees,
    is_part_of_a_year,
    may_count_a_whole_year,
)
from serials.holdings.grammar.record.gap_marks import GapMarks
from serials.holdings.grammar.record.moving_wall import record_wall
from serials.holdings.grammar.state import LocatedRun, ParserState, Role, only_run
from serials.holdings.grammar.stated_doubts import stated_doubt
from serials.holdings.model import Run
from serials.holdings.vocabulary import kinds as k, mistyped_keyword

_ROLES_OF_TOKENS: Final = {k.COUNTED: Role.COUNT, k.CODE: Role.SHELFMARK, k.DATED: Role.DATE}
"""Words that hold a number: `16 volumi`, `coll. PER 88` (a shelf code), "discarded in 1990"."""
_ENDINGS: Final = (k.ENDED, k.SUSPENDED, k.OTHER_TITLE)
_RECENT_YEARS: Final = 3
"""A run that ends within so many years of next year (`reader.last_year`) may still be received."""


class Remarks:
    """Reads the labels and remarks of one statement, in order."""

    def __init__(self, reader: Reader, state: ParserState) -> None:
        self._reader = reader
        self._state = state
        self.marks = GapMarks(reader, state)
        self._endings_of_open_run: list[Phrase] = []
        """Words such as "no longer arrives" after a run with no end, which a date may yet give."""
        self._counts_before_any_run: list[Phrase] = []
        """Words such as `3 fascicoli` (3 issues) that come before the run that they count."""

    def finish(self) -> None:
        """Settle what waited for the end of the statement."""
        self.marks.settle(another_run_follows=False)
        # "No longer arrives" contradicts a run that is still open. If a date has closed it, it is a
        # note.
        for phrase in self._endings_of_open_run:
            if self._state.is_open:
                self.doubt(phrase)
            else:
                self.keep_as_note(phrase.extent)
        for phrase in self._counts_before_any_run:
            if not count_agrees(phrase, self._state.held):
                self.doubt(phrase)

    def keep_as_note(self, extent: Extent) -> None:
        """Keep a passage as a note."""
        self._state.add_note(tidy_note(self._reader.source(extent)))
        self._reader.report(Severity.INFO, "note", extent)

    def doubt(self, phrase: Phrase, about: Extent | None = None) -> None:
        """Cast doubt on a phrase. `about` is the whole passage, if its run has no role either."""
        reader, extent = self._reader, about or phrase.extent
        # Choose the most telling warning. Look for a typo only if there is room to report it.
        if reader.takes_warnings and (keyword := _keyword_meant(phrase)):
            reader.report(Severity.WARNING, "unknown-word", phrase.extent, keyword, keyword=keyword)
            reader.add_doubt(extent)
        elif phrase.has(*ABSENCES, *INCOMPLETENESS):
            reader.report_doubt("gap-in-note", extent)
        elif about or phrase.has(k.NUMERAL):
            reader.report_doubt("number-in-note", extent)
        elif phrase.has(k.WORD):
            reader.report_doubt("unknown-word/plain", extent)
        else:
            reader.report_doubt("caveat-in-note", extent)

    def account_for(self, phrase: Phrase) -> bool:
        """Give the numbers inside a phrase their roles. Return whether it is understood."""
        for position, token in enumerate(phrase.tokens, phrase.extent.first):
            if role := _ROLES_OF_TOKENS.get(token.kind):
                self._state.roles.append((Extent(position, position + 1), role))
        if not phrase.is_understood:
            self.doubt(phrase)
        return phrase.is_understood

    def read_deciding(self, phrase: Phrase, of_open_run: bool = False) -> None:
        """Read a label, or a remark that has given a run its role."""
        if not self.account_for(phrase):
            return
        # `in corso dal 1999` ("ongoing from 1999") is consistent, but `in corso 1999-2005`
        # contradicts itself.
        goes_on = phrase.has(k.WALL) or (phrase.has(k.ONWARD) and not of_open_run)
        is_heading = phrase.has(":")  # `Consistenza attuale: 1966-1989` is "current holdings"
        if goes_on and not is_heading:
            self.doubt(phrase)
        elif phrase.is_worth_keeping:
            self.keep_as_note(phrase.extent)

    def read(self, phrase: Phrase, role: Role | None, items: list[LocatedRun]) -> None:
        """Read a remark on some runs, or with no role and no runs, words that stand alone."""
        state = self._state
        if phrase.has(k.QUOTED):  # `«any text»` is a note that a person has confirmed
            without_quotes = self._reader.source(phrase.extent)[1:-1]
            state.add_note(tidy_note(without_quotes))
            state.roles.append((phrase.extent, Role.NOTE))
        elif phrase.has(k.TO_VERIFY):  # `[da verificare: …]`, "to be checked"
            state.doubts.append(stated_doubt(self._reader, phrase.extent))
            state.roles.append((phrase.extent, Role.DOUBT))
        elif not self.account_for(phrase):
            self._read_what_is_known(phrase, role, items)
        elif phrase.keyword == k.ENDED and state.is_open:
            # `1990- (cessato)`, "ceased": a date may still follow, so `finish` decides.
            self._endings_of_open_run.append(phrase)
        elif not self._apply(phrase, role, items):
            self.doubt(phrase)
        elif phrase.is_worth_keeping or _is_lost_without_a_note(phrase, role):
            self.keep_as_note(phrase.extent)

    def _read_what_is_known(
        self, phrase: Phrase, role: Role | None, items: list[LocatedRun]
    ) -> None:
        """Take the likely meaning of a phrase that has cast doubt."""
        if phrase.has(*INCOMPLETENESS) and role in (None, Role.HELD):
            # `1950-1960 lac xyz` still has "gaps".
            self.marks.add(phrase, items)
        elif phrase.has(k.WALL) and not self._state.holds_anything:
            # `ultimi 5 anni xyz` ("last 5 years") would otherwise hold nothing at all.
            record_wall(self._reader, self._state, phrase, items)

    def _apply(self, phrase: Phrase, role: Role | None, items: list[LocatedRun]) -> bool:
        """Do what an understood remark says. Return False if it is not clear what that is."""
        if phrase.has(k.WALL):
            # `ultimi 5 anni`: "last 5 years"
            return record_wall(self._reader, self._state, phrase, items)
        if phrase.has(k.ONWARD):
            return self._apply_ongoing(phrase, role)  # `1990 (in corso)`: "ongoing"
        if phrase.keyword == k.PUBLISHED:
            return False  # what was "published" need not be held
        if phrase.keyword in _ENDINGS:
            return self._apply_ending(phrase)  # `1950-1960 (cessato)`: "ceased"
        if phrase.keyword == k.PART or phrase.keyword in EXTRAS:
            return _is_besides_the_run(phrase, role)  # `1950-1960 con indici`: "with indexes"
        if role not in (None, Role.HELD):
            return self._apply_in_list(phrase, role)
        return self._apply_to_held(phrase, items)

    def _apply_to_held(self, phrase: Phrase, items: list[LocatedRun]) -> bool:
        """Read a remark on a held run, or words that stand alone. Return False if it is unclear."""
        if _lacks_whole_units(phrase):
            # "Lacking" does not say what is lacking. But after a wall, "discarded" plainly means
            # the older years.
            return phrase.keyword == k.LOST and bool(self._state.wall) and not items
        if phrase.keyword or is_part_of_a_year(phrase, items):
            # The keywords that are left all mean "incomplete": `1950-1960 lac`,
            # `1965 (mancano 2 fascicoli)`.
            return self._apply_incomplete(phrase, items)
        if phrase.has(k.COMPLETE):
            self.marks.some_run_has_own_mark = True  # so a later `lac` is about its own run alone
        if phrase.has(k.COUNTED) and not self._state.holds_anything:
            self._counts_before_any_run.append(phrase)
        return _is_harmless(phrase, items)

    def _apply_in_list(self, phrase: Phrase, role: Role | None) -> bool:
        """Read a remark on a gap, a missing run, an index or a supplement. False if unclear."""
        if _contradicts_role(phrase, role):
            return False
        if phrase.keyword == k.GAPS and role is not Role.GAP:
            # `1950-1970 manca 1955, lac`: a missing year cannot have "gaps", so they are in the
            # holdings. MOST is the value of such words as "mostly".
            self._state.mark_throughout(phrase.has_value(k.MOST))
            return True
        if phrase.keyword in INCOMPLETENESS:
            # `1950-1970 tranne il 1955 incompleto` ("except 1955, incomplete") may be missing, or a
            # gap.
            return role is not Role.MISSING
        if phrase.keyword in ABSENCES:
            # "Lacking" may repeat the role, but in `1953-1967; indice 1958 mancante` it denies the
            # index.
            return role is Role.MISSING and not phrase.adds
        # `1950-1970 manca 1955 e 2 fascicoli` ("and 2 issues") does not say which.
        return not (phrase.adds and (phrase.names_units or phrase.has(k.MONTH)))

    def _apply_incomplete(self, phrase: Phrase, items: list[LocatedRun]) -> bool:
        """Read a remark such as `lacunoso` (with gaps) on a held run. Return False if it is unclear."""
        is_one_unit = _is_one_unit(items)
        if _describes_some(phrase) and not (is_one_unit and phrase.speaks_of_issues):
            # `alcune annate rilegate` ("some years bound") is a note, but `e alcuni numeri sciolti`
            # ("and some loose issues") may be of other years.
            return not phrase.adds
        if phrase.has(k.MONTH) and not is_one_unit:
            return False  # `1950-1960 (manca marzo)` does not say which year lacks "March"
        self.marks.add(phrase, items)
        if phrase.has(*ABSENCES):
            return True  # `1965 (mancano 4 fascicoli)`: "4 issues are lacking"
        # `1965 e alcuni numeri` ("and some issues") may mean issues of other years.
        may_be_other_years = phrase.separator in (k.AND, "+", k.THEN) and phrase.names_units
        return not (may_be_other_years or may_count_a_whole_year(phrase))

    def _apply_ongoing(self, phrase: Phrase, role: Role | None) -> bool:
        """Make the last run go on to this day, for words such as `in corso` ("ongoing").

        Return False if that may not be meant.
        """
        state = self._state
        if phrase.keyword:
            return False  # `1950-1970 lac in corso`: it may be the "gaps" that go on
        if role is Role.MISSING and not phrase.separator:
            return False  # or what is lacking, in `1950-1970 manca 1965 (in corso)`
        run = state.last_run
        if run is None or run.open or state.wall:
            return True  # there is no run to open, or the holdings reach this day already
        state.replace_last(run._replace(open=True))
        # `1990-2025, continua online` may go on only in that medium, or in another place.
        return not phrase.has(k.PLACE, k.CARRIER) and self._may_be_still_received(run, role)

    def _may_be_still_received(self, run: Run, role: Role | None) -> bool:
        """Whether "ongoing" may well mean that the library still receives the periodical.

        After a range that ended long ago, it may only mean that the periodical is still published.
        """
        if run.start == run.end and role is Role.HELD:
            return True  # in `1990 (in corso)` the lone year is the start
        earliest_recent_year = self._reader.last_year - _RECENT_YEARS
        return run.end.year is not None and run.end.year.last >= earliest_recent_year

    def _apply_ending(self, phrase: Phrase) -> bool:
        """Read `cessato` (ceased). Return False if an open run contradicts it, or it is unclear."""
        state = self._state
        if state.is_open:
            return False
        # `1992-2011, abbonamento sospeso` ("subscription suspended") is a plain end.
        if phrase.has(k.SUSPENDED) and not (state.held and phrase.has(k.SUBSCRIPTION)):
            return False  # `sospeso per la guerra` ("suspended for the war") does not say when
        state.ceased = state.ceased or phrase.has_value(k.CEASED)
        return True


def _keyword_meant(phrase: Phrase) -> str | None:
    """Return the keyword that one unknown word may be a slip for: `lac` (gaps) for `lca`."""
    if phrase.kinds != {k.WORD} or len(phrase.tokens) != 1:
        return None
    (word,) = phrase.tokens
    return mistyped_keyword(word.spelling)


def _is_one_unit(items: list[LocatedRun]) -> bool:
    run = only_run(items)
    return run is not None and run.is_one_unit


def _lacks_whole_units(phrase: Phrase) -> bool:
    """Whether words such as `mancante` (lacking) speak of more than some issues."""
    return phrase.keyword in ABSENCES and not (phrase.speaks_of_issues or phrase.has(k.SOME))


def _contradicts_role(phrase: Phrase, role: Role | None) -> bool:
    """Whether a remark says that something missing is there, or that a gap is a whole year."""
    # `tranne il 1950, posseduto in microfilm`: "except 1950, held on microfilm"
    if role is Role.MISSING:
        return phrase.has(k.CARRIER, k.HELD, k.PLACE)
    if role is Role.GAP:  # `lacune: 1964 (intera annata)`: "gaps: 1964 (the whole year)"
        return phrase.has_value(k.WHOLE) and not phrase.keyword
    return False


def _is_lost_without_a_note(phrase: Phrase, role: Role | None) -> bool:
    """Whether the runs and lists will not show what a remark says."""
    if phrase.has(k.ENDED):
        # The statement can record "ceased", but not `1999-2013 disdetto` ("cancelled").
        return not phrase.has_value(k.CEASED)
    if phrase.carrier:
        # It can record that a whole held run is on microfilm, but not that a part is.
        return role is not Role.HELD or not phrase.puts_all_on_carrier
    # It has no field for "with indexes", "complete" or "new series" said in passing.
    return phrase.has(*EXTRAS, k.COMPLETE, k.SERIES) and not phrase.has(k.SOME)


def _is_besides_the_run(phrase: Phrase, role: Role | None) -> bool:
    """Whether words about indexes, supplements or parts leave the role of their run as it is."""
    if phrase.has(k.ONLY):
        return False  # in `1950-1960 (solo indici)`, "indexes only", the years may not be held
    if role is Role.MISSING and phrase.keyword in EXTRAS and not phrase.has(*ABSENCES):
        # in `manca 1964 indice` ("lacks 1964 index") the year itself may be there
        return phrase.adds
    if phrase.keyword == k.PART or role is not Role.HELD:
        return True  # a PART is less than an issue: `1950-1970 manca il frontespizio` (title page)
    # `1950-1960 con indici` ("with indexes") is clear. `1950-1960 indici` may be the indexes alone.
    return phrase.adds or phrase.separator == ","


def _describes_some(phrase: Phrase) -> bool:
    """Whether "some" says where or how a part is kept, and not that a part is lacking."""
    if phrase.has(*INCOMPLETENESS, *ABSENCES):
        return False
    return phrase.has(k.SOME) and (phrase.describes or phrase.has(k.CARRIER))


def _is_harmless(phrase: Phrase, items: list[LocatedRun]) -> bool:
    """Whether a remark without a keyword leaves the holdings as they are."""
    if phrase.has(k.MONTH):
        return False  # `1950-1960 (numeri di marzo)` may hold only the "issues of March"
    if phrase.has(k.CAUSE) and not phrase.describes:
        return False  # `1950-1970 (alluvione)`: a "flood" hints at a loss
    if phrase.has(k.ONLY) and not (phrase.describes or phrase.has(k.CARRIER, k.PAPER)):
        return _only_repeats(phrase, items)
    if phrase.has(k.ONLY) and phrase.has_value(k.EDITION):
        return False  # `solo edizione domenicale`: "Sunday edition only"
    return not _may_name_other_years(phrase, items) and count_agrees(phrase, items)


def _may_name_other_years(phrase: Phrase, items: list[LocatedRun]) -> bool:
    """Whether a remark may add years that it does not name."""
    if phrase.separator == k.THEN and not items and not phrase.has(k.EVENT):
        return True  # `1990-2015, poi solo online`: "then only online"
    # `e 3 fascicoli`: "and 3 issues"
    return phrase.adds and (phrase.names_units or phrase.has(k.SERIES))


def _only_repeats(phrase: Phrase, items: list[LocatedRun]) -> bool:
    """Whether an "only" says no more than the runs do."""
    if len(phrase.tokens) == 1:
        return True  # `1950 soltanto`: "1950 only"
    if phrase.has(k.COUNTED) and not items:
        return True  # `1950-1952; solo 3 annate`: "only 3 years"
    # `1992, unica annata posseduta`: "only year held"
    return _is_one_unit(items) and any(token.is_year_word for token in phrase.tokens)
