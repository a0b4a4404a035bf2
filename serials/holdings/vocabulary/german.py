"""German words, as in the Zeitschriftendatenbank."""

from serials.holdings.vocabulary import kinds as k

WORDS: k.Table = {
    (k.VOLUME_CAPTION, k.ANNO): "jg, jahrg, jahrgang, jahr",
    (k.VOLUME_CAPTION, "volume"): "bd, bde, band",
    (k.ISSUE_CAPTION, None): "h, heft, nummer, ausg, ausgabe",
    (k.SERIES, "n.s."): "n f, nf, neue folge",
    (k.SERIES_WORD, None): "folge, reihe",
    **k.months(
        "januar; februar; marz; april; mai; juni; juli; august; september; okt, oktober;"
        " november; dez, dezember"
    ),
    k.SPRING: "fruhjahr, fruhling",
    k.SUMMER: "sommer",
    k.AUTUMN: "herbst",
    (k.FROM, None): "ab, seit, von",
    (k.AND, None): "und",
    (k.FILLER, None): "nur, bestand, nachgewiesen",
    (k.CEASED, None): "damit ersch eingest, damit erscheinen eingestellt",
    (k.GAPS, "some"): "lucken, luckenhaft, unvollstandig",
    (k.MISSING, None): "fehlt, fehlen, es fehlt, es fehlen",
    (k.INDEXES, None): "reg, register",
    (k.SUPPLEMENTS, None): "beil, beilage, beiheft",
    (k.CARRIER, "microfilm"): "mikrofilm",
    (k.CARRIER, "microfiche"): "mikrofiche",
    (k.ALSO, None): "auch",
    (k.LAST, None): "letzte, letzten",
    (k.YEARS, None): "jahre",
    (k.WALL, 1): "laufender jahrgang, lfd jg",
}
