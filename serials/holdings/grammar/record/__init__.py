"""Go through a holdings statement in order, and put each run in the list where it belongs.

The statement says which parts of a periodical a library has, and a run is a stretch of years,
volumes or issues in it.

From `1950-1970 (rilegato), manca 1955` (bound, lacks) come a held run, a note and a missing year.

    recorder      asks `classify` what each run is there for, and calls the modules below
    held          runs that are held, on paper or on another medium such as microfilm
    holes         gaps (held, but not whole) and what is missing (not held at all)
    end_dates     dates that end a run such as `1950-`
    remarks       what the other words do, with `moving_wall`, `gap_marks` and `counts`
    other_copies  holes that may be in a second copy only
"""

from serials.holdings.grammar.record.recorder import record_segments

__all__ = ["record_segments"]
