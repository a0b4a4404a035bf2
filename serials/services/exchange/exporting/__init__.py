"""Write the catalogue, or a part of it, as a stream."""

from serials.services.exchange.exporting.export_run import Selection, export, named_format

__all__ = ["Selection", "export", "named_format"]
