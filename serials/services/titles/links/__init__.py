"""Links between serials, such as "*Abitare* continues *Casa novità*".

A link has a source, a code and a target; `cataloguing.links` lists the codes. One of its ends may
be a title that has no record yet and is only named. Such a link is *unresolved*.

    editing      what a cataloguer does: list, create, change and delete links
    citing       a link as one of its ends sees it, for notes and exports
    link_graph   the rules that every new link must pass, such as "no cycles"
    candidates   which record a named title stands for
    unresolved   connecting a link when that record arrives
"""

from serials.services.titles.links.citing import citations, cite
from serials.services.titles.links.editing import (
    MAX_TEXT,
    LinkRequest,
    create,
    delete,
    listing,
    update,
)

__all__ = [
    "MAX_TEXT",
    "LinkRequest",
    "citations",
    "cite",
    "create",
    "delete",
    "listing",
    "update",
]
