"""Make a write, and check that it can be previewed, undone and done again."""

from sqlalchemy import select

from serials.services.core.actor import OPERATOR
from serials.storage.schema import metadata
from tests.client import dump
from tests.faults.invariants import assert_consistent

_TABLES = ("library", "serial", "holding", "link", "arrival", "redirect", "finding")
_RENEWED = ("version", "updated_at", "basis")
"""An undo makes new versions. A finding's `basis` follows them."""


def state(context):
    """Return every column of every record and finding, and an export with the unmapped MARC."""
    with context.reading(OPERATOR) as uow:
        tables = {}
        for name in _TABLES:
            table = metadata.tables[name]
            columns = [column for column in table.c if column.name not in _RENEWED]
            query = select(*columns).order_by(*table.primary_key)
            tables[name] = [dict(row) for row in uow.session.execute(query).mappings()]
    return tables | {"marc": dump(context, "unimarc")}


def write(api, method, path, **body):
    """Make a write, and return the id of its operation."""
    response = api.request(method, path, body or None, {"If-Match": "*"})
    assert response.status_code < 300, response.text
    return int(response.headers["X-Operation-ID"])


def latest(api):
    return api.items("/operations", limit=1)[0]["id"]


def undo(api, operation_id, status=200, **body):
    """Undo an operation, and check that a dry run said the same and saved nothing."""
    path = f"/operations/{operation_id}/undo"
    untouched = state(api.context), api.items("/operations")
    preview = api.request("POST", f"{path}?dry_run=true", body)
    assert "X-Operation-ID" not in preview.headers
    assert (state(api.context), api.items("/operations")) == untouched

    response = api.request("POST", path, body)
    assert (preview.status_code, response.status_code) == (status, status), response.text
    assert _foreseeable(preview.json) == _foreseeable(response.json)
    if status == 200:
        assert int(response.headers["X-Operation-ID"]) == response.json["id"]
    else:
        assert (state(api.context), api.items("/operations")) == untouched
    assert_consistent(api.context)
    return response.json


def _foreseeable(reply):
    changes = [change | {"id": None, "operation_id": None} for change in reply.get("changes", [])]
    return changes, [reply.get(key) for key in ("counts", "records", "conflicts", "code")]


def assert_reversible(api, method, path, kind, /, **body):
    """Make a write, undo it, do it again by undoing the undo, and undo it once more."""
    before = state(api.context)
    operation_id = write(api, method, path, **body)
    after = state(api.context)
    assert after != before
    assert api.get(f"/operations/{operation_id}")["kind"] == kind

    undo_id = undo(api, operation_id)["id"]
    assert state(api.context) == before
    assert api.get(f"/operations/{operation_id}")["undone_by"] == undo_id
    undo(api, undo_id)
    assert state(api.context) == after
    assert api.get(f"/operations/{operation_id}")["state"] == "done"
    undo(api, operation_id)
    assert state(api.context) == before
    assert_no_version_repeats(api)


def assert_no_version_repeats(api):
    """An ETag from before an undo must never match a record's later content."""
    versions = [
        (change["entity"], change["entity_id"], change["version"])
        for change in api.items("/changes", limit=1000)
        if change["action"] != "deleted"
    ]
    assert len(versions) == len(set(versions))


def causes(reply):
    return {(each["entity"], each["entity_id"]): each["cause"] for each in reply["conflicts"]}


def finding(api, rule):
    api.post("/checks/runs")
    [found] = api.items("/findings", rule=rule)
    return found
