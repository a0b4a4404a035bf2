"""English words, with the captions of ANSI/NISO Z39.71."""

from serials.holdings.vocabulary import kinds as k

WORDS: k.Table = {
    (k.VOLUME_CAPTION, k.ANNO): "year, yr",
    (k.VOLUME_CAPTION, "volume"): "vols, volumes",
    (k.ISSUE_CAPTION, None): "no, nos, number, numbers, issue, issues, iss, part",
    (k.SERIES, "n.s."): "new series, new ser",
    (k.SERIES_WORD, None): "series",
    **k.months(
        "jan, january; february; march; april; may; jun, june; jul, july; aug, august;"
        " sep, sept, september; oct, october; november; dec, december"
    ),
    k.SPRING: "spring, spr",
    k.SUMMER: "summer, sum",
    k.AUTUMN: "autumn, fall",
    k.WINTER: "winter, win",
    (k.PERIOD, 3): "quarter",
    (k.ORDINAL_SUFFIX, None): "st, nd, rd, th",
    **k.numbered(k.ORDINAL, "first; second; third; fourth; fifth"),
    **k.numbered(k.COUNT, "one; two; three; four; five; six; seven; eight; nine; ten"),
    (k.FROM, None): "from, since",
    (k.TO, None): "to, through",
    (k.ONWARD, None): "present, to present, to date, current, onward, onwards",
    (k.AND, None): "and",
    (k.FILLER, None): "the, with, only, holdings, library has, retains, retained, keeps, kept",
    (k.CEASED, None): "ceased",
    (k.GAPS, "some"): "gaps, inc, some issues missing, scattered issues",
    (k.GAPS, "most"): "mostly incomplete",
    (k.WORD, None): "no gaps",
    (k.MISSING, None): "missing, lacks, lacking, wanting, except",
    (k.INDEXES, None): "index, indexes, indices",
    (k.SUPPLEMENTS, None): "supplement, supplements",
    (k.CARRIER, "ristampa"): "reprint",
    (k.ON, None): "on",
    (k.ALSO, None): "also",
    (k.LAST, None): "last, latest",
    (k.YEARS, None): "years",
    (k.WALL, 1): "current year, current year only",
}
