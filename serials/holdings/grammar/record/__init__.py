"""Go through the segments in order, and put each run in the list that its role names.

From `1950-1970 (rilegato), manca 1955` (bound, lacks) come a held run, a note and a missing year.

    recorder      asks `classify` for each role, and calls the modules below
    held          runs that are held, on paper or on another carrier such as microfilm
    holes         gaps (held, but not whole) and what is missing (not held at all)
    end_dates     dates that close an open run
    remarks       what the other words do, with `moving_wall`, `gap_marks` and `counts`
    other_copies  holes that may be in a second copy only
"""

from serials.holdings.grammar.record.recorder import record_segments

__all__ = ["record_segments"]
