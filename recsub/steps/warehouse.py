"""Keeps the latest ingested exports and split, for people to query. Nothing reads it back."""

from pathlib import Path

from recsub.job import Job, step

TABLES = ("pairs", "traffic", "catalog", "rules", "pages")


@step("Saving the warehouse")
def save_warehouse(job: Job, path: Path) -> None:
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
        for table in TABLES:
            job.db.table(table).create(f"warehouse.main.{table}")
        job.db.execute("DETACH warehouse")
        Path(f"{path}.wal").unlink(missing_ok=True)
        draft.replace(path)
    finally:
        for leftover in leftovers:
            leftover.unlink(missing_ok=True)
