"""Programs that some tests need. They skip without one, unless SERIALS_TEST_STRICT is set."""

import os

import pytest


def require(path, name):
    if not path:
        (pytest.fail if os.environ.get("SERIALS_TEST_STRICT") else pytest.skip)(
            f"{name} is not installed"
        )
    return path
