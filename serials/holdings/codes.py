"""The coded values that the public functions return."""

from serials.codes import Code


class AnswerStatus(Code):
    """The answer to "is it held?". The most useful answer comes first."""

    HELD = "held"
    PARTIAL = "partial"
    UNKNOWN = "unknown"
    MISSING = "missing"


class Ending(Code):
    """How a statement ends: `1950-` is open, `1950-1960.` has ceased, `1950-1960;` is closed."""

    OPEN = "open"
    CEASED = "ceased"
    CLOSED = "closed"


class Severity(Code):
    """How much a diagnostic matters. Only an error makes its input invalid."""

    ERROR = "error"
    WARNING = "warning"
    INFO = "info"
