"""The manual keeps up with the code."""

import doctest
import re
from dataclasses import fields

import click
import pytest

from serials import holdings
from serials.cli import main
from serials.services.findings.rules.registry import RULES
from serials.settings import Settings
from tests.sample_data import ROOT


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def commands(group=main, prefix="serials"):
    context = click.Context(group)
    for name in group.list_commands(context):
        command = group.get_command(context, name)
        if isinstance(command, click.Group):
            yield from commands(command, f"{prefix} {name}")
        else:
            yield f"{prefix} {name}", command


def test_every_setting_is_documented():
    assert [
        each.name
        for each in fields(Settings)
        if f"`{each.name}`" not in page("settings.md") + page("checks.md")
    ] == []


@pytest.mark.parametrize(("name", "command"), list(commands()), ids=lambda value: str(value)[:30])
def test_every_command_and_option_is_documented(name, command):
    row = next(line for line in page("commands.md").splitlines() if f"| `{name}" in line)
    options = [param.opts[0] for param in command.params if isinstance(param, click.Option)]
    assert [option for option in options if option not in row] == []


def test_every_rule_is_documented():
    assert [rule for rule in RULES if f"| `{rule}` |" not in page("checks.md")] == []


def test_every_public_name_is_documented():
    assert [name for name in holdings.__all__ if f"`{name}" not in page("holdings.md")] == []


@pytest.mark.parametrize("name", ["holdings.md", "reading.md"])
def test_the_python_examples_run(name):
    result = doctest.testfile(str(ROOT / "docs" / name), module_relative=False, encoding="utf-8")
    assert (result.failed, result.attempted > 0) == (0, True)


def test_every_link_in_the_manual_leads_somewhere():
    broken = []
    for path in (*ROOT.glob("*.md"), *(ROOT / "docs").glob("*.md")):
        for name, anchor in re.findall(
            r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", path.read_text(encoding="utf-8")
        ):
            target = path.parent / name if name else path
            headings = (
                re.findall("^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
                if anchor
                else []
            )
            anchors = [
                "",
                *(re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings),
            ]
            broken += [] if target.exists() and anchor in anchors else [(path.name, name, anchor)]
    assert broken == []
