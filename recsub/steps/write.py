"""Writes the release's tables aside, and counts its figures from what was written."""

from pathlib import Path

from duckdb import DuckDBPyConnection

from recsub import database, spreadsheet, sql
from recsub.job import Job, step
from recsub.release.changes import compare
from recsub.release.recount import recount
from recsub.release.summary import Summary

# How many releases keep telling the shop that a page has lost all its links.
EMPTIED_FOR = 30


@step(
    "Writing the tables",
    reads="""
        catalog aliases ids pages rulings candidates fixed sources ideal edges targets ranked prices
        earlier previous_links previous_pages previous_emptied previous_ids
    """,
    makes="""
        links certificate linked page_figures release_links release_pages release_ids
        changes coverage_changes
    """,
)
def write(job: Job) -> None:
    db, out = job.db, job.out
    out.mkdir(parents=True, exist_ok=True)
    with job.meanwhile(_write_parquet, out, "candidates", "rules", "ids", "aliases"):
        _write_parquet(db, out, "links", "certificate")
    database.view_parquet(db, "links", out / "links.parquet")
    database.view_parquet(db, "certificate", out / "certificate.parquet")
    with job.meanwhile(_write_links_csv, out):
        for name, value in recount(db, job.settings, job.summary.score_price).items():
            setattr(job.summary, name, value)
    with job.meanwhile(_write_uncovered_csv, out):
        _write_parquet(db, out, "pages", "emptied")
    if job.previous:
        _write_changes(job, job.previous)


def _write_parquet(db: DuckDBPyConnection, out: Path, *tables: str) -> None:
    for table in tables:
        sql.run(db, f"write/{table}", path=out / f"{table}.parquet", releases=EMPTIED_FOR)


def _write_links_csv(db: DuckDBPyConnection, out: Path) -> None:
    database.view_parquet(db, "links", out / "links.parquet")
    spreadsheet.write_table(out / "links.csv", db.table("links"))


def _write_uncovered_csv(db: DuckDBPyConnection, out: Path) -> None:
    spreadsheet.write_table(out / "uncovered.csv", sql.table(db, "write/uncovered"))


def _write_changes(job: Job, previous: Summary) -> None:
    for name in ("links", "pages", "ids"):
        database.view_parquet(job.db, f"release_{name}", job.out / f"{name}.parquet")
    job.summary.changes = compare(job.db, previous)
    job.summary.changes.regrouped = job.summary.regroups(previous)
    if (before := previous.solved_with["spare_slots"]) != job.settings.spare_slots:
        job.summary.changes.previous_spare_slots = before
    kept = sql.row(job.db, "changes/kept_share", spare_slots=job.settings.spare_slots)
    job.summary.kept_share = kept["kept_share"]
    changes = job.db.table("changes")
    changes.write_parquet(str(job.out / "changes.parquet"))
    spreadsheet.write_table(job.out / "changes.csv", changes)
