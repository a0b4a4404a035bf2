"""Italian words. Case, accents and full stops do not count."""

from serials.holdings.vocabulary import kinds as k

WORDS: k.Table = {
    (k.VOLUME_CAPTION, k.ANNO): "a, an, ann, aa, anno, anni, annata, annate",
    (k.VOLUME_CAPTION, "volume"): "v, vv, vol, voll, volume, volumi",
    (k.VOLUME_CAPTION, "tome"): "t, tomo, tomi",
    (k.ISSUE_CAPTION, None): (
        "n, nn, nr, nro, num, numero, numeri, f, fasc, fascc, fascicolo, fascicoli, quaderno,"
        " quaderni, quad, parte, pt, dispensa, disp"
    ),
    (k.SERIES, "n.s."): "n s, ns, nuova serie, nuova ser, n ser, n serie",
    (k.SERIES_WORD, None): "s, ser, serie",
    **k.months(
        "gen, genn, gennaio; feb, febb, febbr, febbraio; mar, marzo; apr, aprile;"
        " mag, magg, maggio; giu, giugno; lug, lugl, luglio; ago, ag, agosto;"
        " set, sett, settembre; ott, ottobre; nov, novembre; dic, dicembre, natale"
    ),
    k.SPRING: "primavera, pasqua",
    k.SUMMER: "estate",
    k.AUTUMN: "autunno",
    k.WINTER: "inverno",
    (k.PERIOD, 2): "bimestre, bim",
    (k.PERIOD, 3): "trimestre, trim",
    (k.PERIOD, 4): "quadrimestre",
    (k.PERIOD, 6): "semestre, sem",
    **k.numbered(
        k.ORDINAL,
        "primo, prima; secondo, seconda; terzo, terza; quarto, quarta; quinto, quinta;"
        " sesto, sesta; settimo, settima; ottavo, ottava; nono, nona; decimo, decima",
    ),
    **k.numbered(k.COUNT, "un; due; tre; quattro; cinque; sei; sette; otto; nove; dieci"),
    (k.FROM, None): "da, dal, dall', dalla, a partire da, a partire dal, a partire dall'",
    (k.TO, None): "al, all', alla, fino a, fino al, fino all', sino al",
    (k.ONWARD, None): (
        "oggi, ad oggi, a oggi, fino ad oggi, fino a oggi, a tutt'oggi, in poi, in avanti,"
        " in corso, corrente, in continuazione, continua, e seguenti, e segg, e successivi"
    ),
    (k.OF, None): "del, dell', della, di",
    (k.AND, None): "e, ed",
    (k.FILLER, None): (
        "il, lo, la, l', i, gli, le, nel, nell', nella, nei, negli, nelle, per, con, dei, degli,"
        " delle, solo, soltanto, solamente, posseduto, posseduti, possedute, poss, possiede,"
        " la biblioteca possiede, si possiede, consistenza, consistenze, cons, si conserva,"
        " si conservano, conservato, conservati, conservata, conservate,"
        " cartaceo, a stampa, numero unico, conservazione limitata agli, conservazione "
        "limitata all', conservazione"
    ),
    (k.CEASED, None): "cessato, cessata, spento, spenta, pubblicazione cessata",
    (k.BIS, None): "bis, ter",
    (k.GAPS, "some"): (
        "lac, lacc, lacun, lacuna, lacune, lacunoso, lacunosa, lacunosi, lacunose, incompleto,"
        " incompleta, incompleti, incomplete, incompl, alcune lacune, qualche lacuna,"
        " varie lacune, in parte lac, in parte lacunoso, in parte lacunosa,"
        " mancano alcuni fascicoli, mancano alcuni numeri, manca qualche fascicolo,"
        " manca qualche numero, fascicoli sparsi, numeri sparsi, annate sparse, alcuni numeri,"
        " non completo, non completa, quasi completo, quasi completa, parziale, saltuario,"
        " saltuaria, discontinuo, discontinua, frammentario, frammentaria, interruzioni"
    ),
    (k.GAPS, "most"): (
        "in gran parte lac, in gran parte lacunoso, in gran parte lacunosa,"
        " in gran parte incompleto, molto lac, molto lacunoso, molto lacunosa, molte lacune,"
        " numerose lacune, gravi lacune, fortemente lacunoso, fortemente lacunosa"
    ),
    (
        k.WORD,
        None,
    ): (
        "senza lacune, nessuna lacuna, non lacunoso, non lacunosa, lac nessuna, lacune nessuna, "
        "lacune: nessuna"
    ),
    (k.MISSING, None): (
        "manca, mancano, mancante, mancanti, manc, mancanze, tranne, eccetto, escluso, esclusa,"
        " esclusi, escluse, non posseduto, non posseduti, salvo, meno, ad eccezione, a eccezione"
    ),
    (
        k.ABSENT,
        None,
    ): (
        "sospeso, sospesa, sospesi, non pubblicato, non pubblicata, non pubblicati, non "
        "pubblicate, non uscito, non uscita, non usciti"
    ),
    (
        k.ABSENT,
        "lost",
    ): (
        "scartato, scartata, scartati, scartate, perduto, perduta, perduti, perdute, smarrito, "
        "smarrita, smarriti, smarrite, disperso, dispersi, non pervenuto, non pervenuti"
    ),
    (k.CAVEAT, None): "precedente, precedenti, disdetto, interrotto, interrotta",
    (k.INDEXES, None): (
        "ind, indice, indici, indice generale, indici generali, indice cumulativo,"
        " indici cumulativi"
    ),
    (k.SUPPLEMENTS, None): "suppl, supp, supplemento, supplementi",
    (k.CARRIER, "microfilm"): "microfilm, microfilms",
    (k.CARRIER, "microfiche"): "microfiche, microfiches, microscheda, microschede",
    (k.CARRIER, "CD-ROM"): "cd-rom, cd rom, cdrom",
    (k.CARRIER, "DVD"): "dvd, dvd-rom",
    (k.CARRIER, "fotocopia"): "fotocopia, fotocopie",
    (k.CARRIER, "ristampa"): "ristampa, ristampa anastatica, rist anast, facsimile",
    (k.CARRIER, "digitale"): (
        "digitale, online, on line, on-line, formato digitale, formato elettronico,"
        " versione elettronica, pdf"
    ),
    (k.ON, None): "in, su",
    (k.ALSO, None): "anche",
    (k.LAST, None): "ultimo, ultima, ultimi, ultime",
    (k.WALL, 1): "anno corrente, anno in corso, annata corrente, annata in corso",
    (k.WALL, 2): (
        "ultimo biennio, anno corrente e precedente, anno in corso e precedente,"
        " annata corrente e precedente, anno corrente e anno precedente"
    ),
    (k.WALL, 3): "ultimo triennio",
    (k.WALL, 5): "ultimo quinquennio",
    (k.WALL, 10): "ultimo decennio",
}
