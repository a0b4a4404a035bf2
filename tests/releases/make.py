"""Store a database and a backup of the present revision, which every later version must open.

python -m tests.releases.make    once for each new migration; the files are never changed afterwards
"""

import gzip
import json
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from serials import demo
from serials.application import application_for
from serials.services.core.app_context import AppContext
from serials.storage import backup
from serials.storage.migration import HEAD
from tests.client import Client, table
from tests.marc import binary
from tests.pages import add_user
from tests.sample_data import FixedClock
from tests.storage.test_backups import rows

COLUMNS = (
    "titolo",
    "issn",
    "bid",
    "stato",
    "numerazione",
    "biblioteca",
    "consistenza",
    "collocazione",
)


def make(context, scratch, folder):
    demo.fill(context)
    add_user(context, "someone", "admin")
    api = Client(application_for(context)).as_role("admin")
    api.request(
        "POST",
        "/imports?library=ES1",
        data=binary("200 1_ $aŁódź\n676 __ $a850\n955 __ $bvedi schedario"),
        headers={"Idempotency-Key": "k"},
    )
    api.post(f"/findings/{api.items('/findings', rule='possible-duplicate')[0]['id']}/accept")
    context.database.copy_to(scratch / "copy")
    (folder / "database.gz").write_bytes(gzip.compress((scratch / "copy").read_bytes()))
    with (folder / "backup.gz").open("wb") as file:
        backup.write(context.database, file, context.settings.now())
    counts = {
        name: len(found) for name, found in rows(context).items() if found and name != "counter"
    }
    copies = [{name: row[name] for name in COLUMNS} for row in table(context)]
    (folder / "expected.json").write_text(
        json.dumps({"rows": counts, "copies": copies}, ensure_ascii=False) + "\n", encoding="utf-8"
    )


if __name__ == "__main__":
    (Path(__file__).parent / HEAD).mkdir()
    with (
        TemporaryDirectory() as name,
        closing(AppContext.open(FixedClock(database_url=f"sqlite:///{name}/db"))) as opened,
    ):
        make(opened, Path(name), Path(__file__).parent / HEAD)
