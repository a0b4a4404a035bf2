"""What other programs learnt after a backup was made names nothing once it is restored."""

import gzip
import re
from contextlib import ExitStack
from datetime import timedelta
from html import unescape
from itertools import count

import pytest
from sqlalchemy import select

from serials import demo
from serials.application import application_for
from serials.services.core import paging
from serials.services.core.actor import OPERATOR
from serials.storage.base import Counter
from serials.storage.database import _DRY_RUN_ID_OFFSET
from serials.storage.id_gap import CEILING, gap_after
from tests.client import Client, contents, counts, dump, load
from tests.pages import Visitor, text_of
from tests.storage.test_backups import RELEASES, opened


@pytest.fixture
def back_up(run, tmp_path):
    """Run `serials backup` on a client's database, and return the file."""
    numbers = count()

    def back_up(client):
        file = tmp_path / f"backup-{next(numbers)}"
        url = client.context.settings.database_url
        assert run("backup", file, env={"SERIALS_DATABASE_URL": url}).exit_code == 0
        return file

    return back_up


@pytest.fixture
def restore(run, databases):
    """Run `serials restore` on a new database, and return an administrator's client for it."""
    with ExitStack() as stack:

        def restore(file):
            url = databases.migrated()
            assert run("restore", file, env={"SERIALS_DATABASE_URL": url}).exit_code == 0
            return Client(application_for(stack.enter_context(opened(url)))).as_role("admin")

        yield restore


def add_titles(client, *titles):
    return [client.serial(title) for title in titles]


def latest_cursor(client, **query):
    return client.get("/changes", limit=1000, **query)["cursor"]


def titles_after(client, cursor, follow="cursor"):
    """Read the log to its end, one change at a time, by the replies' `cursor` or `next`."""
    titles = []
    while cursor:
        page = client.get("/changes", cursor=cursor, limit=1)
        if not page["items"]:
            assert page["cursor"] == cursor
            break
        [change] = page["items"]
        if change["entity"] == "serial":
            titles.append(change["after"]["title"])
        cursor = page[follow]
    return titles


def assert_is_refused(client, cursor, **query):
    problem = client.get("/changes", 422, cursor=cursor, **query)
    assert problem["code"] == "invalid-cursor"
    assert "Start again from an export" in problem["detail"]


def counters(client):
    with client.context.reading(OPERATOR) as uow:
        return dict(uow.session.execute(select(Counter.name, Counter.last)).all())


def test_an_old_id_and_etag_cannot_overwrite_the_copy_of_another_library(api, back_up, restore):
    serial = api.serial("Ponte")
    file = back_up(api)
    lost = api.hold(serial, "1950-", "BIB1")

    restored = restore(file)
    restored.hold(serial, "1980-", "BIB2")
    for method, body in [("PATCH", {"statement": "1951-"}), ("DELETE", None)]:
        restored.call(method, f"/holdings/{lost}", body, 404, headers={"If-Match": '"1"'})
    assert restored.statements(serial) == [("BIB2", "1980-")]


def test_every_kind_of_id_goes_on_beyond_the_gap(api, back_up, restore):
    before = counters(api)
    after = counters(restore(back_up(api)))
    assert after.keys() == before.keys()
    assert [name for name in before if after[name] - before[name] < 9_900_000] == []


def test_restoring_the_same_backup_again_gives_other_ids(api, back_up, restore):
    file = back_up(api)
    first = add_titles(restore(file), "Alfa", "Beta", "Gamma")
    assert restore(file).serial("Delta") > max(first)


def test_records_keep_their_ids_and_versions(api, back_up, restore):
    path = f"/holdings/{api.hold(api.serial('Ponte'), '1950-')}"
    api.patch(path, shelfmark="PER 1")
    restored = restore(back_up(api))
    assert restored.get(path) == api.get(path)
    restored.call("PATCH", path, {"shelfmark": "PER 2"}, 200, headers={"If-Match": '"2"'})


@pytest.mark.parametrize("follow", ["cursor", "next"])
def test_a_cursor_from_before_the_backup_misses_nothing(api, back_up, restore, follow):
    start = latest_cursor(api)
    api.serial("Alfa")
    earlier = latest_cursor(api)
    api.serial("Beta")
    at_the_backup, file = latest_cursor(api), back_up(api)
    api.serial("Persa")

    restored = restore(file)
    assert titles_after(restored, at_the_backup, follow) == []
    add_titles(restored, "Gamma", "Delta")
    assert titles_after(restored, start, follow) == ["Alfa", "Beta", "Gamma", "Delta"]
    assert titles_after(restored, earlier, follow) == ["Beta", "Gamma", "Delta"]
    assert titles_after(restored, at_the_backup, follow) == ["Gamma", "Delta"]


def test_a_cursor_from_after_the_backup_is_refused_for_good(api, back_up, restore):
    serial = api.serial("Ponte")
    at_the_backup, file = latest_cursor(api), back_up(api)
    api.patch(f"/serials/{serial}", first_year=1945)
    api.serial("Persa")
    lost_cursors = [
        api.get("/changes", cursor=at_the_backup, limit=1)["next"],
        latest_cursor(api),
        latest_cursor(api, serial_id=serial),
    ]

    def assert_all_are_refused(client):
        for cursor in lost_cursors:
            assert_is_refused(client, cursor)
            assert_is_refused(client, cursor, serial_id=serial)

    restored = restore(file)
    assert_all_are_refused(restored)
    add_titles(restored, "Alfa", "Beta", "Gamma")
    assert_all_are_refused(restored)
    restored_again = restore(back_up(restored))
    restored_again.serial("Delta")
    assert_all_are_refused(restored_again)
    assert titles_after(restored_again, at_the_backup) == ["Alfa", "Beta", "Gamma", "Delta"]


def test_a_second_restore_divides_the_cursors_of_the_first(api, back_up, restore):
    first = restore(back_up(api))
    first.serial("Alfa")
    good, file = latest_cursor(first), back_up(first)
    first.serial("Persa")

    second = restore(back_up(restore(file)))  # nothing is written between these two restores
    add_titles(second, "Beta", "Gamma")
    assert titles_after(second, good) == ["Beta", "Gamma"]
    assert_is_refused(second, latest_cursor(first))


def test_a_cursor_is_refused_even_if_its_id_is_given_again(api, back_up, restore, monkeypatch):
    monkeypatch.setattr("serials.storage.id_gap.gap_after", lambda *_: 0)
    file = back_up(api)
    clients = [api.as_role("admin"), restore(file), restore(file)]  # each with a new token
    for client in clients:
        add_titles(client, "Alfa", "Beta")
    assert len({client.items("/changes")[-1]["id"] for client in clients}) == 1
    for client in clients[:2]:
        assert_is_refused(clients[2], latest_cursor(client))
        assert_is_refused(clients[2], client.get("/changes", limit=2)["next"])


def test_the_cursors_of_the_first_release_are_told_apart(restore):
    restored = restore(RELEASES[0] / "backup.gz")  # its log ends with entry 85
    restored.serial("Nuova")
    assert titles_after(restored, "Wzg1XQ") == ["Nuova"]  # [85]
    assert_is_refused(restored, "Wzg2XQ")  # [86]


@pytest.mark.parametrize("key", [[], ["a"], [1, 2], [1, None], [1, "a", "b"], [2**31, "a"]])
def test_a_cursor_of_another_shape_is_not_blamed_on_a_restore(api, key):
    problem = api.get("/changes", 422, cursor=paging.encode(key))
    assert problem["detail"] == "The cursor is not one that this list gave."


def test_the_history_of_a_title_is_paged_across_a_restore(api, back_up, restore):
    serial = api.serial("Ponte")
    restored = restore(back_up(api))
    for year in range(1850, 1960):
        restored.patch(f"/serials/{serial}", first_year=year)
    staff = Visitor.signed_in(restored.app, "admin")
    path = f"/serials/{serial}/changes"
    pages = [staff.get(path)]
    while link := re.search(r'rel="next" href="([^"]*)"', pages[-1].text):
        pages.append(staff.get(path + unescape(link[1])))
    text = " ".join(map(text_of, pages))
    assert len(pages) > 1
    assert [year for year in range(1850, 1960) if str(year) not in text] == []


def test_a_catalogue_with_the_largest_ids_works_like_any_other(api, back_up, restore, monkeypatch):
    monkeypatch.setattr("serials.storage.id_gap.gap_after", lambda *_: CEILING)
    api.serial("Ponte")
    restored = restore(back_up(api))
    for client in (api, restored):
        demo.fill(client.context)
    assert contents(restored.context) == contents(api.context)
    assert dump(restored.context, "kbart").count(b"\n") == dump(api.context, "kbart").count(b"\n")
    assert len(restored.items("/findings")) == len(api.items("/findings")) > 0

    sheet = "titolo;biblioteca;consistenza\nNuova;ES1;1950-\n"
    assert counts(load(restored.context, sheet, dry_run=True)) == counts(load(api.context, sheet))

    staff = Visitor.signed_in(restored.app, "admin")
    for serial in restored.items("/serials"):
        staff.get(f"/serials/{serial['id']}")
        for holding in restored.items(f"/serials/{serial['id']}/holdings"):
            staff.get(f"/holdings/{holding['id']}")


def test_the_metric_of_the_latest_change_names_a_change(api, back_up, restore):
    api.serial("Ponte")
    restored = restore(back_up(api))
    latest = restored.items("/changes")[-1]["id"]
    metrics = restored.app.test_client().get("/metrics", headers=restored.headers).text
    assert float(re.search("^serials_last_change (.*)", metrics, re.MULTILINE)[1]) == latest


@pytest.mark.parametrize("made", [b'"made":null', b'"made":"ieri"', b'"other":1'])
def test_a_backup_that_does_not_say_when_it_was_made_is_damaged(run, tmp_path, made):
    lines = gzip.decompress((RELEASES[0] / "backup.gz").read_bytes())
    (tmp_path / "backup").write_bytes(
        gzip.compress(re.sub(b'"made":"[^"]*"', made, lines, count=1))
    )
    result = run("restore", tmp_path / "backup")
    assert (result.exit_code, "damaged" in result.stderr) == (2, True)


@pytest.mark.parametrize(
    ("age", "millions", "more_after_a_minute"),
    [
        (timedelta(0), 10, 370_000),
        (timedelta(hours=1), 13, 24_000),
        (timedelta(days=1), 24, 4_800),
        (timedelta(days=30), 83, 780),
        (timedelta(days=365), 225, 160),
    ],
)
def test_the_gap_is_as_wide_as_the_manual_says(age, millions, more_after_a_minute):
    gap = gap_after(0, age)
    assert round(gap / 1_000_000) == millions
    assert gap_after(0, age + timedelta(minutes=1)) - gap >= more_after_a_minute


def test_a_backup_from_the_future_gets_the_least_gap():
    assert gap_after(0, timedelta(days=-1)) == gap_after(0, timedelta(0))


def test_no_number_of_restores_takes_the_room_of_a_dry_run():
    last_id = 0
    for _ in range(100):
        last_id += gap_after(last_id, timedelta(days=1))
    assert gap_after(last_id, timedelta(days=1)) > 2_000_000
    for _ in range(100):
        last_id += gap_after(last_id, timedelta.max)
    assert last_id <= CEILING < paging.MAX_ID - _DRY_RUN_ID_OFFSET - 100_000_000
    assert gap_after(CEILING + 1, timedelta(days=1)) == 0
