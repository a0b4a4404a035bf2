"""The Spanish words of holdings statements. Many more are spelled as in Italian, and listed there.

A holdings statement says what a library has of a periodical: `1950-1960, falta 1955` (1955 is
missing).

Each key is a meaning from `kinds` (a kind of token, and its value), and each value its spellings,
without accents. A `*` stands for each of `ENDINGS`: `complet*` is `completo`, `completa`,
`completos` and `completas`. An abbreviation is written with its full stop. Where an entry has no
comment, the name of its key is the translation.
"""

from serials.holdings.vocabulary import kinds as k

ENDINGS = ("o", "a", "os", "as")

WORDS: k.Table = {
    k.YEAR_WORD: "ano",  # `año`, a year of publication
    k.YEARS_WORD: "anos",
    k.VOLUME_WORD: "volumen",
    k.VOLUMES_WORD: "volumenes",
    k.TOMES_WORD: "tomos",
    k.ISSUES_WORD: "nums.",
    (k.HELD, k.KEPT): "conservan",  # "(they) keep", which may go on "for 5 years"
    (k.PLACE, None): "sala de lectura, hemeroteca",  # reading room, periodicals room
    (k.SERIES, "n.s."): "nueva serie, nueva epoca",  # new series: the volumes start again from 1
    **k.months(
        """ene., enero; febrero; marzo; abr., abril; mayo; junio; julio; agosto;
        septiembre, setiembre; octubre; noviembre; diciembre"""
    ),
    k.SUMMER: "verano",
    k.AUTUMN: "otono",
    k.WINTER: "invierno",
    **k.numbered(k.ORDINAL, "primer, primera; segundo, segunda; tercer, tercera"),
    (k.FROM, None): "desde",
    (k.UNTIL, None): "hasta, hasta finales de, hasta fines de, hasta el final de",
    # Still received: the present, today, current, onward.
    (k.ONWARD, None): "actualidad, hoy, en curso, en adelante",
    (k.AND, None): "y",
    (k.THEN, None): "ademas, luego, despues",
    (k.ARTICLE, None): "el, los, las",
    (k.FILLER, None): "coleccion, tenemos, se",  # words that change nothing: collection, we have
    (k.HELD, None): "fondos, existencias, disponibles",  # the library has it: holdings, available
    (k.COMPLETE, None): "complet*",
    (k.GAPS, None): "lagunas",
    (k.INCOMPLETE, None): "incomplet*, sueltos",  # incomplete, odd (issues)
    (k.SOME, None): "algun*",
    (k.MISSING, None): "falta, faltan",
    (k.EXCEPT, None): "excepto, menos",
    (k.EXCEPT, k.WITHOUT): "sin",
    (k.SUPPLEMENTS, None): "suplemento, suplementos",
    (k.CARRIER, k.REPRINT): "facsimil, ed. facsimil",  # a medium other than the printed original
    (k.LAST, None): "ultimos, ultimas",
    (k.WALL, 1): "ano en curso",  # "current year": the library keeps only the latest 1 year
    # Any description that is only kept as a note: damaged, bad state, good state.
    (k.CONDITION, None): "deteriorad*, mal estado, buen estado",
    # Something that befell the copy, and may have a date: gift.
    (k.EVENT, None): "donacion, donativo",
    (k.EVENT, k.BINDING): "encuadernad*",  # bound
}
