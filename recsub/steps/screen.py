"""Applies the catalog, the rules and the guards, and leaves the problem that is still open."""

from duckdb import DuckDBPyConnection

from recsub import sql
from recsub.job import Job, step
from recsub.settings.solve import Settings

_MAKES = "rulings candidates fixed sources ideal edges targets"


@step("Screening the candidates", reads="pages offers numbered_rules", makes=_MAKES)
def screen(job: Job) -> None:
    apply_rules(job.db, job.settings)


def apply_rules(db: DuckDBPyConnection, settings: Settings) -> None:
    """Make every table that choosing and recounting need."""
    for table in _MAKES.split():
        sql.run(db, f"screen/{table}", **settings.parameters())
        if table == "candidates":
            sql.run(db, "screen/worth", **settings.parameters())
