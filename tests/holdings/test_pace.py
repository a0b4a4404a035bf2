"""What the dated volumes of a serial show of the years that they fill."""

import pytest

from serials.holdings.algebra.pace import Pace
from serials.holdings.model import VOLUME, YEAR
from serials.holdings.positions import positions_of
from tests.holdings.shorthand import read


@pytest.mark.parametrize(
    ("text", "years"),
    [
        ("9(1954)-14(1956)", (1955, 1955)),
        ("8(1953);9(1954)-14(1956)", (1954, 1955)),
        ("9(1954)-14(1956);15(1957)", (1955, 1956)),
    ],
)
def test_volumes_fill_the_year_at_an_end_only_if_a_neighbour_shows_it(text, years):
    statement = read(text)
    pace = Pace.of([statement])
    sequence = pace.crowded_sequence(statement.runs[0])
    filled = pace.years_inside(sequence, [positions_of((9, 14), VOLUME)])
    assert list(filled) == [positions_of(years, YEAR)]
