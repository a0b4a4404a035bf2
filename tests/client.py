"""A small client for the REST interface, and short cuts for imports and exports."""

import csv
import io
from collections import Counter

from sqlalchemy import select

from serials.cataloguing.filing import unmarked
from serials.formats.records import ReadOptions
from serials.services.access import tokens
from serials.services.core.actor import OPERATOR
from serials.services.exchange import exporting
from serials.services.exchange.importing.import_run import import_file
from serials.storage.catalogue import Holding, Link, Serial


class Client:
    def __init__(self, app, token=None):
        self.app = app
        self.context = app.extensions["catalogue"]
        self.headers = {"Authorization": f"Bearer {token}"} if token else {}

    def as_role(self, role, *libraries):
        if role is None:
            return Client(self.app)
        with self.context.writing(OPERATOR) as uow:
            return Client(self.app, tokens.create(uow, f"a {role}", role, libraries)[1])

    def request(self, method, path, body=None, headers=None, **options):
        return self.app.test_client().open(
            f"/api/v1{path}",
            method=method,
            json=body,
            headers=self.headers | (headers or {}),
            **options,
        )

    def call(self, method, path, body=None, status=None, **options):
        response = self.request(method, path, body, **options)
        assert response.status_code == status if status else response.status_code < 300, (
            response.text
        )
        return response.get_json(silent=True)

    def get(self, path, status=None, **query):
        return self.call("GET", path, status=status, query_string=query or None)

    def items(self, path, **query):
        return self.get(path, **query)["items"]

    def post(self, path, status=None, /, **body):
        return self.call("POST", path, body, status)

    def patch(self, path, status=None, /, **body):
        return self.call("PATCH", path, body, status, headers={"If-Match": "*"})

    def delete(self, path, status=None):
        return self.call("DELETE", path, status=status, headers={"If-Match": "*"})

    def serial(self, title, **fields):
        return self.call("POST", "/serials", {"title": title, **fields})["id"]

    def hold(self, serial_id, statement, library="BIB1", **fields):
        if self.request("GET", f"/libraries/{library}").status_code == 404:
            self.post("/libraries", code=library)
        return self.post(
            f"/serials/{serial_id}/holdings", library=library, statement=statement, **fields
        )["id"]

    def statements(self, serial_id):
        return [
            (each["library"], each["statement"])
            for each in self.items(f"/serials/{serial_id}/holdings")
        ]


def load(context, content, actor=OPERATOR, dry_run=False, **options):
    """Import bytes, text or a path, and return the report as JSON."""
    data = content.encode() if isinstance(content, str) else content
    data = data if isinstance(data, bytes) else data.read_bytes()
    return import_file(
        context, actor, io.BytesIO(data), ReadOptions(**options), dry_run=dry_run
    ).to_json("en")


def counts(report):
    numbers = {key: value for key, value in report.items() if type(value) is int and value}
    return {key: value for key, value in numbers.items() if key != "operation_id"}


def codes(report):
    return [problem["code"] for problem in report["problems"]]


def dump(context, name, **selection):
    return b"".join(exporting.export(context, OPERATOR, name, exporting.Selection(**selection)))


def table(context, name="csv", **selection):
    text = dump(context, name, **selection).decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text, newline=""), delimiter=";"))


def without_keys(rows):
    """Return the rows of a `csv` export without the keys and versions of their records."""
    return [
        {name: cell for name, cell in row.items() if not name.startswith(("chiave_", "versione_"))}
        for row in rows
    ]


def contents(context):
    """Return what a catalogue says, free of its ids, for comparing it with another."""
    with context.reading(OPERATOR) as uow:
        titles, links = {}, Counter()
        for serial in uow.session.scalars(select(Serial)):
            record = serial.record
            described = (
                record.title_proper,
                record.responsibility,
                record.numbering,
                record.nature,
                record.status,
            )
            titles[serial.id] = (
                *described,
                serial.first_year,
                serial.last_year,
                frozenset(record.identifiers),
            )
        for link in uow.session.scalars(select(Link)):
            named = link.named and unmarked(link.named.get("title", ""))
            ends = [titles.get(end, named) for end in (link.source_id, link.target_id)]
            links[
                link.code,
                frozenset(ends) if link.code in ("42", "7") else tuple(ends),
                link.sequence,
                link.note,
            ] += 1
        holdings = Counter(
            (
                titles[each.serial_id],
                each.library.code,
                each.canonical or each.statement,
                each.shelfmark,
                each.location,
                each.public_note,
            )
            for each in uow.session.scalars(select(Holding))
        )
        return {"titles": Counter(titles.values()), "links": links, "holdings": holdings}


def links_of(api, title):
    """Return the links of the one serial that a search finds: label, other title, and whether resolved."""
    (serial,) = api.items("/serials", q=title)
    found = api.items(f"/serials/{serial['id']}/links")
    return [
        (
            each["label"],
            each["source_title" if each["reverse"] else "target_title"],
            each["resolved"],
        )
        for each in found
    ]
