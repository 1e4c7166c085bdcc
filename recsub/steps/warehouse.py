"""Keeps the latest exports and split, for people to query. Nothing reads it back."""

from contextlib import suppress
from pathlib import Path

import duckdb

from recsub import sql
from recsub.job import Job, step
from recsub.release.check import Check

_AS_THEY_ARE = "traffic catalog rules pages"


@step("Saving the warehouse", reads=f"numbered_pairs {_AS_THEY_ARE}")
def save_warehouse(job: Job, path: Path) -> None:
    """No release depends on it, so a failure only warns."""
    try:
        _save(job, path)
    except (OSError, duckdb.Error) as error:
        # DuckDB's message can hold an absolute path, which no summary may.
        why = error.strerror if isinstance(error, OSError) else type(error).__name__
        job.summary.checks.append(
            Check(
                name="warehouse",
                status="warned",
                message=f"{path.parent.name}/{path.name} was not updated: {why}.",
                advice="Check the folder's permissions and free space. The links do not need it.",
            )
        )


def _save(job: Job, path: Path) -> None:
    """Build the file aside and rename it, so that a reader of the old one blocks nothing."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.draft")
    leftovers = [draft, Path(f"{draft}.wal")]
    for leftover in leftovers:
        leftover.unlink(missing_ok=True)
    try:
        # ATTACH takes no parameter.
        quoted = str(draft.absolute()).replace("'", "''")
        job.db.execute(f"ATTACH '{quoted}' AS warehouse")
        sql.table(job.db, "warehouse/pairs").create("warehouse.main.pairs")
        for table in _AS_THEY_ARE.split():
            job.db.table(table).create(f"warehouse.main.{table}")
        job.db.execute("DETACH warehouse")
        Path(f"{path}.wal").unlink(missing_ok=True)
        draft.replace(path)
    finally:
        with suppress(duckdb.Error):
            job.db.execute("DETACH DATABASE IF EXISTS warehouse")
        for leftover in leftovers:
            leftover.unlink(missing_ok=True)
