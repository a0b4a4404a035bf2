"""The years of a run convert to its volumes, to the last position."""

import pytest

from serials.holdings.algebra.volume_year_map import Converted, VolumeYearMap
from serials.holdings.model import VOLUME, YEAR
from serials.holdings.positions import cell, positions_of
from tests.holdings.shorthand import read


@pytest.mark.parametrize(
    ("text", "year", "volumes"),
    [
        ("1(1950)-10(1959)", 1952, (3, 3)),
        ("1(1958/59)-5(1962/63)", 1958, (1, 1)),
        ("1(1958/59)-5(1962/63)", 1959, (1, 2)),
    ],
)
def test_a_year_converts_to_the_whole_of_each_volume_that_it_touches(text, year, volumes):
    (run,) = read(text).runs
    converted = VolumeYearMap(run).convert([cell(year, YEAR)], YEAR, VOLUME)
    assert converted == Converted(certain=[positions_of(volumes, VOLUME)], possible=[])


def test_a_hint_of_the_same_year_does_not_add_its_volume_to_a_run():
    (run,) = read("6(1952)-12(1955)").runs
    (earlier,) = read("5(1952)").runs
    year_map = VolumeYearMap(run, hints=[earlier.start])
    converted = year_map.convert([cell(1952, YEAR)], YEAR, VOLUME)
    assert converted.certain == [cell(6, VOLUME)]
