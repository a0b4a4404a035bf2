"""Imports, links, the warning on a new title and the check for duplicates agree on each pair."""

from dataclasses import replace

import pytest

from serials.cataloguing import identity
from serials.cataloguing.identity import Verdict
from serials.cataloguing.record import SerialRecord
from serials.formats.records import FileEntry
from serials.messages import Message
from serials.services import titles
from serials.services.core.actor import OPERATOR
from serials.services.exchange.importing.run_state import IdSet
from serials.services.exchange.importing.serial_matching import SerialMatcher
from serials.services.findings.dossier_loading import load_dossiers
from serials.services.titles import duplicates
from serials.services.titles.links.candidates import Candidates
from tests.cataloguing.test_identity import CASES


def with_twin_key(record):
    """The check compares records that share no number only if they have a place and a first year."""
    return replace(
        record, places=record.places or ("Trieste",), first_year=record.first_year or 1950
    )


def answers(context, incoming: SerialRecord, stored: SerialRecord):
    """Return whether each of the four takes, or shows, `stored` for `incoming`."""
    with context.writing(OPERATOR) as uow, uow.rolled_back():
        serial = titles.add(uow, stored)
        uow.flush()
        entry = FileEntry(where=Message("where/row", number=1), from_other_catalogue=True)
        entry.serial = incoming
        match = SerialMatcher(uow.session, [entry], IdSet()).match(entry, lambda serial: 0)
        linked = Candidates(uow, [incoming]).find(incoming)
        warned = duplicates.likely(uow, incoming)
        newer = titles.add(uow, incoming)
        uow.flush()
        [dossier] = load_dossiers(uow.session, newer.id, newer.id, uow.today, context.settings)
        return {
            "import": match.serial is serial,
            "link": linked is serial,
            "warning": warned == [serial],
            "check": bool(dossier.lookalikes),
        }


@pytest.mark.parametrize("reason", list(CASES)[1:], ids=lambda reason: reason.name)  # not ORIGIN
def test_the_four_agree(context, reason):
    for pair in CASES[reason]:
        incoming, stored = map(with_twin_key, pair)
        if not stored.title:
            continue
        comparison = identity.compare(incoming, stored)
        acts = comparison.verdict is Verdict.SAME
        shows = comparison.verdict is not Verdict.DIFFERENT
        expected = {"import": acts, "link": acts, "warning": shows, "check": shows}
        if not _check_fetches(incoming, stored):
            expected["check"] = False
        assert answers(context, incoming, stored) == expected, pair


def _check_fetches(one, other):
    keys = [identity.twin_key(each, each.first_year, each.last_year) for each in (one, other)]
    return keys[0] == keys[1] or bool(set(one.identifiers) & set(other.identifiers))
