"""Who may do what, for every route and page. A new one fails here until it is in the table."""

import io
import shutil
import sqlite3
from contextlib import closing

import pytest

from serials.application import application_for
from serials.services.core.app_context import AppContext
from tests.client import Client
from tests.pages import Visitor
from tests.sample_data import FixedClock

# `librarian` keeps BIB1, which has the holding and the finding; `other` keeps BIB2.
CALLERS = ("nobody", "reader", "other", "librarian", "cataloguer", "admin")
ANYONE, KNOWN, WRITERS = CALLERS, CALLERS[1:], CALLERS[2:]
KEEPERS, CATALOGUERS, ADMIN = ("librarian", "admin"), CALLERS[4:], CALLERS[5:]
NOT_OTHER = tuple(each for each in KNOWN if each != "other")
OWNER = ADMIN  # who started the import
STATEMENT, COPY = {"text": "1950-"}, {"library": "BIB1", "statement": "1950-"}

API = {
    "POST /statements/parse": (ANYONE, STATEMENT),
    "POST /statements/covers": (ANYONE, STATEMENT | {"year": 1961}),
    "POST /statements/merge": (ANYONE, {"statements": ["1950"]}),
    "POST /statements/subtract": (ANYONE, STATEMENT | {"minus": "1961"}),
    "POST /statements/split": (ANYONE, STATEMENT | {"year": 1961}),
    "POST /numbering/parse": (ANYONE, STATEMENT),
    "POST /descriptions/parse": (ANYONE, {"text": "Ponte"}),
    "POST /titles/compare": (ANYONE, {"old": "Ponte", "new": "Viadotto"}),
    "GET /availability?serial_id=1": ANYONE,
    "GET /serials": ANYONE,
    "POST /serials": (CATALOGUERS, {"title": "Nuova"}),
    "GET /serials/1": ANYONE,
    "PATCH /serials/1": CATALOGUERS,
    "DELETE /serials/1": CATALOGUERS,
    "GET /serials/1/holdings": ANYONE,
    "POST /serials/1/holdings": (KEEPERS, COPY),
    "GET /serials/1/summary": ANYONE,
    "GET /serials/1/lacks": ANYONE,
    "GET /serials/1/history": ANYONE,
    "GET /serials/1/links": ANYONE,
    "POST /serials/1/links": (CATALOGUERS, {"code": "7", "target_id": 2}),
    "GET /links/1": ANYONE,
    "PATCH /links/1": CATALOGUERS,
    "DELETE /links/1": CATALOGUERS,
    "GET /holdings/1": ANYONE,
    "PATCH /holdings/1": KEEPERS,
    "DELETE /holdings/1": KEEPERS,
    "GET /holdings/1/arrivals": ANYONE,
    "POST /holdings/1/arrivals": (KEEPERS, {"year": 1956}),
    "GET /holdings/1/arrivals/next": ANYONE,
    "GET /holdings/1/arrivals/1": ANYONE,
    "DELETE /holdings/1/arrivals/1": KEEPERS,
    "GET /title-changes": KNOWN,
    "POST /title-changes": (
        CATALOGUERS,
        {"kind": "continuation", "predecessors": [1], "successors": [2], "year": 1961},
    ),
    "POST /title-changes/1/undo": CATALOGUERS,
    "GET /findings": KNOWN,
    "GET /findings/1": NOT_OTHER,
    "POST /findings/1/accept": KEEPERS,
    "POST /findings/1/dismiss": KEEPERS,
    "GET /checks/runs": KNOWN,
    "POST /checks/runs": CATALOGUERS,
    "GET /checks/runs/1": KNOWN,
    "GET /imports": WRITERS,
    "POST /imports": WRITERS,
    "GET /imports/1": OWNER,
    "GET /imports/1/report": OWNER,
    "GET /imports/1/report.csv": OWNER,
    "GET /exports/csv": ANYONE,
    "GET /exports/claims": KNOWN,
    "GET /libraries": ANYONE,
    "POST /libraries": (ADMIN, {"code": "BIB3"}),
    "GET /libraries/BIB2": ANYONE,
    "PATCH /libraries/BIB2": ADMIN,
    "DELETE /libraries/BIB2": ADMIN,
    "GET /changes": KNOWN,
    "GET /operations": KNOWN,
    "GET /operations/1": ADMIN,  # it made a token
    "GET /operations/6": KNOWN,
    "POST /operations/6/undo": KEEPERS,  # it recorded the arrival
    "GET /openapi.json": ANYONE,
    "GET /docs/": ANYONE,
    "GET /docs/start.js": ANYONE,
    "GET /docs/swagger/swagger-ui.css": ANYONE,
}
PAGES = {
    "GET /health": ANYONE,
    "GET /metrics": ANYONE,
    "GET /static/pages.js": ANYONE,
    "GET /": ANYONE,
    "GET /sign-in": ANYONE,
    "POST /sign-in": ANYONE,
    "POST /sign-out": ANYONE,
    "GET /setup": (),
    "POST /setup": (),
    "GET /account": KNOWN,
    "POST /account": KNOWN,
    "GET /serials/1": ANYONE,
    "GET /serials/1/changes": KNOWN,
    "GET /serials/new": CATALOGUERS,
    "POST /serials/new": CATALOGUERS,
    "POST /serials/new/paste": CATALOGUERS,
    "GET /serials/1/edit": CATALOGUERS,
    "POST /serials/1/edit": CATALOGUERS,
    "POST /serials/1/delete": CATALOGUERS,
    "GET /serials/1/links": CATALOGUERS,
    "POST /serials/1/links": CATALOGUERS,
    "POST /serials/1/links/1/delete": CATALOGUERS,
    "GET /serials/1/title-change": CATALOGUERS,
    "POST /serials/1/title-change": CATALOGUERS,
    "POST /serials/1/title-change/variant": CATALOGUERS,
    "POST /serials/3/title-change/1/undo": CATALOGUERS,
    "GET /serials/1/holdings/new": WRITERS,
    "POST /serials/1/holdings/new": (KEEPERS, COPY),
    "POST /serials/1/holdings/new/draft": WRITERS,
    "GET /holdings/1": KEEPERS,
    "POST /holdings/1": KEEPERS,
    "POST /holdings/1/draft": KEEPERS,
    "POST /holdings/1/arrivals": KEEPERS,
    "POST /holdings/1/arrivals/1/withdraw": KEEPERS,
    "POST /holdings/1/delete": KEEPERS,
    "GET /findings": KNOWN,
    "POST /findings": WRITERS,
    "GET /findings/1": NOT_OTHER,
    "POST /findings/1": (KEEPERS, {"step": "accept"}),
    "GET /operations": KNOWN,
    "GET /operations/1": ADMIN,
    "GET /operations/6": KNOWN,
    "POST /operations/6/undo": KEEPERS,
    "GET /import": WRITERS,
    "POST /import": WRITERS,
    "GET /import/1": OWNER,
    "POST /import/1": (OWNER, {"step": "try"}),
    "GET /imports/1": OWNER,
    "GET /imports/1/problems.csv": OWNER,
    "GET /export": ANYONE,
    "GET /export/file?format=csv": ANYONE,
    "GET /export/file?format=claims": KNOWN,
    "GET /admin/checks": CATALOGUERS,
    "POST /admin/checks": CATALOGUERS,
    **{
        f"{method} /admin/{path}": ADMIN
        for method in ("GET", "POST")
        for path in ("libraries", "libraries/1", "users", "users/1", "tokens")
    },
    "POST /admin/tokens/1/revoke": ADMIN,
}
TABLE = {line.replace(" ", " /api/v1"): entry for line, entry in API.items()} | PAGES


@pytest.fixture(scope="module")
def scene(tmp_path_factory):
    """A database with one of everything, and the token and cookie of each caller."""
    path = tmp_path_factory.mktemp("permissions") / "scene"
    with closing(AppContext.open(FixedClock(database_url=f"sqlite:///{path}"))) as context:
        app = application_for(context)
        api = Client(app).as_role("admin")
        api.hold(api.serial("Ponte", last_year=1960), "1950-")
        api.post("/libraries", code="BIB2")
        api.post("/holdings/1/arrivals", year=1955)
        api.post("/checks/runs")
        _, old, new = (api.serial(title) for title in ("Viadotto", "Vecchia", "Nuova"))
        api.post(
            "/title-changes", kind="continuation", predecessors=[old], successors=[new], year=1961
        )
        credentials = {"nobody": ({}, "")}
        for name in KNOWN:
            role = {"other": ("librarian", "BIB2"), "librarian": ("librarian", "BIB1")}.get(
                name, (name,)
            )
            visitor = Visitor.signed_in(app, *role, name=name)
            credentials[name] = (
                api.as_role(*role).headers,
                visitor.client.get_cookie("serials").value,
            )
        visitor.send("/import", file=(io.BytesIO(b"titolo\nPonte"), "elenco.csv"))
        visitor.send("/import/1", step="try")
    return path, credentials


@pytest.fixture(scope="module")
def stage(scene):
    """One application, whose database is put back before each request."""
    path = scene[0].with_name("stage")
    shutil.copy(scene[0], path)
    with closing(AppContext.open(FixedClock(database_url=f"sqlite:///{path}"))) as context:
        yield application_for(context), path


def attempt(scene, stage, caller, line, body):
    (original, credentials), (app, path) = scene, stage
    with closing(sqlite3.connect(original)) as source, closing(sqlite3.connect(path)) as target:
        source.backup(target)
    (headers, cookie), (method, address) = credentials[caller], line.split()
    visitor = Visitor(app)
    if address.startswith("/api"):
        content = {"data": b"titolo\nPonte"} if line.endswith("/imports") else {"json": body}
        return visitor.client.open(
            address, method=method, headers=headers | {"If-Match": "*"}, **content
        )
    visitor.client.set_cookie("serials", cookie)
    return visitor.client.get(address) if method == "GET" else visitor.post(address, body)


@pytest.mark.parametrize("line", TABLE)
def test_each_caller_is_let_in_or_kept_out(scene, stage, line):
    allowed, body = (
        TABLE[line] if TABLE[line] and isinstance(TABLE[line][-1], dict) else (TABLE[line], {})
    )
    let_in = []
    for caller in CALLERS:
        with attempt(scene, stage, caller, line, body) as response:
            assert response.status_code < 500
            let_in += [] if response.status_code in (302, 401, 403, 404) else [caller]
    assert tuple(let_in) == allowed


def test_the_table_has_every_route(stage):
    routes = stage[0].url_map.bind("localhost")
    listed = {
        (method, routes.match(address.partition("?")[0], method, return_rule=True)[0].rule)
        for method, address in map(str.split, TABLE)
    }
    assert {
        (method, rule.rule)
        for rule in stage[0].url_map.iter_rules()
        for method in rule.methods - {"HEAD", "OPTIONS"}
    } == listed
