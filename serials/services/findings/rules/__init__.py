"""The rules of the checks, one to a module.

Each module has a name, `RULE`, and a function `check`, which takes the `Dossier` of one serial and
yields an `Observation` for each problem that it sees. `resumed.py` is a short one to copy, and
`registry.py` lists them all.

Evidence names dates and years, never ages. A dismissed finding comes back when its evidence
changes, and that must not happen merely because time passes.
"""
