"""No English, and no name from the API or the command line, reaches an Italian page."""

import csv
import io
import re
from dataclasses import fields
from functools import cache

import pytest
from sqlalchemy import select

from serials import demo
from serials.cataloguing.record import SerialRecord
from serials.formats.columns import HEADERS
from serials.messages import Message, has_text, keys_under
from serials.messages.po_files import texts_of
from serials.services.core.actor import OPERATOR
from serials.storage.arrivals import Arrival
from serials.storage.catalogue import Holding, Library
from serials.storage.findings import CheckRun, Finding
from serials.storage.log import ImportJob
from serials.web.wording import in_words
from tests.client import load
from tests.pages import PASSWORD, Visitor, text_of

# An option such as `--library`, or a name such as `last_year`.
PROGRAMMERS_NAME = re.compile(r"--[a-z]+|\b[a-z]+_[a-z_]+\b")
# A token of the tests, an encoding, a sample title, and the exception under "technical details".
NOT_OUR_WORDS = re.compile(
    "a admin|mac-roman|(The )?\\*?Romanic review|New York|Connection refused"
)
ONLY_FOR_PROGRAMS = {
    "cannot-listen",
    "more-warnings",
    "no-serial-named",
    "serving/token",
    "undo/skip-advice",
}


def words_in(text):
    return set(re.findall(r"[^\W\d_]{3,}", re.sub(r"\{\w+\}", "", text).lower()))


def page_wordings(language):
    """Return each text as a page would say it, by key."""
    texts = texts_of(language)
    return {
        key: " ".join(texts.get(f"on-page/{key}", text).forms)
        for key, text in texts.items()
        if key not in ONLY_FOR_PROGRAMS
    }


@cache
def english_words():
    """The words of the English texts and of the keys, less those that Italian shares."""
    english = words_in(" ".join([*page_wordings("en").values(), *keys_under(""), "none true"]))
    return english - words_in(" ".join(page_wordings("it").values()))


def english_in(text):
    text = NOT_OUR_WORDS.sub("", text)
    return sorted(words_in(text) & english_words()) + PROGRAMMERS_NAME.findall(text)


def italian(response):
    """Return the text of a page, having checked that it has no English."""
    text = text_of(response)
    assert english_in(text) == [], text
    return text


@pytest.fixture
def visitor(app, api):
    """An administrator who reads Italian, and a catalogue of two titles."""
    api.hold(api.serial("Ponte", frequency="H"), "1950-")
    api.serial("Quaderni")
    signed_in = Visitor.signed_in(app, "admin", name="Anna")
    signed_in.get("/", lang="it")
    return signed_in


def test_the_test_notices_english():
    text = "publishers vale current: usare --library o last_year, serial 3"
    assert {"publishers", "current", "--library", "last_year", "serial"} <= set(english_in(text))


def test_a_text_that_names_an_option_or_an_api_field_has_a_wording_for_pages():
    for key, text in page_wordings("it").items():
        assert PROGRAMMERS_NAME.findall(re.sub(r"\{\w+\}", "", text)) == [], key


def test_every_field_has_a_label():
    names = [each.name for each in fields(SerialRecord)]
    names += [*HEADERS, *Library.FIELDS, *Holding.FIELDS, *Arrival.FIELDS]
    assert [name for name in names if not has_text(f"form/{name}")] == ["holding_id"]


LONG = "x" * 4001
NEW = "/serials/new"
CHANGE = "/serials/1/title-change"
ARRIVALS = "/holdings/1/arrivals"
USER = {"name": "Bice", "password": PASSWORD, "password_again": PASSWORD}

# A form's address, what is sent, and part of the refusal.
REFUSED_FORMS = [
    (NEW, {"status": "boh"}, "Stato vale «boh», ma deve essere uno tra Corrente, Cessato, Sconosciuto."),
    (NEW, {"nature": "X"}, "Natura vale «X», ma deve essere uno tra S, C, M."),
    (NEW, {"carrier": "x"}, "Stampa, Microforma"),
    (NEW, {"publishers": LONG}, "Editori deve avere"),
    (NEW, {"last_year": "12"}, "Ultimo anno vale 12"),
    (NEW, {"last_year": "boh"}, "Ultimo anno: «boh»"),
    (NEW, {"first_year": "1960", "last_year": "1950"}, "precede"),
    (NEW, {"country": "Italia"}, "Paese vale"),
    (NEW, {"languages": "ita fre ger spa"}, "Lingue: il massimo è 3"),
    (NEW, {"original_year": "1900"}, "Anno dell'originale"),
    (NEW, {"issn": "0035-8119"}, "cifra di controllo"),
    (NEW, {"url": "boh"}, "non è un indirizzo"),
    (NEW, {"identifiers-value": "1", "identifiers-kind": "x"}, "ISSN errato, BID"),
    (NEW, {"identifiers-value": LONG, "identifiers-kind": "bni"}, "Numero BNI"),
    (NEW, {"bid": "CFI0000001", "identifiers-value": "CFI0000002", "identifiers-kind": "bid"}, "BID: il massimo è 1"),
    (NEW, {"other_titles-title": "Arco", "other_titles-kind": "x"}, "Titolo variante, Titolo parallelo"),
    (NEW, {"names-name": ["Uno", "Due"], "names-type": ["E", "E"], "names-responsibility": [1, 1]}, "Nomi con responsabilità principale"),
    (NEW, {"suspensions-first_year": "boh"}, "Sospensioni: «boh»"),
    (f"{NEW}/paste", {"description": "x" * 100_000}, "Descrizione ISBD deve avere"),
    ("/serials/1/delete", {"version": 1}, "finché ha 1 posseduto."),
    ("/serials/1/edit", {"version": 9, "carrier": "print", "status": "ceased"}, "Supporto Stampa"),
    ("/serials/1/holdings/new", {"library": "X", "statement": "1950"}, "non esiste"),
    ("/holdings/1", {"version": 1, "statement": "1960-1950"}, "finisce prima"),
    ("/holdings/1", {"version": 1, "statement": "1950", "shelfmark": LONG}, "Collocazione deve"),
    ("/holdings/1", {"version": "boh"}, "Versione: «boh»"),
    ("/holdings/1/draft", {"restore": "boh"}, "Versione: «boh»"),
    ("/holdings/1/draft", {"statement": "1950-", "step": "add", "units": "boh"}, "non è un'annata"),
    (ARRIVALS, {"year": 2026, "issue": "10 bis"}, "scegliere il tipo «Supplemento»"),
    (ARRIVALS, {"year": 2026, "issue": "1", "kind": "x"}, "Ordinario"),
    (ARRIVALS, {"year": 12, "issue": "1"}, "Anno vale 12"),
    (ARRIVALS, {"year": 2026, "issue": "4/3"}, "multiplo"),
    ("/serials/1/links", {"add": "", "relation": "4", "target": "none"}, "Scegliere l'altro titolo"),
    ("/serials/1/links", {"add": "", "relation": "4", "target": "boh"}, "Altro titolo"),
    ("/serials/1/links", {"add": "", "relation": "99", "target": 2}, "non esiste"),
    ("/serials/1/links", {"add": "", "relation": "4", "target": 2, "sequence": "1"}, "sequenza"),
    ("/serials/1/links", {"add": "", "relation": "4", "target": 2, "note": LONG}, "Nota deve"),
    (CHANGE, {"kind": "x", "new": "Arco", "year": 1960}, "Continuazione, Fusione"),
    (CHANGE, {"kind": "merger", "new": "Arco", "year": 1960}, "Una fusione"),
    (CHANGE, {"kind": "merger", "new": "Arco", "old": "Quaderni", "year": 1960, "last_volume": 3}, "«Ultimo vol. del vecchio»"),
    (CHANGE, {"kind": "continuation", "new": "Arco", "year": 1960, "first_volume": "boh"}, "Primo vol."),
    ("/findings", {"step": "accept", "finding": "boh"}, "Segnalazione: «boh»"),
    ("/admin/libraries", {"code": "B", "isil": "?"}, "ISIL vale"),
    ("/admin/libraries", {"code": "B", "acnp_code": "?"}, "Codice ACNP vale"),
    ("/admin/libraries", {"code": "B", "town": LONG}, "Città deve"),
    ("/admin/users", USER | {"role": "x"}, "Lettore, Bibliotecario, Catalogatore, Amministratore."),
    ("/admin/users", USER | {"role": "librarian"}, "almeno una biblioteca"),
    ("/admin/tokens", {"name": "", "role": "reader"}, "Nome deve"),
]  # fmt: skip

REFUSED_ADDRESSES = [
    ("/?year=boh", "Anno: «boh»"),
    ("/?cursor=boh", "Questa pagina dell'elenco"),
    ("/findings?library=X", "non esiste"),
    ("/serials/99", "non esiste"),
    ("/nulla", "non c'è nulla"),
    ("/sign-out", "non si può aprire così"),
    ("/export/file?format=boh", "Sceglierne uno"),
    ("/export/file?format=csv&status=boh", "Corrente, Cessato"),
    ("/export/file?format=csv&since=boh", "Variazioni dal"),
    ("/import/99", "Caricarlo di nuovo"),
]


def test_refused_forms(visitor):
    for path, sent, refusal in REFUSED_FORMS:
        response = visitor.post(path, {"title": "Viadotto", **sent})
        assert 400 <= response.status_code < 500, (path, sent)
        assert refusal in italian(response)


def test_refused_addresses(visitor):
    for address, refusal in REFUSED_ADDRESSES:
        assert refusal in italian(visitor.client.get(address)), address


def test_a_form_that_cannot_be_given_back_is_quoted_under_its_labels(app):
    stranger = Visitor(app)
    stranger.get("/", lang="it")
    sent = {"status": "ceased", "other_titles-kind": "key", "relation": "4-reverse", "step": "add"}
    text = italian(stranger.send(NEW, 401, **sent))
    assert "Stato Cessato Altri titoli: Tipo Titolo chiave Questo titolo… continua con" in text


def test_a_title_change_that_cannot_be_undone_says_what_has_changed(api, visitor):
    api.post("/title-changes", kind="continuation", predecessors=[1], successors=[2], year=1960)
    api.patch("/serials/1", edition="Ed. nuova")
    assert "modifiche a un record (n. 1)" in italian(visitor.send(f"{CHANGE}/1/undo", 409))


def test_the_pages_of_operations(api, visitor):
    api.post("/holdings/1/arrivals", year=2026, issue=1, kind="supplement")
    api.post("/title-changes", kind="continuation", predecessors=[1], successors=[2], year=1960)
    api.patch("/serials/1", edition="Ed. nuova")
    api.patch("/libraries/BIB1", town="Parma")
    api.delete("/links/1")
    passwords = {"password": PASSWORD[::-1], "password_again": PASSWORD[::-1]}
    visitor.send("/admin/users", name="Ugo", role="librarian", library="BIB1", **passwords)
    visitor.send("/admin/users/2", role="reader", disabled="on", **passwords)
    assert "Cambio di titolo" in italian(visitor.get("/operations"))
    for operation in api.items("/operations"):
        italian(visitor.get(f"/operations/{operation['id']}"))
    [change] = api.items("/operations", kind="title-change")
    assert "lo impediscono" in italian(visitor.send(f"/operations/{change['id']}/undo", 409))
    rest = visitor.send(f"/operations/{change['id']}/undo", skip_conflicts="")
    assert "annullata in parte" in italian(rest)


def imported(visitor, content, status=200, **choices):
    uploaded = visitor.post("/import", {"file": (io.BytesIO(content.encode()), "elenco")})
    return visitor.send(uploaded.location, status, step="import", **choices)


TABLE = """titolo;stato;editore;primo anno;consistenza;issn
Alfa;boh;;;;
Beta;corrente;Uno;;;0035-8118
Beta;cessato;Due;;;0035-8118
Gamma;;;mai;1950-;
"""


def test_an_imports_report_is_in_the_pages_terms_and_the_apis_is_in_its_own(api, visitor):
    text = italian(imported(visitor, TABLE))
    for expected in (
        "uno tra Corrente, Cessato, Sconosciuto",
        "Editori qui vale «Due»",
        "Stato qui vale «Cessato», ma resta «Corrente»",
        "Primo anno vale «mai»",
        "campo «Biblioteca»",
    ):
        assert expected in text
    download = visitor.get("/imports/1/problems.csv").text
    for row in csv.DictReader(io.StringIO(download), delimiter=";"):
        assert english_in(f"{row['gravità']} {row['messaggio']}") == []
    for_programs = str(api.get("/imports/1"))
    assert all(name in for_programs for name in ("current, ceased", "publishers", "--library"))


@pytest.mark.parametrize(
    ("content", "status", "choices", "expected"),
    [
        ("uno;due\n1;2", 422, {}, "Nessuna colonna"),
        ("titolo;testata\nAlfa;Beta", 422, {}, "«(tralascia)»"),
        ("titolo;due\nAlfa;2", 422, {"header": "due", "column": "boh"}, "Sceglierne uno"),
        ("titolo\nAlfa", 422, {"encoding": "boh"}, "La codifica"),
        ("PK\x03\x04 rotto", 422, {}, "danneggiata"),
        ("<collection><record><leader>1</leader><a></record></collection>", 200, {}, "ben formato"),
    ],
)
def test_files_that_cannot_be_read(visitor, content, status, choices, expected):
    text = italian(imported(visitor, content, status, **choices))
    assert expected in text


def test_periods_in_conflict_are_not_quoted_as_python(app):
    conflict = Message(
        "conflicting-value",
        field="earlier_frequencies",
        value="EarlierFrequency(frequency='F', last_year=1955)",
        kept="EarlierFrequency(frequency='H', last_year=None)",
    )
    with app.test_request_context(headers={"Accept-Language": "it"}):
        assert "«Mensile–1955», ma resta «Trimestrale–»" in in_words(conflict)


def test_the_log_and_the_runs_of_the_checks(api, context, visitor):
    load(context, "titolo;editore\nPonte;Vallecchi")
    api.patch("/serials/1", carrier="online")
    assert "riga di comando" in text_of(visitor.get("/serials/1/changes"))
    assert "Supporto: In linea" in text_of(visitor.get("/serials/1/changes"))
    visitor.send("/admin/checks")
    with context.writing(OPERATOR) as uow:
        run = uow.get(CheckRun, 1)
        run.started_by = "scheduler"
        run.errors = [
            {"where": where, "count": 1, "message": "OSError: Connection refused"}
            for where in ("run", "digest", "late-issue")
        ]
    text = italian(visitor.get("/admin/checks"))
    assert "Controllati 2 periodici e 1 posseduto" in text
    assert "«Fascicolo in ritardo» non è riuscito su 1 titolo" in text


def test_every_page_of_the_sample_catalogue(app, context):
    demo.fill(context)
    staff = Visitor.signed_in(app, "admin", name="Anna")
    staff.get("/", lang="it")
    seen, waiting, english = set(), {"/"}, {}
    while waiting:
        seen.add(path := waiting.pop())
        page = staff.get(path)
        for word in english_in(text_of(page)):
            english[word] = path
        waiting |= set(re.findall('href="(/(?!static|api)[^"?#]*)"', page.text)) - seen
    assert english == {}


def test_what_another_version_stored_does_not_break_a_page_or_the_api(
    api, context, visitor, caplog
):
    api.patch("/serials/1", last_year=1960)
    visitor.send("/admin/checks")
    imported(visitor, TABLE)
    unknown = {"key": "futuro", "arguments": {"year": 2050}}
    lacking = {"key": "conflicting-value", "arguments": {"field": "status"}}
    with context.writing(OPERATOR) as uow:
        uow.session.scalars(select(Finding)).first().evidence = [unknown, lacking]
        uow.get(ImportJob, 1).problems = [[unknown, lacking, "warning"]]
    for path in ("/findings", "/findings/1", "/imports/1", "/api/v1/findings", "/api/v1/imports/1"):
        response = visitor.client.get(path, headers=api.headers)
        assert (response.status_code, "futuro (2050)" in response.text) == (200, True), path
    caplog.clear()
