"""Each kind of fix keeps the JSON in which it was first stored."""

from typing import get_args

import pytest

from serials.cataloguing.links import LinkCode
from serials.services.findings import fixes
from serials.services.findings.fixes import Remainder
from serials.storage.log import Entity

MOVE = {"action": "place", "holding_id": 7, "statement": "1991-", "choices": [2, 3]}


def move(remainder):
    return fixes.MoveHoldings(holding_id=7, moved="1991-", remainder=remainder, target_ids=(2, 3))


STORED = [
    ({"action": "cease", "last_year": 1990}, fixes.MarkCeased(1990)),
    ({"action": "cease", "last_year": None}, fixes.MarkCeased(None)),
    ({"action": "resume"}, fixes.MarkResumed()),
    ({"action": "confirm"}, fixes.ConfirmCurrent()),
    (
        {"action": "restate", "holding_id": 7, "statement": "1950-1990."},
        fixes.ReplaceStatement(7, "1950-1990."),
    ),
    (MOVE, move(Remainder.UNCHANGED)),
    (MOVE | {"kept": None}, move(Remainder.NOTHING)),
    (MOVE | {"kept": "1950-1990."}, move("1950-1990.")),
    ({"action": "merge", "into": 4}, fixes.MergeDuplicate(4)),
    (
        {"action": "link", "links": [["42", 1, 2]]},
        fixes.AddLinks((fixes.NewLink(LinkCode.MERGES_WITH, source_id=1, target_id=2),)),
    ),
    (
        {
            "action": "take",
            "entity": "holding",
            "entity_id": 7,
            "field": "shelfmark",
            "ours": "A",
            "theirs": "B",
        },
        fixes.TakeImported(
            entity=Entity.HOLDING, record_id=7, field="shelfmark", ours="A", theirs="B"
        ),
    ),
    ({"action": "withdraw", "holding_id": 7}, fixes.WithdrawHolding(7)),
]


@pytest.mark.parametrize(("stored", "fix"), STORED)
def test_a_fix_is_read_and_written_as_it_was_released(stored, fix):
    assert fixes.fix_from_json(stored) == fix
    assert fixes.fix_to_json(fix) == stored


def test_every_kind_of_fix_has_a_case():
    assert {type(fix) for _, fix in STORED} == set(get_args(fixes.Fix))
