"""Import a spreadsheet, a MARC file or a KBART list into the catalogue.

MARC is the format in which library catalogues exchange records, and KBART a table of the journals
that a provider has online. A serial is a periodical, and a holding is one library's copy of it.

Importing the same file twice changes nothing the second time, a bad row does not stop the others,
and a person's work is never overwritten unasked. `docs/formats.md` and `docs/reimporting.md` state
the rules for users.

The way of one row
------------------

    Titolo;ISSN;Biblioteca;Consistenza;Collocazione
    Il Mulino;0027-3120;BIB1;1951-1970;PER 12

The Italian headers mean title, ISSN (the international number of a serial), library, years held,
and shelfmark (the copy's place on the shelves).

1. `import_run` has `serials.formats` read the file. The row arrives as a `FileEntry`, with the
   serial "Il Mulino" and one holding: library BIB1 has 1951-1970 on shelf PER 12. From here on
   the format does not matter, so a new kind of file needs only a new reader.
2. `preparing` validates it without the database. A wrong ISSN would be flagged here.
3. `batch` takes 500 entries in one transaction, and does steps 4 to 8 for each. `batch_context`
   loads all that they need, with what `source_memory` has of the list (`sources`) that they are in.
4. `serial_finding` looks for Il Mulino among the serials that the source has named before, and
   has `serial_matching` look among the stored ones: by record number, ISSN or title.
5. `serial_saving` creates it, or merges the row into it with `serial_fields`, `record_merging` and
   `marc_merging`.
6. `library_matching` finds BIB1, or creates it.
7. `holding_matching` looks for that copy among the `known_copies`, here by shelfmark.
8. `holding_saving` creates or updates the holding, with `holding_decisions` for each field.
   `holding_losses` warns of any `lost_years`.
9. `report` counts the row as created, updated or unchanged, and lists its problems.

Who changed what
----------------
`three_way` decides each field, from our value, the file's and what the source said last time. If
that is not remembered, `edit_history` reads it from the change log, as do `earlier_imports` for old
data, and `exported_rows` and `stale_exports` for our own exports.
`conflicts` reports what both sides have changed.

All saving goes through `UnitOfWork`, so an import is logged like any other change. A dry run is
the same code on a database whose writes are thrown away, and `preview` lists them.

What waits for the end of the file
----------------------------------

A MARC record may refer to one that comes later. `run_state` puts three things aside until the
rest is saved: links between titles (`linking`), books, which are wanted only if linked to a serial
(`monographs`), and holdings records whose title has not been seen yet. Last of all,
`withdrawing` deletes the copies that the source no longer has.

Around an import
----------------

`jobs` runs one in the background and stores its progress. `uploads` keeps a file between the
pages on which a person maps its columns, tries it and confirms it.
"""

from serials.services.exchange.importing.import_run import check_file, import_file

__all__ = ["check_file", "import_file"]
