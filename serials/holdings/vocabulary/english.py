"""The English words of holdings statements.

A holdings statement says what a library has of a periodical: `v.1-10, lacks v.5`. The abbreviations
include those of ANSI/NISO Z39.71, the American standard for such statements.

Each key is a meaning from `kinds` (a kind of token, and its value), and each value its spellings. A
`*` stands for each of `ENDINGS`: `gap*` is `gap` and `gaps`. An abbreviation is written with its
full stop. A word that is spelled as in Italian, such as `vol.`, is listed in `italian`.
"""

from serials.holdings.vocabulary import kinds as k

ENDINGS = ("", "s")

WORDS: k.Table = {
    k.YEAR_WORD: "year, yr.",
    k.YEARS_WORD: "years, yrs.",
    k.VOLUMES_WORD: "vols., volumes",
    k.ISSUE_WORD: "no., number, issue, iss., part.",
    k.ISSUES_WORD: "nos., numbers, issues",
    (k.SERIES, "n.s."): "new series, new ser.",  # the volumes start again from 1
    (k.SERIES, "1. ser."): "old series",  # counts as the first series
    (k.SERIES_WORD, None): "series",
    **k.months(
        """jan., january; february; march; april; may; jun., june; jul., july; aug., august;
        sep., sept., september; oct., october; november; dec., december"""
    ),
    k.SPRING: "spring, spr.",
    k.SUMMER: "summer, sum.",
    k.AUTUMN: "autumn, fall",
    k.WINTER: "winter, win.",
    (k.PERIOD, 3): "quarter",  # the value is in months
    (k.PERIOD, 6): "semester, half",
    (k.ORDINAL_SUFFIX, None): "st, nd, rd, th",
    **k.numbered(k.ORDINAL, "first; second; third; fourth; fifth"),
    **k.numbered(k.SPELLED_NUMBER, "one; two; three; four; five; six; seven; eight; nine; ten"),
    (k.FROM, None): "from, since, starting",
    (k.TO, None): "to",
    (k.UNTIL, None): """through, thru, until, till, up to, through to, up until,
        up to and including, to the end of, until the end of""",
    # The library still receives the periodical.
    (k.ONWARD, None): """to date, current, onward*, ongoing, today, now, currently received,
        still received, active""",
    (k.PRESENT, None): "present",  # "today" in `1990-present`, "held" in `present from 1990`
    (k.AFTER, None): "after",
    (k.BETWEEN, None): "between",
    (k.TO_VERIFY, None): "to be verified",
    (k.OF, None): "of",
    (k.AND, None): "and",
    (k.THEN, None): "then, again, later, resumed",
    (k.WITH, None): "with, plus, including, includes, incl.",
    (k.ALSO, None): "also",
    (k.ONLY, None): "only",
    (k.ARTICLE, None): "the",
    (k.AT, None): "on, at",
    (k.FOR, None): "for",
    (k.NOT, None): "not",
    (k.NOT, k.NO_LONGER): "no longer",
    # Words that change nothing.
    (k.FILLER, None): """is, are, we, but, collection, run, journal, coverage, inclusive, full text,
        fulltext, access, this, our, every, following, periodical, title""",
    (k.HELD, None): "holding*, held, holds, library has, has, have, available, owns, hold, own",
    (k.HELD, k.KEPT): "retain*, retained, keep*, kept",  # may go on "for 5 years"
    (k.COMPLETE, None): "no gaps, all, full",
    (k.GAPS, None): "gap*, inc.",  # `inc.` is "incomplete"
    (k.INCOMPLETE, None): "scattered, partial, imperfect",
    (k.SOME, None): "some, few, a few, several, partly",
    (k.SOME, k.MOST): "mostly, many, very",
    (k.MISSING, None): "missing, lack*, lacking, wanting, want*, not received",
    (k.LOST, None): "lost, discarded, withdrawn, destroyed, stolen",
    (k.EXCEPT, None): "except, excluding, apart from, except for, save for, other than, but not",
    (k.EXCEPT, k.WITHOUT): "without",
    (k.PUBLISHED, None): "published, issued",
    (k.SUSPENDED, None): "suspended",
    # The subscription ended.
    (k.ENDED, None): """cancelled, canceled, canc., stopped, not renewed, discontinued, ended,
        closed, no longer received""",
    (k.ENDED, k.CEASED): "ceased, ceased publication",  # the periodical itself ended
    (k.INDEXES, None): "index, indexes, indices, cumulative index, cumulative indexes",
    (k.SUPPLEMENTS, None): "supplement*",
    # A CARRIER is a medium other than the printed original. Its value is its name in Italian.
    (k.CARRIER, "microfilm"): "microform, filmed, microfilmed",
    (k.CARRIER, "fotocopia"): "photocopy, photocopies",
    (k.CARRIER, k.REPRINT): "reprint*, repr., reprinted",
    (k.CARRIER, k.DIGITAL): "electronic, digital, e-journal, e-only",
    (k.PAPER, None): """paper, in print, print only, print ed., print edition, hard copy, hardcopy,
        original""",
    (k.LAST, None): "last, latest, most recent",
    (k.PREVIOUS, 1): "previous year",  # the value says that it is exactly one year
    (k.PREVIOUS, None): "previous, preceding, earlier",
    (k.MONTHS, None): "months",
    (k.WALL, 1): "current year",  # a "moving wall": the library keeps only the latest 1 year
    (k.PLACE, None): """library, stack*, storage, store, reading room, room, shelf, shelves,
        basement, annex, archive*, office, department, display""",
    (k.THING, None): "copy, copies, box, boxes, reel*",  # objects that are counted or numbered
    # Any description that is only kept as a note.
    (k.CONDITION, None): """unbound, loose, damaged, fragile, off-site, offsite, main, request,
        closed stack*, open stack*, noncirculating, non-circulating, brittle, good condition,
        poor condition, remote, in-house""",
    # Something that befell the copy. A year after it may be its date.
    (k.EVENT, None): "gift, donated, donation, acquired, purchased",
    (k.EVENT, k.BINDING): "bound",
    (k.PART, None): "cover*, title page*",  # less than an issue
    (k.SUBSCRIPTION, None): "subscription",
    (k.OTHER_TITLE, None): """continued by, continued as, formerly, new title, title change,
        title changed""",
    # Comes before the code of a place on the shelves.
    (k.SHELFMARK, None): "shelfmark, call number, call no.",
}
