"""Small files to import, and short views of what the catalogue then has."""

from tests.client import load, table

KBART_HEADER = (
    "publication_title\tprint_identifier\tdate_first_issue_online\tdate_last_issue_online"
    "\ttitle_id\tembargo_info\n"
)


def sheet(context, *rows, header="titolo;consistenza;collocazione", library="A", **options):
    return load(context, "\n".join([header, *rows]), library=library, **options)


def package(context, file_name, *rows, library="A", **options):
    """Import a KBART list, whose rows have their cells between `;`."""
    text = KBART_HEADER + "".join(row.replace(";", "\t") + "\n" for row in rows)
    return load(context, text, library=library, file_name=file_name, **options)


def copies(context, *columns):
    columns = columns or ("titolo", "consistenza", "collocazione")
    return [";".join(row[name] for name in columns) for row in table(context) if row["biblioteca"]]


def messages(report):
    return [problem["message"] for problem in report["problems"]]


def conflicts(api):
    return api.items("/findings", rule="import-conflict")
