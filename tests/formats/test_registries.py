"""What a new entry in the lists of readers and writers could get wrong unnoticed."""

import pytest

from serials.formats.reading import READERS
from serials.formats.writing import FORMATS
from serials.messages import say


@pytest.mark.parametrize("name", FORMATS)
def test_every_export_has_a_label_for_the_page(name):
    key = f"format/{name}"
    assert say(key, "en") != key


def test_the_reader_that_takes_any_text_comes_last():
    assert READERS[-1].name == "delimited"
