"""The `serials` command itself, which finds a subcommand and reports its failure.

One of our own errors, or one of the operating system, is printed as one line, with no traceback.

Exit status: 0 done; 1 done, but some input was invalid; 2 could not run.
"""

import io
import os
import sys
from importlib import import_module
from typing import Any, Final

import click

from serials import __version__
from serials.cli.context import COULD_NOT_RUN, language
from serials.errors import SerialsError

# Where each subcommand is, as `module:function`. It is imported only when it is run, so that
# `serials parse` starts without loading a database library.
_COMMANDS: Final = {
    "serve": "serve:serve",
    "parse": "parse:parse",
    "import": "importing:import_",
    "export": "exporting:export",
    "operations": "operations:show",
    "undo": "operations:undo",
    "check": "checks:check",
    "scheduler": "checks:scheduler",
    "token": "tokens:token",
    "user": "users:user",
    "db": "database:db",
    "backup": "backup:backup",
    "restore": "backup:restore",
}


class _LazyGroup(click.Group):
    """A group that imports its commands on demand, and turns their errors into exit statuses."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        """Return the names in the order in which `--help` lists them."""
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        """Import a command, if there is one of that name."""
        if cmd_name not in _COMMANDS:
            return None
        module, _, name = _COMMANDS[cmd_name].partition(":")
        command: click.Command = getattr(import_module(f"serials.cli.{module}"), name)
        return command

    def invoke(self, ctx: click.Context) -> Any:
        """Run the command that was named."""
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            # The program that reads our output, such as `head`, has closed it. Python flushes it on
            # exit, which would fail again, so the rest is sent nowhere.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            ctx.exit(0)
        except SerialsError as error:
            reason = error.message.text(language())
        except OSError as error:
            reason = f"{error.filename}: {error.strerror}" if error.filename else str(error)
        click.echo(f"serials: {reason}", err=True)
        raise click.exceptions.Exit(COULD_NOT_RUN)


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="serials")
def main() -> None:
    """Periodicals and their holdings, for Italian libraries."""
    # A title may have letters that the terminal's encoding lacks.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
