"""Checks read the catalogue and raise findings.

They change a record only when a person accepts a fix.
"""
