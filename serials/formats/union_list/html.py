"""The `html` export: the union list as one self-contained page, for the screen and for printing.

A union list says which libraries hold which years of each periodical. The layout is in `list.html`,
beside this file.
"""

from collections.abc import Iterator
from itertools import islice
from typing import Final

from jinja2 import Environment, PackageLoader

from serials.formats.records import Listing
from serials.formats.union_list.content import TitleEntry, UnionList, library_details

_PIECES_IN_A_CHUNK: Final = 5000


def write(listing: Listing) -> Iterator[bytes]:
    """Stream the page. Jinja yields a few characters at a time, so they are sent in chunks."""
    environment = Environment(
        loader=PackageLoader(__package__, ""), autoescape=True, trim_blocks=True, lstrip_blocks=True
    )
    environment.tests["title_entry"] = lambda item: isinstance(item, TitleEntry)
    template = environment.get_template("list.html")
    pieces = template.generate(list=UnionList(listing), library_details=library_details)
    while text := "".join(islice(pieces, _PIECES_IN_A_CHUNK)):
        yield text.encode()
