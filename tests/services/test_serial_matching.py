"""Which stored serial an imported record is taken to describe."""

import pytest

from tests.client import counts, load
from tests.marc import binary


def record(title, place):
    """Return record number 20 of some other catalogue, which has no ISSN."""
    return binary(f"001 20\n200 1_ $a{title}\n210 __ $a{place}")


@pytest.mark.parametrize(
    ("title", "place", "serials"),
    [
        ("Storia economica lombarda moderna", "Milano", 1),
        ("Storia economica lombarda moderna", "Torino", 2),
        ("Fisica nucleare", "Milano", 2),
    ],
    ids=["corrected title", "other place", "other title"],
)
def test_a_foreign_record_number_matches_only_if_the_record_agrees(
    context, api, title, place, serials
):
    load(context, record("Storia economica lombarda", "Milano"))
    load(context, record(title, place))
    assert len(api.items("/serials")) == serials


def test_one_number_on_two_titles_of_one_file_gives_two_serials(context):
    first = record("Storia economica lombarda", "Milano")
    second = record("Storia economica lombarda moderna", "Milano")
    assert counts(load(context, first + second)) == {"read": 2, "created": 2}


def test_a_generic_title_is_found_again_after_a_person_added_to_it(context, api):
    sheet = "titolo;luogo\nBollettino;Roma\n"
    load(context, sheet)
    [serial] = api.items("/serials")
    api.patch(f"/serials/{serial['id']}", places=["Roma", "Milano"])
    load(context, sheet)
    assert len(api.items("/serials")) == 1
