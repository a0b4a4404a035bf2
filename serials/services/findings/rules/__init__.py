"""The rules that look for problems in the catalogue, one to a module.

Each module has a name, `RULE`, and a function `check`. That takes a `Dossier`, the facts about one
serial (a periodical), and yields an `Observation` for each problem that it sees, which is then
stored as a finding for a person to accept or dismiss. `resumed.py` is a short one to copy, and
`registry.py` lists them all.

Evidence names dates and years ("since 2020"), never ages ("for 6 years"). A dismissed finding comes
back when its evidence changes, and that must not happen merely because time passes.
"""
