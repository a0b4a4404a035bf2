"""The PO files agree with each other and with the code, and wording a message never fails."""

import json
import os
import re
import shutil
import subprocess
import sys

import polib
import pytest

from serials.messages import LANGUAGES, Message, has_text, language_of_locale, say
from serials.messages.languages import FOLDER
from serials.messages.po_files import (
    counted_argument,
    english_forms,
    placeholders,
    translated_forms,
)
from tests.installed import require
from tests.sample_data import ROOT

# Arguments that are the number of some things, so that a text with one needs a plural.
COUNTS = {"count", "rows", "minutes", "length", "digits"}


def entries(language):
    file = polib.pofile(str(FOLDER / f"{language}.po"))
    return {entry.msgctxt: entry for entry in file if not entry.obsolete}


@pytest.mark.parametrize("language", LANGUAGES)
def test_gettext_accepts_the_file(language):
    require(shutil.which("msgfmt"), "msgfmt")
    subprocess.run(["msgfmt", "--check", "-o", os.devnull, FOLDER / f"{language}.po"], check=True)


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_language_has_the_keys_and_english_texts_of_the_template(language):
    """If not: msgmerge --update --backup=none LANGUAGE.po en.po"""

    def sources(of):
        return {
            key: (english_forms(entry), counted_argument(entry))
            for key, entry in entries(of).items()
        }

    assert sources(language) == sources("en")


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_key_is_repeated(language):
    file = polib.pofile(str(FOLDER / f"{language}.po"))
    assert len(file) - len(file.obsolete_entries()) == len(entries(language))


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_translation_has_the_placeholders_of_the_english(language):
    for key, entry in entries(language).items():
        if entry.translated():
            english = placeholders(*english_forms(entry))
            assert placeholders(*translated_forms(entry)) == english, key


def test_italian_is_complete():
    assert [key for key, entry in entries("it").items() if not entry.translated()] == []


def test_the_template_is_ready_for_a_translator():
    for key, entry in entries("en").items():
        arguments = placeholders(*english_forms(entry))
        assert entry.comment, key
        assert not any(translated_forms(entry)), key
        assert ("python-brace-format" in entry.flags) == bool(arguments), key
        assert entry.msgid_plural or not arguments & COUNTS, f"{key} needs a plural"


def test_every_message_that_the_code_names_exists():
    source = "\n".join(path.read_text("utf-8") for path in (ROOT / "serials").rglob("*.py"))
    named = re.findall(
        r'(?:Message|\b(?!Value|Type|Key)[A-Z][a-z]+Error|refuse|(?<![\w.])say)\(\s*"([a-z][\w/-]+)"',
        source,
    )
    assert len(named) > 50
    assert [key for key in named if not has_text(key)] == []


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize(
    "listed",
    sorted(ROOT.glob("tests/releases/*/stored-messages.json")),
    ids=lambda path: path.parent.name,
)
def test_whatever_a_release_could_store_still_resolves(listed, language, caplog):
    """The file has the keys of findings, check runs and import reports, with their arguments."""
    for key, arguments in json.loads(listed.read_text("utf-8")).items():
        for number in (1, 2):
            stored = {"key": key, "arguments": dict.fromkeys(arguments, number)}
            assert Message.from_json(stored).text(language) != ""
    assert caplog.messages == []


@pytest.mark.parametrize(
    ("rows", "english", "italian"),
    [
        (0, "Backed up 0 rows of x.", "Salvate 0 righe di x."),
        (1, "Backed up 1 row of x.", "Salvata 1 riga di x."),
        (2, "Backed up 2 rows of x.", "Salvate 2 righe di x."),
    ],
)
def test_a_count_chooses_the_form(rows, english, italian):
    message = Message("backed-up", rows=rows, database="x")
    assert (message.text("en"), message.text("it")) == (english, italian)


def test_each_of_several_counts_has_its_own_form():
    assert (
        say("rebuilt", "it", serial=2, holding=1, library=1)
        == "Ricostruiti 2 periodici, 1 posseduto e 1 biblioteca."
    )


def test_an_unknown_key_or_a_lacking_argument_is_shown_and_logged(caplog):
    unknown = {"key": "from-the-future", "arguments": {"year": 2050, "why": {"key": "empty"}}}
    assert (
        Message.from_json(unknown).text("it") == "from-the-future (2050, La consistenza è vuota.)"
    )
    assert say("unknown-library", "it") == "La biblioteca «?» non esiste."
    assert say("page/problems", "it", count="molti") == "molti problemi"
    assert len(caplog.messages) == 2


@pytest.mark.parametrize(
    ("locale", "language"),
    [("it_CH.UTF-8", "it"), ("it_IT@euro", "it"), ("it", "it"), ("C", "en"), ("", "en")],
)
def test_the_language_of_a_locale(locale, language):
    assert language_of_locale(locale) == language


POLISH = r"""
msgid ""
msgstr ""
"Content-Type: text/plain; charset=UTF-8\n"
"Plural-Forms: nplurals=3; plural=(n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<12 || n%100>14) ? 1 : 2);\n"

msgctxt "language/name"
msgid "English"
msgstr "Polski"

msgctxt "page/problems"
msgid "{count} problem"
msgid_plural "{count} problems"
msgstr[0] "{count} problem"
msgstr[1] "{count} problemy"
msgstr[2] "{count} problemów"

msgctxt "sentence/open"
msgid "Still received."
msgstr "Nadal otrzymywane."

msgctxt "field/required"
msgid "Missing data for required field."
msgstr "Pole wymagane."

#, fuzzy
msgctxt "page/save"
msgid "Save"
msgstr "Niepewne"

msgctxt "page/cancel"
msgid "Cancel"
msgstr ""

msgctxt "unknown-library"
msgid "There is no library “{code}”."
msgstr "Nie ma biblioteki {kod}."
"""

IN_POLISH = """
import sys
from datetime import date

from serials.holdings import parse, write
from serials.messages import say

today = date(2026, 1, 1)
assert write(parse("1950-", today).statement, "pl", as_of=today).endswith("Nadal otrzymywane.")
assert "flask" not in sys.modules
counted = [say("page/problems", "pl", count=count) for count in (1, 22, 5)]
assert counted == ["1 problem", "22 problemy", "5 problemów"]
assert [say(f"page/{key}", "pl") for key in ("save", "cancel", "edit")] == ["Save", "Cancel", "Edit"]
assert say("unknown-library", "pl", code="X") == "There is no library “X”."

from serials.application import create_app

app = create_app()
assert app.extensions["catalogue"].settings.language == "pl"
client = app.test_client()
assert '<html lang="pl">' in client.get("/", headers={"Accept-Language": "pl-PL, pl;q=0.9, en;q=0.5"}).text
assert 'lang="pl">Polski</a>' in client.get("/?lang=it").text
assert "Pole wymagane." in client.post("/api/v1/statements/covers", json={}).json["detail"]
"""


def test_a_language_is_added_with_one_file_and_falls_back_to_english(tmp_path):
    without_caches = shutil.ignore_patterns("__pycache__")
    for folder in ("serials", "migrations"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=without_caches)
    (tmp_path / "serials" / "messages" / "pl.po").write_text(POLISH, encoding="utf-8")
    environment = os.environ | {"SERIALS_LANGUAGE": "", "LC_ALL": "", "LANG": "pl_PL.UTF-8"}
    subprocess.run([sys.executable, "-c", IN_POLISH], cwd=tmp_path, env=environment, check=True)
