"""An import takes what only its source has changed, and never overwrites a person's work."""

import pytest

from serials.roles import Role
from serials.services.core.actor import Actor
from tests.client import codes, contents, counts, dump, links_of, load, table, without_keys
from tests.importing.sheets import conflicts, copies, messages, sheet
from tests.marc import binary
from tests.pages import text_of
from tests.storage.test_backups import RELEASES

PONTE = "Il Ponte;1950-1960;PER 1"
FULL = "titolo;issn;stato;editore;consistenza;collocazione"


def assert_changes_nothing(api, report_of):
    cursor = api.get("/changes", limit=1000)["cursor"]
    report = report_of()
    assert (report["read"], report["problems"]) == (report["unchanged"], [])
    assert api.items("/changes", cursor=cursor) == []
    assert conflicts(api) == []


def delete_title(api):
    api.delete("/holdings/1")
    api.delete("/serials/1")


def change_title(api, year):
    new = api.serial("Il Viadotto")
    api.post("/title-changes", kind="continuation", predecessors=[1], successors=[new], year=year)


def move_to_another_library(api):
    api.post("/libraries", code="B")
    api.patch("/holdings/1", library="B")


WORK = {
    "statement": lambda api: api.patch("/holdings/1", statement="1990-"),
    "shelfmark": lambda api: api.patch("/holdings/1", shelfmark="MAG 9"),
    "both": lambda api: api.patch("/holdings/1", statement="1990-", shelfmark="MAG 9"),
    "cleared": lambda api: api.patch("/holdings/1", shelfmark=None),
    "library": move_to_another_library,
    "copy deleted": lambda api: api.delete("/holdings/1"),
    "title deleted": delete_title,
    "renamed": lambda api: api.patch("/serials/1", title="Tutt'altro nome"),
    "ceased": lambda api: api.patch("/serials/1", last_year=1960),
    "issn": lambda api: api.patch("/serials/1", issn="0035-8118"),
    "publisher": lambda api: api.patch("/serials/1", publishers=["Olschki"]),
    "divided": lambda api: change_title(api, 1955),
    "moved whole": lambda api: change_title(api, 1949),
    "arrival": lambda api: api.post("/holdings/1/arrivals", year=1961),
}


@pytest.mark.parametrize("work", WORK)
@pytest.mark.parametrize(
    "row",
    [
        "Il Ponte;0032-423X;corrente;Le Monnier;1950-1960;PER 1",
        "Il Ponte;;corrente;Le Monnier;1950-1960;",
        "Bollettino;;;;1950-1960;PER 1",
    ],
)
def test_what_a_person_did_stands_when_the_source_says_the_same(api, context, row, work):
    sheet(context, row, header=FULL)
    WORK[work](api)
    assert_changes_nothing(api, lambda: sheet(context, row, header=FULL))
    assert_changes_nothing(api, lambda: sheet(context, row, header=FULL, overwrite=True))
    assert_changes_nothing(api, lambda: sheet(context, row, header=FULL, source="now named"))


def test_a_merge_stands(api, context):
    rows = [
        "Il Ponte;0032-423X;;;1950-1960;PER 1",
        "Il Ponte di Firenze;0032-423X;;;1961-1970;PER 2",
    ]
    sheet(context, *rows, header=FULL)
    api.post("/checks/runs")
    [finding] = api.items("/findings", rule="possible-duplicate")
    api.post(f"/findings/{finding['id']}/accept")
    assert_changes_nothing(api, lambda: sheet(context, *rows, header=FULL))

    sheet(context, rows[0], rows[1].replace("1970", "1975"), header=FULL)
    assert copies(context) == ["Il Ponte;1950-1960;PER 1", "Il Ponte;1961-1975;PER 2"]


def test_each_side_keeps_the_field_that_only_it_changed(api, context):
    sheet(context, "Il Ponte;0032-423X;corrente;Le Monnier;1950-1960;PER 1", header=FULL)
    api.patch("/holdings/1", shelfmark="MAG 9")
    api.patch("/serials/1", title="Il Ponte nuovo")
    report = sheet(context, "Il Ponte;0032-423X;corrente;Vallecchi;1950-1970;PER 1", header=FULL)
    assert (counts(report), codes(report)) == ({"read": 1, "updated": 1}, [])
    assert copies(context, "titolo", "editore", "consistenza", "collocazione") == [
        "Il Ponte nuovo;Vallecchi;1950-1970;MAG 9"
    ]


def test_a_source_corrects_its_own_issn_and_spelling(api, context):
    sheet(context, "Citta;0032-423X;;;1950-1960;PER 1", header=FULL)
    sheet(context, "Città;0035-8118;;;1950-1960;PER 1", header=FULL)
    assert copies(context, "titolo", "issn") == ["Città;0035-8118"]


@pytest.fixture
def conflict(api, context):
    sheet(context, PONTE)
    api.patch("/holdings/1", statement="1950-1962")
    report = sheet(context, "Il Ponte;1950-1970;PER 1")
    assert (counts(report), codes(report)) == ({"read": 1, "unchanged": 1}, ["import-conflict"])
    [finding] = conflicts(api)
    return finding


def test_a_conflict_keeps_ours_and_shows_both_values_once(api, context, conflict):
    assert "“1950-1962”" in conflict["evidence"] and "“1950-1970”" in conflict["evidence"]
    assert (conflict["fix"]["ours"], conflict["fix"]["theirs"]) == ("1950-1962", "1950-1970")
    assert codes(sheet(context, "Il Ponte;1950-1970;PER 1")) == []
    api.post("/checks/runs")
    assert conflicts(api) == [conflict]
    assert copies(context) == ["Il Ponte;1950-1962;PER 1"]


def test_the_page_of_a_conflict_names_the_field_as_the_forms_do(staff, conflict):
    text = text_of(staff.get(f"/findings/{conflict['id']}"))
    assert "Holdings statement has been changed on both sides" in text


@pytest.mark.parametrize(("decision", "years"), [("accept", "1950-1970"), ("dismiss", "1950-1962")])
def test_a_person_decides_a_conflict(api, context, conflict, decision, years):
    api.patch("/holdings/1", location="Sala 2")  # another field does not outdate the finding
    api.post(f"/findings/{conflict['id']}/{decision}")
    assert_changes_nothing(api, lambda: sheet(context, "Il Ponte;1950-1970;PER 1"))
    assert copies(context, "consistenza") == [years]


def test_overwrite_takes_the_files_value_even_after_the_conflict_was_reported(
    api, context, conflict
):
    api.patch("/holdings/1", shelfmark="MAG 9")
    assert codes(sheet(context, "Il Ponte;1950-1970;PER 1", overwrite=True)) == []
    assert (copies(context), conflicts(api)) == (["Il Ponte;1950-1970;MAG 9"], [])


def test_a_conflict_ends_when_either_side_moves_on(api, context, conflict):
    sheet(context, "Il Ponte;1950-1980;PER 1")
    [newer] = conflicts(api)
    assert newer["fix"]["theirs"] == "1950-1980"
    api.patch("/holdings/1", statement="1950-1963")
    assert api.post(f"/findings/{newer['id']}/accept", 409)["code"] == "stale-finding"
    api.post("/checks/runs")
    assert conflicts(api) == []


@pytest.mark.parametrize(
    ("edit", "row", "field", "ours", "theirs"),
    [
        (
            {"publishers": ["Olschki"]},
            "0032-423X;;Vallecchi",
            "publishers",
            ["Olschki"],
            ["Vallecchi"],
        ),
        ({"last_year": 1960}, "0032-423X;corrente;Le Monnier", "status", "ceased", "current"),
        ({"issn": "0035-8118"}, "0001-3218;;Le Monnier", "issn", "0035-8118", "0001-3218"),
    ],
)
def test_a_conflict_over_a_title(api, context, edit, row, field, ours, theirs):
    sheet(context, "Il Ponte;0032-423X;;Le Monnier;1950-1960;PER 1", header=FULL)
    api.patch("/serials/1", **edit)
    assert codes(sheet(context, f"Il Ponte;{row};1950-1960;PER 1", header=FULL)) == [
        "import-conflict"
    ]
    assert api.get("/serials/1")[field] == ours
    [finding] = conflicts(api)
    api.post(f"/findings/{finding['id']}/accept")
    assert api.get("/serials/1")[field] == theirs


def test_a_first_import_does_not_overwrite_what_a_person_entered(api, context):
    api.hold(api.serial("Il Ponte"), "1950-1962", "A", shelfmark="PER 1")
    header = "titolo;consistenza;collocazione;ubicazione"
    assert codes(sheet(context, f"{PONTE};Sala 2", header=header)) == ["import-conflict"]
    assert copies(context, "consistenza", "ubicazione") == ["1950-1962;Sala 2"]


def test_a_deleted_copy_that_the_source_changes_is_a_conflict(api, context):
    sheet(context, PONTE)
    api.delete("/holdings/1")
    assert codes(sheet(context, "Il Ponte;1950-1970;PER 1")) == ["import-conflict"]
    assert (copies(context), len(conflicts(api))) == ([], 1)
    sheet(context, "Il Ponte;1950-1970;PER 1", overwrite=True)
    assert (copies(context), conflicts(api)) == (["Il Ponte;1950-1970;PER 1"], [])
    assert_changes_nothing(api, lambda: sheet(context, "Il Ponte;1950-1970;PER 1"))


def test_a_deleted_title_comes_back_only_for_a_new_copy(api, context):
    sheet(context, PONTE)
    delete_title(api)
    sheet(context, PONTE, "Il Ponte;1990-;PER 7")
    assert copies(context) == ["Il Ponte;1990-;PER 7"]
    assert_changes_nothing(api, lambda: sheet(context, PONTE, "Il Ponte;1990-;PER 7"))


@pytest.mark.parametrize("work", ["statement", "copy deleted"])
def test_a_new_row_above_an_old_one_does_not_take_its_copy(api, context, work):
    sheet(context, "Il Ponte;1950-1960;")
    WORK[work](api)
    before = copies(context)
    assert codes(sheet(context, "Il Ponte;1955-1980;", "Il Ponte;1950-1960;")) == []
    assert copies(context) == [*before, "Il Ponte;1955-1980;"]


def test_two_libraries_sheets_do_not_undo_each_other(api, context):
    def list_of(library, publisher):
        row = f"Il Ponte;0032-423X;;{publisher};1950-;"
        return sheet(context, row, header=FULL, library=library)

    list_of("A", "Le Monnier")
    list_of("B", "Vallecchi")
    assert_changes_nothing(api, lambda: list_of("A", "Le Monnier"))


def test_what_a_librarian_could_not_import_is_still_news_for_a_cataloguer(api, context):
    sheet(context, "Il Ponte;0032-423X;;Le Monnier;1950-;", header=FULL)
    row = "Il Ponte;0032-423X;;Vallecchi;1950-;"
    librarian = Actor("librarian", Role.LIBRARIAN, frozenset({1}), "user:9")
    assert codes(sheet(context, row, header=FULL, actor=librarian)) == ["record-left-alone"]
    sheet(context, row, header=FULL)
    assert copies(context, "editore") == ["Vallecchi"]


def test_a_librarian_cannot_change_a_copy_that_has_gone_to_another_library(api, context):
    sheet(context, PONTE)
    move_to_another_library(api)
    librarian = Actor("librarian", Role.LIBRARIAN, frozenset({1}), "user:9")
    assert codes(sheet(context, "Il Ponte;1950-1955;PER 1", actor=librarian)) == ["forbidden"]
    assert copies(context, "biblioteca", "consistenza") == ["B;1950-1960"]


LINKED = binary("001 1\n200 1_ $aIl Viadotto\n300 __ $aUna nota\n430 _0 $aIl Ponte") + binary(
    "001 2\n200 1_ $aIl Ponte"
)


@pytest.mark.parametrize(
    "work",
    [
        lambda api: api.delete("/links/1"),
        lambda api: api.patch("/serials/2", title="Tutt'altro nome"),
        lambda api: api.patch("/serials/1", notes=[]),
    ],
    ids=["link deleted", "linked title renamed", "note removed"],
)
def test_work_on_a_marc_record_stands(api, context, work):
    load(context, LINKED)
    assert links_of(api, "Viadotto") == [("continues", "Il Ponte", True)]
    work(api)
    assert_changes_nothing(api, lambda: load(context, LINKED))
    assert_changes_nothing(api, lambda: load(context, LINKED, source="another name"))


@pytest.mark.parametrize(
    ("before", "after", "lost"),
    [
        ("1950-1970", "1950-1960", "1961-1970"),
        ("1950-", "1952-2020", "1950-1951, 2021-2026"),
        ("1(1950)-11(1960)", "1(1950)-9(1958)", "1959-1960"),
        ("1950-1960", "1950-1960 lac 1955", "1955"),
        ("vol. 1-20", "vol. 1-15", "16-20"),
        ("1950-1960", "1950-1970", None),
        ("1950-1960", "dal 1950 al 1960", None),
    ],
)
def test_an_import_names_the_years_that_it_takes_away(context, before, after, lost):
    sheet(context, f"Il Ponte;{before};PER 1")
    said = [text for text in messages(sheet(context, f"Il Ponte;{after};PER 1")) if "loses" in text]
    if lost is None:
        assert said == []
    else:
        [text] = said
        assert text.startswith("A's copy of “Il Ponte” loses") and lost in text


@pytest.mark.parametrize(
    ("path", "edit", "newer"),
    [
        ("/serials/1", {"title": "Il Ponte"}, "Il Ponte;0032-423X;;;1950-1960;PER 1"),
        ("/serials/1", {"issn": "0035-8118"}, "Il Pnote;0035-8118;;;1950-1960;PER 1"),
        ("/holdings/1", {"shelfmark": "MAG 9"}, "Il Pnote;0032-423X;;;1950-1960;MAG 9"),
        ("/holdings/1", {"statement": "1950-1962"}, "Il Pnote;0032-423X;;;1950-1962;PER 1"),
    ],
)
def test_an_older_sheet_does_not_undo_a_correction_that_a_newer_one_agreed_with(
    api, context, path, edit, newer
):
    older = "Il Pnote;0032-423X;;;1950-1960;PER 1"
    sheet(context, older, header=FULL)
    api.patch(path, **edit)
    assert codes(sheet(context, newer, header=FULL)) == []
    corrected = table(context)
    assert set(codes(sheet(context, older, header=FULL))) <= {"import-conflict"}
    assert table(context) == corrected


@pytest.mark.parametrize("method", ["PATCH", "DELETE"])
def test_a_sources_change_is_taken_once_the_edit_against_it_is_undone(api, context, method):
    sheet(context, PONTE)
    body = {"statement": "1950-1959"} if method == "PATCH" else None
    edit = api.request(method, "/holdings/1", body, {"If-Match": "*"})
    assert codes(sheet(context, "Il Ponte;1950-1965;PER 1")) == ["import-conflict"]
    api.post(f"/operations/{edit.headers['X-Operation-ID']}/undo")
    sheet(context, "Il Ponte;1950-1965;PER 1")
    assert (copies(context, "consistenza"), conflicts(api)) == (["1950-1965"], [])


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["Domus;1960-1975;", "Domus;1930-1945;"], ["1930-1945"]),
        (["Domus;1960-1975;"], ["1930-1940"]),
        (["Domus;1930-1940;", "Domus;1990-1995;"], ["1930-1940", "1990-1995"]),
    ],
)
def test_years_tell_a_deleted_copy_from_a_living_one(api, context, rows, expected):
    sheet(context, "Domus;1930-1940;", "Domus;1960-1970;")
    api.delete("/holdings/2")
    sheet(context, *rows)
    assert copies(context, "consistenza") == expected


def test_a_source_that_catches_up_with_a_title_change_is_no_conflict(api, context):
    sheet(context, "Il Ponte;1950-1970;PER 1")
    change_title(api, 1961)
    rows = ("Il Ponte;1950-1960;PER 1", "Il Viadotto;1961-1970;PER 1")
    assert_changes_nothing(api, lambda: sheet(context, *rows))


def test_a_record_that_both_sides_retitle_is_a_conflict(api, context):
    load(context, binary("001 7\n200 1_ $aBollettino"))
    api.patch("/serials/1", title="Notizie dal museo")
    assert codes(load(context, binary("001 7\n200 1_ $aBollettino del museo"))) == [
        "import-conflict"
    ]
    assert [serial["title"] for serial in api.items("/serials")] == ["Notizie dal museo"]


@pytest.mark.parametrize(
    ("rows", "titles"),
    [
        (["Annali del porto;1950-;PER 1"], ["Annali del porto"]),
        (["Annali del faro;1950-;PER 1"], ["Anali del porto", "Annali del faro"]),
        (
            ["Annali del porto;1950-;PER 1", "Anali del porto;1950-;PER 1"],
            ["Anali del porto", "Annali del porto"],
        ),
    ],
)
def test_a_sheet_mends_its_own_misprint(context, rows, titles):
    sheet(context, "Anali del porto;1950-;PER 1")
    sheet(context, *rows)
    assert copies(context, "titolo") == titles


@pytest.mark.parametrize("name", ["marc21", "unimarc", "kbart", "acnp"])
def test_an_old_export_brings_nothing_back_and_cuts_nothing(api, context, name):
    rows = (
        "Il Ponte;;;Uno | Due;1950-1960;PER 1",
        "Il Faro;;;;1970-1980;PER 2",
        "Acque;;;;1990-1995;PER 3",
    )
    sheet(context, *rows, header=FULL)
    exported = dump(context, name)
    api.delete("/holdings/2")
    api.delete("/holdings/3")
    api.delete("/serials/3")
    before = table(context)
    assert codes(load(context, exported, library="A")) == []
    assert without_keys(table(context)) == without_keys(before)


def test_our_union_list_finds_each_of_several_namesakes_again(context):
    rows = ("Il Faro;;1;dal 1905 al 1915", "Il Faro;0035-8118;2;dal 1956 al 1970")
    rows += ("Annuario;;3;dal 1930 al 1940", "Annuario;;4;dal 1950 al 1960")
    sheet(context, *rows, header="titolo;issn;oclc;consistenza")
    assert len(contents(context)["titles"]) == 4
    assert counts(load(context, dump(context, "acnp"))) == {"read": 4, "unchanged": 4}


class TestDataOfTheFirstRelease:
    """That release imported these two lists, by command and over the API. Then people edited them."""

    A = (
        "Il Ponte;corrente;1950-1960;PER 1",
        "Anali del porto;corrente;1970-;PER 2",
        "Il Faro;corrente;1980-1985;PER 3",
        "Acque;corrente;1990-;PER 4",
    )
    B = ("La Vela;1950-1960;MAG 1", "Il Molo;1950-1960;MAG 2")

    @pytest.fixture(autouse=True)
    def restored(self, run):
        assert run("restore", RELEASES[0] / "edited-imports.gz").exit_code == 0

    def list_a(self, context, *rows):
        return sheet(context, *rows, header="titolo;stato;consistenza;collocazione")

    def test_the_same_lists_change_nothing(self, api, context):
        assert_changes_nothing(api, lambda: self.list_a(context, *self.A))
        api.delete("/holdings/6")  # after the upgrade, but before its list has come again
        assert_changes_nothing(api, lambda: sheet(context, *self.B, library="B"))

    def test_the_log_tells_edits_from_imports(self, api, context):
        report = sheet(context, *(row.replace("1960", "1970") for row in self.B), library="B")
        assert codes(report) == ["import-conflict"]
        assert {"La Vela;1950-1965;MAG 1", "Il Molo;1950-1970;MAG 2"} <= set(copies(context))

    def test_a_changed_row_finds_a_copy_that_was_moved(self, api, context):
        report = self.list_a(context, "Il Ponte;corrente;1950-1961;PER 1")
        assert codes(report) == ["import-conflict"]
        assert [copy for copy in copies(context) if "Ponte" in copy] == ["Il Ponte;1950-1962;PER 9"]
