"""Answer "who holds 1951?" or "who holds volume 42?", on the search page and a title's page.

The question comes in the address, as `?year=1951&volume=42&issue=3`, and any part may be left out.
"""

from typing import Final

from flask import g

from serials.cataloguing.conformity import against_serial
from serials.errors import InvalidError
from serials.holdings import parse
from serials.http.context import current_unit_of_work
from serials.messages import Message
from serials.services.core.paging import Window
from serials.services.holdings import availability
from serials.services.holdings.availability import Holder, Question
from serials.storage.catalogue import Serial
from serials.web import form_input

_MOST_HOLDERS: Final = 5000
"""The answer has no "next page", so this is set high enough to list everyone. Any more are cut."""


def typed_question() -> Question | None:
    """Return what the address asks, if anything. If it is mistyped, the page will say so."""
    try:
        question = Question(
            year=form_input.number("year"),
            volume=form_input.number("volume"),
            issue=form_input.number("issue"),
        )
    except InvalidError as refusal:
        g.refusal = refusal
        return None
    if question == Question():  # all three were left empty
        return None
    return question


def question_warnings(serial: Serial, question: Question | None) -> list[Message]:
    """Warn if the serial's record shows that the volume asked for came out in another year.

    The question is written as a library would write that it holds the volume, `42(1951)`, so that
    the test that is made of libraries' holdings can be used on it.
    """
    if not (question and question.year and question.volume):
        return []
    as_statement = parse(f"{question.volume}({question.year})", current_unit_of_work().today)
    warnings = against_serial(as_statement, serial.record)
    # That test warns of other things too, such as a year before the serial began.
    return [warning.reason for warning in warnings if warning.code == "volume-year-mismatch"]


def holders_of(serial: Serial, question: Question) -> list[Holder]:
    """Return the libraries that may have what is asked for.

    If the serial changed its name, that includes those that have it under an earlier or later
    title.
    """
    uow = current_unit_of_work()
    titles = availability.identify(uow, serial_id=serial.id)
    return availability.holders(uow, titles, question, Window(_MOST_HOLDERS)).items
