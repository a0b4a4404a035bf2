"""Serials that come out irregularly, and copies of them whose true content is known."""

from dataclasses import dataclass, field
from itertools import combinations

FIRST = 1950
PACES = [(2,), (3,), (1, 2), (0, 1), (1,), (0, 2, 3), (0, 1, 2, 3), (0, 1, 2, 3)]


@dataclass
class Calendar:
    """The first and last year of each volume of a serial, or of each continuously numbered issue."""

    period_of: dict[int, tuple[int, int]]
    caption: str

    @property
    def years(self):
        """The years in which something came out, less the outer halves of split years."""
        periods = self.period_of.values()
        years = sorted({year for first, last in periods for year in range(first, last + 1)})
        return years[1:-1] if self.is_split else years

    @property
    def is_split(self):
        first, last = self.period_of[1]
        return last == first + 1

    def volumes_in(self, year):
        periods = self.period_of.items()
        return [volume for volume, (first, last) in periods if first <= year <= last]

    def beside(self, volume):
        """Return the volumes that have the same date as one, itself included."""
        return [each for each, period in self.period_of.items() if period == self.period_of[volume]]

    def unit(self, volume, terms):
        """Write a volume with `both` number and year, or with only its `number` or `year`."""
        first, last = self.period_of[volume]
        number = f"{self.caption}{volume}"
        year = str(first) if first == last else f"{first}/{last % 100}"
        return {"both": f"{number}({year})", "number": number, "year": year}[terms]

    def is_told_by(self, *copies):
        """Whether some copies show that a year has several volumes, if one has.

        Until they do, a volume is rightly taken for its year.
        """
        if len(set(self.period_of.values())) == len(self.period_of):
            return True
        dated = sorted({volume for copy in copies for volume in copy.dated})
        return any(self._rises_faster(*pair) for pair in combinations(dated, 2))

    def _rises_faster(self, earlier, later):
        years = zip(self.period_of[earlier], self.period_of[later], strict=True)
        return later - earlier > max(after - before for before, after in years)


@dataclass
class Copy:
    """A statement, the true status of each volume that it holds, and the volumes that it dates."""

    text: str = ""
    status: dict[int, str] = field(default_factory=dict)
    dated: set[int] = field(default_factory=set)


def irregular_calendar(random):
    """Draw twelve periods of 0 to 3 volumes: years, split years, or now and then three years.

    Two things are assumed of any serial, and so are true of these: a split year has neighbours,
    and a continuously numbered issue is less than its year.
    """
    early, late = random.choice(PACES), random.choice(PACES)
    paces = [early] * 6 + [random.choice([early, late])] * 6
    lengths = random.choice([(1,), (1,), (1,), (1, 1, 1, 3), (2,)])
    periods, year = [], FIRST
    for pace in paces:
        length = random.choice(lengths)
        count = random.choice(pace)
        if length == 2 or not periods:
            count = max(count, 1)
        periods += [(year, year + length - 1)] * count
        year += 3 if length == 3 else 1
    can_be_issues = min(map(periods.count, periods)) > 1
    caption = random.choice(["v.", "n."]) if can_be_issues else "v."
    return Calendar(dict(enumerate(periods, start=1)), caption)


def irregular_copy(random, calendar, holes=True):
    """Draw a copy of one or two runs, in any terms, and perhaps with a hole."""
    volumes = list(calendar.period_of)
    cuts = sorted(random.choices(volumes, k=random.choice([1, 2, 2, 2, 4])))
    spans = list(zip(cuts[::2], cuts[1::2] or cuts, strict=True))
    copy, runs = Copy(), []
    for low, high in spans:
        if copy.status and calendar.period_of[low] <= calendar.period_of[max(copy.status)]:
            break
        is_open = (low, high) == spans[-1] and random.random() < 0.15
        runs.append(_run(random, calendar, copy, low, high, is_open))
    copy.text = ";".join(runs)
    if holes and len(copy.status) > 1 and random.random() < 0.6:
        _add_hole(random, calendar, copy)
    return copy


def _run(random, calendar, copy, low, high, is_open):
    terms = [("both", "both")] * 6 + [("year", "year"), ("both", "year"), ("year", "both")]
    start, end = random.choice(terms)
    if start == "year":
        low = calendar.beside(low)[0]
    else:
        copy.dated.add(low)
    if is_open:
        high = max(calendar.period_of)
    elif end == "year":
        high = calendar.beside(high)[-1]
    else:
        copy.dated.add(high)
    copy.status |= dict.fromkeys(range(low, high + 1), "held")
    ends = calendar.unit(low, start), "" if is_open else calendar.unit(high, end)
    return "-".join(dict.fromkeys(ends))


def _add_hole(random, calendar, copy):
    volume = random.choice(list(copy.status))
    terms = random.choice(["year", "year", "both", "number"] if copy.dated else ["year"])
    named = [volume]
    if terms == "year":
        named = [each for each in calendar.beside(volume) if each in copy.status]
    elif terms == "both":
        copy.dated.add(volume)
    if random.random() < 0.5 and len(named) < len(copy.status):
        copy.text += f" manca {calendar.unit(volume, terms)}"
        for each in named:
            del copy.status[each]
    else:
        copy.text += f" lac {calendar.unit(volume, terms)}"
        incomplete = random.sample(named, random.randint(1, len(named)))
        copy.status |= dict.fromkeys(incomplete, "partial")
