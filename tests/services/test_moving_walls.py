"""A summary that rests on "the last five years" is worked out again once the year has changed."""

from datetime import UTC, datetime

import pytest

from tests.client import table
from tests.sample_data import FixedClock


@pytest.fixture
def serial(api):
    """In 2026 the last five years add 2022 and 2023 to the other copy. By 2030 they add nothing."""
    serial = api.serial("Ponte")
    api.hold(serial, "ultimi 5 anni", shelfmark="A")
    api.hold(serial, "2024-", shelfmark="B")
    return serial


@pytest.fixture
def let_years_pass(monkeypatch):
    later = datetime(2030, 1, 2, tzinfo=UTC)
    return lambda: monkeypatch.setattr(FixedClock, "now", lambda _settings: later)


def summaries(api, serial):
    return [line["statement"] for line in api.get(f"/serials/{serial}/summary")["libraries"]]


def test_the_summary_of_a_title_follows_the_year(api, serial, let_years_pass):
    assert summaries(api, serial) == ["ultimi 5 anni;2024-"]
    let_years_pass()
    assert summaries(api, serial) == ["2024-"]


@pytest.mark.usefixtures("serial")
def test_so_does_an_export(context, let_years_pass):
    assert [line["consistenza"] for line in table(context, "acnp")] == ["ultimi 5 anni;2024-"]
    let_years_pass()
    assert [line["consistenza"] for line in table(context, "acnp")] == ["2024-"]
