"""The Italian words that say what a library has of a periodical.

They make up statements such as `dal 1950 al 1960, manca 1955` (from 1950 to 1960, 1955 is missing).
Words that only describe a copy are in `italian_notes`.

Each key is a meaning from `kinds` (a kind of token, and its value), and serves as the translation
of its words. Each value is the spellings, without capitals or accents. A `*` stands for each of
`ENDINGS`: `complet*` is `completo`, `completa`, `completi` and `complete`. An abbreviation is
written with its full stop.
"""

from serials.holdings.vocabulary import italian_notes, kinds as k

ENDINGS = ("o", "a", "i", "e")

CROWDED_NOTE = "più volumi o numeri in un anno"
"""The note "several volumes or issues in a year", added where a statement's numbers do not show it."""

# The words of a run, which is a stretch of years or volumes: numbers, dates, "from" and "to".
_RUNS: k.Table = {
    # A year of publication, and academic, school and financial years.
    k.YEAR_WORD: """a., an., ann., anno, annata, a.a., a.s., anno accademico, anno scolastico,
        anno pastorale, anno sociale, anno solare, esercizio, a. acc.""",
    k.YEARS_WORD: """aa., anni, annate, annualita, anni accademici, anni scolastici, aa.aa.,
        esercizi""",
    k.VOLUME_WORD: "v., vol., volume",
    k.VOLUMES_WORD: "vv., voll., volumi",
    k.TOME_WORD: "t., tomo",
    k.TOMES_WORD: "tt., tomi",
    k.ISSUE_WORD: """n., nr., nro., num., numero, f., fasc., fascicolo, quaderno, quad., parte, pt.,
        dispensa, disp., n.o., n.ro.""",
    k.ISSUES_WORD: "nn., numeri, fascc., fascicoli, quaderni, dispense, n.ri., uscite",
    # New series: the volumes start again from 1.
    (k.SERIES, "n.s."): """n.s., ns., nuova serie, nuova ser., n. ser., n. serie, serie nuova,
        nuova s., nuovo corso, nuova epoca, nuova numerazione, nuova edizione, nuovo ciclo,
        nuova collana, nuova veste, nuova fase, serie rinnovata, rinnovata serie, serie postbellica,
        serie del dopoguerra""",
    # Old series, which counts as the first.
    (k.SERIES, "1. ser."): "vecchia serie, v.s., serie vecchia, serie storica",
    (k.SERIES_WORD, None): "s., ser., serie, epoca, ciclo",  # "series", which needs a number
    # `natale` (Christmas) counts as December.
    **k.months(
        """gen., genn., gennaio; feb., febb., febbr., febbraio; mar., marzo; apr., aprile;
        mag., magg., maggio; giu., giugno; lug., lugl., luglio; ago., ag., agosto;
        set., sett., settembre; ott., ottobre; nov., novembre; dic., dicembre, natale"""
    ),
    (k.WEEKDAY, None): "lunedi, martedi, mercoledi, giovedi, venerdi, sabato, domenica",
    k.SPRING: "primavera, pasqua",  # spring, Easter
    k.SUMMER: "estate",
    k.AUTUMN: "autunno",
    k.WINTER: "inverno",
    (k.PERIOD, 2): "bimestre, bimestri, bim.",  # parts of a year: the value is in months
    (k.PERIOD, 3): "trimestre, trimestri, trim.",
    (k.PERIOD, 4): "quadrimestre, quadrimestri, quadrim.",
    (k.PERIOD, 6): "semestre, semestri, sem., meta",
    **k.numbered(
        k.ORDINAL,
        """prim*; secondo, seconda; terzo, terza; quarto, quarta; quinto, quinta; sesto, sesta;
        settimo, settima; ottavo, ottava; nono, nona; decimo, decima; undicesim*; dodicesim*;
        tredicesim*; quattordicesim*; quindicesim*; sedicesim*; diciassettesim*; diciottesim*;
        diciannovesim*; ventesim*""",
    ),
    **k.numbered(
        k.SPELLED_NUMBER,
        """un, uno, una, un'; due; tre; quattro; cinque; sei; sette; otto; nove; dieci; undici;
        dodici; tredici; quattordici; quindici; sedici; diciassette; diciotto; diciannove; venti""",
    ),
    (k.SPELLED_NUMBER, 30): "trenta",
    (k.SPELLED_NUMBER, 40): "quaranta",
    (k.SPELLED_NUMBER, 50): "cinquanta",
    (k.BIS, "bis"): "bis",  # `4 bis` is an extra issue after 4; `ter` and `quater` are the next two
    (k.BIS, "ter"): "ter",
    (k.BIS, "quater"): "quater",
    (k.FROM, None): """da, dal, dall', dalla, dallo, dai, dagli, dalle, a partire da, a partire dal,
        a partire dall', a partire dalla, fin dal, sin dal, fin dall', sin dall', parte dal,
        parte da, inizia dal, inizia nel, inizia con, comincia dal, comincia nel, comincia con,
        a cominciare dal, a decorrere dal, a far data dal, dall'inizio del, da inizio, attivat* nel,
        iniziat* nel, a iniziare dal, a datare dal, con inizio dal, con decorrenza, decorrenza,
        a decorrere dall', a decorrere da, a cominciare dall', a cominciare da, a iniziare da,
        a datare da, fin da, sin da, inizia da, comincia da, a far data da, inizio raccolta,
        inizio collezione, inizio abbonamento, anno iniziale, annata iniziale, data iniziale,
        anno di inizio, anno inizio""",
    # From, after a break: resumed in, reactivated from.
    (k.FROM, k.RESUMED): """ripres* nel, riprende nel, riattivat* nel, ripres* dal, riprende dal,
        riattivat* dal""",
    (k.TO, None): "al, all', alla, allo, ai, agli, alle, ad",
    (k.TO, k.OR_CAPTION): "a",  # "to", or `a.` (year) without its full stop
    (k.UNTIL, None): """fino a, fino al, fino all', fino alla, fino ad, fino, sino a, sino al,
        sino ad, sino all', sino alla, a tutto, fino a tutto, sino a tutto, a tutta, a fine,
        alla fine del, fino a fine, fino alla fine del, si ferma al, si ferma a, arriva al,
        arriva fino al, fino al termine del, al termine del, fin al, fin a, sino alla fine del,
        sino a fine, fino all'inizio del, fino a tutta, sino a tutta, sino al termine del,
        e non oltre, non oltre, ed entro, a chiudere con""",
    # Still received: today, onward, current, and following, still arrives.
    (k.ONWARD, None): """oggi, ad oggi, a oggi, a tutt'oggi, tutt'oggi, in poi, in avanti, in corso,
        corrente, correnti, in continuazione, continua, cont., prosegue, e seguenti, e segg.,
        e seg., e sgg., e sg., e ss., ss., segg., sgg., e successiv*, e succ., e anni successivi,
        e annate successive, e anni seguenti, e annate seguenti, e oltre, attiv*, apert*, attuale,
        ad ora, finora, in essere, vivente, giorni nostri, nostri giorni, data odierna,
        ultimo numero uscito, si riceve, in ricezione, tuttora ricevut*, ancora ricevut*,
        tuttora in abbonamento, ancora in abbonamento, arriva ancora, continua ad arrivare,
        continua a pervenire, continuiamo a riceverl*, riceviamo ancora, riceviamo tuttora, incorso,
        adesso, odiern*, e via, e continuazione, tuttoggi, tutt'ora, tutto oggi, tutt'oggi in corso,
        fino ad ora, fino a ora, sino ad ora, sino a ora, fin qui, e posteriori, e anni a seguire,
        e a seguire, a seguire, e tutt* i successivi, e tutte le successive, tuttora in arrivo,
        ancora in arrivo, fino ai giorni nostri, fino ai nostri giorni,
        sino ai giorni nostri, in vigore, vigente, et seq., et seqq., et sqq., sqq.""",
    (k.PRESENT, None): "presente",  # "today" or "held", by its neighbours
    (k.AFTER, None): "dopo",
    (k.BETWEEN, None): "tra, fra, compres* tra, compres* fra",
    (k.ROUGHLY, None): "ca., circa",
    # Marks a year counted from the start of Fascist rule in 1922.
    (k.ERA, None): "e.f., ef., era fascista, dell'era fascista, dell'e.f.",
    (k.EDITION, None): "ed., ediz., edizione, edizioni",
    (k.CORRECTION, None): "i.e.",
    (k.TO_VERIFY, None): "da verificare",
}

# Prepositions, articles and conjunctions, and the fillers, which say nothing of what is held.
_JOINING_WORDS: k.Table = {
    (k.OF, None): "del, dell', della, dello, di, d', dei, degli, delle",
    (k.AND, None): "e, ed",
    (k.THEN, None): """poi, quindi, inoltre, successivamente, in seguito, nonche, di nuovo,
        nuovamente, infine, riprende, ripres*, in piu, mentre, ricomincia, dopodiche, piu tardi,
        a cui segue, cui segue, cui seguono, a cui seguono, segue, seguono, seguit* da, seguit* dal,
        ancora dopo, dopo una pausa, dopo un'interruzione""",
    (k.WITH, k.NO_LONGER): "piu",  # "plus", but "any more" after a negation
    (k.WITH, None): """con, compres*, inclus*, comprende, comprendente, contiene, include,
        corredat*, complet* di, comprensiv* di, oltre a, oltre al, oltre agli, oltre ai, oltre all',
        oltre alla, oltre alle, cui si aggiunge, cui si aggiungono, a cui si aggiunge,
        a cui si aggiungono, si aggiunge, si aggiungono, in aggiunta, unitamente a, unitamente al,
        insieme al, insieme a, assieme al""",
    (k.ALSO, None): "anche, pure",
    # Another copy, second copy, duplicate.
    (k.ALSO, k.DUPLICATE): """altra copia, seconda copia, doppia copia, duplicat*, doppi*, doppione,
        doppioni, duplice copia, copia doppia, altro esemplare, secondo esemplare, dupl.""",
    (k.ONLY, None): """solo, sola, soli, sole, soltanto, solamente, unicamente, esclusivamente,
        limitatamente a, limitatamente al, limitatamente agli, limitatamente ai, unic*,
        nient'altro che, niente altro che, null'altro che, appena, giusto""",
    (k.ARTICLE, None): "il, lo, la, l', i, gli, le",
    (k.AT, None): "in, nel, nell', nella, nello, nei, negli, nelle, su, sul, sulla, sui, presso",
    (k.FOR, None): "per",
    (k.NOT, None): "non, nessun, nessuna, nessuno",
    (k.NOT, k.NO_LONGER): "non piu, non e piu, non è piu",
    (k.FILLER, k.PRONOUN): "quell*",  # "that one"
    (k.FILLER, k.EARLIER): "precedentemente, in precedenza",  # previously
    # Words that change nothing: is, are, but, collection, journal, period, total, namely.
    (k.FILLER, None): """è, e', sono, si, ci, c', vi sono, ha, ho, stat*, andat*, viene, vengono,
        risulta, risultano, che, ma, pero, tuttora, ancora, attualmente, regolarmente, sempre,
        collezione, collez., raccolta, rivista, periodico, testata, pubblicazione, giornale,
        bollettino, annuario, titolo, materiale, periodo, biennio, triennio, quadriennio,
        quinquennio, decennio, estremi, estremi cronologici, arco cronologico, copertura,
        cronologia, date, totale, tot., in tutto, complessiv*, complessivamente, relativ*, nostr*,
        quest*, le seguenti, i seguenti, come segue, in corso di,
        formato, versione, supporto, mese, nota, note, n.b., singol*, di cui, dei quali,
        delle quali, tra cui, fra cui, siamo, furono, fu, andarono, ando, vennero, venne, purtroppo,
        invece, comunque, tuttavia, infatti, ovvero, cioe, ossia, precisamente, attuale consistenza,
        si comunica che, si segnala che, si precisa che, si fa presente che, come da, coperto,
        coperta, coperti, coperte, intervallo, lasso, serie completa di, pubblicazioni, notiziario,
        almanacco, gazzetta, mesi di, giorno, giorni, rispettivamente, ordinari*, ord.,
        straordinari*, straord., monografic*, special*, generale, generali, composta da,
        costituita da, consta di, consiste in, consiste di, elenco, dettaglio, al momento,
        a disposizione, da noi, qui, presso di noi, estremi dell*, suddivis*, nostro possesso,
        fisic*, cronologic*, ne, neppure, nemmeno, neanche,
        come pure, cosi come, in inventario, ad inventario, nell'inventario, si tratta di,
        trattasi di, giornalino, foglio, alfabetic*, analitic*, anal., testo completo,
        al testo completo, testo integrale, racc., period., tale, tali, suddett*, relativamente a,
        per quanto riguarda, giunt*, stato abbonamento, sottoscritt*, finanziari*, altresi, analit.,
        quanto, ogni, sic, avvenut*, presenta, presentano, patrimonio, effettiv*, fase, acceso,
        attivat*""",
}

# The words that say what a run is: held, incomplete, missing, on microfilm and so on.
_ROLES: k.Table = {
    # The library has it: owned, holdings, available, remains, received.
    (k.HELD, None): """possedut*, poss., possiede, possediamo, posseggono, in possesso, consistenza,
        consistenze, cons., consist., presenti, disponibil*, disponibilita, dispone, abbiamo,
        esistent*, esiste, esistono, resta, restano, rimane, rimangono, rimast*, trovat*, si trova,
        si trovano, reperibil*, superstiti, custodit*, custodisce, ricevut*, pervenut*, va, vanno,
        copre, coprono, accesso, accessibil*, la biblioteca, reperit*, rinvenut*, riceviamo, riceve,
        ricevono, arriva, arrivano, arrivat*, perviene, pervengono, possedimento, possed.,
        posseduto dalla biblioteca, sopravvissut*, sopravvivono, salvat*, rimanenza, dotazione,
        in dotazione, in catalogo, a catalogo, detiene, figurano, possiedono, detengono, detenut*,
        si hanno, ricev., conserv., pres.""",
    # "kept" and "discarded after", which may go on with a number of years.
    (k.HELD, k.KEPT): """conservat*, conserva, conservano, conserviamo, conservazione, tiene,
        tengono, teniamo, tenut*, trattenut*, mantenut*, conservazione limitata,
        conservazione limitata a, conservazione limitata agli, conservazione limitata all',
        scarto dopo, scartat* dopo, si scarta dopo, si scartano dopo, eliminat* dopo, giacenza""",
    (k.COMPLETE, None): """complet*, compl., integr*, integrale, ininterrott*, ininterrottamente,
        continuativ*, continuativamente, al completo, per intero, interamente, non manca nulla,
        non manca niente, lac. nessuna, lac: nessuna, lacune nessuna, lacune: nessuna,
        mancanze: nessuna, consecutiv*, completamente, integralmente, continu* e complet*,
        di seguito, senza soluzione di continuita, regolare, regolari, senza salti,
        mancanti: nessuna, mancanti: nessuno, mancanti nessuna, il resto completo,
        il resto è completo, per il resto complet*, resto completo""",
    # All, whole: these may also be said of what is missing.
    (k.COMPLETE, k.WHOLE): "tutt*, inter*, entrambi i semestri",
    (k.GAPS, None): """lac., lacc., lacun., lacuna, lacune, interruzioni, buchi, discontinuita,
        vuoti, salti, lacunosita, ammanchi, con mancanze""",
    (k.INCOMPLETE, None): """lacunos*, incomplet*, incompl., spars*, parzial*, parz., saltuari*,
        saltuariamente, discontinu*, frammentari*, sporadic*, isolat*, spaiat*, scompagnat*,
        scomplet*, mutil*, numeri speciali, numeri di saggio, saggi, irregolar*, irregolarmente,
        frammenti, monc*, a salti, a singhiozzo, sparsi e incompleti, fascicoli vari, numeri vari,
        annate varie""",
    # A lone issue: special, sample or trial.
    (k.INCOMPLETE, k.ONE_ISSUE): """numero speciale, numero di saggio, numero di prova, numero zero,
        saggio, numero isolato, fascicolo isolato, fascicolo di prova, fascicolo di saggio,
        fascicolo speciale, numero campione, numero pilota, n. speciale, num. speciale,
        numero monografico, fascicolo monografico, numero straordinario, fascicolo straordinario""",
    (k.SOME, None): """alcun*, qualche, poch*, vari*, divers*, in parte, parzialmente, quasi,
        piccol*, lievi, rar*, a meta, per meta""",
    # Many, serious, mostly.
    (k.SOME, k.MOST): """molt*, numeros*, gravi, grosse, ampie, fortemente, gravemente, assai,
        parecchi, parecchie, in gran parte, per lo piu, perlopiu""",
    (k.MISSING, None): """manca, mancano, mancante, mancanti, manc., assente, assenti, priv*,
        irreperibil*, introvabil*, buco, salta, saltano, mai pervenut*, mai ricevut*, mai arrivat*,
        mai uscit*, mai pubblicat*, non arrivat*, non acquistat*, non c'è, non c'e', non c'e,
        non ci sono, non risulta, non risultano, nulla, niente, mancava, mancavano, mancanza,
        assenza, saltat*, mai avut*, mai possedut*, mai acquistat*, mai consegnat*, non consegnat*,
        non restituit*, mai restituit*, scopert*, non rintracciat*, nessun fascicolo, nessun numero,
        nessun volume, nessuna annata, non è mai pervenut*, non è mai arrivat*, non è mai uscit*,
        non sono mai pervenut*, non sono mai arrivat*, non sono mai uscit*, non sottoscritt*,
        mancanze""",
    # Discarded, lost, destroyed, stolen, pulped.
    (k.LOST, None): """scartat*, perdut*, pers*, smarrit*, dispers*, distrutt*, rubat*, sottratt*,
        trafugat*, eliminat*, macerat*, al macero, mandat* al macero, inviat* al macero, buttat*,
        dismess*, bruciat*, scompars*, sparit*, asportat*, mandat* allo scarto, inviat* allo scarto,
        avviat* al macero, avviat* allo scarto, cestinat*, gettat*, il resto scartato,
        il resto al macero, il resto eliminato""",
    (k.EXCEPT, None): """tranne, eccetto, esclus*, escl., salvo, meno, fuorche, eccettuat*,
        ad eccezione, a eccezione, con eccezione, con l'eccezione, ad esclusione, a esclusione,
        con esclusione, con l'esclusione, fatta eccezione, eccezion fatta, a parte,
        con la sola eccezione, con l'unica eccezione, con la sola esclusione, unica eccezione,
        sola eccezione, all'infuori, al di fuori, tolt*, eccetto che per, tranne che per,
        tranne che, salvo che""",
    (k.EXCEPT, k.WITHOUT): "senza",
    (k.PUBLISHED, None): """pubblicat*, pubbl., uscito, uscita, usciti, edit*, stampat*, esce, usci,
        uscirono, stampa""",
    (k.SUSPENDED, None): "sospes*, sospensione, interrott*, interruzione, si interrompe",
    # The subscription or collection ended: closed, cancelled, not renewed, last issue.
    (k.ENDED, None): """chius*, disdett*, terminat*, termina, conclus*, scadut*, annullat*, fine,
        finit*, finisce, non rinnovat*, non piu rinnovat*, non arriva piu, non si riceve piu,
        non piu ricevut*, non piu acquistat*, poi basta, ultimo numero, ultimo fascicolo,
        ultimo volume, abbonamento cessato, abb. cessato, cessato abbonamento, stop, basta,
        chiusura, fino alla chiusura, sino alla chiusura, disdetta abbonamento, non rinnovo,
        fine abbonamento, ultimo ricevuto, ultimo pervenuto, ultimo posseduto, ultima uscita,
        non piu in corso, con termine, termine, alla chiusura, fermo, ferma, per chiudersi,
        si chiude, si conclude, per concludersi, fine raccolta, fine collezione, si arresta,
        anno finale, annata finale, data finale, anno di fine, anno fine""",
    # The periodical itself ended.
    (k.ENDED, k.CEASED): """cessat*, cessa, cess., cessazione, spent*, estint*, non esce piu,
        soppress*, fino alla cessazione, sino alla cessazione, ha smesso di uscire,
        quando ha smesso di uscire, quando e cessat*, quando è cessat*, quando cesso, cesso,
        anno di cessazione, fine pubblicazione, fine delle pubblicazioni, morta, alla cessazione""",
    (k.INDEXES, None): """ind., indice, indici, indice generale, indici generali, indice cumulativo,
        indici cumulativi, indice analitico, indici analitici, indice decennale, indici decennali,
        indici annuali, indici quinquennali, repertorio, repertori, indice ventennale,
        indice trentennale, indice cinquantennale, indice quinquennale, indice annuale,
        indice per autori, indice degli autori, indici per autori, indice gen.,
        estratto dell'indice, sommari""",
    (k.SUPPLEMENTS, None): """suppl., supp., supplemento, supplementi, allegat*, inserto, inserti,
        appendice, appendici, supplemento speciale, supplementi speciali, supplemento monografico,
        supplementi monografici, atlante""",
    # A CARRIER is a medium other than the printed original. Its value is its name in Italian.
    (k.CARRIER, "microfilm"): """microfilm, microfilms, microfilmat*, mf., microforma, microforme,
        microf., microfilmatura, pellicola""",
    (k.CARRIER, "microfiche"): "microfiche, microfiches, microscheda, microschede",
    (k.CARRIER, "CD-ROM"): "cd-rom, cd rom, cdrom, cd",
    (k.CARRIER, "DVD"): "dvd, dvd-rom",
    (k.CARRIER, "fotocopia"): """fotocopia, fotocopie, fotocopiat*, fotoriproduzione, fotoc.,
        fotocop., xerocopia, xerocopie, fotost., fotostatic*, ripr. fotost., copia fotostatica,
        riproduzione fotostatica""",
    (k.CARRIER, k.REPRINT): """ristampa, ristampe, rist., ristampa anastatica, rist. anast.,
        rist. anastatica, anastatica, anast., ed. anastatica, ed. anast., edizione anastatica,
        copia anastatica, riproduzione anastatica, facsimile, facsim., facs., ed. facsim., ripr.,
        riprod., riproduzione, riproduzioni, ripr. facs., ripr. anast., riprod. anast., rist. facs.,
        anastatic*, rist. fotomecc., ristampa fotomeccanica, fotomecc., rist. fotolit.,
        rist. fot.""",
    (k.CARRIER, k.DIGITAL): """digitale, digitali, online, on line, on-line, elettronic*, pdf,
        in linea, in rete, digit., elettr.""",
    (k.PAPER, None): "cartace*, cart., carta, a stampa, original*, orig.",  # the printed original
    (k.LAST, None): "ultim*, ult.",
    (k.PREVIOUS, 1): "precedente, scorso, scorsa",  # singular, so exactly one year
    (k.PREVIOUS, None): "precedenti, prec., anteriore, anteriori, arretrat*",
    (k.MONTHS, None): "mesi",  # the word "months"
    # A "moving wall": the library keeps only the latest years, and the value is how many. These say
    # "current year", and the next ones "last two years" and so on.
    (k.WALL, 1): """anno corrente, anno in corso, annata corrente, annata in corso, solo corrente,
        solo il corrente, conservazione annuale""",
    (k.WALL, 2): "ultimo biennio, conservazione biennale",
    (k.WALL, 3): "ultimo triennio, conservazione triennale",
    (k.WALL, 5): "ultimo quinquennio, conservazione quinquennale",
    (k.WALL, 10): "ultimo decennio, conservazione decennale",
}

WORDS: k.Table = _RUNS | _JOINING_WORDS | _ROLES | italian_notes.WORDS
