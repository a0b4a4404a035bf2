"""Import a file."""

from serials.services.exchange.importing.import_run import check_file, import_file

__all__ = ["check_file", "import_file"]
