"""Generated requests for every operation get no 500, and no answer that the document does not allow."""

import os
import subprocess
import sys

from serials import demo
from tests.servers import serving

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"


def test_schemathesis_finds_nothing(context, tmp_path):
    demo.fill(context)
    with serving(context, log_level="error") as server:
        options = {
            "--checks": CHECKS,
            "--header": f"Authorization: Bearer {server.token}",
            "--phases": "examples,fuzzing",
            "--seed": "1",
            "--max-examples": os.environ.get("SERIALS_TEST_EXAMPLES", "8"),
            "--generation-database": "none",
            "--suppress-health-check": "all",
        }
        command = [
            sys.executable,
            "-c",
            "from schemathesis.cli import schemathesis; schemathesis()",
            "run",
            f"http://127.0.0.1:{server.port}/api/v1/openapi.json",
            "--url",
            f"http://127.0.0.1:{server.port}",
        ]
        done = subprocess.run(
            [*command, *(part for pair in options.items() for part in pair)],
            cwd=tmp_path,
            capture_output=True,
            text=True,
        )
    assert done.returncode == 0, done.stdout[-8000:] + done.stderr
    assert "Tested: " in done.stdout
