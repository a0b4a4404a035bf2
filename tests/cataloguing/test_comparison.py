import pytest
from hypothesis import example, given, strategies as st

from serials.cataloguing.comparison import compare_titles
from serials.messages import say
from tests.sample_data import cases

# Model-labelled, by the rules.
PAIRS = [
    ("Atti della Reale accademia d'Italia", "Atti dell'Accademia d'Italia", "major", "body-name"),
    (
        "Annali dell'Istituto Giangiacomo Feltrinelli",
        "Annali della Fondazione Giangiacomo Feltrinelli",
        "major",
        "body-name",
    ),
    (
        "Bollettino della Società geografica di Roma antica",
        "Bollettino della Società geografica di Milano",
        "major",
        "body-name",
    ),
    ("Annual report = Penyata tahunan", "Penyata tahunan = Annual report", "major", "language"),
    ("Bollettino di zoologia", "Rivista di zoologia", "major", "words"),
    ("Rivista storica italiana", "Storica italiana", "major", "words"),
    ("Scienza e tecnica", "Tecnica e scienza", "major", "word-order"),
    ("Scuola con frontiere", "Scuola senza frontiere", "major", "words"),
    ("Arte e società", "Arte e politica", "major", "words"),
    ("Annali della Scuola normale", "Annali della Scuola superiore", "major", "body-name"),
    ("Moda", "Modo", "major", "whole-title"),
    ("Cinema 60", "Cinema 70", "major", "words"),
    ("Studi e documenti. Serie A", "Studi e documenti. Serie E", "major", "section"),
    ("Physical review A", "Physical review", "major", "words"),
    (
        "Rivista di storia della filosofia medievale. Testi",
        "Rivista di storia della filosofia medievale. Studi",
        "major",
        "section",
    ),
    ("Mulino", "Il Mulino", "minor", "connectives"),
    ("Rivista di filosofia", "Rivista della filosofia", "minor", "connectives"),
    ("Citta nuova", "Città nuova!", "minor", "punctuation"),
    ("I.B.C.", "IBC", "minor", "punctuation"),
    ("Labour history", "Labor history", "minor", "spelling"),
    ("Zeitschrift fuer Kulturgeschichte", "Zeitschrift für Culturgeschichte", "minor", "spelling"),
    ("Quaderno di storia", "Quaderni di storia", "minor", "inflection"),
    ("Fishery report", "Fisheries report", "minor", "inflection"),
    ("XX secolo", "Ventesimo secolo", "minor", "numerals"),
    ("Il Sole 24 ore", "Il Sole ventiquattro ore", "minor", "numerals"),
    ("Boll. di zoologia", "Bollettino di zoologia", "minor", "abbreviation"),
    ("Neo-scolastica", "Neoscolastica", "minor", "word-division"),
    (
        "Notiziario del CNR",
        "Notiziario del Consiglio nazionale delle ricerche",
        "minor",
        "acronym-for-words",
    ),
    ("Rivista italiana difesa", "RID Rivista italiana difesa", "minor", "acronym-for-words"),
    ("Airone", "Airone magazine", "minor", "publication-type"),
    ("Relazione", "Relazione per l'anno ...", "minor", "coverage"),
    ("Gazzetta del mezzogiorno", "Gazzetta del mezzogiorno lunedì", "minor", "coverage"),
    (
        "Rivista italiana di diritto e procedura penale",
        "Rivista italiana di diritto e procedura",
        "minor",
        "after-fifth-word",
    ),
    ("Domus : architettura", "Domus : design / Gio Ponti", "minor", "not-the-title-proper"),
    ("Archeografo triestino", "Archeografo tristino", "uncertain", "possible-spelling"),
]


@pytest.mark.parametrize("case", cases("title-pairs.jsonl"), ids=lambda case: case["old"])
def test_case(case):
    assert compare_titles(case["old"], case["new"]).verdict in case["verdicts"]
    assert compare_titles(case["new"], case["old"]).verdict in case["verdicts"]


@pytest.mark.parametrize(("old", "new", "verdict", "rule"), PAIRS)
def test_the_rule_that_decides(old, new, verdict, rule):
    assert compare_titles(old, new) == (verdict, rule)


titles = st.text("abeio AIC.&'/:=1²", min_size=1, max_size=15).filter(str.strip)


@given(titles, titles)
@example("I.B.C.", "º")
def test_any_two_titles_get_a_rule_with_words(old, new):
    assert say(f"title-rule/{compare_titles(old, new).rule}", "it")
