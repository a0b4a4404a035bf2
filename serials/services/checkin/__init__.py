"""Receiving issues: record arrivals, and list what to claim from suppliers.

These services read and write the database. The rules that they apply are in `serials.checkin`.
"""
