"""`serials serve`."""

import logging
import sys
from contextlib import closing

import click
import waitress

from serials.application import application_for
from serials.checks.scheduling import Scheduler, cron_trigger
from serials.cli.context import open_catalogue, stop_on_signal, words
from serials.errors import UnavailableError


@click.command()
@click.option(
    "--host", default="127.0.0.1", show_default=True, help="0.0.0.0 serves other machines too."
)
@click.option("--port", default=8000, show_default=True, type=click.IntRange(0, 65535))
def serve(host: str, port: int) -> None:
    """Run the service."""
    logging.basicConfig(level=logging.WARNING)
    catalogue = open_catalogue()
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
    click.echo(
        words("serving", address=address, database=catalogue.database.name, command=sys.argv[0])
    )
    with closing(Scheduler(catalogue)) as scheduler:
        if catalogue.settings.scheduler:
            scheduler.start()
        stop_on_signal()
        server.run()
