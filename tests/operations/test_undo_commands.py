import json

import pytest

from tests.operations.undo_checks import latest, state, write


@pytest.fixture
def edit(api):
    api.hold(api.serial("Il Ponte"), "1950-1960")
    return write(api, "PATCH", "/holdings/1", statement="1950-1970")


def test_operations_are_listed_latest_first_in_columns(run, edit):
    assert run("operations", "--limit", 3).stdout.splitlines() == [
        "ID  When              Who      State  What",
        "5   2026-12-20 13:00  a admin  done   Holding changed: Il Ponte, BIB1 (1 change)",
        "4   2026-12-20 13:00  a admin  done   Holding added: Il Ponte, BIB1 (1 addition)",
        "3   2026-12-20 13:00  a admin  done   Library added: BIB1 (1 addition)",
    ]
    [_, token] = run("operations", "--kind", "access").stdout.splitlines()
    assert token.endswith("command line  done   Token created: a admin (1 addition)")
    assert run("operations", "--kind", "merge").stdout == "No operations.\n"


def test_one_operation_is_shown_with_its_changes(run, edit):
    assert run("operations", edit).stdout.splitlines()[2:] == [
        "Holding changed: Il Ponte [holding 1]",
        "    statement: 1950-1960 → 1950-1970",
    ]


def test_json_is_that_of_the_api(run, api, edit):
    def printed(*arguments):
        return json.loads(run(*arguments, "--json").stdout)

    assert printed("operations")["items"] == api.items("/operations")
    assert printed("operations", edit) == api.get(f"/operations/{edit}")
    preview = printed("undo", edit, "--dry-run")
    assert preview.keys() == api.post(f"/operations/{edit}/undo?dry_run=true").keys()
    done = printed("undo", edit)
    stored = api.get(f"/operations/{latest(api)}") | {"dry_run": False, "conflicts": []}
    assert done | {"at": None, "changes": None} == stored | {"at": None, "changes": None}
    assert done["changes"][0]["after"]["statement"] == "1950-1960"


def test_an_undo_is_previewed_made_and_undone(run, api, edit):
    before = state(api.context)
    preview = run("undo", edit, "--dry-run").stdout
    assert "statement: 1950-1970 → 1950-1960" in preview
    assert "Nothing has been saved" in preview
    assert state(api.context) == before

    italian = run("undo", edit, env={"SERIALS_LANGUAGE": "it"})
    assert italian.stdout.startswith("L'operazione 5 è stata annullata.")
    assert api.statements(1) == [("BIB1", "1950-1960")]
    advised = italian.stdout.splitlines()[0].partition(": serials ")[2].split()
    assert run(*advised).exit_code == 0
    assert state(api.context) == before


def test_a_refusal_names_the_records(run, api, edit):
    api.patch("/holdings/1", shelfmark="PER 1")
    refusal = run("undo", edit)
    assert (refusal.exit_code, refusal.stdout) == (2, "")
    assert refusal.stderr.splitlines()[:2] == [
        "serials: It cannot be undone. Holding 1 has changed since.",
        "  Holding 1 has changed since. (Il Ponte, BIB1)",
    ]
    as_json = run("undo", edit, "--json")
    expected = api.post(f"/operations/{edit}/undo", 409)["conflicts"]
    assert (as_json.exit_code, json.loads(as_json.stdout)["conflicts"]) == (2, expected)
    skipping = run("undo", edit, "--skip-conflicts")
    assert skipping.exit_code == 0
    assert "undone in part" in skipping.stdout
    assert "(Il Ponte, BIB1)" in skipping.stdout


@pytest.mark.parametrize(
    "arguments", [("undo", 99), ("undo", 1), ("undo", 2**40), ("operations", 99)]
)
def test_what_is_not_there_or_cannot_be_undone(run, edit, arguments):
    result = run(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")


def test_what_people_typed_cannot_act_on_the_terminal(run, api):
    api.hold(api.serial("Il Ponte\u202e"), "1950")
    edit = write(api, "PATCH", "/holdings/1", public_note="prima\nHolding deleted\x1b[2J\x9b")
    shown = [run(*each, color=True).output for each in (["operations"], ["operations", edit])]
    shown.append(run("undo", edit, "--dry-run", color=True).output)
    api.delete("/holdings/1")
    shown.append(run("undo", edit, color=True).output)
    lines = [line for output in shown for line in output.split("\n")]
    assert all(line.isprintable() and not line.startswith("Holding deleted") for line in lines)
    assert any("prima Holding deleted" in line for line in lines)
