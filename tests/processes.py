"""Real processes of the service, for tests of what happens between them."""

import os
import subprocess
import sys
import time
from contextlib import contextmanager

from tests.sample_data import ROOT


@contextmanager
def running(database_url, *arguments, module="serials", output=subprocess.DEVNULL, **settings):
    variables = {f"SERIALS_{name.upper()}": str(value) for name, value in settings.items()}
    environment = os.environ | variables | {"SERIALS_DATABASE_URL": database_url}
    command = [sys.executable, "-m", module, *map(str, arguments)]
    with subprocess.Popen(
        command, env=environment, cwd=ROOT, stdout=output, stderr=subprocess.STDOUT
    ) as process:
        try:
            yield process
        finally:
            process.terminate()
            try:
                process.wait(40)
            finally:
                process.kill()


def eventually(condition, seconds=90):
    """Return a condition's first true value. The limit only keeps a failure from hanging."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.02)
    return value
