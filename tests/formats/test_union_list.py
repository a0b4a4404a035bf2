"""The union list, which says who holds each title, as an HTML page and as a PDF."""

import io
import re
from dataclasses import replace
from datetime import timedelta
from html import unescape

import pytest
from pypdf import PdfReader

from serials.application import application_for
from serials.services.core.actor import OPERATOR
from serials.services.exchange import exporting
from tests.client import Client, codes, dump, load, table
from tests.sample_data import TODAY, FixedClock


def text_of(context, name, **selection):
    content = dump(context, name, **selection)
    if name == "pdf":
        text = " ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages)
    else:
        text = unescape(re.sub("<[^>]*>", " ", content.decode().partition("<body>")[2]))
    return " ".join(text.split())


@pytest.mark.parametrize("name", ["html", "pdf"])
def test_the_list_has_every_part_in_filing_order(api, context, name):
    api.post("/libraries", code="BIB1", name="Biblioteca di prova", isil="IT-RM0521")
    old = api.serial(
        "La Vecchia <b>rassegna</b>",
        issn="0035-8118",
        other_titles=[{"kind": "variant", "title": "Miscellanea"}],
    )
    new = api.serial("Łódź i świat")
    api.hold(api.serial("Вопросы истории"), "1990-")
    api.serial("Non posseduta")
    api.hold(old, "1(1950)-2(1951);4(1953)- lac 1961", shelfmark="PER 12")
    api.hold(old, "1952", "BIB2")
    api.post("/title-changes", kind="continuation", predecessors=[old], successors=[new], year=1961)
    text = text_of(context, name)
    parts = [
        "Biblioteca di prova", "ISIL IT-RM0521",
        "Continuazione di: La Vecchia <b>rassegna</b> [2]", "BIB1 1961- lac. 1961",
        "Miscellanea vedi La Vecchia <b>rassegna</b> [2]",
        "Continua con: Łódź i świat [1]", "BIB1 1950-1951;1953-1960.", "PER 12", "BIB2 1952;", "In tutto 1950-1960.",
        "3 Вопросы истории", "0035-8118 2",
    ]  # fmt: skip
    assert re.search(".*".join(map(re.escape, parts)), text), text
    assert "Non posseduta" not in text
    assert "Key to the libraries" in text_of(context, name, language="en")


@pytest.mark.parametrize("name", ["html", "pdf"])
def test_an_empty_list_says_so(context, name):
    assert "non contiene titoli" in text_of(context, name)


def test_the_page_needs_nothing_else(api, context):
    api.hold(api.serial("Ponte"), "1950-")
    assert re.findall(r'src=|url\(|href="[^#]', dump(context, "html").decode()) == []


def test_pages_have_running_heads(context):
    load(
        context,
        "titolo;consistenza\n" + "\n".join(f"Rivista {number};1950-" for number in range(1, 200)),
        library="BIB1",
    )
    first, second = (
        page.extract_text() for page in PdfReader(io.BytesIO(dump(context, "pdf"))).pages[2:4]
    )
    last = max(map(int, re.findall(r"Rivista (\d+)", first)))
    assert (
        len(re.findall(rf"Rivista {last}\b", first)),
        len(re.findall(rf"Rivista {last + 1}\b", second)),
    ) == (2, 2)


def test_a_letter_that_the_pdf_cannot_set_is_shown_and_reported(api, context):
    api.hold(api.serial("Studi ሀ"), "1950-")
    omissions = []
    list(exporting.export(context, OPERATOR, "pdf", exporting.Selection(), omissions.append))
    assert [omission.code for omission in omissions] == ["script-not-in-pdf"]
    assert "Studi [U+1200]" in text_of(context, "pdf")


def test_a_list_of_changes_has_withdrawals(api, context, other_context):
    class LastYear(FixedClock):
        def now(self):
            return super().now() - timedelta(365)

    earlier = Client(application_for(replace(context, settings=LastYear()))).as_role("admin")
    serials = {title: earlier.serial(title) for title in ("Alfa", "Beta", "Delta", "Gamma", "Zeta")}
    holdings = {title: earlier.hold(key, "1950-") for title, key in serials.items()}
    earlier.hold(serials["Alfa"], "1960-", "BIB2")
    api.patch(f"/holdings/{holdings['Alfa']}", statement="1950-1970")
    api.patch(f"/holdings/{holdings['Beta']}", library="BIB2")
    api.delete(f"/holdings/{holdings['Delta']}")
    api.delete(f"/serials/{serials['Delta']}")
    api.patch(f"/serials/{serials['Gamma']}", issn="0035-8118")

    def changes(**selection):
        return [
            (row["titolo"], row["biblioteca"], row["posseduto"], row["variazione"])
            for row in table(context, "acnp", since=TODAY, **selection)
        ]

    assert changes() == [
        ("Alfa", "BIB1", "1950-1970;", "modificato"),
        ("Beta", "BIB1", "", "ritirato"),
        ("Beta", "BIB2", "1950-", "modificato"),
        ("Delta", "BIB1", "", "ritirato"),
        ("Gamma", "BIB1", "1950-", "modificato"),
    ]
    assert changes(libraries=["BIB2"]) == [("Beta", "BIB2", "1950-", "modificato")]
    assert "Delta . BIB1 ritirato" in text_of(context, "html", since=TODAY)
    assert (
        codes(load(other_context, dump(context, "acnp", since=TODAY)))
        == ["withdrawal-not-applied"] * 2
    )
