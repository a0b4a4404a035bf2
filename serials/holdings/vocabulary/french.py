"""French words, as in Sudoc and the catalogues that feed it."""

from serials.holdings.vocabulary import kinds as k

WORDS: k.Table = {
    (k.VOLUME_CAPTION, k.ANNO): "annee, annees",
    (k.VOLUME_CAPTION, "tome"): "tome, tomes",
    (k.ISSUE_CAPTION, None): "numeros, fascicule, cahier, livraison",
    (k.SERIES, "n.s."): "nouvelle serie, nlle serie, nouv ser, nouv serie",
    **k.months(
        "janv, janvier; fev, fevr, fevrier; mars; avr, avril; mai; juin; juil, juill, juillet;"
        " aou, aout; septembre; octobre; novembre; decembre"
    ),
    (k.MONTH, (6, 7)): "jui",
    k.SPRING: "pri, prin, print, printemps",
    k.SUMMER: "ete",
    k.AUTUMN: "aut, automne",
    k.WINTER: "hiv, hiver",
    (k.PERIOD, 3): "tri",
    (k.ORDINAL_SUFFIX, None): "er, ere, re, eme",
    **k.numbered(k.COUNT, "une; deux; trois; quatre; cinq"),
    (k.FROM, None): "de, depuis",
    (k.TO, None): "au, jusqu'a, jusqu'en",
    (k.AND, None): "et",
    (
        k.FILLER,
        None,
    ): (
        "les, avec, conservons, la bibliotheque conserve, conservation limitee aux, conservation "
        "limitee a"
    ),
    (k.GAPS, "some"): "lacunes, lacunaire, incomplet, numeros isoles",
    (k.GAPS, "most"): "nombreuses lacunes, tres lacunaire",
    (k.MISSING, None): "manque, manquent, manquant, manquants, sauf",
    (k.INDEXES, None): "tables",
    (k.ON, None): "en, sur, ed en, ed sur support",
    (k.ALSO, None): "aussi",
    (k.LAST, None): "dernier, derniere, derniers, dernieres",
    (k.YEARS, None): "ans",
    (k.WALL, 1): "annee en cours",
}
