"""Short ways to read, write and ask, for the tests of the algebra."""

from serials import holdings
from tests.sample_data import TODAY


def read(text):
    return holdings.parse(text, TODAY).statement if text else holdings.Statement()


def written(statement, style="sbn"):
    return holdings.write(statement, style, as_of=TODAY)


def answer(statement, **question):
    """Return the status, and whether it is exact."""
    found = holdings.covers(statement, **question, as_of=TODAY)
    return found.status, found.exact


def merge(one, other, *, as_of):
    """Merge two statements, called as `subtract` and the edits are."""
    return holdings.merge([one, other], as_of=as_of)


def result(operation, one, other):
    """Return the text that an operation makes of two texts."""
    return written(operation(read(one), read(other), as_of=TODAY))


def halves(text, **boundary):
    return tuple(map(written, holdings.split(read(text), **boundary, as_of=TODAY)))
