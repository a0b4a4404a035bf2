"""Leave a gap in the ids after a restore, so that none is given out twice.

Last night's backup ends with holding 500. Holdings 501 to 520 were made today, and were lost with
the database, but a library system still knows them by those ids. If the restored database called
its next holding 501, that system's next edit would overwrite it. So it goes on from about 24
million instead.

A restore starts from an empty database, and cannot know which ids were given out. It can only make
the gap wide, and wider for an older backup. The second matters when one backup is restored twice:
the later restore then starts above the ids that the earlier one has given out.
"""

import math
from datetime import timedelta
from typing import Final

from sqlalchemy import Connection, select, update

from serials.storage.base import Counter

CEILING: Final = 1_000_000_000
"""No gap reaches this id.

A dry run adds as much again (see `Database.dry_run_database`), and the sum must fit in 32 bits.
"""
_LEAST_GAP: Final = 10_000_000
_GAP_AFTER_ONE_SECOND: Final = 50_000
"""What a backup's first second adds to the gap. Four seconds add twice that, and nine three times.

By growing with the square root of the age, the gap tells apart two restores that are moments apart,
and still leaves room after a backup that is years old.
"""


def leave_gap(connection: Connection, backup_age: timedelta) -> None:
    """Move the counter of every table forward."""
    for name, last_id in connection.execute(select(Counter.name, Counter.last)).all():
        moved = last_id + gap_after(last_id, backup_age)
        connection.execute(update(Counter).where(Counter.name == name).values(last=moved))


def gap_after(last_id: int, backup_age: timedelta) -> int:
    """Return how many ids to skip: about 10 million for a new backup, and 24 for one a day old.

    The gap is a share of the room that is left below `CEILING`. So it is half as wide once half of
    that room is used, and no number of restores uses it up.
    """
    seconds = max(backup_age.total_seconds(), 0)  # the backup's clock may have been ahead of ours
    wanted = _LEAST_GAP + _GAP_AFTER_ONE_SECOND * math.sqrt(seconds)
    share = wanted / (CEILING + wanted)  # below 1, however much is wanted
    room = max(CEILING - last_id, 0)
    return int(room * share)
