"""How long the checks take over a whole catalogue, and how much they slow down someone who is editing.

The checks are the rules that look for faults in the catalogue. They run twice, since only the first
run has new findings to store. Meanwhile one holding is edited again and again.

It writes to the database, so give it one that `benchmarks.generate` has filled.
"""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

from benchmarks.command_line import argument_parser
from benchmarks.measuring import measure, percentile
from serials.services import holdings
from serials.services.core.actor import OPERATOR
from serials.services.core.app_context import AppContext
from serials.services.core.paging import Window
from serials.services.findings import runner
from serials.settings import Settings

PAUSE = 0.05
"""The seconds between two edits."""
IDLE_WRITES = 100


def timed_write(context: AppContext) -> float:
    """Pause, edit the first holding, and return the seconds that the edit took."""
    time.sleep(PAUSE)
    start = time.perf_counter()
    with context.writing(OPERATOR) as uow:
        holdings.update(uow, 1, None, {"shelfmark": str(start)})
    return time.perf_counter() - start


def report_run(name: str, context: AppContext, idle_p95: float) -> None:
    """Run the checks in another process, write until they end, and print one line."""
    writes = []
    with ThreadPoolExecutor() as pool:
        checks = pool.submit(measure, context.settings.database_url, "check")
        while not checks.done():
            writes.append(timed_write(context))
    with context.reading(OPERATOR) as uow:
        (latest_run,) = runner.listing(uow, Window(1)).items
        counts = latest_run.counts
    print(
        f"{name}: {checks.result()} for {counts['serials']} titles and"
        f" {counts['holdings']} holdings; {counts['raised']} findings raised."
        f" Writes meanwhile: p95 {percentile(writes, 0.95) / idle_p95:.1f}× the idle"
        f" {idle_p95 * 1000:.0f} ms, slowest {max(writes) * 1000:.0f} ms"
    )


def main() -> None:
    """Time the edits alone, and then beside each run of the checks."""
    parser = argument_parser("checks", __doc__)
    parser.add_argument("url", metavar="DATABASE_URL")
    settings = Settings(database_url=parser.parse_args().url)
    with closing(AppContext.open(settings)) as context:
        idle_p95 = percentile([timed_write(context) for _ in range(IDLE_WRITES)], 0.95)
        report_run("first run", context, idle_p95)
        report_run("second run", context, idle_p95)


if __name__ == "__main__":
    main()
