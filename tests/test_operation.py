import json
import re
from dataclasses import replace

import pytest

from serials.application import application_for
from serials.services.access import sessions
from tests.client import Client
from tests.pages import PASSWORD
from tests.servers import serving


def with_settings(context, **settings):
    return application_for(replace(context, settings=replace(context.settings, **settings)))


def test_the_log_is_json_with_request_ids_and_no_secrets(context, tmp_path):
    code = sessions.setup_code(context)
    with (tmp_path / "log").open("wb") as log, serving(context, output=log) as server:
        made = server.call("POST", "serials", {"title": "Riservata"}, X_Request_ID="from-the-proxy")
        refused = server.call("GET", f"/setup?code={code}x", X_Request_ID="no spaces")
        server.call(
            "POST",
            "/sign-in",
            f"password={PASSWORD}".encode(),
            Content_Type="application/x-www-form-urlencoded",
        )
    lines = [line for line in (tmp_path / "log").read_text().splitlines() if line.startswith("{")]
    logged = [(each["request_id"], each["path"], each["status"]) for each in map(json.loads, lines)]
    assert logged[:2] == [
        ("from-the-proxy", "/api/v1/serials", 201),
        (refused.headers["X-Request-ID"], "/setup", 403),
    ]
    assert (made.headers["X-Request-ID"], " " in refused.headers["X-Request-ID"]) == (
        "from-the-proxy",
        False,
    )
    assert [
        secret for secret in (server.token, code, PASSWORD, "Riservata") if secret in "".join(lines)
    ] == []


def test_metrics_count_by_route_and_not_by_address(api, app, context):
    api.serial("Ponte"), api.get("/serials/1"), api.get("/serials/2", 404), api.post("/checks/runs")
    text = app.test_client().get("/metrics").text
    assert re.findall(r'_count\{method="GET",route="(.*)",status="(\d+)"\} 1', text) == [
        ("/api/v1/serials/<id:serial_id>", status) for status in ("200", "404")
    ]
    assert ("serials_titles 1.0" in text, "serials_last_check_timestamp_seconds 0" in text) == (
        True,
        False,
    )
    assert (
        with_settings(context, public_catalogue=False).test_client().get("/metrics").status_code
        == 401
    )


FORWARDED = {
    "X-Forwarded-Proto": "https",
    "X-Forwarded-Host": "example.org",
    "X-Forwarded-Prefix": "/periodici",
}


@pytest.mark.parametrize(
    ("settings", "path", "prefix"),
    [
        ({"proxies": 1}, "", "/periodici"),
        ({}, "", ""),
        ({"public_url": "https://example.org/riviste/"}, "/riviste", "/riviste"),
        ({"public_url": "https://example.org/riviste"}, "", "/riviste"),
        ({"public_url": "https://example.org/serials"}, "", "/serials"),
        ({"public_url": "https://example.org/serials"}, "/serials", "/serials"),
    ],
    ids=[
        "proxy",
        "no proxy is trusted",
        "whole path",
        "stripped path",
        "stripped serials",
        "whole serials",
    ],
)
def test_addresses_are_right_behind_a_proxy(app, context, settings, path, prefix):
    headers = Client(app).as_role("admin").headers | FORWARDED
    client = with_settings(context, **settings).test_client()
    assert (
        client.post(f"{path}/api/v1/serials", json={"title": "Ponte"}, headers=headers).location
        == f"{prefix}/api/v1/serials/1"
    )
    page = client.get(f"{path}/serials/1", headers=FORWARDED)
    assert {
        address.removeprefix(prefix).split("/")[1].partition("?")[0]
        for address in re.findall('(?:href|src)="(/[^"]*)"', page.text)
    } == {"", "static", "export", "sign-in"}
    assert all(
        address.startswith(prefix + "/")
        for address in re.findall('(?:href|src)="(/[^"]*)"', page.text)
    )
    assert (
        client.get(f"{path}/findings", headers=FORWARDED).location
        == f"{prefix}/sign-in?next={prefix}/findings"
    )
    cookie = client.get(f"{path}/sign-in", headers=FORWARDED).headers["Set-Cookie"]
    assert (f"Path={prefix or '/'};" in cookie, "Secure" in cookie) == (True, "proxies" in settings)


def test_serve_passes_a_proxy_s_headers_on(context):
    with serving(context, proxies=1) as server:
        assert (
            server.call(
                "POST", "serials", {"title": "Ponte"}, X_Forwarded_Prefix="/periodici"
            ).headers["Location"]
            == "/periodici/api/v1/serials/1"
        )


def test_input_past_a_limit_is_refused(api, staff):
    def code(data):
        response = api.app.test_client().post("/api/v1/serials", data=data, headers=api.headers)
        return response.status_code, response.json["code"]

    assert code(b" " * ((1 << 20) + 1)) == (413, "too-large")
    assert code(b"[" * 100_000) == (422, "too-deep")
    assert api.post("/statements/parse", text="1" * 20_001)["diagnostics"][0]["code"] == "too-long"
    assert staff.post("/serials/new", {"title": "x" * (1 << 20)}).status_code == 413


@pytest.mark.parametrize("gunicorn", [0, 1], ids=["serve", "gunicorn"])
def test_a_body_far_too_large_is_refused_before_it_is_sent(context, gunicorn):
    with serving(context, gunicorn=gunicorn) as server:
        answers = [
            server.call("POST", path, b"", Content_Length=size)
            for path, size in (("serials", 10**8), ("imports", 10**9))
        ]
    assert [(each.status, each.body["code"]) for each in answers] == [(413, "too-large")] * 2
