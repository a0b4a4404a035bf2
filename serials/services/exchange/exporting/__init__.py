"""Export the catalogue, or a part of it, as a file in one of the formats of `serials.formats`.

This writes library BIB1's list for ACNP, the Italian national catalogue of periodicals:

    for piece in export(context, actor, "acnp", Selection(libraries=["BIB1"])):
        output.write(piece)

`export_run` hands the format's writer a stream of titles, so that memory stays flat however large
the catalogue is. `title_stream` reads the titles, and `holdings_loading` their holdings (the
libraries' copies). For a list of what changed since some day, `withdrawals` finds the changes in
the log.
"""

from serials.services.exchange.exporting.export_run import Selection, export, named_format

__all__ = ["Selection", "export", "named_format"]
