"""Run the checks twice over a generated catalogue, with a writer at work beside them.

python -m benchmarks.checks DATABASE_URL
"""

import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

from benchmarks.measuring import measure, percentile
from serials.services import holdings
from serials.services.core.actor import OPERATOR
from serials.services.core.app_context import AppContext
from serials.services.core.paging import Window
from serials.services.findings import runner
from serials.settings import Settings


def write(context: AppContext) -> float:
    time.sleep(0.05)
    start = time.perf_counter()
    with context.writing(OPERATOR) as uow:
        holdings.update(uow, 1, None, {"shelfmark": str(start)})
    return time.perf_counter() - start


def main(url: str) -> None:
    with (
        closing(AppContext.open(Settings(database_url=url))) as context,
        ThreadPoolExecutor() as pool,
    ):
        idle = percentile([write(context) for _ in range(100)], 0.95)
        for name in ("first run", "second run"):
            running, writes = pool.submit(measure, url, "check"), []
            while not running.done():
                writes.append(write(context))
            with context.reading(OPERATOR) as uow:
                counts = runner.listing(uow, Window(1)).items[0].counts
            print(
                f"{name}: {running.result()} for {counts['serials']} titles and"
                f" {counts['holdings']} holdings; {counts['raised']} findings raised."
                f" Writes meanwhile: p95 {percentile(writes, 0.95) / idle:.1f}× the idle"
                f" {idle * 1000:.0f} ms, slowest {max(writes) * 1000:.0f} ms"
            )


if __name__ == "__main__":
    main(sys.argv[1])
