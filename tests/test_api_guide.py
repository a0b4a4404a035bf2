"""Run the examples of the integration guide against a real server."""

import json
import os
import re
import shutil
import subprocess

from tests.installed import require
from tests.sample_data import ROOT
from tests.servers import serving


def shortened(answer, like):
    """Return as much of an answer as an example shows."""
    if isinstance(like, dict):
        return {key: shortened(answer.get(key), value) for key, value in like.items()}
    if isinstance(like, list) and len(like) == len(answer):
        return list(map(shortened, answer, like))
    return answer


def test_every_example_gives_the_answer_that_it_shows(context, run):
    require(shutil.which("curl") and shutil.which("bash"), "curl")
    guide = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    (preamble, _), *examples = re.findall(
        r"```sh\n(.*?)```\n(?:```json\n(.*?)```)?", guide, re.DOTALL
    )
    assert len(examples) == guide.count("```json") > 5
    token = run("token", "create", "--name", "ILS", "--role", "admin").stdout.strip()
    with serving(context) as server:
        environment = os.environ | {
            "API": f"http://127.0.0.1:{server.port}/api/v1",
            "TOKEN": token,
            "no_proxy": "*",
        }
        for script, shown in examples:
            answer = json.loads(
                subprocess.check_output(["bash", "-c", preamble + script], env=environment)
            )
            assert shortened(answer, json.loads(shown)) == json.loads(shown), script
