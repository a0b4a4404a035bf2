"""Files in and out: `importing` saves a file's rows, and `exporting` streams the catalogue.

The layout of each kind of file is the business of `serials.formats`. These packages add what
needs the database: matching rows to stored records, permissions, and choosing what to export.
"""
