"""Where test data lies, and the date that its right values assume."""

import json
import os
import shutil
import subprocess
from datetime import UTC, date, datetime, time
from functools import cache
from pathlib import Path

import pytest

from serials.settings import Settings

TODAY = date(2026, 12, 20)
ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"


class FixedClock(Settings):
    def now(self):
        return datetime.combine(TODAY, time(12), UTC)


def cases(name):
    lines = (CASES / name).read_text(encoding="utf-8").splitlines()
    return [json.loads(line) for line in lines]


@cache
def real_data_folder():
    """Return the folder of real libraries' files, which cannot be distributed, or None.

    It is the one that SERIALS_TEST_DATA names, or else `shared/data` beside this checkout. A clean
    clone made for CI has nothing beside it, so the checkout that it was cloned from is tried too.
    """
    if named := os.environ.get("SERIALS_TEST_DATA"):
        return Path(named)
    for checkout in (ROOT, *cloned_from()):
        folder = checkout.parent / "shared" / "data"
        if folder.is_dir():
            return folder
    return None


def cloned_from():
    """Return the repositories on this machine that this checkout has as remotes."""
    if not shutil.which("git"):
        return []
    command = ["git", "config", "--get-regexp", r"^remote\..*\.url$"]
    remotes = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout.splitlines()
    addresses = [line.partition(" ")[2].removeprefix("file://") for line in remotes]
    paths = [ROOT / address.removesuffix("/.git") for address in addresses]
    return [path.resolve() for path in paths if path.is_dir()]


def real_file(name):
    """Return a file from a real library. Skip the test only if there is no folder of them at all."""
    folder = real_data_folder()
    if folder is None:
        pytest.skip("the real libraries' files are not there: set SERIALS_TEST_DATA")
    if not (folder / name).exists():
        pytest.fail(f"{name} is not in {folder}")
    return folder / name
