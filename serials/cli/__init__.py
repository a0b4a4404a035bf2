"""The `serials` command."""

from serials.cli.commands import main

__all__ = ["main"]
