"""Finds the self pairs and repeated pairs, as the table `surplus`.

Grouping every pair by its text costs more than reading the export did. Sorting a hash of each is
several times cheaper, and then only the pairs that share a hash are compared as text.
"""

import math

from recsub import database, spreadsheet, sql
from recsub.audit.check import Check
from recsub.job import Job
from recsub.read.reading import Reading

SAMPLE_ROWS = 1000
# A hash is fetched, gathered and sorted, at 8 bytes each time.
_BYTES_PER_ROW = 24


def count_surplus(job: Job, reading: Reading) -> None:
    """Move their rows from kept to dropped, and save a sample."""
    job.run("ingest/fingerprint")
    _find_suspects(job, reading.rows_kept)
    job.run("ingest/surplus")
    counts = sql.rows(job.db, "ingest/surplus_counts")
    for count in counts:
        reading.dropped[count["reason"]] = count["rows_dropped"]
        reading.rows_kept -= count["rows_dropped"]
    repeats = reading.dropped.get("repeat", 0)
    if repeats > reading.rows_kept / 2:
        message = f"{repeats:,} rows repeat one of the {reading.rows_kept:,} pairs."
        advice = (
            "Each pair keeps its best score. If the export holds several dates or models, export "
            "only the one that you want."
        )
        job.summary.checks.append(
            Check(name="repeats", status="warned", message=message, advice=advice)
        )
    if counts:
        sample = job.db.table("surplus").order("ALL").limit(SAMPLE_ROWS)
        path = job.evidence / "dropped" / "self_pairs_and_repeats.csv"
        spreadsheet.write_rows(path, sample.columns, sample.fetchall())


def _find_suspects(job: Job, rows: int) -> None:
    import polars as pl

    hashes = job.db.table("pairs").project("fingerprint(source, target) AS fingerprint")
    slices = math.ceil(rows * _BYTES_PER_ROW / job.budget.beside_database)
    if slices > 1:
        hashes.create("fingerprints")
        hashes = job.db.table("fingerprints")
    value = pl.col("fingerprint")
    for number in range(slices):
        part = hashes.filter(f"fingerprint % {slices} = {number}") if slices > 1 else hashes
        ordered = pl.DataFrame(part).select(value.sort())
        suspects = ordered.filter((value == value.shift()) | (value == 0)).unique()
        if suspects.height:
            path = job.scratch / f"suspects-{number}.parquet"
            suspects.write_parquet(path)
            job.run("ingest/suspects", path=database.literal(path))
    job.db.execute("DROP TABLE IF EXISTS fingerprints")
