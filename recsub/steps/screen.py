"""Applies the catalog, the rules and the guards, and leaves the problem that is still open."""

from duckdb import DuckDBPyConnection

from recsub import sql
from recsub.errors import InputError
from recsub.job import Job, step
from recsub.settings.solve import Settings
from recsub.steps.ingest import named


@step("Screening the candidates")
def screen(job: Job) -> None:
    _refuse_conflicts(job)
    job.run("screen/linking")
    job.run("screen/offers")
    apply_rules(job.db, job.settings)
    # The largest table by far is no longer needed: the candidates can stand in for its rows.
    job.run("screen/release_pairs")
    kind = "VIEW" if sql.rows(job.db, "screen/pairs_view") else "TABLE"
    job.db.execute(f"DROP {kind} pairs")


def apply_rules(db: DuckDBPyConnection, settings: Settings) -> None:
    """Derive every table that choosing and recounting need from `pages`, `offers` and `rules`."""
    for table in ("rulings", "candidates", "fixed", "sources", "ideal", "edges", "targets"):
        sql.run(db, f"screen/{table}", **settings.parameters())


def _refuse_conflicts(job: Job) -> None:
    conflicts = sql.rows(job.db, "screen/rule_conflicts", **job.settings.parameters())
    if conflicts:
        findings = [
            "line {line}: the pin from {source!r} to {target!r} {cause}".format(**conflict)
            for conflict in conflicts[:5]
        ]
        more = f"; and {len(conflicts) - 5} more" if len(conflicts) > 5 else ""
        raise InputError(
            f"{named(job, 'rules')}, {'; '.join(findings)}{more}. Remove or change these rules."
        )
