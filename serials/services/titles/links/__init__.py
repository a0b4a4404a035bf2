"""Links between serials, such as "*Abitare* continues *Casa novità*".

A link has a source, a code and a target; `cataloguing.links` lists the codes. One of its ends may
be a title that has no record yet and is only named. Such a link is *unresolved*.

    editing      what a cataloguer does: list, create, change and delete links
    citing       describe a link for one of its two serials: "continues" or "continued by"
    link_graph   the rules that every new link must pass, such as "no cycles"
    candidates   which record a named title stands for
    unresolved   connecting a link when that record arrives
"""

from serials.services.titles.links.citing import citations, cite
from serials.services.titles.links.editing import (
    MAX_LENGTH_BY_FIELD,
    LinkRequest,
    create,
    delete,
    listing,
    update,
)

__all__ = [
    "MAX_LENGTH_BY_FIELD",
    "LinkRequest",
    "citations",
    "cite",
    "create",
    "delete",
    "listing",
    "update",
]
