"""Title changes: link the old and new titles, and divide the holdings between them."""

from serials.services.title_changes.recording import Outcome, carry_out, listing, of_serial

__all__ = ["Outcome", "carry_out", "listing", "of_serial"]
