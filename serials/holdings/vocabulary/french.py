"""The French words of holdings statements, as in Sudoc, French universities' shared catalogue.

A holdings statement says what a library has of a periodical: `1950-1960, manque 1955` (1955 is
missing).

Each key is a meaning from `kinds` (a kind of token, and its value), and each value its spellings,
without accents. A `*` stands for each of `ENDINGS`: `seul*` is `seul`, `seule`, `seuls` and
`seules`. An abbreviation is written with its full stop.
"""

from serials.holdings.vocabulary import kinds as k

ENDINGS = ("", "e", "s", "es")

WORDS: k.Table = {
    k.YEAR_WORD: "annee",
    k.YEARS_WORD: "annees, ans, annee(s)",
    k.TOME_WORD: "tome",
    k.TOMES_WORD: "tomes",
    k.ISSUE_WORD: "fascicule, cahier, livraison",
    k.ISSUES_WORD: "numeros, fascicules, cahiers",
    (k.SERIES, "n.s."): "nouvelle serie, nlle serie, nouv. ser., nouv. serie",
    **k.months(
        """janv., janvier; fev., fevr., fevrier; mars; avr., avril; mai; juin;
        juil., juill., juillet; aou., aout; septembre; octobre; novembre; decembre"""
    ),
    (k.MONTH, k.MonthRange(6, 7)): "jui.",
    k.SPRING: "pri., prin., print., printemps",
    k.SUMMER: "ete",
    k.AUTUMN: "aut., automne",
    k.WINTER: "hiv., hiver",
    (k.PERIOD, 3): "tri.",
    (k.ORDINAL_SUFFIX, None): "er, ere, re, eme",
    **k.numbered(k.ORDINAL, "premier, premiere; deuxieme; troisieme"),
    **k.numbered(k.SPELLED_NUMBER, "une; deux; trois; quatre; cinq"),
    (k.SPELLED_NUMBER, 8): "huit",
    (k.SPELLED_NUMBER, 9): "neuf",
    (k.SPELLED_NUMBER, 10): "dix",
    (k.FROM, None): "depuis, à partir de, a partir de, à partir du",
    (k.TO, None): "à, au, aux",
    (k.UNTIL, None): "jusqu'à, jusqu'a, jusqu'en, jusqu'au",
    (k.ONWARD, None): """en cours, nos jours, ce jour, aujourd'hui, et suivantes, et suivants,
        et suiv., et suite""",
    (k.BETWEEN, None): "entre",
    (k.OF, None): "de, du, des",
    (k.AND, None): "et",
    (k.THEN, None): "puis, ainsi que",
    (k.WITH, None): "avec, contient",
    (k.ALSO, None): "aussi",
    (k.ONLY, None): "seulement, uniquement, seul*",
    (k.ARTICLE, None): "les",
    (k.AT, None): "en, sur, dans, ed. en, ed. sur",
    (k.FOR, None): "pendant, pour",
    (k.FILLER, None): "est, sont, revue, support, notre",
    (k.HELD, None): "possede, possedons, la bibliotheque, etat de collection",
    (k.HELD, k.KEPT): """conserve, conservee, conserves, conservees, conservons,
        conservation limitee aux, conservation limitee à, conservation limitee a""",
    (k.COMPLETE, None): "complet*, tout*",
    (k.GAPS, None): "lacunes",
    (k.INCOMPLETE, None): "lacunaire, lacunaires, incomplet*, isole, isoles, depareille*, epars",
    (k.SOME, None): "quelques",
    (k.SOME, k.MOST): "nombreuses, nombreux, nbses., tres, grosses",
    (k.MISSING, None): "manque, manquent, manquant*, mq., mque.",
    (k.LOST, None): "perdu, perdue, perdus, perdues, detruit*, desherbe, desherbes",
    (k.EXCEPT, None): "sauf, excepte",
    (k.EXCEPT, k.WITHOUT): "sans",
    (k.PUBLISHED, None): "paru*, publie, publiee",
    (k.ENDED, None): "arrete, resilie, desabonnement",
    (k.INDEXES, None): "tables, tables generales, tables decennales, table des matieres",
    (k.SUPPLEMENTS, None): "hors-serie, hors serie, hors-series, hors series, hs., h.s.",
    (k.CARRIER, k.REPRINT): """reimpression, reprod., reprod. photogr., reimpr., fac-sim.,
        fac-simile, reproduction""",
    (k.CARRIER, k.DIGITAL): "en ligne, electronique",
    (k.PAPER, None): "papier",
    (k.LAST, None): "dernier*",
    (k.PREVIOUS, None): "precedentes, precedents",
    (k.MONTHS, None): "mois",
    (k.WALL, 1): "annee en cours",
    (k.PLACE, None): """bibliotheque, magasin, magasins, salle, reserve, rayon, espace, laboratoire,
        annexe, etage, paris, salle de lecture""",
    (k.THING, None): "exemplaire, exemplaires, boite, boites, cartons",
    (k.CONDITION, None): """libre acces, empruntable, exclu* du pret, mauvais etat, bon etat,
        feuilles, broche*, abime*""",
    (k.EVENT, k.BINDING): "relie*",
    (k.SUBSCRIPTION, None): "abonnement",
    (k.SHELFMARK, None): "cote",
    (k.SHELFMARK, k.INVENTORY): "inventaire",
}
