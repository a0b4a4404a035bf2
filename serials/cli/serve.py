"""`serials serve`."""

import sys
from contextlib import closing

import click

from serials import demo
from serials.application import application_for
from serials.cli.context import open_context, settings, words
from serials.http import logs
from serials.http.server import Server
from serials.services.access import sessions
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
        address, code = (
            settings().public_url.rstrip("/") or server.address,
            sessions.setup_code(context),
        )
        command = f"{sys.executable} -m serials" if sys.argv[0].endswith(".py") else sys.argv[0]
        click.echo(words("serving", address=address, database=context.database.name))
        click.echo(words("serving/demo" if is_demo else "serving/token", command=command))
        click.echo(
            words("serving/setup" if code else "serving/sign-in", address=address, code=code)
        )
        if context.settings.scheduler:
            scheduler.start()
        server.run(context.background.stopping)
