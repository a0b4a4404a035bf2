import io
from dataclasses import replace
from threading import Event

import pytest

from serials.api import imports
from serials.application import application_for
from serials.formats.writing import FORMATS
from serials.services.exchange.importing import import_run, jobs
from tests.client import Client, counts, dump, load
from tests.processes import eventually
from tests.sample_data import CASES

LIST = (CASES / "posseduto.csv").read_bytes()


def upload(client, content=LIST, status=201, headers=None, **query):
    data = content if isinstance(content, bytes) else {"file": (io.BytesIO(content[0]), content[1])}
    response = client.app.test_client().post(
        "/api/v1/imports", data=data, query_string=query, headers=client.headers | (headers or {})
    )
    assert response.status_code == status, response.text
    return response.json


@pytest.mark.parametrize("content", [LIST, (LIST, "posseduto.csv")], ids=["body", "form"])
def test_a_short_import_is_answered_with_its_report(api, content):
    assert (upload(api, content, dry_run="true")["created"], api.items("/serials")) == (12, [])
    job = upload(api, content)
    assert (job["state"], job["progress"], job["read"], job["created"]) == ("finished", 1, 12, 12)
    assert api.get(f"/imports/{job['id']}") == job
    assert [each["dry_run"] for each in api.items("/imports")] == [False, True]


def test_a_long_import_reports_its_progress(api, monkeypatch):
    go_on, real = Event(), import_run.import_file

    def slowly(*arguments, on_progress, **options):
        return real(
            *arguments, on_progress=lambda report: (on_progress(report), go_on.wait(60)), **options
        )

    monkeypatch.setattr(jobs, "import_file", slowly)
    monkeypatch.setattr(jobs, "_SECONDS_BETWEEN_REPORTS", -1)
    monkeypatch.setattr(imports, "BACKGROUND_WAIT_SECONDS", 0)
    monkeypatch.setattr(import_run, "BATCH", 5)
    address = f"/imports/{upload(api)['id']}"
    assert (eventually(lambda: api.get(address)["read"]), api.get(address)["state"]) == (
        5,
        "running",
    )
    go_on.set()
    eventually(lambda: api.get(address)["state"] == "finished")
    assert api.get(address)["read"] == 12


def test_the_report_can_be_downloaded_in_either_language(api):
    job = upload(api, b"Nome;consistenza\nAlfa;=SOMMA()", library="BIB1", map="Nome=title")
    assert counts(api.get(f"/imports/{job['id']}/report")) == {"read": 1, "created": 1}
    response = api.request(
        "GET", f"/imports/{job['id']}/report.csv", headers={"Accept-Language": "it"}
    )
    assert "riga 2;error;unreadable-statement;" in response.text


def test_a_retry_does_not_import_again(api):
    first, second = (upload(api, headers={"Idempotency-Key": "k"}) for _ in range(2))
    assert (second["id"], len(api.items("/imports"))) == (first["id"], 1)
    assert (
        upload(api, LIST + b"\n", 422, {"Idempotency-Key": "k"})["code"] == "idempotency-key-reused"
    )


def test_an_import_is_seen_only_by_its_owner_and_administrators(api):
    job = upload(api.as_role("cataloguer"), b"titolo\nAlfa")
    api.as_role("cataloguer").get(f"/imports/{job['id']}", 404)
    assert api.get(f"/imports/{job['id']}")["created"] == 1


def test_bad_uploads_are_refused_at_once(api, context):
    assert "PDF" in upload(api, b"%PDF-1.7", 422)["detail"]
    assert upload(api, b"", 422)["code"] == "empty-file"
    small = Client(
        application_for(replace(context, settings=replace(context.settings, max_upload_mb=2)))
    ).as_role("admin")
    assert "2 MB" in upload(small, bytes(3 << 20), 413)["detail"]
    assert api.items("/imports") == []
    assert upload(small, b"titolo\n" + (b" " * 1000 + b"\n") * 1500 + b"Alfa")["created"] == 1


@pytest.mark.parametrize("name", FORMATS)
def test_every_format_is_streamed(api, context, name):
    load(context, LIST)
    with api.request("GET", f"/exports/{name}?library=BIB2") as response:
        assert (response.status_code, response.is_streamed) == (200, True)
        assert (
            response.headers["Content-Disposition"]
            == f'attachment; filename="serials-{name}.{FORMATS[name].extension}"'
        )
        assert response.data[:20] == dump(context, name, libraries=["BIB2"])[:20] != b""


def test_a_bad_export_is_refused_before_it_starts(api):
    assert api.get("/exports/dbase", 404)["code"] == "unknown-format"
    assert api.get("/exports/acnp", 422, library="NONE")["code"] == "unknown-library"
    api.as_role(None).get("/exports/claims", 401)
