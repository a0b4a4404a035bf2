"""What the product does: edit holdings, record a title change, import a file, and so on.

The API, the pages, the commands and the imports all call the same functions, so permissions and
rules are written once. Most take a `UnitOfWork`, which is one transaction with who is acting:

    with context.writing(actor) as uow:
        holdings.update(uow, holding_id, version, {"statement": "1950-1970"})

There is a package for each subject, and docs/architecture.md lists them.
"""
