"""Check-in: record the issues of a periodical that arrive, and list those to ask suppliers for.

These services read and write the database. The rules that they apply are in `serials.checkin`.
"""
