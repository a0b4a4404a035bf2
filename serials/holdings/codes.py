"""The closed sets of words that the public functions return: statuses, reasons and the like.

The examples are holdings statements, which say what a library has of a periodical. A unit is a
year, volume or issue, and a run is a range of them. `4(1953)` is volume 4, of 1953; `n.3` is issue
3; `4 bis` is an extra issue or volume after 4; and a final dash means "onwards". `lac` marks what
is incomplete, and `manca` what is not held at all.
"""

from serials.codes import Code


class AnswerStatus(Code):
    """The answer to "is it held?". The most useful answer comes first."""

    HELD = "held"
    PARTIAL = "partial"
    UNKNOWN = "unknown"
    MISSING = "missing"


class Reason(Code):
    """Why an answer has its status. Each reason is worded by the message `answer/<reason>`."""

    INSIDE = "inside"
    """The unit lies in a run."""
    OUTSIDE = "outside"
    """The unit lies in no run."""
    FUTURE = "future"
    """The year has not begun."""
    NAMED_MISSING = "named-missing"
    """The statement says that it is not held: 1955 in `1(1950)- manca 1955`."""
    INCOMPLETE = "incomplete"
    """The statement says that it is incomplete: 1955 in `1950-1960 lac 1955`."""
    GAPS_THROUGHOUT = "gaps-throughout"
    """There are gaps, and the statement does not say where: any year of `1950-1960 lac`."""
    SOME_ISSUES = "some-issues"
    """Only some issues are held: 1955 in `1955,n.3`."""
    ENDS_AT_ISSUE = "ends-at-issue"
    """1955 in `1950-1955,n.3`: issue 3 may or may not be the year's last."""
    LACKS_BIS = "lacks-bis"
    """Only an extra issue is lacking: 1955 in `1950-1960 manca 1955,n.4 bis`."""
    SPLIT_YEAR = "split-year"
    """1958 in `5(1958/59)-`: volume 4 has the first half of the year."""
    SHARED_YEAR = "shared-year"
    """1955 in `1(1950)-11(1955)`: volume 12 may be of 1955 too."""
    UNPLACED_GAP = "unplaced-gap"
    """1987 in `30(1980)- lac 36-39`: nothing tells the years of the incomplete volumes."""
    RESTART = "restart"
    """Volume 2 in `1(1912)-4(1915);1(1930)-`, which has two of that number."""
    OPEN_RUN = "open-run"
    """Volume 500 in `1(1950)-`, which may not have come out yet."""
    DISAGREEMENT = "disagreement"
    """The statement gives the volume asked for another year than the question does."""
    OTHER_TERMS = "other-terms"
    """A year asked of `1-27`, which gives only volumes."""
    DOUBTFUL = "doubtful"
    """Words that were not understood could change the answer."""
    OUTSIDE_TITLE_LIFE = "outside-title-life"
    """The statement names the year, but the title was not published then."""
    NOT_PLACED = "not-placed"
    """1965 in `1950-`, of a title that gave way to others in 1961: it may be held under those."""
    UNREADABLE = "unreadable"
    """The holding's statement is not valid."""
    TITLE = "title"
    """The question named no unit, and the library has the title."""


class Ending(Code):
    """How a statement ends.

    `1950-` is open: issues still arrive. `1950-1960.` has ceased: the periodical ended.
    `1950-1960;` is closed: the library stopped receiving it.
    """

    OPEN = "open"
    CEASED = "ceased"
    CLOSED = "closed"


class Severity(Code):
    """How much a remark of the parser matters. Only an error makes its input invalid."""

    ERROR = "error"
    WARNING = "warning"
    INFO = "info"
