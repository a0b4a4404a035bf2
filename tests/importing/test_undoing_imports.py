"""An import is one operation, however many transactions it takes."""

import io
import os
import subprocess
import sys

import pytest

from serials.errors import ConflictError
from serials.formats.records import ReadOptions
from serials.services import operations
from serials.services.core.actor import OPERATOR
from serials.services.exchange.importing.import_run import import_file
from tests.client import codes, contents, counts, dump, load
from tests.faults.invariants import assert_consistent
from tests.importing.sheets import conflicts, copies, sheet
from tests.marc import HOLDINGS, binary
from tests.processes import eventually

LONG_LIST = "titolo;biblioteca;consistenza\n" + "".join(
    f"Rivista {number};L{number % 7};{1900 + number % 90}-\n" for number in range(5000)
)


def undo(api, report, status=200, **body):
    return api.post(f"/operations/{report['operation_id']}/undo", status, **body)


@pytest.fixture(params=["at once", "in batches"])
def either_way(request, monkeypatch):
    if request.param == "in batches":
        monkeypatch.setattr("serials.services.operations.undoing.MOST_AT_ONCE", 0)
        monkeypatch.setattr("serials.services.operations.reversals.BATCH", 2)
        monkeypatch.setattr("serials.services.operations.side_effects.BATCH", 2)
        monkeypatch.setattr("serials.services.exchange.importing.import_run.BATCH", 2)


def test_the_reply_the_report_and_the_log_name_one_operation(api):
    response = api.request("POST", "/imports?library=A", data=b"titolo;consistenza\nIl Ponte;1950-")
    operation_id = int(response.headers["X-Operation-ID"])
    assert (
        response.json["operation_id"]
        == api.get("/imports/1/report")["operation_id"]
        == operation_id
    )
    operation = api.get(f"/operations/{operation_id}")
    assert (operation["kind"], operation["counts"]["created"]) == ("import", 3)
    assert [change["operation_id"] for change in api.items("/changes")[-3:]] == [operation_id] * 3

    trial = api.request("POST", "/imports?library=A&dry_run=true", data=b"titolo\nIl Faro")
    assert "X-Operation-ID" not in trial.headers
    assert (trial.json["operation_id"], trial.json["changes"][0]["after"]) == (
        None,
        {"title": "Il Faro"},
    )


@pytest.mark.usefixtures("either_way")
def test_marc_that_was_changed_moved_and_withdrawn_comes_back(api, context):
    def copy(number, title, note):
        return binary(
            f"001 {number}\n004 {title}\n852 8_ $aA\n866 30 $a1950-\n583 __ $a{note}", HOLDINGS
        )

    def title(number, name, subject):
        return binary(f"001 {number}\n245 00 $a{name}\n650 _4 $a{subject}\n780 00 $tAcque")

    empty = dump(context, "marc21")
    first = load(context, title(1, "Il Ponte", "Uno") + copy("h1", 1, "a") + copy("h2", 1, "b"))
    before = dump(context, "marc21")
    later_file = title(1, "Il Ponte", "Due") + title(2, "Acque", "Tre") + copy("h1", 2, "c")
    second = load(context, later_file, complete=True)
    after = dump(context, "marc21")
    assert second["withdrawn"] == 1

    undo(api, first, 409)
    undone = undo(api, second)
    assert dump(context, "marc21") == before
    api.post(f"/operations/{undone['id']}/undo")
    assert dump(context, "marc21") == after
    undo(api, second)
    undo(api, first)
    assert (dump(context, "marc21"), api.items("/libraries")) == (empty, [])
    assert_consistent(context)


@pytest.mark.usefixtures("either_way")
def test_the_source_is_forgotten_too_so_the_file_can_be_imported_again(api, context):
    first = sheet(context, "Il Ponte;1950-1960;", "Il Faro;1950-;")
    edit = api.request("PATCH", "/holdings/2", {"statement": "1940-"}, {"If-Match": "*"})
    rows = ("Il Ponte;1950-1970;", "Il Faro;1930-;", "Acque;1990-;")
    second = sheet(context, *rows)
    undo(api, second)
    assert (copies(context, "consistenza"), conflicts(api)) == (["1940-", "1950-1960"], [])

    again = sheet(context, *rows)
    assert (counts(again), codes(again)) == (counts(second), ["import-conflict"])
    undo(api, again)
    api.post(f"/operations/{edit.headers['X-Operation-ID']}/undo")
    sheet(context, "Il Ponte;1950-1960;", source="another")
    undo(api, first)
    assert counts(sheet(context, "Il Ponte;1950-1960;")) == {"read": 1, "created": 1}


@pytest.mark.usefixtures("either_way")
def test_a_copy_that_was_edited_since_keeps_its_title_and_library(api, context):
    report = sheet(context, "Il Ponte;1950-;", "Il Faro;1950-;", "Acque;1950-;")
    api.patch("/holdings/2", statement="1940-")
    named = undo(api, report, 409)["conflicts"]
    assert [(each["entity"], each["entity_id"], each["cause"]) for each in named] == [
        ("holding", 2, "changed"),
        ("serial", 2, "needed"),
        ("library", 1, "needed"),
    ]
    assert len(copies(context)) == 3
    assert undo(api, report, skip_conflicts=True)["conflicts"] == named
    assert copies(context) == ["Il Faro;1940-;"]
    sheet(context, "Il Ponte;1950-;", "Il Faro;1950-;")
    assert copies(context) == ["Il Faro;1940-;", "Il Ponte;1950-;"]


def test_undoing_an_import_that_is_still_running_stops_it(context):
    def undo_it(report):
        operations.undo(context, OPERATOR, report.operation_id)

    file = io.BytesIO(LONG_LIST.encode())
    with pytest.raises(ConflictError, match="begun to undo"):
        import_file(context, OPERATOR, file, ReadOptions(), on_progress=undo_it)
    assert contents(context)["titles"].total() == 0


def test_an_undo_that_is_killed_is_finished_by_asking_again(api, context):
    report = load(context, LONG_LIST)
    operation = f"/operations/{report['operation_id']}"
    command = [sys.executable, "-m", "serials", "undo", str(report["operation_id"])]
    environment = os.environ | {"SERIALS_DATABASE_URL": context.settings.database_url}
    with subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL) as process:
        eventually(lambda: api.request("GET", "/holdings/1").status_code == 404)
        process.kill()
    assert api.get(operation)["state"] == "undoing"
    assert contents(context)["titles"].total() > 0
    assert_consistent(context)

    finished = undo(api, report)
    assert finished["counts"] == {"created": 0, "updated": 0, "deleted": 10_007}
    assert (api.get(operation)["state"], api.items("/serials")) == ("undone", [])
    assert counts(load(context, LONG_LIST)) == {"read": 5000, "created": 5000}
