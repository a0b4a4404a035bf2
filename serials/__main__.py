"""Lets `python -m serials` run the `serials` command."""

from serials.cli import main

main(prog_name="serials")
