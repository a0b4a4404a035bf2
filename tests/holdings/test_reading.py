"""What people type, and what it means. The right values are model-labelled."""

import subprocess
import sys

import pytest

from benchmarks.parse_speed import statements
from serials.holdings import InvalidStatementError, covers, parse
from tests.sample_data import TODAY, real_file

CLEAN = {
    "ANNO 1 (1950) - ANNO 10 (1959)": "1(1950)-10(1959)",
    "a.I(1950)-a.X(1959)": "1(1950)-10(1959)",
    "V(1954)-X(1959)": "5(1954)-10(1959)",
    "v. V (1954)": "5(1954)",
    "anno XIV, n. 3 (1963)": "14(1963),n.3",
    "vol. 1-10 (1950-1959)": "1(1950)-10(1959)",
    "vol .7 (2003)-": "7(2003)-",
    "1-5, 1950-1954": "1(1950)-5(1954)",
    "1, 1950 - 10, 1959": "1(1950)-10(1959)",
    "annate 1950-1960": "1950-1960",
    "Anno XII - 1965": "12(1965)",
    "Anno XII - n. 4 - aprile 1965": "12(1965),n.4",
    "dal vol. 1 - 1950 al vol. 10 - 1959": "1(1950)-10(1959)",
    "voll. 1-10 - 1950-1959": "1(1950)-10(1959)",
    "1964-1998, il 1977 non c'è più": "1964-1976;1978-1998",
    "1992/gen.-1994/dic.": "1992-1994",
    "1965 - nn. 1, 2, 5": "1965,n.1,2,5",
    "1950 n. 3 - 1955": "1950,n.3-1955",
    "1958/9-1962/3": "1958/59-1962/63",
    "CESSATO 1965-1982": "1965-1982.",
    "1950-1990; 1991-1995 su richiesta": "1950-1990;1991-1995; su richiesta",
    "1950-1990, rivolgersi al personale": "1950-1990; rivolgersi al personale",
    "Annate con indici 1950-1970": "1950-1970; Annate con indici",
    "dal 1982, non rinnovato per il 2012": "1982-2011; «non rinnovato per il 2012»",
    "1950-1980 con alcune lacune: manca il 1964": "1950-1963;1965-1980 lac",
    "1950-1980 lacune: manca 1964": "1950-1963;1965-1980",
    "1950-1980, mancano nel 1964 due numeri": "1950-1980 lac 1964; «due numeri»",
    "1948-1960 (mancano i giorni 14-16 luglio 1948)": "1948-1960 lac 1948",
    "1960, 1961 incompleto, 1962, 1963": "1960;1961;1962;1963 lac 1961",
    "alcuni numeri del 1919, annate 1920-1922": "1919;1920-1922 lac 1919",
    "Dal 1950 con lacune, dal 1970 completa": "1950- lac 1950-1969; «dal 1970 completa»",
    "1970-1980 lac. Completo dal 1975": "1970-1980 lac 1970-1974; «Completo dal 1975»",
    "1958-1975 (1964 manca n. 2); 7(1983)-22(1998)": "1958-1975;7(1983)-22(1998) manca 1964,n.2",
    "1950-1980 + indici 1950-1980; manca 1964": "1950-1963;1965-1980 ind. 1950-1980.",
    "1950\u00a0—\u00a01960\u200e": "1950-1960",
    "１９５０-１９６０": "1950-1960",
    "1950/51-59/60": "1950/51-1959/60",
    "1998-02": "1998-2002",
    "dal 1950 ad oggi": "1950-",
    "dal 1950.": "1950-",
    "da 1950 a 1960": "1950-1960",
    "dal n. 1 al n. 50": "n.1-50",
    "dal vol. 1 (1950) al vol. 10 (1959)": "1(1950)-10(1959)",
    "1950- in corso": "1950-",
    "1950 e 1961": "1950;1961",
    "1950-1960 (con lacune)": "1950-1960 lac",
    "1950-1960 (lac. 1955); 1970-": "1950-1960;1970- lac 1955",
    "1950-1960 lac 1955; 1970-": "1950-1960;1970- lac 1955",
    "1950-1960 lac; 1970-1980": "1950-1960;1970-1980 lac 1950-1960",
    "1950-1960 lacune negli anni 1955 e 1957": "1950-1960 lac 1955;1957",
    "1950-1960 [lac. 1955-56]": "1950-1960 lac 1955-1956",
    "1950-1970; 1960 incompleto": "1950-1970 lac 1960",
    "1950-1970 mancano alcuni fascicoli": "1950-1970 lac",
    "1950-1970. mancano 1950 e 1961": "1951-1960;1962-1970.",
    "1950-1970; manca l'annata 1960": "1950-1959;1961-1970",
    "1950-1970 (1960 mancante)": "1950-1959;1961-1970",
    "1950-1970 mancano i nn. 3, 5 del 1960": "1950-1970 manca 1960,n.3,5",
    "1(1950)-21(1970) manca vol. 5": "1(1950)-4(1953);6(1955)-21(1970)",
    "1(1950)- manca 1960": "1(1950)- manca 1960",
    "5(1990) manca n.3": "5(1990) manca 5(1990),n.3",
    "1930-1960 manca gen. 1944": "1930-1960 lac 1944",
    "1930-1960 manca 1° semestre 1944": "1930-1960 lac 1944",
    "1930-1960 manca nov. 1943-feb. 1946": "1930-1943;1946-1960 lac 1943;1946",
    "1930-1960 mancano le annate dal 1940 al 1945": "1930-1939;1946-1960",
    "1950-1960 (ad eccezione del 1955)": "1950-1954;1956-1960",
    "1930-1960 saltuario": "1930-1960 lac",
    "1990-2005; 2007 (solo n. 1)": "1990-2005;2007,n.1",
    "1990-2005 continua con: Studi": "1990-2005; «continua con: Studi»",
    "1900-1909 (ristampa del 1975)": "1900-1909; «ristampa del 1975»",
    "1950-1960 lac. nessuna": "1950-1960; lac. nessuna",
    "1990…1995": "1990-1995",
    "1990+": "1990-",
    "ultimi 2 anni + anno corrente": "ultimi 3 anni",
    "5(1990), n.1-3, 7-9(1992-1994)": "5(1990),n.1-3;7(1992)-9(1994)",
    "microfilm: 1950-1960; cartaceo: 1961-": "1961-; 1950-1960 in microfilm",
    "n.1-100 lac 36-39": "n.1-100 lac n.36-39",
    "n.25-28;30-35": "n.25-28;n.30-35",
    "n.25-28;1(1950)-": "n.25-28;1(1950)-",
    "n° 1 (1950)-n° 20 (1955)": "n.1(1950)-20(1955)",
    "1990 (n. 1-6)": "1990,n.1-6",
    "1990, n.3-1995, n.2": "1990,n.3-1995,n.2",
    "v.1705(1933)": "v.1705(1933)",
    "1950-1960. Anche in microfilm": "1950-1960. 1950-1960 anche in microfilm",
    "1950-1960; microfilm: 1940-1949": "1950-1960; 1940-1949 in microfilm",
    "1950-1960. Supplementi: 1955, 1957": "1950-1960. + suppl. 1955;1957",
    "1950-1960. Rilegato nel 1975": "1950-1960. Rilegato nel 1975",
    "1950-1960. Dal 1955 in deposito": "1950-1960. «Dal 1955 in deposito»",
    "1950-1960 rilegato; 1970-1980": "1950-1960;1970-1980; rilegato",
    "1950-1960 senza lacune": "1950-1960; senza lacune",
    "1950-1960 (cessato)": "1950-1960.",
    "Sede centrale: 1950-1960": "1950-1960; Sede centrale",
    "si conservano gli ultimi tre anni": "ultimi 3 anni",
    "Les 3 dernières années": "ultimi 3 anni",
    "1-10; n.s. 1-5": "1-10;n.s. 1-5",
    "1(1950)-10(1959); II serie, 1(1960)-": "1(1950)-10(1959);1(1960)-",
    "1(1950)-10(1959); 2. ser. 3(1962)-": "1(1950)-10(1959);2. ser. 3(1962)-",
    "[1](1950)-5[1954?]": "1(1950)-5(1954)",
    "gen. 1990-dic. 1995": "1990-1995",
    "mar. 1990-giu. 1995": "1990-1995 lac 1990;1995",
    "v.1:no.1(1990:Jan.)-v.5:no.4(1994:Dec.)": "1(1990)-5(1994),n.4",
    "v.1- (1990- )": "1(1990)-",
    "4:1,3 (1970/1971)": "4(1970/71),n.1,3",
    "1.1960,2 - 5.1964,3": "1(1960),n.2-5(1964),n.3",
    "11(1982)-33, 35(1990)": "11(1982)-33;35(1990)",
    "(1992), no.17(1994)-18(1998)": "1992;n.17(1994)-18(1998)",
    "1950-1960 lac dal 1955": "1950-1960 lac 1955-1960",
    "1930-1960 lacune fino al 1940": "1930-1960 lac 1930-1940",
    "1950-1970 manca il frontespizio": "1950-1970; manca il frontespizio",
    "15.3.1990-20.6.1995": "1990-1995 lac 1990;1995",
    "1990- (abbonamento cessato nel 2005)": "1990-2005",
    "anno in corso e i due precedenti": "ultimi 3 anni",
    "a. 5 (1934, XII E.F.)": "5(1934)",
    "1990-1995; 1998 (solo supplemento)": "1990-1995 + suppl. 1998",
    "1990-1995; 1950-1989 indici": "1990-1995 ind. 1950-1989.",
    "1(1900)-10(1909) rist. anast. 1975": "1(1900)-10(1909); «rist. anast. 1975»",
    "1950-1960 lac 1955; 1965-1970": "1950-1960;1965-1970 lac 1955",
    "1950-1970 manca 1955; 1960-1965 in deposito": "1950-1954;1956-1970; «1960-1965 in deposito»",
    "1950-1960. lac ind. 1950-1955.": "1950-1960. lac ind. 1950-1955.",
    "1950-1962,1977 incomplete": "1950-1962;1977 lac",
    "1950-1962; 1977 incompleto": "1950-1962;1977 lac 1977",
    "1950-1960 in microfilm In gran parte lac": "1950-1960 in microfilm In gran parte lac",
    "1(1953/1959)-10(2005/2009)": "1(1953/59)-10(2005/2009)",
    "dal 4 maggio 1976 al 31 di dicembre del 1992": "1976-1992 lac 1976",
    "1973 (12 fasc.)": "1973; «12 fasc.»",
    "1950- sospeso dal 1980, ripreso nel 1990": "1950-1979;1990-",
    "dal 1950; sospeso dal 1980; ripreso dal 1990": "1950-1979;1990-",
    "3/1950-10/1960": "1950,n.3-1960,n.10",
    "1950-1990 mancano gli anni '70": "1950-1969;1980-1990",
    "(2012-....)": "2012-",
    "1950-1970 manca in parte il 1955": "1950-1970 lac 1955",
    "1950-1960 manca 1955; 1957 lac.": "1950-1954;1956-1960 lac 1957",
    "anno corrente più ultimi 2 anni": "ultimi 3 anni",
    "ultimi 5 anni più il corrente": "ultimi 6 anni",
    "1956 [i.e. 1957]-1970": "1957-1970",
    "a.1998:v.2:n.1-2(1998:ago-set)-a.1999:v.2:n.6-7(1999:gen-feb)": "2(1998)-2(1999),n.7",
    "1(1950)-4(1953); 4bis(1953); 5(1954)-": "1(1950)-4(1953);4 bis(1953);5(1954)-",
}

# text, the code, the text that it points at, the fix
FAULTS = [
    ("1(1950-2(1951)", "syntax", "(1950", "1(1950)-2(1951)"),
    ("195O-1960", "syntax", "O", None),
    ("1950-1960-1970", "syntax", "-", None),
    ("-1960", "syntax", "-", None),
    ("1950-1960)", "syntax", ")", None),
    ("n.1(2006)-no. (2011)", "syntax", "no.", None),
    ("1950; 1970-1960", "reversed-range", "1970-1960", "1950; 1960-1970"),
    ("1(1960)-9(1950)", "reversed-range", "1(1960)-9(1950)", None),
    ("1950-49", "reversed-range", "1950-49", None),
    ("1950-196", "implausible-year", "196", None),
    ("2050-", "implausible-year", "2050", None),
    ("5-1960", "mixed-range", "5-1960", None),
    ("1-1234567", "implausible-number", "1234567", None),
    ("lac 1961", "no-holdings", "lac 1961", None),
    ("Donato nel 1975", "no-holdings", "Donato nel 1975", None),
    ("1950-1960 lca 1955", "unknown-word", "lca", "1950-1960 lac 1955"),
    ("1950-1960 lac 1955,57", "assumed-year", "57", "1950-1960 lac 1955,1957"),
    ("1950 1960", "missing-separator", "1960", "1950 ; 1960"),
    ("1950-1960 xyz 1970-1980", "number-in-note", "xyz 1970-1980", None),
    ("1990- (ultimi 5 anni)", "wall-limits-run", "1990-", None),
    ("1980- 1985 danneggiato", "ambiguous-dash", "-", None),
    ("ind. 1920-1939", "only-extras", "ind. 1920-1939", None),
    ("1950-1960 ultimo anno incompleto", "gap-in-note", "ultimo anno incompleto", None),
    ("1950-1960 primo anno incompleto", "gap-in-note", "primo anno incompleto", None),
    ("5/1990", "assumed-issue", "5/1990", None),
    ("1950-1960 lac 1955-", "open-gap", "1955-", None),
    ("1950-1970 lac 63", "assumed-year", "63", "1950-1970 lac 1963"),
    ("1950-1970 lac 5", "gap-unplaced", "5", None),
    ("1950-1960; 5", "number-among-years", "5", None),
    ("1950-1970 manca qualcosa", "gap-in-note", "manca qualcosa", None),
    ("1990- (cessato)", "caveat-in-note", "cessato", None),
    ("1(1950)-5(1954);1(1960)-9(1968) manca 3", "gap-ambiguous", "3", None),
    ("1950-1960 suppl. 1955; 1970", "ambiguous-list", "1970", None),
]


@pytest.mark.parametrize(("text", "canonical"), CLEAN.items())
def test_reads_without_complaint(text, canonical):
    result = parse(text, TODAY)
    assert result.canonical == canonical
    assert [found.code for found in result.diagnostics if found.severity != "info"] == []
    assert not result.doubtful
    assert parse(canonical, TODAY).statement == result.statement


@pytest.mark.parametrize(("text", "code", "culprit", "fix"), FAULTS)
def test_points_at_the_fault(text, code, culprit, fix):
    found = next(found for found in parse(text, TODAY).diagnostics if found.code == code)
    assert text[found.start : found.end] == culprit
    assert found.fix == fix
    assert found.severity != "info"


@pytest.mark.parametrize(
    ("text", "years"),
    [
        ("1930-1943; 1944-45 non pubblicata; 1946-", [(1930, 1943), (1946, None)]),
        ("1950-1960; 1961-1965 scartati", [(1950, 1960)]),
        ("1,1(1950)-10,4(1959)", [(1950, 1959)]),
    ],
)
def test_an_unusual_reading_is_never_silent(text, years):
    result = parse(text, TODAY)
    assert result.years == years
    assert "warning" in [found.severity for found in result.diagnostics]


@pytest.mark.parametrize(
    "text",
    [
        "1950-1960 lac 1955;1962-1964",
        "anni '50",
        "1950-1960 continua online",
        "1950-1960 segue",
        "1950, 1951, ..., 1960",
        "1950-1970 (1955 solo indice)",
        "1950-1970 completo dal 1955",
        "1950-1960 più tutta la prima serie",
        "1950-1960 (3 fascicoli)",
        "1965 (6 fascicoli)",
        "1950-1960 solo edizione domenicale",
        "1950- (dal 1980 continua con Studi)",
        "1950-1960 PER 1965",
        "1975 - rilegato",
        "10(2005/09)",
        "3(1962) - 5(1964) - 9(1968) - 12(1971)",
        "Sala: 1990-2000 (manca 1994); magazzino: 1985-1996",
        "anni 68-77",
        "1920-25; 70-85",
        "1(1900)-80(1979); 1982; 85",
        "1949-1966, 18 volumi in 9",
    ],
)
def test_known_words_that_can_be_read_in_two_ways_cast_doubt(text):
    assert parse(text, TODAY).doubtful


@pytest.mark.parametrize(
    ("text", "year"),
    [
        # When something was done
        ("1930-1950, digitalizzato dal 2015", 2020),
        ("1901-1920; restaurato 2005-2006", 2005),
        ("1930-1950, acquistati tra il 1985 e il 1987", 1986),
        ("1930-1950, inventariato nel 1998 e 1999", 1999),
        ("1861-1900 su DVD, 2005", 2005),
        # A part of a name, a shelfmark or a count
        ("Fondo Gaetano Salvemini (1873-1957): 1911-1920", 1900),
        ("1930-1950; Fondo Rossi (1890-1965)", 1960),
        ("PER 1520 1970-1985", 1520),
        ("Fondo 1848: 1860-1870", 1848),
        ("1970-1985; scaffale 1901", 1901),
        ("1950-1960, tot. 1980 numeri", 1980),
        ("fasc. 1801-1900, anni 1951-1959", 1850),
        # Words that may speak of more than one thing
        ("1950-1985, ultime 3 annate non rilegate", 2025),
        ("2000- ; cartaceo ultimi 2 anni, online tutto", 2010),
        ("1950-1980; 1981 in arrivo", 2020),
        ("1950-1990; richiesta 1991-1995", 1993),
        ("1950-1990; da richiedere 1991-1995", 1993),
        ("1950-1990; prenotazione 1991-1995", 1993),
        ("1950-1990; 1991-1995 consultare la sede di Pisa", 1993),
        ("1950-1990; 1991-1995 presso l'editore", 1993),
        ("1950-1990; c'erano 1940-1949", 1945),
        ("1950-1990; per il 1991-1995 rivolgersi alla sede di Pisa", 1993),
        ("per il 1940-1949 chiedere alla sede di Pisa; 1950-1990", 1945),
        ("1950-1990; in precedenza posseduto 1940-1949", 1945),
        ("1950-1990; 1940-1949 precedentemente disponibili", 1945),
        ("1950-1980; 1981-1990 presso la Biblioteca Nazionale", 1985),
        ("1920-1931; in microfilm dal 1949, termina nel 1976", 1990),
        ("1950-1980 manca un fascicolo del 1960 e il 1965", 1965),
        ("1950-1980 manca gennaio del 1960, 1961 e 1962", 1962),
        ("1925-1974 con gli indici del 1976; 1981", 1981),
        ("1923-1939; 1957-1971 manca 1960; anche 1949", 1949),
        ("dal 1950 al n. 120", 1955),
        ("1950- (12 volumi)", 2020),
        ("3 fascicoli, 1950-1980", 1960),
        ("1950-1980; 1981 tomo I", 1981),
        ("1950-1960; con indici 1961-1970", 1965),
        ("con indici 1900-1949; 1950-1980", 1920),
        ("non rinnovato 1990-2005; 2006-", 1995),
        ("Non rinnovato: 1990-2005; 2006-", 1995),
        ("disdetto 1990-2005; ripreso dal 2006", 1995),
        ("1950-1960, numeri sparsi del 1961, 1965-1970", 1967),
        ("1950-1980 mancano alcuni numeri del 1964 e le annate 1970-1972", 1971),
        ("1950-1980 lacune: 1964 (intera annata), 1970 (n. 2)", 1964),
        ("n.12(1958)-240(1977); 1981,82,83", 1982),
        ("1980/3, 1981/2, 1985/4", 1982),
        ("1950- lac (completo 1970-1980)", 1975),
        # A hole that may be in another copy, an index or a supplement
        ("Magazzino: 1950-2000; Sala: 1980-2000 (manca 1990)", 1990),
        ("copia 1: 1950-1980; copia 2: 1960-1970, manca 1965", 1965),
        ("Sede 1950-1980 completo; succursale 1970-1990 lacunoso", 1975),
        ("1950-1960; microfilm 1940-1960 (manca 1955)", 1955),
        ("1950-1960; ristampa 1950-1955 lacunosa", 1952),
        ("1950-1960; ed. inglese 1955-1970 (manca 1958)", 1958),
        ("1950-1980 anche in microfilm, manca 1960", 1960),
        ("1950-1980; 1955-1980 in microfilm lacunoso", 1960),
        ("1959-1989 (2. copia: manca 1964)", 1964),
        ("1959-1989; doppi 1960-1965 scartati", 1962),
        ("1959-1989; indici 1959-1980 (manca 1964)", 1964),
        ("1959-1989 con supplementi (manca quello del 1964)", 1964),
        # A year that may be lacking only in part
        ("1950-1980 tutti completi tranne il 1964", 1964),
        ("1950-1980 completo tranne il 1964 (manca n. 3)", 1964),
        ("1950-1980 manca 1964 vol. II", 1964),
        ("1950-1980 manca 1964 indice", 1964),
        ("n.1(1950)-100(1960) manca vol. 5(1954)", 1954),
        ("1950-1980, il 1964 manca con gli indici", 1964),
        ("1930-1960 sospeso nel 1943 e ripreso nel 1946", 1943),
    ],
)
def test_a_year_that_is_in_question_has_no_exact_answer(text, year):
    assert not covers(parse(text, TODAY).statement, year=year, as_of=TODAY).exact


@pytest.mark.parametrize(
    ("text", "canonical"),
    [
        ("1946-01-01/1960-12-31", "1946-1960"),
        ("1980- ultimo numero ricevuto: dicembre 2014", "1980-2014"),
        ("busta 4 (1944-1945)", "1944-1945; busta 4"),
    ],
)
def test_whole_years_are_not_taken_for_parts(text, canonical):
    assert parse(text, TODAY).canonical == canonical


def test_one_parse_reports_every_fault():
    result = parse("1960-1950; 5(19212); 1970); 1980-", TODAY)
    errors = [found.code for found in result.diagnostics if found.severity == "error"]
    assert errors == ["reversed-range", "implausible-year", "syntax"]


def test_an_invalid_text_has_no_meaning():
    result = parse("1950-1960; 1980-1970", TODAY)
    assert (result.canonical, result.years) == (None, [])
    with pytest.raises(InvalidStatementError, match="character 12"):
        _ = result.statement


def test_length_limit():
    assert parse("1950" + " " * 19_996, TODAY).valid
    assert [found.code for found in parse("1" * 20_001, TODAY).diagnostics] == ["too-long"]


@pytest.mark.parametrize("piece", ["(", "(;", "1=", "«", "[", "1-", "n.1,", "1950;", "9", "lac "])
def test_repetition_neither_raises_nor_floods(piece):
    assert len(parse((piece * 20_000)[:20_000], TODAY).diagnostics) <= 200


def test_the_parser_loads_no_framework():
    check = (
        "import sys, serials.holdings; sys.exit(bool({'flask', 'sqlalchemy'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", check], check=False).returncode == 0


@pytest.mark.parametrize(
    ("name", "read", "doubtful"),
    [
        ("holdings/crl_inst3.csv", 0.99, 0.02),
        ("statements/french.tsv", 0.99, 0.02),
        ("statements/italian.tsv", 1, 0),
        ("statements/sudoc.txt", 0.98, 0.07),
        ("statements/zdb.txt", 0.98, 0.02),
    ],
)
def test_real_statements(name, read, doubtful):
    results = [parse(text, TODAY) for text in statements(real_file(name))]
    valid = [result for result in results if result.valid]
    assert len(valid) >= read * len(results)
    assert sum(result.doubtful for result in valid) <= doubtful * len(results)
    assert [r.text for r in valid if parse(r.canonical, TODAY).statement != r.statement] == []


def test_a_mistyped_year_is_not_offered_the_other_way_round():
    assert [(each.code, each.fix) for each in parse("19500-1960", TODAY).diagnostics] == [
        ("reversed-range", None)
    ]
