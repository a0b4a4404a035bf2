"""Follow the tutorial as a reader would, and compare what it prints with what the page shows."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

from pypdf import PdfReader

from tests.installed import require
from tests.processes import eventually, running
from tests.sample_data import ROOT
from tests.servers import Server

STEP = re.compile(r"```sh\n(.*?)```\n(?:```text\n(.*?)\n```)?", re.DOTALL)


def is_shown_as(printed, shown):
    """Whether the page shows this output. On the page, `…` stands for any text."""
    parts = [re.escape(part.strip()) for part in shown.split("…")]
    return re.fullmatch(".*".join(parts), printed.strip(), re.DOTALL) is not None


def test_every_step_prints_what_the_page_shows(tmp_path, unused_port):
    require(shutil.which("curl") and shutil.which("bash"), "curl")
    page = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    (setup, _), *steps = STEP.findall(page.replace(":8000", f":{unused_port}"))
    assert sum(bool(shown) for _, shown in steps) == page.count("```text")
    folder = tmp_path / "tutorial"
    environment = os.environ | {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "no_proxy": "*",
    }
    subprocess.run(["bash", "-ec", setup], cwd=tmp_path, check=True)
    settings = setup.splitlines()[-1]

    with ExitStack() as servers:
        for commands, shown in steps:
            if commands == "serials serve\n":
                url = f"sqlite:///{folder / 'tutorial.sqlite3'}"
                process = servers.enter_context(running(url, "serve", "--port", unused_port))
                eventually(Server(process, unused_port, token="").is_up)
                continue
            printed = subprocess.check_output(
                ["bash", "-ec", f"{settings}\n{commands}"], cwd=folder, env=environment, text=True
            )
            assert is_shown_as(printed, shown), f"{commands}\nprinted:\n{printed}"

    union_list = "".join(each.extract_text() for each in PdfReader(folder / "union-list.pdf").pages)
    assert "1978-1981" in union_list
