"""The French words of holdings statements, as in Sudoc, French universities' shared catalogue.

A holdings statement says what a library has of a periodical: `1950-1960, manque 1955` (1955 is
missing).

Each key is a meaning from `kinds` (a kind of token, and its value), and each value its spellings,
without accents. A `*` stands for each of `ENDINGS`: `seul*` is `seul`, `seule`, `seuls` and
`seules`. An abbreviation is written with its full stop. Where an entry has no comment, the name of
its key is the translation.
"""

from serials.holdings.vocabulary import kinds as k

ENDINGS = ("", "e", "s", "es")

WORDS: k.Table = {
    k.YEAR_WORD: "annee",  # year of publication
    k.YEARS_WORD: "annees, ans, annee(s)",
    k.TOME_WORD: "tome",
    k.TOMES_WORD: "tomes",
    k.ISSUE_WORD: "fascicule, cahier, livraison",
    k.ISSUES_WORD: "numeros, fascicules, cahiers",
    # New series: the volumes start again from 1.
    (k.SERIES, "n.s."): "nouvelle serie, nlle serie, nouv. ser., nouv. serie",
    **k.months(
        """janv., janvier; fev., fevr., fevrier; mars; avr., avril; mai; juin;
        juil., juill., juillet; aou., aout; septembre; octobre; novembre; decembre"""
    ),
    (k.MONTH, k.MonthRange(6, 7)): "jui.",  # may be `juin` (June) or `juillet` (July)
    k.SPRING: "pri., prin., print., printemps",
    k.SUMMER: "ete",
    k.AUTUMN: "aut., automne",
    k.WINTER: "hiv., hiver",
    (k.PERIOD, 3): "tri.",  # a quarter: the value is in months
    (k.ORDINAL_SUFFIX, None): "er, ere, re, eme",  # as in `1er` (1st) and `2ème` (2nd)
    **k.numbered(k.ORDINAL, "premier, premiere; deuxieme; troisieme"),
    **k.numbered(k.SPELLED_NUMBER, "une; deux; trois; quatre; cinq"),
    (k.SPELLED_NUMBER, 8): "huit",  # `six` is in `english`, and `sept` there is September
    (k.SPELLED_NUMBER, 9): "neuf",
    (k.SPELLED_NUMBER, 10): "dix",
    (k.FROM, None): "depuis, à partir de, a partir de, à partir du",
    (k.TO, None): "à, au, aux",
    (k.UNTIL, None): "jusqu'à, jusqu'a, jusqu'en, jusqu'au",
    # Still received: current, our days, today, and following.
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
    (k.AT, None): "en, sur, dans, ed. en, ed. sur",  # in, on, edition on
    (k.FOR, None): "pendant, pour",
    # Words that change nothing: is, are, journal, medium, our.
    (k.FILLER, None): "est, sont, revue, support, notre",
    # The library has it: owns, we own, the library, state of the collection.
    (k.HELD, None): "possede, possedons, la bibliotheque, etat de collection",
    # Kept, which may go on "for 5 years".
    (k.HELD, k.KEPT): """conserve, conservee, conserves, conservees, conservons,
        conservation limitee aux, conservation limitee à, conservation limitee a""",
    (k.COMPLETE, None): "complet*, tout*",
    (k.GAPS, None): "lacunes",
    # With gaps, incomplete, isolated, odd, scattered.
    (k.INCOMPLETE, None): "lacunaire, lacunaires, incomplet*, isole, isoles, depareille*, epars",
    (k.SOME, None): "quelques",
    (k.SOME, k.MOST): "nombreuses, nombreux, nbses., tres, grosses",  # many, very, large
    (k.MISSING, None): "manque, manquent, manquant*, mq., mque.",
    # Lost, destroyed, weeded out.
    (k.LOST, None): "perdu, perdue, perdus, perdues, detruit*, desherbe, desherbes",
    (k.EXCEPT, None): "sauf, excepte",
    (k.EXCEPT, k.WITHOUT): "sans",
    (k.PUBLISHED, None): "paru*, publie, publiee",
    (k.ENDED, None): "arrete, resilie, desabonnement",  # the subscription was stopped or cancelled
    (k.INDEXES, None): "tables, tables generales, tables decennales, table des matieres",
    # Special issues, outside the numbering.
    (k.SUPPLEMENTS, None): "hors-serie, hors serie, hors-series, hors series, hs., h.s.",
    # A CARRIER is a medium other than the printed original.
    (k.CARRIER, k.REPRINT): """reimpression, reprod., reprod. photogr., reimpr., fac-sim.,
        fac-simile, reproduction""",
    (k.CARRIER, k.DIGITAL): "en ligne, electronique",
    (k.PAPER, None): "papier",
    (k.LAST, None): "dernier*",
    (k.PREVIOUS, None): "precedentes, precedents",
    (k.MONTHS, None): "mois",  # the word "months"
    (k.WALL, 1): "annee en cours",  # "current year": the library keeps only the latest 1 year
    # Where a copy is: library, store, room, shelf, floor.
    (k.PLACE, None): """bibliotheque, magasin, magasins, salle, reserve, rayon, espace, laboratoire,
        annexe, etage, paris, salle de lecture""",
    # Objects that are counted or numbered: copy, box.
    (k.THING, None): "exemplaire, exemplaires, boite, boites, cartons",
    # Any description that is only kept as a note: open access, for loan, bad state, paperback.
    (k.CONDITION, None): """libre acces, empruntable, exclu* du pret, mauvais etat, bon etat,
        feuilles, broche*, abime*""",
    (k.EVENT, k.BINDING): "relie*",  # bound; a year after it may be the date of the binding
    (k.SUBSCRIPTION, None): "abonnement",
    (k.SHELFMARK, None): "cote",  # comes before the code of a place on the shelves
    (k.SHELFMARK, k.INVENTORY): "inventaire",  # comes before a copy's inventory number
}
