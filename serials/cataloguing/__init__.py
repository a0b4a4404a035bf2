"""The rules for describing a serial, such as a journal, as pure functions over plain records.

They follow the Guida SBN, the cataloguing manual of Italy's national library network. A reference
such as "S3A2" is to a section of it. Nothing here needs Flask or a database.

- The record: `record`, with `identifiers`, `frequency` and `links`. `validation` checks it, and
  `levels` says how full it is.
- When it was published: `numbering` and `life`. `conformity` checks a library's holdings (the
  issues that it has) against them.
- Its description as one paragraph, in the standard form called ISBD: `isbd` writes it, and
  `isbd_reading` reads it.
- Its title: `filing` sorts it, and `comparison` judges a change to it.
- Whether two records describe one serial: `identity`.
"""
