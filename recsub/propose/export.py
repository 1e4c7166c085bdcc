"""Candidates as the similarity export lists them, less self pairs and repeats."""

import math

from recsub import database, spreadsheet, sql
from recsub.job import Job
from recsub.read.reading import Reading
from recsub.release.check import Check

SAMPLE_ROWS = 1000
# A pair's key is fetched, gathered and compared, at 8 bytes each time.
_BYTES_PER_ROW = 24


def find(job: Job, *, main: bool) -> None:
    """The pairs are in `numbered_pairs` already. This makes `duplicate_pairs`."""
    reading = job.summary.inputs["similarity"]
    job.run("propose/duplicate_pairs", files=_repeated_keys(job, reading.rows_kept))
    _account(job, reading)


def _repeated_keys(job: Job, rows: int) -> list[str]:
    """Files of the pairs that come more than once. Sorting is far cheaper than grouping."""
    slices = math.ceil(rows * _BYTES_PER_ROW / job.budget.beside_database)
    files = []
    for number in range(slices):
        keys = job.run("propose/pair_keys", slices=slices, slice=number).fetchnumpy()["key"]
        keys.sort()
        path = job.scratch / f"repeated-{number}.parquet"
        job.db.register("repeated", {"key": keys[1:][keys[1:] == keys[:-1]]})
        job.db.table("repeated").distinct().write_parquet(str(path))
        job.db.unregister("repeated")
        files.append(database.literal(path))
    return files


def _account(job: Job, reading: Reading) -> None:
    """Move the rows of `duplicate_pairs` from kept to dropped, and save a sample."""
    counts = sql.rows(job.db, "propose/duplicate_counts")
    for count in counts:
        reading.dropped[count["reason"]] = count["rows_dropped"]
        reading.rows_kept -= count["rows_dropped"]
    repeats = reading.dropped.get("repeat", 0)
    # The variants of two pages repeat their pair many times, and rightly so.
    if repeats > reading.rows_kept / 2 and not job.summary.merged:
        message = f"{repeats:,} rows repeat one of the {reading.rows_kept:,} pairs."
        advice = (
            "Each pair keeps its best score. If the export holds several dates or models, export "
            "only the one that you want."
        )
        job.summary.checks.append(
            Check(name="repeats", status="warned", message=message, advice=advice)
        )
    if counts:
        sample = sql.table(job.db, "propose/duplicate_sample", rows=SAMPLE_ROWS)
        path = job.evidence / "dropped" / "self_pairs_and_repeats.csv"
        spreadsheet.write_rows(path, sample.columns, sample.fetchall())
