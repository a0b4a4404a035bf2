"""`serials serve`: run the pages, the API and the scheduled checks in one process.

The checks are the rules that look through the catalogue for likely mistakes, by default each night.
"""

import sys
from contextlib import closing

import click

from serials import demo
from serials.application import application_for
from serials.cli.context import open_context, settings, translate
from serials.http import logs
from serials.http.server import Server
from serials.services.access import sessions
from serials.services.core.app_context import AppContext
from serials.services.findings.scheduling import Scheduler


@click.command()
@click.option(
    "--host", default="127.0.0.1", show_default=True, help="0.0.0.0 serves other machines too."
)
@click.option("--port", default=8000, show_default=True, type=click.IntRange(0, 65535))
@click.option("--demo", "is_demo", is_flag=True, help="Use a separate sample catalogue.")
def serve(host: str, port: int, is_demo: bool) -> None:
    """Run the service."""
    logs.configure(settings())
    context = open_context(demo.sample_settings(settings()) if is_demo else None)
    if is_demo:
        demo.fill(context)
    with closing(Scheduler(context)) as scheduler:
        server = Server(application_for(context), context.settings, host, port)
        address = settings().public_url.rstrip("/") or server.address
        _print_welcome(context, address, is_demo)
        if context.settings.scheduler:
            scheduler.start()
        server.run(context.background.stopping)


def _print_welcome(context: AppContext, address: str, is_demo: bool) -> None:
    """Say where the service is, and how to sign in.

    While there is no administrator, it prints instead the link that creates the first one.
    """
    setup_code = sessions.setup_code(context)  # None once there is an administrator
    click.echo(translate("serving", address=address, database=context.database.name))
    click.echo(translate("serving/demo" if is_demo else "serving/token", command=_own_command()))
    way_in = "serving/setup" if setup_code else "serving/sign-in"
    click.echo(translate(way_in, address=address, code=setup_code))


def _own_command() -> str:
    """Return how this program was started, so that a suggested command can be pasted as it is."""
    program = sys.argv[0]
    if program.endswith(".py"):  # under `python -m serials`, it is the path of `__main__.py`
        return f"{sys.executable} -m serials"
    return program
