"""`serials serve`."""

import logging
import sys
from contextlib import closing

import click
import waitress

from serials import demo
from serials.application import application_for
from serials.checks.scheduling import Scheduler, cron_trigger
from serials.cli.context import open_catalogue, settings, stop_on_signal, words
from serials.errors import UnavailableError
from serials.services import visits


@click.command()
@click.option(
    "--host", default="127.0.0.1", show_default=True, help="0.0.0.0 serves other machines too."
)
@click.option("--port", default=8000, show_default=True, type=click.IntRange(0, 65535))
@click.option("--demo", "is_demo", is_flag=True, help="Use a separate sample catalogue.")
def serve(host: str, port: int, is_demo: bool) -> None:
    """Run the service."""
    logging.basicConfig(level=logging.WARNING)
    catalogue = open_catalogue(demo.sample_settings(settings()) if is_demo else None)
    if is_demo:
        demo.fill(catalogue)
    cron_trigger(catalogue.settings)  # a bad schedule stops the start
    try:
        server = waitress.create_server(
            application_for(catalogue),
            host=host,
            port=port,
            threads=8,
            ident="serials",
            max_request_body_size=(catalogue.settings.max_upload_mb + 1) << 20,
        )
    except (OSError, ValueError) as error:
        raise UnavailableError("cannot-listen", host=host, port=port, cause=error) from None
    shown = f"[{host}]" if ":" in host else host
    address = f"http://{shown}:{getattr(server, 'effective_port', port)}"
    click.echo(words("serving", address=address, database=catalogue.database.name))
    click.echo(words("serving/demo" if is_demo else "serving/token", command=sys.argv[0]))
    code = visits.setup_code(catalogue)
    click.echo(words("serving/setup" if code else "serving/sign-in", address=address, code=code))
    with closing(Scheduler(catalogue)) as scheduler:
        if catalogue.settings.scheduler:
            scheduler.start()
        stop_on_signal()
        server.run()
