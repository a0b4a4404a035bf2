"""Run a command of the service as a process of its own, and measure it."""

import os
import subprocess
import sys
import time
from typing import NamedTuple


class Measured(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.megabytes:.0f} MB"


def measure(url: str, *arguments: object) -> Measured:
    """Return the elapsed time and the peak resident memory of `serials ARGUMENTS`."""
    # A child starts with the peak of the process that forks it, so a small one goes in between.
    between = (
        "import resource, subprocess, sys;"
        "status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss); sys.exit(status > 1)"
    )
    command = [sys.executable, "-c", between, sys.executable, "-m", "serials", *map(str, arguments)]
    start = time.perf_counter()
    environment = os.environ | {"SERIALS_DATABASE_URL": url}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(done.stderr)
    return Measured(time.perf_counter() - start, int(done.stdout) / 1024)


def percentile(samples: list[float], share: float) -> float:
    return sorted(samples)[min(len(samples) - 1, int(len(samples) * share))]


def forget_cached_results() -> None:
    """Start a round as a new process would, without the statements and keys of the last."""
    for name, module in list(sys.modules.items()):
        for value in vars(module).values() if name.startswith("serials.") else ():
            if hasattr(type(value), "cache_clear") and value.cache_info().maxsize:
                value.cache_clear()
