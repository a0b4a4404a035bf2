"""Title changes: link the old and new titles, and divide the holdings between them.

When a serial changes its title, the catalogue gives the new title a record of its own. If *Casa
novità* becomes *Abitare* in 1961, a library that had `1950-` must end up with `1950-1960.` under
the first and `1961-` (1961 onwards) under the second. Each of these is a *holding*: what one
library has of one title. `carry_out` does that for every library at once.

    request        what the cataloguer asked for
    participants   the titles that it names, checked against its kind
    plan           the links to add, the titles to mark as ended, and the year and volumes
    recording      carries out the plan
    dividing       moves the later years of the old titles' holdings, or asks where they go
    undoing        takes it all back

docs/title-changes.md has the rules as users see them.
"""

from serials.services.title_changes.recording import Outcome, carry_out, listing, of_serial
from serials.services.title_changes.request import MOST_TITLES, TitleChangeKind, TitleChangeRequest
from serials.services.title_changes.undoing import undo

__all__ = [
    "MOST_TITLES",
    "Outcome",
    "TitleChangeKind",
    "TitleChangeRequest",
    "carry_out",
    "listing",
    "of_serial",
    "undo",
]
