import pytest

from serials.errors import InvalidError
from serials.holdings import covers, parse
from tests.sample_data import TODAY

# statement, year, volume, issue, status, exact
QUESTIONS = [
    ("1(1950)-10(1959) lac 3", 1952, None, None, "partial", True),
    ("1(1950)-n.3(1960)", 1960, None, None, "held", False),
    ("n.1(1950)-3(1960);n.1(1970)-", 1960, None, None, "held", False),
    ("12(2005)-18(2011/12),n.4", 2012, None, None, "unknown", False),
    ("1(1950)-10(1959) lac 3", 1953, None, None, "held", True),
    ("1(1950)-20(1959) lac 3", 1955, None, None, "held", False),
    ("1(1950)-20(1959) lac 3", 1955, 11, None, "held", True),
    ("30(1980)- lac 36-39", 1987, None, None, "held", False),
    ("4(1953)- lac 1961", None, 12, None, "held", False),
    ("4(1953)- lac 1961", 1961, 12, None, "partial", True),
    ("3(1960)- lac 1960", None, 3, None, "partial", True),
    ("1(1950)-", None, 500, None, "held", False),
    ("1(1950)- manca 1960", 1960, None, None, "missing", True),
    ("1(1950)- manca 1960", 1960, 11, None, "missing", True),
    ("1(1950)-20(1959) manca 1", 1950, None, None, "partial", False),
    ("1(1950)-3(1951);5(1951)-8(1953)", 1951, None, None, "partial", True),
    ("1(1950)-3(1951);4(1951)-8(1953)", 1951, None, None, "held", True),
    ("1(1950)-10(1959)", 1957, 2, None, "held", False),
    ("1(1950)-10(1959)", 1955, 30, None, "missing", False),  # the question may be mistaken
    ("1(1950)-20(1959) manca 11", 1955, 11, None, "missing", True),
    ("1(1950)-20(1959);1955 manca 12", 1955, None, None, "held", False),  # 12 may be of 1955
    ("1950-1960 lac 6(1955)", 1955, None, 2, "partial", True),
    ("1(1912)-4(1915);1(1930)- lac 1913", 1913, 2, None, "partial", True),
    ("1(1912)-4(1915);1(1930)- lac 1913", 1931, 2, None, "held", True),
    ("1(1912)-4(1915);1(1930)- lac 1913", None, 2, None, "held", False),
    ("1(1950)-10(1965);1(1970)-5(1974) manca 3", 1972, None, None, "held", False),
    ("1(1950)-", 1960, 500, None, "held", False),
    ("1(1958/59)-", 1958, None, None, "held", True),
    ("5(1958/59)-", 1958, None, None, "partial", True),
    ("5(1958/59)-", 1958, 5, None, "held", True),
    ("5(1958/59)-", 1958, None, 2, "held", False),  # that of 1957/58 may be meant
    ("1(1958/59);2(1959/60)", 1959, None, None, "held", True),
    ("1(1899/00)-3(1901/02).", 1902, None, None, "held", True),
    ("1(1899/00)-3(1901/02)", 1902, None, None, "partial", True),
    ("1(1961)-5(1965),n.2", 1965, None, None, "partial", False),
    ("1(1961)-5(1965),n.2.", 1965, None, None, "held", True),
    ("1(1961)-5(1965),n.2", 1965, None, 3, "missing", True),
    ("5(1990),n.1-4.", 1990, None, None, "partial", True),
    ("vol. 1 no. 1 (1990) -....", 1990, None, None, "held", True),
    ("n.100(1990)-150(1995)", 1990, None, None, "held", False),
    ("n.100(1990)-150(1995)", 1992, None, 120, "held", True),
    ("n.100(1990)-150(1995) manca n.120(1992)", 1992, None, None, "partial", True),
    ("n.100(1990)-150(1995) manca 1992,n.120", None, None, 120, "missing", True),
    ("1(1950)-10(1959)", None, None, 3, "unknown", False),
    ("1920-", 1950, 31, None, "held", True),
    ("1-27.", 1950, 5, None, "held", True),
    ("11(1982)-33;35(1990)", 1985, None, None, "unknown", False),
    ("11(1982)-33;35(1990)", 1981, None, None, "missing", True),
    ("11(1982)-33;35(1990)", 1995, None, None, "missing", True),
    ("1(1950)-5(1954);1960-1970", None, 12, None, "unknown", False),
    ("2020-2027", 2027, None, None, "missing", True),
    ("1950-1970 lac 63", 1963, None, None, "partial", True),
    ("ind. 1920-1939", 1930, None, None, "missing", True),
    ("n.3 del 1962", 1962, None, None, "partial", True),
    ("n.3 del 1962", 1962, None, 3, "held", True),
    ("n.3 del 1962", 1962, None, 4, "missing", True),
    ("n. 140 (15 aprile 1945)", 1945, None, None, "partial", True),
    ("n.3(1962);n.9(1963)", 1962, None, None, "partial", True),
    ("n.3-5(1962)", 1962, None, None, "partial", False),
    ("n.1(1950)-10(1959);n.13(1962)", 1962, None, None, "partial", False),
    ("1(1950)-11(1955)", 1955, None, None, "held", False),
    ("3(1950)-12(1957/59)", 1950, None, None, "held", False),
    ("11(1955)", 1955, None, None, "held", True),
    ("11(1955) «più volumi o numeri in un anno»", 1955, None, None, "held", False),
    ("1950-1959 manca 11(1955)-12(1955)", 1955, 11, None, "missing", True),
    ("1950-1959 manca 11(1955)-12(1955)", 1955, None, None, "partial", False),
    ("1953 lac 10(1953)", 1953, 11, None, "partial", False),
    ("5(1954/55)-9", 1955, None, None, "partial", False),
    ("7(1952/53)-10 manca 1952/53", 1953, None, None, "unknown", False),
]


def ask(text, **question):
    return covers(parse(text, TODAY).statement, **question, as_of=TODAY)


@pytest.mark.parametrize(("text", "year", "volume", "issue", "status", "exact"), QUESTIONS)
def test_answer(text, year, volume, issue, status, exact):
    answer = ask(text, year=year, volume=volume, issue=issue)
    assert (answer.status, answer.exact) == (status, exact)
    assert answer.to_json("it")["message"]


@pytest.mark.parametrize(
    ("text", "status", "carrier"),
    [
        ("1930-1939;1947-1970. 1940-1950 in microfilm", "held", "microfilm"),
        ("1930-1970 lac 1943; 1940-1950 in microfilm", "held", "microfilm"),
        ("1930-1970. 1940-1950 anche in microfilm", "held", None),
        ("1940-1950 in microfilm lac 1943", "partial", "microfilm"),
    ],
)
def test_the_original_is_preferred_unless_a_reproduction_is_better(text, status, carrier):
    answer = ask(text, year=1943)
    assert (answer.status, answer.carrier) == (status, carrier)


def test_a_question_needs_a_subject():
    with pytest.raises(InvalidError, match="Ask for"):
        ask("1950-")
