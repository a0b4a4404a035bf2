"""Receiving issues: record arrivals, and list what to claim from suppliers."""
