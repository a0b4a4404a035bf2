"""Random work on a small catalogue never loses a year in silence, and can all be undone.

Hypothesis draws edits, imports, title changes, merges, decisions on findings and undos. After each,
the years that a library no longer holds must be years that the operation spoke of. At the end every
operation is undone, latest first, which must give the starting exports byte for byte.
"""

import re
from contextlib import closing

from hypothesis import Phase, settings, strategies as st
from hypothesis.stateful import RuleBasedStateMachine, rule, run_state_machine_as_test
from sqlalchemy import select

from serials.application import application_for
from serials.holdings import parse
from serials.services.core.actor import OPERATOR
from serials.services.core.app_context import AppContext
from serials.storage.catalogue import Holding, Link, Serial
from tests.client import Client, dump, load, table
from tests.faults.invariants import assert_consistent
from tests.importing.test_edited_exports import send_back
from tests.marc import HOLDINGS, binary
from tests.sample_data import FixedClock

THIS_YEAR = 2026

titles = st.sampled_from(["Il Ponte", "Il Faro", "Acque", "La Vela", "Il Molo"])
libraries = st.sampled_from("AB")
shelves = st.sampled_from(["", "PER 1", "PER 2"])
years = st.integers(1950, 1975)
statements = st.builds(
    lambda first, length: f"{first}-{first + length if length else ''}", years, st.integers(0, 15)
)
picks = st.integers(0, 50)
"""Chooses among whatever records there are at that point."""

START = """titolo;issn;biblioteca;consistenza;collocazione
Il Ponte;0032-423X;A;1950-1970;PER 1
Il Ponte;0032-423X;B;1955-;
Il Faro;;A;1960-1980;PER 2
Acque;;B;1950-1965;PER 1
Ponte di Firenze;0032-423X;B;1945-1952;PER 2
"""


def years_in(ranges):
    return {year for first, last in ranges for year in range(first, (last or THIS_YEAR) + 1)}


def years_of(statement):
    return years_in(parse(statement, FixedClock().now().date()).years)


def years_named_in(report):
    """Return the years that an import's report says are taken from some copy."""
    text = " ".join(
        each["message"] for each in report["problems"] if each["code"] == "years-removed"
    )
    ranges = re.findall(r"(\d{4})(?:-(\d{4}))?", text)
    return years_in((int(first), int(last or first)) for first, last in ranges)


class Catalogue(RuleBasedStateMachine):
    def __init__(self, context):
        super().__init__()
        self.context = context
        self.api = Client(application_for(context)).as_role("admin")
        load(context, START)
        self.start = self.exports()
        self.first_id = self.api.items("/operations")[0]["id"] + 1
        self.held = self.held_now()
        self.stated_pauses = set()

    def exports(self):
        return [dump(self.context, name) for name in ("csv", "marc21")]

    def rows(self, model):
        with self.context.reading(OPERATOR) as uow:
            return uow.session.scalars(select(model).order_by(model.id)).all()

    def pick(self, model, number):
        rows = self.rows(model)
        return rows[number % len(rows)] if rows else None

    def held_now(self):
        holdings = self.rows(Holding)
        return {(each.library.code, year) for each in holdings for year in years_of(each.statement)}

    def assert_loses_only(self, allowed):
        held = self.held_now()
        assert {year for _, year in self.held - held} <= allowed
        self.held = held

    def write(self, method, path, body=None):
        """The write may be refused, as a title change between unfit titles is, but never crash."""
        response = self.api.request(method, path, body, {"If-Match": "*"})
        assert response.status_code < 500, response.text
        return response.json if response.status_code < 300 and response.data else {}

    def own_operations(self):
        listed = self.api.items("/operations", limit=1000)
        return [operation for operation in listed if operation["id"] >= self.first_id]

    @rule(number=picks, library=libraries, statement=statements, shelf=shelves)
    def add_copy(self, number, library, statement, shelf):
        body = {"library": library, "statement": statement, "shelfmark": shelf}
        self.write("POST", f"/serials/{self.pick(Serial, number).id}/holdings", body)
        self.assert_loses_only(set())

    @rule(
        number=picks,
        edit=st.one_of(
            st.fixed_dictionaries({"statement": statements}),
            st.fixed_dictionaries({"shelfmark": shelves}),
            st.fixed_dictionaries({"library": libraries}),
            st.none(),
        ),
    )
    def edit_or_delete_copy(self, number, edit):
        if holding := self.pick(Holding, number):
            self.write("PATCH" if edit else "DELETE", f"/holdings/{holding.id}", edit)
            self.assert_loses_only(years_of(holding.statement))

    @rule(number=picks, year=years)
    def receive_issue(self, number, year):
        if holding := self.pick(Holding, number):
            self.write(
                "POST", f"/holdings/{holding.id}/arrivals", {"year": year, "kind": "supplement"}
            )
            self.assert_loses_only(set())

    @rule(number=picks, title=titles, issn=st.sampled_from([None, "0032-423X"]))
    def edit_title(self, number, title, issn):
        self.write(
            "PATCH", f"/serials/{self.pick(Serial, number).id}", {"title": title, "issn": issn}
        )
        self.assert_loses_only(set())

    @rule(
        rows=st.lists(st.tuples(titles, statements, shelves), min_size=1, max_size=4),
        library=libraries,
        source=st.sampled_from([None, "sala"]),
        complete=st.booleans(),
        overwrite=st.booleans(),
    )
    def import_sheet(self, rows, **options):
        text = "titolo;consistenza;collocazione\n" + "\n".join(map(";".join, rows))
        self.assert_loses_only(years_named_in(load(self.context, text, **options)))
        exports = self.exports()
        load(self.context, text, **options)
        assert self.exports() == exports

    @rule(title=titles, copy=st.integers(1, 2), statement=statements, deleted=st.booleans())
    def import_marc(self, title, copy, statement, deleted):
        number = title.replace(" ", "")
        leader = HOLDINGS[:5] + "d" + HOLDINGS[6:] if deleted else HOLDINGS
        records = binary(f"001 {number}\n245 00 $a{title}\n650 _4 $a{statement}") + binary(
            f"001 h{copy}\n004 {number}\n852 8_ $aA\n866 30 $a{statement}\n583 __ $a{title}", leader
        )
        self.assert_loses_only(years_named_in(load(self.context, records)))

    @rule(number=picks, statement=statements, shelf=shelves)
    def edit_export(self, number, statement, shelf):
        rows = table(self.context)
        row = rows[number % len(rows)]
        if row["biblioteca"]:
            row |= {"consistenza": statement, "collocazione": shelf}
        report = send_back(self.context, rows)
        assert report["created"] == 0
        self.assert_loses_only(years_named_in(report))

    @rule(
        kind=st.sampled_from(["continuation", "merger", "absorption", "split"]),
        numbers=st.tuples(picks, picks),
        year=years,
        pause=st.sampled_from([None, None, 4]),
    )
    def change_title(self, kind, numbers, year, pause):
        one, other = (self.pick(Serial, number).id for number in numbers)
        new = self.api.serial(f"Nuova serie {year}")
        old_ids, new_ids = {
            "continuation": ([one], [new]),
            "merger": ([one, other], [new]),
            "absorption": ([one], [other]),
            "split": ([one], [other, new]),
        }[kind]
        request = {"kind": kind, "predecessors": old_ids, "successors": new_ids}
        dates = {"year": year, "last_year": year - pause if pause else None}
        reply = self.write("POST", "/title-changes", request | dates)
        dropped = [each for holding in reply.get("holdings", ()) for each in holding["dropped"]]
        self.stated_pauses |= years_in(dropped)
        self.assert_loses_only(years_in(dropped))

    @rule(number=picks, decision=st.sampled_from(["accept", "accept", "dismiss"]))
    def settle_finding(self, number, decision):
        self.api.post("/checks/runs")
        findings = [each for each in self.api.items("/findings") if each["fix"]]
        if not findings:
            return
        finding = findings[number % len(findings)]
        choice = {"serial_ids": finding["fix"]["choices"]} if "choices" in finding["fix"] else {}
        reply = self.write("POST", f"/findings/{finding['id']}/{decision}", choice or None)
        only_moves = finding["fix"]["action"] in ("place", "merge")
        self.assert_loses_only(self.unpublished() if only_moves else self.years_before(reply))

    @rule()
    def merge_duplicates(self):
        self.api.post("/checks/runs")
        for finding in self.api.items("/findings", rule="possible-duplicate", limit=1):
            self.write("POST", f"/findings/{finding['id']}/accept")
        self.assert_loses_only(set())

    @rule(number=st.integers(0, 4), skip_conflicts=st.booleans())
    def undo(self, number, skip_conflicts):
        operations = self.own_operations()
        if not operations:
            return
        operation = operations[number % len(operations)]
        reply = self.write(
            "POST", f"/operations/{operation['id']}/undo", {"skip_conflicts": skip_conflicts}
        )
        only_moves = operation["kind"] in ("title-change", "merge")
        self.assert_loses_only(set() if only_moves else self.years_before(reply))

    def unpublished(self):
        """Return the years that lie between the end of a title and the start of a successor."""
        serials = {serial.id: serial for serial in self.rows(Serial)}
        pauses = [
            (serials[link.target_id].last_year, serials[link.source_id].first_year)
            for link in self.rows(Link)
        ]
        between = {year for end, start in pauses if end and start for year in range(end + 1, start)}
        return between | self.stated_pauses

    def years_before(self, reply):
        """Return the years of the statements that a reply shows as changed or deleted."""
        before = [change["before"] or {} for change in reply.get("changes", ())]
        return set().union(*(years_of(each["statement"]) for each in before if "statement" in each))

    def teardown(self):
        with closing(self.context):
            for operation in self.own_operations():
                self.api.post(f"/operations/{operation['id']}/undo")
            assert self.exports() == self.start
            assert_consistent(self.context)


def test_no_year_is_lost_in_silence_and_everything_can_be_undone(databases):
    def new_catalogue():
        databases.take_back()
        return Catalogue(AppContext.open(FixedClock(database_url=databases.migrated())))

    run_state_machine_as_test(
        new_catalogue,
        settings=settings(
            max_examples=settings().max_examples // 10,  # each takes about a second
            stateful_step_count=20,
            phases=[Phase.generate],
        ),
    )
