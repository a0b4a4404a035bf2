"""How long the page of a title takes when 300 libraries hold it, against one that 30 hold.

The page shows what each library has, and so must parse every statement. Caches are emptied before
each request, as if nobody had asked for that title yet.
"""

import io
import random
import time
from contextlib import closing
from statistics import median
from tempfile import TemporaryDirectory

from werkzeug.test import Client

from benchmarks.command_line import argument_parser
from benchmarks.generate import random_statement
from benchmarks.measuring import forget_cached_results
from serials.application import application_for
from serials.formats.records import ReadOptions
from serials.services.core.actor import OPERATOR
from serials.services.core.app_context import AppContext
from serials.services.exchange.importing.import_run import import_file
from serials.settings import Settings

FEW, MANY = 30, 300
ROUNDS = 15


def import_two_titles(context: AppContext) -> None:
    """Fill an empty catalogue: serial 1 is held by few libraries, and serial 2 by many."""
    chance, year = random.Random(1), context.settings.now().year
    rows = ["titolo\tnumerazione\tbiblioteca\tconsistenza"]  # title, numbering, library, statement
    for holders in (FEW, MANY):
        for library in range(holders):
            statement = random_statement(chance, 1880, None, year)
            rows.append(f"Rivista {holders}\tA. 1 (1880)-\tL{library}\t{statement}")
    import_file(context, OPERATOR, io.BytesIO("\n".join(rows).encode()), ReadOptions())


def timed(client: Client, serial_id: int) -> float:
    """Return the milliseconds that the page of a serial takes, with nothing cached."""
    forget_cached_results()
    start = time.perf_counter()
    response = client.get(f"/serials/{serial_id}")
    assert response.status_code == 200
    return (time.perf_counter() - start) * 1000


def report(context: AppContext) -> None:
    """Print the median times of the two pages."""
    client = application_for(context).test_client()
    client.get("/serials/1")  # the first request compiles the templates
    few_times, many_times = [], []
    for _ in range(ROUNDS):
        few_times.append(timed(client, 1))
        many_times.append(timed(client, 2))
    few, many = median(few_times), median(many_times)
    print(f"{MANY} libraries: {many:.0f} ms, {many / few:.1f}× the {few:.0f} ms of {FEW}")


def main() -> None:
    """Measure in a temporary database."""
    argument_parser("title_page", __doc__).parse_args()
    with (
        TemporaryDirectory() as folder,
        closing(AppContext.open(Settings(database_url=f"sqlite:///{folder}/db"))) as context,
    ):
        import_two_titles(context)
        report(context)


if __name__ == "__main__":
    main()
