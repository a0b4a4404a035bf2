"""Render the page of a title that 300 libraries hold, against one that 30 do.

python -m benchmarks.title_page
"""

import io
import random
import time
from contextlib import closing
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.generate import statement
from benchmarks.measuring import forget_cached_results
from serials.application import application_for
from serials.formats.records import ReadOptions
from serials.services.core.actor import OPERATOR
from serials.services.core.app_context import AppContext
from serials.services.exchange.importing.import_run import import_file
from serials.settings import Settings

HOLDERS = (30, 300)


def main(context: AppContext) -> None:
    chance, year = random.Random(1), context.settings.now().year
    rows = [
        f"Rivista {count}\tA. 1 (1880)-\tL{number}\t{statement(chance, 1880, None, year)}"
        for count in HOLDERS
        for number in range(count)
    ]
    table = "\n".join(["titolo\tnumerazione\tbiblioteca\tconsistenza", *rows])
    import_file(context, OPERATOR, io.BytesIO(table.encode()), ReadOptions())
    client = application_for(context).test_client()
    client.get("/serials/1")

    def timed(serial_id: int) -> float:
        forget_cached_results()
        start = time.perf_counter()
        assert client.get(f"/serials/{serial_id}").status_code == 200
        return time.perf_counter() - start

    few, many = map(median, zip(*[(timed(1), timed(2)) for _ in range(15)], strict=True))
    print(f"300 libraries: {many * 1000:.0f} ms, {many / few:.1f}× the {few * 1000:.0f} ms of 30")


if __name__ == "__main__":
    with (
        TemporaryDirectory() as folder,
        closing(AppContext.open(Settings(database_url=f"sqlite:///{folder}/db"))) as opened,
    ):
        main(opened)
