"""Go through the segments in order, and put each run where its role says.

`walk` does that, with `held`, `holes` and `endings` for the roles that need more than a list.
`remarks` does what the other words say.
"""

from serials.holdings.grammar.record.recorder import record_segments

__all__ = ["record_segments"]
