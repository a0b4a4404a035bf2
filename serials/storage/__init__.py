"""The database: its tables, and how to connect to it. SQLite and PostgreSQL behave alike here.

    catalogue, arrivals, findings, log, operations, sources, access, uploads, installation
                          the tables, by subject; `base` has what they share, `schema` lists them
    database, engines     transactions, and the connections under them
    migration, backup     create or upgrade a database; copy it to a file and back
    restores, id_gap      what a restore adds: a record of itself, and a gap in the ids
    bulk, graph, search   the few queries that need more than plain SQLAlchemy

No rules or permissions live here. After changing a table, add a migration in `migrations/`.
"""
