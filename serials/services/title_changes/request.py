"""What a cataloguer says about a title change: its kind, its titles, and when it happened.

"*Casa novità* (serial 1) became *Abitare* (serial 2) in 1961" is
`TitleChangeRequest(kind=TitleChangeKind.CONTINUATION, predecessors=[1], successors=[2], year=1961)`.
`plan.py` checks a request, and fills in what it leaves out.
"""

from dataclasses import asdict, dataclass
from typing import Final, Self

from serials.codes import Code
from serials.storage.base import Json

MOST_TITLES: Final = 50
"""How many titles one change may name."""


class TitleChangeKind(Code):
    """The four ways in which titles give way to others."""

    CONTINUATION = "continuation"
    """A ends, and goes on as B."""
    MERGER = "merger"
    """A and B end, and go on together as a new title, C."""
    ABSORPTION = "absorption"
    """A ends, and becomes part of B, which was already being published."""
    SPLIT = "split"
    """A gives rise to B and C. It may end, or go on beside them."""


@dataclass(frozen=True, kw_only=True)
class TitleChangeRequest:
    """A title change as it was asked for.

    A year or volume that is left out is taken from the titles' records, where they tell it.
    """

    kind: TitleChangeKind
    predecessors: list[int]
    """The ids of the old titles."""
    successors: list[int]
    """The ids of the new titles, or of the title that absorbs."""
    year: int | None = None
    """The first year under the new title."""
    last_year: int | None = None
    """The last year under the old title. It equals `year` for a change in mid-year."""
    last_volume: int | None = None
    """The last volume of the old title."""
    first_volume: int | None = None
    """The first volume of the new title, which may carry the old numbering on or start again."""
    continues: bool = False
    """In a split, whether the old title lives on. Listing it among the successors says the same."""
    renamed: int | None = None
    """In an absorption, the id of the absorber's old record: B, if B absorbs A and is renamed C."""

    @classmethod
    def from_json(cls, values: Json) -> Self:
        """Read the body of an API request, or the `request` column of a stored title change."""
        fields = dict(values)
        fields["kind"] = TitleChangeKind.validate("kind", values["kind"])
        return cls(**fields)

    def to_json(self) -> Json:
        """Return the request as it is stored, and as the API shows it."""
        return asdict(self) | {"kind": self.kind.value}

    def names(self, serial_id: int) -> bool:
        """Whether a serial takes part in the change, in any role."""
        return serial_id in (*self.predecessors, *self.successors, self.renamed)
