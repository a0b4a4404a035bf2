"""Use cases. Each takes a `UnitOfWork`: one transaction, with its acting user and its clock.

Permissions, version checks, derived data and the change log are dealt with here, once, for the
API, the pages, the commands and the imports alike.
"""
