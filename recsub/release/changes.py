"""What changed between two releases."""

from duckdb import DuckDBPyConnection

from recsub import sql
from recsub.release.summary import Changes, Summary


def compare(db: DuckDBPyConnection, previous: Summary) -> Changes:
    """Make the tables `changes` and `coverage_changes` from the release and previous views."""
    sql.run(db, "changes/links")
    sql.run(db, "changes/coverage")
    return Changes(previous_date=previous.date, **sql.row(db, "changes/counts"))
