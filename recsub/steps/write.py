"""Writes the release's tables aside, and counts its figures from what was written."""

from recsub import database, spreadsheet, sql
from recsub.audit.recount import recount
from recsub.job import Job, step
from recsub.release.changes import compare

# How many releases keep telling the shop that a page has lost all its links.
EMPTIED_FOR = 30


@step("Writing the tables")
def write(job: Job) -> None:
    db, out = job.db, job.out
    out.mkdir(parents=True, exist_ok=True)
    for name in ("links", "certificate", "candidates", "rules"):
        job.run(f"release/{name}", path=out / f"{name}.parquet")
    database.view_parquet(db, "links", out / "links.parquet")
    database.view_parquet(db, "certificate", out / "certificate.parquet")
    spreadsheet.write_table(out / "links.csv", db.table("links"))

    for name, value in recount(db, job.settings).items():
        setattr(job.summary, name, value)
    job.run("release/pages", path=out / "pages.parquet")
    spreadsheet.write_table(out / "uncovered.csv", sql.table(db, "release/uncovered"))
    job.run("release/emptied", path=out / "emptied.parquet", releases=EMPTIED_FOR)
    if job.previous:
        _write_changes(job)


def _write_changes(job: Job) -> None:
    assert job.previous
    database.view_parquet(job.db, "release_pages", job.out / "pages.parquet")
    database.view_parquet(job.db, "release_links", job.out / "links.parquet")
    job.summary.changes = compare(job.db, job.previous)
    job.summary.kept_share = sql.row(job.db, "changes/kept_share")["kept_share"]
    changes = job.db.table("changes")
    changes.write_parquet(str(job.out / "changes.parquet"))
    spreadsheet.write_table(job.out / "changes.csv", changes)
