"""The union list as one self-contained page, for the screen and for printing."""

from collections.abc import Iterator
from itertools import groupby, islice

from jinja2 import Environment, PackageLoader

from serials.formats.records import Listing
from serials.formats.union_list import Item, UnionList, initial, library_details


def write(listing: Listing) -> Iterator[bytes]:
    content = UnionList(listing)
    environment = Environment(
        loader=PackageLoader(__package__, ""), autoescape=True, trim_blocks=True, lstrip_blocks=True
    )
    environment.tests["entry"] = lambda item: isinstance(item, Item)
    sections = groupby(content.items(), key=lambda item: initial(item.sort_key))
    pieces = environment.get_template("list.html").generate(
        list=content, sections=sections, details=library_details
    )
    while text := "".join(islice(pieces, 5000)):
        yield text.encode()
