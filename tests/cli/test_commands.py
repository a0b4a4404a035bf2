import json

import pytest

from tests.sample_data import CASES


def test_parse_puts_a_caret_under_the_fault(run):
    result = run("parse", "1950; 1970-1960")
    assert result.exit_code == 1
    assert result.stdout.splitlines()[:2] == ["1950; 1970-1960", "      ^^^^^^^^^"]


def test_parse_answers_each_line_of_its_input_without_a_database(run, monkeypatch):
    monkeypatch.setenv("SERIALS_DATABASE_URL", "no database at all")
    result = run(
        "parse", "--as-of", "2000-06-01", input=b"\xef\xbb\xbf1950\x961960\r\n\nultimi 2 anni\n"
    )
    assert [json.loads(line)["years"] for line in result.stdout.splitlines()] == [
        [[1950, 1960]],
        [],
        [[1999, 2000]],
    ]
    assert result.exit_code == 1


def test_import_then_export(run, tmp_path):
    assert run("import", CASES / "posseduto.csv").exit_code == 0
    assert json.loads(run("import", CASES / "posseduto.csv", "--json").stdout)["unchanged"] == 12
    assert run("import", "-", input="Titolo;ISSN\nAbitare;1234").exit_code == 1
    assert run("export", "acnp", "--output", tmp_path / "list.csv").exit_code == 0
    assert (tmp_path / "list.csv").read_bytes() == run("export", "acnp").stdout_bytes
    before = run("export", "csv").stdout
    assert "12 holdings" in run("db", "rebuild").stdout
    assert run("export", "csv").stdout == before


def test_tokens(run, app):
    secret = run("token", "create", "--name", "ils", "--role", "reader").stdout.removesuffix("\n")

    def status():
        return (
            app.test_client()
            .get("/api/v1/changes", headers={"Authorization": f"Bearer {secret}"})
            .status_code
        )

    assert status() == 200
    assert secret not in run("token", "list").stdout
    run("token", "revoke", "ils")
    assert status() == 401


@pytest.mark.parametrize(
    ("arguments", "variables", "cause"),
    [
        (["import", "nowhere.csv"], {}, "nowhere.csv: No such file"),
        (["export", "word"], {}, "no format"),
        (["export", "csv", "--library", "X"], {}, "no library"),
        (
            ["token", "create", "--name", "a", "--role", "librarian"],
            {},
            "needs at least one library",
        ),
        (
            ["export", "csv"],
            {"SERIALS_DATABASE_URL": "mysql://u:secret@h/d"},
            "SERIALS_DATABASE_URL",
        ),
        (
            ["export", "csv"],
            {"SERIALS_DATABASE_URL": f"sqlite:///{CASES / 'posseduto.csv'}"},
            "not a database",
        ),
        (["export", "csv"], {"SERIALS_DATABSE_URL": "x"}, "Did you mean SERIALS_DATABASE_URL"),
        (["serve"], {"SERIALS_TIME_ZONE": "Roma"}, "time zone"),
        (["serve"], {"SERIALS_CONFIG": str(CASES / "posseduto.csv")}, "cannot be read"),
    ],
)
def test_what_cannot_run_says_why_in_one_line(run, arguments, variables, cause):
    result = run(*arguments, env=variables)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert cause in result.stderr
    assert "secret" not in result.stderr


def test_an_unreachable_server_is_one_line(run, unused_port):
    result = run(
        "export",
        "csv",
        env={"SERIALS_DATABASE_URL": f"postgresql://u:secret@127.0.0.1:{unused_port}/d"},
    )
    assert (result.exit_code, result.stderr.count("\n"), "secret" in result.stderr) == (2, 1, False)


def test_variables_win_over_the_file(run, tmp_path):
    (tmp_path / "serials.toml").write_text('language = "it"')
    variables = {"SERIALS_CONFIG": str(tmp_path / "serials.toml")}
    assert "Posseduto" in run("parse", "1950-", env=variables | {"SERIALS_LANGUAGE": None}).stdout
    assert "Held" in run("parse", "1950-", env=variables).stdout
