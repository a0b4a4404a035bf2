"""`serials serve`."""

import sys
from contextlib import closing

import click

from serials import demo
from serials.application import application_for
from serials.checks.scheduling import Scheduler
from serials.cli.context import open_catalogue, settings, words
from serials.http import logs
from serials.http.server import Server
from serials.services import visits


@click.command()
@click.option(
    "--host", default="127.0.0.1", show_default=True, help="0.0.0.0 serves other machines too."
)
@click.option("--port", default=8000, show_default=True, type=click.IntRange(0, 65535))
@click.option("--demo", "is_demo", is_flag=True, help="Use a separate sample catalogue.")
def serve(host: str, port: int, is_demo: bool) -> None:
    """Run the service."""
    logs.configure(settings())
    catalogue = open_catalogue(demo.sample_settings(settings()) if is_demo else None)
    if is_demo:
        demo.fill(catalogue)
    with closing(Scheduler(catalogue)) as scheduler:
        server = Server(application_for(catalogue), catalogue.settings, host, port)
        address, code = (
            settings().public_url.rstrip("/") or server.address,
            visits.setup_code(catalogue),
        )
        command = f"{sys.executable} -m serials" if sys.argv[0].endswith(".py") else sys.argv[0]
        click.echo(words("serving", address=address, database=catalogue.database.name))
        click.echo(words("serving/demo" if is_demo else "serving/token", command=command))
        click.echo(
            words("serving/setup" if code else "serving/sign-in", address=address, code=code)
        )
        if catalogue.settings.scheduler:
            scheduler.start()
        server.run(catalogue.background.stopping)
