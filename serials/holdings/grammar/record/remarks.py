"""Do what the words of a statement say, besides giving a run its role.

Each phrase has an effect, is kept as a note, says nothing, or casts doubt. There is no other way
out, so a word that is not known to be harmless is never passed over.
"""

from typing import Final

from serials.holdings.codes import Severity
from serials.holdings.grammar.phrase import ABSENCES, EXTRAS, INCOMPLETENESS, Phrase, tidy_note
from serials.holdings.grammar.reader import DoubtfulPassage, Extent, Reader
from serials.holdings.grammar.record.gap_marks import Marks
from serials.holdings.grammar.state import LocatedRun, ParserState, Role
from serials.holdings.grammar.stated_doubts import stated_doubt
from serials.holdings.vocabulary import kinds as k, mistyped_keyword

_ROLES_OF_TOKENS: Final = {k.COUNTED: Role.COUNT, k.CODE: Role.SHELFMARK, k.DATED: Role.DATE}
_ENDINGS: Final = (k.ENDED, k.SUSPENDED, k.OTHER_TITLE)
_MONTHLY: Final = 12
_COMMON_FREQUENCIES: Final = (4, 6, 10, 11)
_RECENT: Final = 3
"""A run that ends within so many years of next year may well be still received."""


class Remarks:
    """Reads the labels and remarks of one statement, in order."""

    def __init__(self, reader: Reader, state: ParserState) -> None:
        self._reader = reader
        self._state = state
        self.marks = Marks(reader, state)
        self._early_endings: list[Phrase] = []
        """Words such as `non arriva più` after an open run, which a date may yet close."""
        self._early_counts: list[Phrase] = []
        """Words such as `3 fascicoli` that come before the run that they count."""

    def finish(self) -> None:
        """Settle what waited for the end of the statement."""
        self.marks.settle(another_run_follows=False)
        for phrase in self._early_endings:
            if self._state.is_open:
                self.doubt(phrase)
            else:
                self.keep(phrase.extent)
        for phrase in self._early_counts:
            if not count_agrees(phrase, self._state.held):
                self.doubt(phrase)

    def keep(self, extent: Extent) -> None:
        """Keep a passage as a note."""
        self._state.keep(tidy_note(self._reader.source(extent)))
        self._reader.report(Severity.INFO, "note", extent)

    def doubt(self, phrase: Phrase, about: Extent | None = None) -> None:
        """Cast doubt on a phrase. `about` is the whole passage, if its run has no role either."""
        reader, extent = self._reader, about or phrase.extent
        is_one_word = phrase.kinds == {k.WORD} and len(phrase.tokens) == 1
        if (
            is_one_word
            and reader.takes_warnings
            and (keyword := mistyped_keyword(phrase.tokens[0].spelling))
        ):
            reader.report(Severity.WARNING, "unknown-word", phrase.extent, keyword, keyword=keyword)
            reader.doubts.append(DoubtfulPassage(extent))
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
        # `in corso dal 1999` says the same twice, and `in corso 1999-2005` contradicts itself.
        goes_on = phrase.has(k.WALL) or (phrase.has(k.ONWARD) and not of_open_run)
        if goes_on and not phrase.has(":"):
            self.doubt(phrase)
        elif phrase.is_worth_keeping:
            self.keep(phrase.extent)

    def read(self, phrase: Phrase, role: Role | None, items: list[LocatedRun]) -> None:
        """Read a remark on some runs, or with no role and no runs, words that stand alone."""
        state = self._state
        if phrase.has(k.QUOTED):
            state.keep(tidy_note(self._reader.source(phrase.extent)[1:-1]))
            state.roles.append((phrase.extent, Role.NOTE))
        elif phrase.has(k.TO_VERIFY):
            state.doubts.append(stated_doubt(self._reader, phrase.extent))
            state.roles.append((phrase.extent, Role.DOUBT))
        elif not self.account_for(phrase):
            self._read_what_is_known(phrase, role, items)
        elif phrase.keyword == k.ENDED and state.is_open:
            self._early_endings.append(phrase)
        elif not self._apply(phrase, role, items):
            self.doubt(phrase)
        elif phrase.is_worth_keeping or _has_no_effect(phrase, role):
            self.keep(phrase.extent)

    def _read_what_is_known(
        self, phrase: Phrase, role: Role | None, items: list[LocatedRun]
    ) -> None:
        """Take the likely meaning of a phrase that has cast doubt."""
        if phrase.has(*INCOMPLETENESS) and role in (None, Role.HELD):
            self.marks.add(phrase, items)
        elif phrase.has(k.WALL) and not self._state.holds_anything:
            self._set_wall(phrase, items)

    def _apply(self, phrase: Phrase, role: Role | None, items: list[LocatedRun]) -> bool:
        """Do what an understood remark says. Return False if it is not clear what that is."""
        if phrase.has(k.WALL):
            return self._set_wall(phrase, items)
        if phrase.has(k.ONWARD):
            return self._go_on(phrase, role)
        if phrase.keyword == k.PUBLISHED:
            return False
        if phrase.keyword in _ENDINGS:
            return self._end(phrase)
        if phrase.keyword == k.PART or phrase.keyword in EXTRAS:
            return _is_besides_the_run(phrase, role)
        if role not in (None, Role.HELD):
            return self._apply_in_list(phrase, role)
        return self._apply_to_held(phrase, items)

    def _apply_to_held(self, phrase: Phrase, items: list[LocatedRun]) -> bool:
        if phrase.keyword in ABSENCES and not (phrase.speaks_of_issues or phrase.has(k.SOME)):
            # It does not say what is missing, unless that is all behind a moving wall.
            return phrase.keyword == k.LOST and bool(self._state.wall) and not items
        if phrase.keyword or _is_part_of_a_year(phrase, items):
            return self._apply_incomplete(phrase, items)
        if phrase.has(k.COMPLETE):
            self.marks.each_run_has_its_own = True
        if phrase.has(k.COUNTED) and not self._state.holds_anything:
            self._early_counts.append(phrase)
        return _is_harmless(phrase, items)

    def _apply_in_list(self, phrase: Phrase, role: Role | None) -> bool:
        """Read a remark on a gap, an index or a note."""
        if role is Role.MISSING and phrase.has(k.CARRIER, k.HELD, k.PLACE):
            return False  # `tranne il 1950, posseduto in microfilm`
        if role is Role.GAP and phrase.has_value(k.WHOLE) and not phrase.keyword:
            return False  # `lacune: 1964 (intera annata)`
        if phrase.keyword == k.GAPS and role is not Role.GAP:
            self._state.mark_throughout(phrase.has_value(k.MOST))
            return True
        if phrase.keyword in INCOMPLETENESS:
            return role is not Role.MISSING
        if phrase.keyword in ABSENCES:
            return role is Role.MISSING and not phrase.adds
        return not (phrase.adds and (phrase.names_units or phrase.has(k.MONTH)))

    def _apply_incomplete(self, phrase: Phrase, items: list[LocatedRun]) -> bool:
        is_one_unit = len(items) == 1 and items[0].run.is_one_unit
        if _describes_some(phrase) and not (is_one_unit and phrase.speaks_of_issues):
            # `alcune annate rilegate` is a note, but `e alcuni numeri sciolti` may be other years.
            return not phrase.adds
        if phrase.has(k.MONTH) and not is_one_unit:
            return False
        self.marks.add(phrase, items)
        may_be_other_years = phrase.separator in (k.AND, "+", k.THEN) and phrase.names_units
        return phrase.has(*ABSENCES) or not (may_be_other_years or _may_count_a_whole_year(phrase))

    def _set_wall(self, phrase: Phrase, items: list[LocatedRun]) -> bool:
        """Read `ultimi 5 anni`. Beside other words, it may only say which years they are about."""
        state = self._state
        is_attached = bool(items) and not phrase.separator
        ends_with_gaps = phrase.last_kind == k.GAPS and not is_attached
        if phrase.keyword and not ends_with_gaps:
            return False
        if phrase.describes and state.is_open:
            return True  # `1990- (ultimi 5 anni in sala)`
        if self._may_be_last_years_of_run(phrase, is_attached):
            return False
        if ends_with_gaps:
            state.mark_throughout(phrase.has_value(k.MOST))
        return self._keep_years(phrase)

    def _may_be_last_years_of_run(self, phrase: Phrase, is_attached: bool) -> bool:
        """Whether the years may be some of those named: `1950-1985, ultimi 3 anni da rilegare`."""
        state = self._state
        if phrase.has(k.CARRIER, k.COMPLETE):
            return True
        if state.is_open:
            return phrase.has(k.PAPER)
        if is_attached:
            return True
        # In `1950-1985 in deposito; ultimi 3 anni in sala` each has its place.
        has_own_place = phrase.has(k.PLACE) and bool(state.notes)
        is_current = phrase.has_value(1)
        return bool(state.held) and phrase.describes and not (has_own_place or is_current)

    def _keep_years(self, phrase: Phrase) -> bool:
        """Set the moving wall. Return False if its length is a guess."""
        state = self._state
        walls = [token for token in phrase.tokens if token.kind == k.WALL]
        if state.is_open:
            # `1990- (ultimi 5 anni)` has been received since 1990, and only five years are kept.
            dropped = state.held.pop()
            self._reader.report(Severity.WARNING, "wall-limits-run", dropped.extent)
            state.roles.append((dropped.extent, Role.DATE))
        lengths = [wall.value for wall in walls]
        if phrase.has(k.ONWARD) and phrase.has(k.WITH):
            lengths.append(1)  # `ultimi 5 anni più il corrente`
        for length in lengths:
            if 1 in (state.wall, length) and state.wall != length:
                state.wall += length  # the current year is named apart from the others
            else:
                state.wall = max(state.wall, length)
        state.roles.append((phrase.extent, Role.HELD))
        return not any(wall.uncertain for wall in walls)

    def _go_on(self, phrase: Phrase, role: Role | None) -> bool:
        """Read `(in corso)`. After a run that ended long ago, it may speak only of the title."""
        state = self._state
        if phrase.keyword or (role is Role.MISSING and not phrase.separator):
            return False
        if state.is_open or state.wall or not state.held:
            return True
        run = state.held[-1].run
        state.replace_last(run._replace(open=True))
        if phrase.has(k.PLACE, k.CARRIER):
            return False
        if run.start == run.end and role is Role.HELD:
            return True
        return run.end.year is not None and run.end.year.last >= self._reader.last_year - _RECENT

    def _end(self, phrase: Phrase) -> bool:
        """Read `cessato`, which an open run contradicts."""
        state = self._state
        if state.is_open:
            return False
        if phrase.has(k.SUSPENDED) and not (state.held and phrase.has(k.SUBSCRIPTION)):
            return False  # `sospeso per la guerra` does not say when
        state.ceased = state.ceased or phrase.has_value(k.CEASED)
        return True


def _has_no_effect(phrase: Phrase, role: Role | None) -> bool:
    """Whether the runs and lists will not show what a remark says."""
    if phrase.has(k.ENDED):
        return not phrase.has_value(k.CEASED)
    if phrase.carrier:
        return role is not Role.HELD or not phrase.puts_all_on_carrier
    return phrase.has(*EXTRAS, k.COMPLETE, k.SERIES) and not phrase.has(k.SOME)


def _is_besides_the_run(phrase: Phrase, role: Role | None) -> bool:
    """Tell `1950-1960 con indici` from `1950-1960 (solo indici)`, where the run is not held."""
    if phrase.has(k.ONLY):
        return False
    if role is Role.MISSING and phrase.keyword in EXTRAS and not phrase.has(*ABSENCES):
        return phrase.adds  # in `manca 1964 indice` the year itself may be there
    if phrase.keyword == k.PART or role is not Role.HELD:
        return True
    return phrase.adds or phrase.separator == ","


def _describes_some(phrase: Phrase) -> bool:
    if phrase.has(*INCOMPLETENESS, *ABSENCES):
        return False
    return phrase.has(k.SOME) and (phrase.describes or phrase.has(k.CARRIER))


def _is_part_of_a_year(phrase: Phrase, items: list[LocatedRun]) -> bool:
    """Whether a remark names some issues of one year: `1965 (3 fascicoli)`, `1965 (solo marzo)`."""
    if len(items) != 1 or phrase.has(k.COMPLETE) or phrase.adds or not phrase.speaks_of_issues:
        return False
    run = items[0].run
    if not run.is_one_unit or run.start.issue or run.start.number:
        return False
    return phrase.has(k.MONTH, k.ONLY) or 0 < (phrase.count_of(k.ISSUES) or 0) < _MONTHLY


def _may_count_a_whole_year(phrase: Phrase) -> bool:
    """`1965 (6 fascicoli)` is half of a monthly, or all of a bimonthly."""
    is_bare_count = phrase.keyword is None and not phrase.has(k.ONLY, k.MONTH)
    return is_bare_count and phrase.count_of(k.ISSUES) in _COMMON_FREQUENCIES


def _is_harmless(phrase: Phrase, items: list[LocatedRun]) -> bool:
    """Whether a remark without a keyword leaves the holdings as they are."""
    if phrase.has(k.MONTH) or (phrase.has(k.CAUSE) and not phrase.describes):
        return False
    if phrase.has(k.ONLY) and not (phrase.describes or phrase.has(k.CARRIER, k.PAPER)):
        return _only_repeats(phrase, items)
    if phrase.separator == k.THEN and not items and not phrase.has(k.EVENT):
        return False  # `1990-2015, poi solo online` speaks of later years
    if phrase.has(k.ONLY) and phrase.has_value(k.EDITION):
        return False  # `solo edizione domenicale`
    if phrase.adds and (phrase.names_units or phrase.has(k.SERIES)):
        return False  # `e 3 fascicoli`, of years that it does not name
    return count_agrees(phrase, items)


def _only_repeats(phrase: Phrase, items: list[LocatedRun]) -> bool:
    """Whether "only" says no more than the runs: `1950 soltanto`, `1992, unica annata posseduta`."""
    if len(phrase.tokens) == 1 or (phrase.has(k.COUNTED) and not items):
        return True
    is_one_unit = len(items) == 1 and items[0].run.is_one_unit
    return is_one_unit and any(token.is_year_word for token in phrase.tokens)


def count_agrees(phrase: Phrase, items: list[LocatedRun]) -> bool:
    """Whether a run has no more years than are counted: `1950-1960 (8 annate)` lacks three."""
    count = phrase.count_of(k.ANNO)
    if count is None and not any(token.is_year_word for token in phrase.tokens):
        count = phrase.count_of(k.ISSUES)  # but `6 numeri l'anno` is a frequency
    if len(items) != 1:
        return True
    run = items[0].run
    if run.open:  # `dal 1986 per 5 anni`, `1950- (12 volumi)`
        return count is None and not (phrase.bracket and phrase.count_of(k.VOLUME))
    if count is None:
        return True
    start, end = run.start.year, run.end.year
    return not (start and end) or count >= end.first - start.first + 1
