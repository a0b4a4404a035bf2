"""Answer a reader's question: which libraries have this year, volume or issue of a serial?

    titles = availability.identify(uow, issn="0035-8118")
    page = availability.holders(uow, titles, Question(year=1951), Window())

    identifying     which serials have this id, or this standard number (such as an ISSN)?
    search_scope    under which earlier or later titles may that year have come out?
    unplaced        does the copy of an ended title still have years of the later ones?
    answers         does one holding (a library's copy) have it? Do all its copies together?
    listing         fetches the holdings, and ranks the libraries

This is the busiest request. So its queries are built once and return plain rows, and answers are
cached. tests/storage/test_plans.py checks that the queries stay few and use indexes.
"""

from serials.services.holdings.availability.answers import HoldingAnswer, Question
from serials.services.holdings.availability.identifying import AskedTitle, identify
from serials.services.holdings.availability.listing import Holder, holders

__all__ = ["AskedTitle", "Holder", "HoldingAnswer", "Question", "holders", "identify"]
