"""The Spanish words of holdings statements. Many more are spelled as in Italian, and listed there.

A holdings statement says what a library has of a periodical: `1950-1960, falta 1955` (1955 is
missing).

Each key is a meaning from `kinds` (a kind of token, and its value), and each value its spellings,
without accents. A `*` stands for each of `ENDINGS`: `complet*` is `completo`, `completa`,
`completos` and `completas`. An abbreviation is written with its full stop.
"""

from serials.holdings.vocabulary import kinds as k

ENDINGS = ("o", "a", "os", "as")

WORDS: k.Table = {
    k.YEAR_WORD: "ano",
    k.YEARS_WORD: "anos",
    k.VOLUME_WORD: "volumen",
    k.VOLUMES_WORD: "volumenes",
    k.TOMES_WORD: "tomos",
    k.ISSUES_WORD: "nums.",
    (k.HELD, k.KEPT): "conservan",
    (k.PLACE, None): "sala de lectura, hemeroteca",
    (k.SERIES, "n.s."): "nueva serie, nueva epoca",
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
    (k.ONWARD, None): "actualidad, hoy, en curso, en adelante",
    (k.AND, None): "y",
    (k.THEN, None): "ademas, luego, despues",
    (k.ARTICLE, None): "el, los, las",
    (k.FILLER, None): "coleccion, tenemos, se",
    (k.HELD, None): "fondos, existencias, disponibles",
    (k.COMPLETE, None): "complet*",
    (k.GAPS, None): "lagunas",
    (k.INCOMPLETE, None): "incomplet*, sueltos",
    (k.SOME, None): "algun*",
    (k.MISSING, None): "falta, faltan",
    (k.EXCEPT, None): "excepto, menos",
    (k.EXCEPT, k.WITHOUT): "sin",
    (k.SUPPLEMENTS, None): "suplemento, suplementos",
    (k.CARRIER, k.REPRINT): "facsimil, ed. facsimil",
    (k.LAST, None): "ultimos, ultimas",
    (k.WALL, 1): "ano en curso",
    (k.CONDITION, None): "deteriorad*, mal estado, buen estado",
    (k.EVENT, None): "donacion, donativo",
    (k.EVENT, k.BINDING): "encuadernad*",
}
