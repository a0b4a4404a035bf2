"""Where test data lies, and the date that its right values assume."""

import json
import os
from datetime import UTC, date, datetime, time
from pathlib import Path

import pytest

from serials.settings import Settings

TODAY = date(2026, 12, 20)
ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
REAL_DATA = Path(os.environ.get("SERIALS_TEST_DATA", ROOT.parent / "shared" / "data"))


class FixedClock(Settings):
    def now(self):
        return datetime.combine(TODAY, time(12), UTC)


def cases(name):
    lines = (CASES / name).read_text(encoding="utf-8").splitlines()
    return [json.loads(line) for line in lines]


def real_file(name):
    """Return a file from a real library, which cannot be distributed; skip if it is absent."""
    if not (REAL_DATA / name).exists():
        pytest.skip(f"{name} is not there: set SERIALS_TEST_DATA")
    return REAL_DATA / name
