"""Ways to measure: the time and memory of a command, a percentile, and a start with no caches."""

import os
import subprocess
import sys
import time
from typing import NamedTuple

# A child starts with the peak memory of the process that forks it, so this small one goes in between.
# It prints the command's peak in kilobytes. Status 1 only means that some input was invalid.
_GO_BETWEEN = """
import resource, subprocess, sys
status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
sys.exit(1 if status > 1 else 0)
"""


class Measured(NamedTuple):
    """The elapsed time and the peak resident memory of one command."""

    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.megabytes:.0f} MB"


def measure(url: str, *arguments: object) -> Measured:
    """Run `serials ARGUMENTS` on a database, as a process of its own. Exit if it fails."""
    command = [sys.executable, "-m", "serials", *map(str, arguments)]
    environment = os.environ | {"SERIALS_DATABASE_URL": url}
    start = time.perf_counter()
    process = subprocess.run(
        [sys.executable, "-c", _GO_BETWEEN, *command],
        env=environment,
        capture_output=True,
        text=True,
        check=False,
    )
    if process.returncode:
        sys.exit(process.stderr)
    return Measured(time.perf_counter() - start, int(process.stdout) / 1024)


def percentile(samples: list[float], share: float) -> float:
    """Return the value that a share of the samples lie below: 0.95 gives the p95."""
    return sorted(samples)[min(len(samples) - 1, int(len(samples) * share))]


def forget_cached_results() -> None:
    """Empty the service's bounded `lru_cache`s, so that a round gains nothing from the last."""
    for name, module in list(sys.modules.items()):
        if not name.startswith("serials."):
            continue
        for value in vars(module).values():
            if hasattr(type(value), "cache_clear") and value.cache_info().maxsize:
                value.cache_clear()
