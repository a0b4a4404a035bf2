"""The German words of holdings statements, as in the ZDB, Germany's shared catalogue of periodicals.

A holdings statement says what a library has of a periodical: `1950-1960, 1955 fehlt` (1955 is
missing).

Each key is a meaning from `kinds` (a kind of token, and its value), and each value its spellings,
without umlauts. A `*` stands for each of `ENDINGS`: `letzt*` is `letzt`, `letzte`, `letzten` and
`letzter`. An abbreviation is written with its full stop. Where an entry has no comment, the name of
its key is the translation.

`bis` (to) is not here, because `italian` lists it as the suffix of `4 bis`, an extra issue after 4.
The lexer tells which it is by its neighbours.
"""

from serials.holdings.vocabulary import kinds as k

ENDINGS = ("", "e", "en", "er")

WORDS: k.Table = {
    k.YEAR_WORD: "jg., jahrg., jahrgang, jahr",  # year of publication
    k.YEARS_WORD: "jgg., jahrgange, jahre, jahren",
    k.VOLUME_WORD: "bd., band",
    k.VOLUMES_WORD: "bde., bande, banden",
    k.ISSUE_WORD: "h., heft, nummer, ausg., ausgabe",
    k.ISSUES_WORD: "hefte, nummern",
    # New series: the volumes start again from 1.
    (k.SERIES, "n.s."): "n.f., nf., neue folge, n.r., neue reihe, neue serie",
    (k.SERIES, "1. ser."): "alte folge, a.f.",  # old series, which counts as the first
    (k.SERIES_WORD, None): "folge, reihe",  # "series", which needs a number
    **k.months(
        """januar, janner; febr., februar; marz; april; mai; juni; juli; august; september;
        okt., oktober; november; dez., dezember"""
    ),
    k.SPRING: "fruhjahr, fruhling",
    k.SUMMER: "sommer",
    k.AUTUMN: "herbst",  # `winter` is listed in `english`
    (k.PERIOD, 3): "quartal, vierteljahr",  # a quarter: the value is in months
    (k.PERIOD, 6): "halbjahr, halbj., hj.",  # half a year
    (k.FROM, None): "ab, seit, von, vom",
    # Still received: and following, current, until today.
    (k.ONWARD, None): """ff., laufend, lfd., heute, bis heute, folgende, und folgende, u. ff.,
        fortlaufend""",
    (k.BETWEEN, None): "zwischen",
    (k.EDITION, None): "aufl., auflage",
    (k.AND, None): "und, u.",
    (k.THEN, None): "sowie, dann, danach",
    (k.WITH, None): "mit",
    (k.ALSO, None): "auch",
    (k.ONLY, None): "nur, allein, lediglich",
    (k.ARTICLE, None): "der, die, das, den",
    (k.AT, None): "im, auf, als",  # in, on, as
    (k.NOT, None): "nicht, keine",
    # Words that change nothing: are, was, journal, including.
    (k.FILLER, None): "sind, wurde, wurden, zeitschrift, einschl., einschliesslich, einschließlich",
    # The library has it: holdings, recorded, present.
    (k.HELD, None): "bestand, nachgewiesen, vorhanden",
    (k.COMPLETE, None): "vollstandig, komplett, luckenlos, vollst.",
    (k.COMPLETE, k.WHOLE): "ganz",  # whole, which may also be said of what is missing
    (k.GAPS, None): "lucke, lucken",
    # With gaps, incomplete, single issues.
    (k.INCOMPLETE, None): """luckenhaft, unvollstandig, unvollst., einzelheft, einzelhefte,
        einzelnummern""",
    (k.SOME, None): "einzeln*, einige, teilweise",
    (k.MISSING, None): "fehlt, fehlen, fehlend, es fehlt, es fehlen",
    # Loss, war loss, lost, discarded.
    (k.LOST, None): "verlust, kriegsverlust, verloren, ausgeschieden",
    (k.EXCEPT, None): "ausser, außer",
    (k.EXCEPT, k.WITHOUT): "ohne",
    (k.PUBLISHED, None): "erschienen, ersch.",
    (k.ENDED, None): "abbestellt",  # the subscription was cancelled
    # The periodical itself stopped: "publication ceased with this".
    (k.ENDED, k.CEASED): """damit ersch. eingest., damit erscheinen eingestellt,
        erscheinen eingestellt, ersch. eingest., eingestellt""",
    (k.INDEXES, None): "reg., register, gesamtregister, registerband, registerbd.",
    (k.SUPPLEMENTS, None): """beil., beilage, beilagen, beiheft, beihefte, beih., sonderbeilage,
        sonderheft, sonderh.""",
    (k.CARRIER, "microfilm"): "mikrofilm",  # a medium other than the printed original
    (k.CARRIER, "microfiche"): "mikrofiche",
    (k.CARRIER, k.REPRINT): "nachdruck, nachdr.",
    (k.LAST, None): "letzt*",
    (k.PREVIOUS, 1): "vorjahr, vorjahrgang",  # the one year before
    # "current year": the library keeps only the latest 1 year.
    (k.WALL, 1): "laufend* jahrgang, lfd. jg., laufendes jahr",
    # Where a copy is: store, reading room, cellar, shelf, some towns, off-site store.
    (k.PLACE, None): """magazin, lesesaal, freihand, archiv, keller, bibliothek, dachboden, regal,
        schrank, bozen, brixen, meran, berlin, leipzig, wien, munchen, außenlager, aussenlager,
        außenmagazin""",
    # Any description that is only kept as a note: unbound, loose, damaged, German (edition).
    (k.CONDITION, None): "ungebunden, lose, beschadigt, dt., deutsch*",
    # Something that befell the copy, and may have a date: gift.
    (k.EVENT, None): "geschenk, schenkung",
    (k.EVENT, k.BINDING): "gebunden",  # bound
    (k.SHELFMARK, None): "signatur, sign.",  # comes before the code of a place on the shelves
    # Objects that are counted or numbered: box, folder, copy.
    (k.THING, None): "karton, kartons, schachtel, schachteln, mappe, mappen, exemplar, exemplare",
    (k.SUBSCRIPTION, None): "abo.",
}
