import pytest

from serials.cataloguing import filing, identifiers
from serials.cataloguing.frequency import frequency_code


@pytest.mark.parametrize(
    "marked",
    [
        "Il *Mulino",
        "L'*Espresso",
        "L’*arte",
        "The *Romanic review",
        "*A voce alta",
        "A *journal of ideas",
        "*La Spezia oggi",
        "*UN chronicle",
        "*Ilva notizie",
        "*I.B.C.",
        "*Il",
    ],
)
def test_the_mark_is_supplied_after_a_leading_article(marked):
    assert filing.marked(marked.replace("*", "")) == marked


def test_a_typed_mark_wins_and_other_asterisks_are_text():
    assert filing.sort_key("*Il Cairo") == "il cairo"
    assert filing.unmarked("I *Georgofili : *Atti") == "I Georgofili : Atti"
    assert filing.unmarked("M*A*S*H") == "M*A*S*H"


@pytest.mark.parametrize(
    ("kind", "typed", "normal"),
    [
        ("issn", "ISSN 0003 598x", "0003-598X"),
        ("bid", "IT\\ICCU\\CFI\\0388383", "CFI0388383"),
        ("bid", "rmle000123", "RMLE000123"),
        ("acnp", "P00012345", "P 00012345"),
        ("acnp", "pt 00012345", "PT00012345"),
    ],
)
def test_identifiers_have_one_form(kind, typed, normal):
    assert identifiers.identifier(kind, typed).value == normal


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Bimestrale", "G"),
        ("bimensile", "E"),
        ("Quadrimestrale.", "I"),
        ("4 n° par an", "H"),
        ("h", "H"),
        ("ogni tanto", None),
    ],
)
def test_frequency_words(text, code):
    assert frequency_code(text) == code
