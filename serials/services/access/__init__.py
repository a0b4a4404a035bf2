"""Find out who is calling, and turn them into an `Actor`.

A person has an account (`accounts`), and signs in to the pages with a password (`sessions`).
A program sends a token with each request to the API (`tokens`). Accounts and tokens alike have
a role and some libraries (`grants`), from which `core.actor` tells what they may do.
"""
