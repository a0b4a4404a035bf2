"""Italian words that say where a library's copy of a periodical is, its state, and how it came.

A remark made of them, such as `in magazzino, rilegato` (in the store room, bound), is kept as a
note, and nobody is asked to check it. So none of them may change which volumes the library has.
Leave out any that could: `allagato` (flooded), `ceduto` (given away), `da scartare` (to be
discarded).

The table is written like that of `italian`, which includes it. Commas separate the spellings, and a
`*` stands for each of the endings -o, -a, -i and -e.
"""

from serials.holdings.vocabulary import kinds as k

# Rooms, furniture and institutions: store room, shelf, seminary.
_ROOMS = """magazzino, magazzini, magazz., deposito, depositi, dep., sala, sale, emeroteca,
    archivio, arch., biblioteca, bibl., bib., sede, sezione, sez., fondo, fondi, dipartimento, dip.,
    istituto, ist., facolta, ufficio, uffici, studio, reparto, direzione, segreteria, presidenza,
    seminario, convento, monastero, abbazia, parrocchia, canonica, sacrestia, sagrestia, oratorio,
    curia, scuola, liceo, plesso, museo, pinacoteca, gabinetto, centro, laboratorio, succursale,
    polo, campus, palazzo, villa, torre, ala, edificio, padiglione, cantina, soffitta, sottotetto,
    sottoscala, solaio, seminterrato, interrato, sotterraneo, sotterranei, scantinato, soppalco,
    mezzanino, ballatoio, corridoio, atrio, stanza, saletta, salone, aula, locale, locali, piano,
    pianterreno, compactus, caveau, scaffale, scaffali, scaff., armadio, armadi, arm., ripiano,
    ripiani, palchetto, vetrina, bacheca, libreria, cassettiera, campata, fila, espositore,
    espositori, esposizione, scaffalatura, municipio, comune, ospedale, clinica, tribunale,
    fondazione, associazione, accademia, universita, mediateca, cronaca, scaffale aperto,
    torre libraria, piano terra, primo piano, secondo piano, terzo piano, ultimo piano,
    sala lettura, sala di lettura, sala studio, sala periodici, sala riviste, sala consultazione,
    sala rari, fondo antico, trasferit* in deposito, trasferit* in magazzino, spostat* in deposito,
    spostat* in magazzino, collocat*, ubicat*, ubicazione, sistemat*, ripost*, espost*, depositat*,
    palchetti, vetrine, stanze, magaz., emer., dipart., fac., lab., uff., seminterr., sotterr.,
    cassaforte, deposito legale, parigi, londra, circolo, collegio, ente, camera di commercio,
    classe, in mag."""

_TOWNS = """agrigento, alessandria, ancona, aosta, arezzo, ascoli, asti, avellino, bari, belluno,
    benevento, bergamo, biella, bologna, bolzano, brescia, bressanone, brindisi, cagliari,
    caltanissetta, campobasso, carrara, caserta, catania, catanzaro, cesena, chieti, como, cosenza,
    cremona, crotone, cuneo, enna, faenza, ferrara, firenze, foggia, forli, frosinone, genova,
    gorizia, grosseto, imola, imperia, isernia, l'aquila, la spezia, latina, lecce, lecco, livorno,
    lodi, lucca, mantova, matera, merano, messina, mestre, milano, modena, monza, napoli, novara,
    nuoro, oristano, padova, palermo, parma, pavia, perugia, pesaro, pescara, piacenza, pisa,
    pistoia, pordenone, potenza, prato, ragusa, ravenna, reggio calabria, reggio emilia, rieti,
    rimini, roma, rovereto, rovigo, salerno, sassari, savona, siena, siracusa, sondrio, taranto,
    teramo, terni, torino, trapani, trento, treviso, trieste, udine, urbino, varese, venezia,
    verbania, vercelli, verona, vicenza, viterbo"""

# Subjects that name a department or its library: law, medicine.
_SUBJECTS = """agraria, architettura, archeologia, arte, biologia, cardiologia, chimica, chirurgia,
    diritto, economia, farmacia, filosofia, geologia, giurisprudenza, ingegneria, lettere, lingue,
    matematica, medicina, neurologia, oncologia, ortopedia, pediatria, psicologia, radiologia,
    scienze, scienze politiche, storia, teologia, veterinaria"""

# Words that qualify a place: central, municipal, (room for) teachers.
_KINDS_OF_ROOM = """estern*, intern*, central*, principal*, storic*, modern*, antic*, antichi,
    antiche, civic*, comunal*, provincial*, regional*, statal*, universitari*, scolastic*,
    parrocchial*, diocesan*, vescovil*, capitolar*, remot*, distaccat*, decentrat*, periferic*,
    librari*, periodici, riviste, giornali, lettura, magna, docenti, insegnanti, professori,
    ragazzi, bambini, adulti, conferenze, riunioni, stampe, manoscritti, civile, penale, nord, sud,
    ovest, superiore, inferiore, compatt*, mobil*, climatizzat*, blindat*, metallic*, sede staccata,
    libero accesso, int., centr., princ., stor., civ., com., univ., lett., tesi, cataloghi,
    multimediale, scientific*, umanistic*, didattic*, tecnic*, amministrativ*, giuridic*, medic*,
    ant., loc., mod., nuov*, vecchi*, sindacal*, vicin*, sup., inf., rag., miscellanea,
    miscellanee"""

# Binding and format: loose, half leather, illustrated.
_BINDINGS = """sciolt*, slegat*, sfascicolat*, brossura, brossurat*, cartonat*, spillat*, imbustat*,
    inscatolat*, condizionat*, da rilegare, da legare, legatoria, legatore, rilegatore, pelle,
    mezza pelle, tela, mezza tela, pergamena, cartone, cofanetto, custodia, editorial*, d'epoca,
    coev*, insieme, separatamente, folio, in-folio, grande formato, piccolo formato, tabloid,
    illustrat*, a colori, per annata, per anno, per annate, per semestre, per semestri,
    per trimestre, per biennio, annualmente, semestralmente, ross*, verde, blu, marrone, ner*,
    perg., bross., m. tela, m. pelle, mezza perg., intons*, nuova veste grafica, veste grafica,
    ill., in unico volume, in un unico volume, in un solo volume, in volume unico, a fascicoli,
    cellofanat*, imballat*, bancale, bancali, ciclostilat*, dattiloscritt*, manoscritt*,
    rilegat* a parte, rilegat* a se, f.t., c. tav., c. ill."""

# Physical state: damaged, yellowed, good, stamped.
_STATES = """danneggiat*, deteriorat*, rovinat*, fragil*, ingiallit*, macchiat*, strappat*,
    staccat*, usurat*, tarlat*, logor*, consunt*, sciupat*, sgualcit*, ammuffit*, brunit*, scucit*,
    impolverat*, buon*, ottim*, discret*, cattiv*, pessim*, mediocre, mediocri, perfett*, precari*,
    delicat*, ben, bene, mal, condizioni, condizione, stato di conservazione, buona conservazione,
    cattiva conservazione, in restauro, da restaurare, da catalogare, da inventariare, da riordinare,
    in riordino, in catalogazione, timbri, timbro, timbrat*, annotazioni, annotat*, sottolineature,
    matita, dedica, ex libris, macchie, fioriture, gore, strappi, tarli, tracce, segni, usura,
    polvere, pregio, rest., rifatt*, dannegg., deter., rovin., restaur., cond., squinternat*,
    sfasciat*, scolorit*, rifilat*, lacer*, sporc*, sporchi, sporche, spogliat*, da timbrare,
    etichettat*"""

# How readers may use it: for consultation, not for loan.
_USES = """consultabil*, consultazione, consult., fotocopiabil*, prestabil*, prestito, personale,
    bancone, banco, appuntamento, preavviso, previ*, autorizzazione, liber*,
    esclus* dal prestito, esclus* dalla consultazione,
    esclus* dalla fotocopiatura, esclus* dalla riproduzione, no prestito, fuori consultazione,
    ammess* al prestito, maneggiare con cura, prest., escl. dal prest., escl. dal prestito,
    escl. prestito, escl. prest., esclus* dal prest., esclus* prestito, fotocopiare,
    consultaz., cons. in sede, non disponibil* al prestito,
    non disponibil* per il prestito"""

# "On request", "ask at the desk". Only whole phrases are listed: alone, `richiesta` (request) may
# be an order for a missing volume, and `rivolgersi` (apply to) may point to another library.
_REQUESTS = """su richiesta, a richiesta, previa richiesta, dietro richiesta, con richiesta,
    su rich., a rich., richiesta al personale, richiesta al banco, richiesta al bancone,
    rivolgersi al personale, rivolgersi al banco, rivolgersi al bancone, rivolgersi in segreteria,
    chiedere al personale, chiedere al banco, chiedere al bancone, chiedere in segreteria,
    richiedere al personale, richiedere al banco, richiedere al bancone, richiedere al deposito,
    richiedere al magazzino, richiedere in segreteria, su prenotazione, previa prenotazione,
    con prenotazione, da consultare, consultare in sede"""

# Words that describe the periodical itself: monthly, French, evening (edition).
_TITLES = """quotidian*, settimanal*, quindicinal*, mensil*, bimestral*, trimestral*,
    quadrimestral*, semestral*, annual*, periodicita, italian*, it., ital., ingles*, frances*,
    tedesc*, spagnol*, lingua, nazional*, internazional*, mattino, mattina, pomeriggio, sera,
    domenical*, anno di fondazione, ingl., franc., ted., spagn., quot., settim., quindic., mens.,
    bimestr., trimestr., quadrimestr., semestr., naz., internaz., clandestin*, trad., traduzione,
    roman*, milanes*, torines*, napoletan*, fiorentin*"""

# Who gave it, and how: heirs, professor, free of charge.
_GIVERS = """eredi, famiglia, don, mons., prof., dott., avv., ing., sig., canonico, vescovo,
    parroco, antiquariato, antiquari*, editore, autore, redazione, privat*, lettore, utente, soci*,
    pro loco, testamentari*, gratuit*, gratuitamente, eseguit*, realizzat*, effettuat*, fatt*,
    a cura"""

WORDS: k.Table = {
    (k.PLACE, None): ",".join((_ROOMS, _TOWNS, _SUBJECTS)),
    # Places that may have a collection of their own: at the library of…, at the publisher's.
    (k.PLACE, k.ELSEWHERE): """presso la biblioteca, presso biblioteca, presso l'archivio,
        presso archivio, presso il museo, presso la fondazione, presso l'accademia,
        presso l'universita, rivolgersi alla biblioteca, rivolgersi all'archivio,
        presso l'editore, presso editore, presso l'autore, presso privat*, presso gli eredi,
        presso la famiglia, in antiquariato""",
    (k.PLACE, k.STREET): "via, viale, piazza, piazzale, largo, vicolo",  # street, avenue, square
    # Objects and measures that are counted or numbered: copy, folder, box, reel, metres.
    (k.THING, None): """copia, copie, esemplare, esemplari, busta, buste, b., bb., scatola, scatole,
        scatolone, scatoloni, faldone, faldoni, cartella, cartelle, contenitore, contenitori,
        raccoglitore, raccoglitori, pacco, pacchi, mazzo, mazzi, filza, filze, bobina, bobine,
        rullo, rulli, registro, registri, pezzo, pezzi, unita, metri, metri lineari, ml., cm.,
        volumi fisici, cassetto, cassetti, cassa, casse, dischi, ore, esempl., es., cassetta,
        cassette, plico, plichi, fogli, m. lineari, fald., scat., cop.""",
    # Any description that is only kept as a note.
    (k.CONDITION, None): ",".join(
        (_KINDS_OF_ROOM, _BINDINGS, _STATES, _USES, _REQUESTS, _TITLES, _GIVERS)
    ),
    # The only issue, volume or year that came out.
    (k.CONDITION, k.SINGLE): """numero unico, n. unico, num. unico, fascicolo unico, volume unico,
        annata unica""",
    # How the copy came: gift, bequest, exchange, purchase. A year after an EVENT may be its date.
    (k.EVENT, None): """dono, doni, donat*, donazione, regalat*, lascito, omaggio, cambio, scambio,
        acquisto, acquistat*, comprat*, acquisit*, acquisizione, versat*, versamento, provenienza,
        proveniente, provenienti, comodato, acq., donaz.""",
    # Work that neither adds nor removes a copy: catalogued, restored, checked, scanned.
    (k.EVENT, k.ROUTINE): """inventariat*, catalogat*, restaurat*, riordinat*, digitalizzat*,
        spolverat*, disinfestat*, verificat*, verifica, controllat*, controllo, riscontro,
        riscontrat*, revisionat*, revisione, aggiornat*, aggiornamento, agg., ricognizione,
        censimento, censit*, rilevazione, rilevat*, sopralluogo, situazione, fondat*, scansionat*,
        scansione, digitalizzazione, inventariazione, scansioni, restauro, riordino, catalogazione,
        spolveratura, disinfestazione""",
    # Bound, binding.
    (k.EVENT, k.BINDING): """rilegat*, rileg., ril., legat*, legatura, legature, rilegatura,
        rilegature, leg.""",
    # Why something is missing: because of, flood, fire, theft, war, strike.
    (k.CAUSE, None): """causa, a causa, alluvione, allagamento, incendio, terremoto, sisma, furto,
        bombardamento, bombardamenti, guerra, eventi bellici, cause belliche, motivi bellici,
        periodo bellico, trasloco, muffa, muffe, umidita, acqua, danni, infiltrazioni, sequestrat*,
        sequestro, censura, sciopero, disguido, disguido postale, pandemia, covid, tagli, bilancio,
        perche, in quanto, a seguito, durante""",
    # Less than an issue: cover, title page, spine, page, plate.
    (k.PART, None): """copertina, copertine, frontespizio, frontespizi, dorso, dorsi, pagina,
        pagine, tavola, tavole, illustrazioni, front., tav., tavv., p., pp., pagg.""",
    (k.SUBSCRIPTION, None): "abbonamento, abbonamenti, abb., abbonat*, sottoscrizione",
    # The periodical changed its name: continued by, becomes, formerly, merged with.
    (k.OTHER_TITLE, None): """continua con, continua come, prosegue con, prosegue come,
        continuazione di, continuat* da, diventa, diviene, cambia titolo, cambio di titolo,
        col titolo, con il titolo, con titolo, gia, confluit* in, confluisce in, assorbit* da,
        si fonde con, altro titolo, nuovo titolo, cambia nome, ha cambiato titolo,
        ha cambiato nome""",
    # Words before the code of a place on the shelves.
    (k.SHELFMARK, None): """coll., colloc., collocazione, segn., segnatura, per., riv., posizione,
        dewey, cdd, cdu""",
    (k.SHELFMARK, k.ISSN): "issn",  # comes before a periodical's standard number
    # Words before a copy's inventory number.
    (k.SHELFMARK, k.INVENTORY): "inv., inventario, inventari, ingresso",
}
