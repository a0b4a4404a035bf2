"""The `serials` command. Its subcommands call the services, and have no rules of their own.

`commands` lists them, and `context` has what they share. The docstring of a command is its
`--help`, so it is written for whoever runs it.
"""

from serials.cli.commands import main

__all__ = ["main"]
