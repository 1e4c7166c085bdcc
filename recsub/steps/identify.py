"""Joins the exports on their text, and numbers the pages. Later steps work on the numbers."""

from recsub import sql
from recsub.errors import InputError
from recsub.identify.catalog import check_catalog, join_catalog_and_rules
from recsub.identify.traffic import load_traffic
from recsub.job import Job, step
from recsub.steps.read import load, show_warnings


@step(
    "Matching the exports to each other",
    reads="pairs items products rules",
    makes="catalog traffic ids numbered_pairs numbered_rules",
    drops="pairs items products",
    timed_as="ingest",
)
def identify(job: Job) -> None:
    join_catalog_and_rules(job.db)
    if job.inputs.catalog:
        check_catalog(job.db, job.summary.inputs["catalog"], job.settings)
        show_warnings(job, "catalog")
    load(job, "traffic", load_traffic, job.inputs.traffic)
    if job.inputs.rules:
        _refuse_conflicts(job)
    job.on_step("Numbering the pages")
    for table in ("ids", "numbered_pairs", "numbered_rules"):
        job.run(f"identify/{table}")


def _refuse_conflicts(job: Job) -> None:
    conflicts = sql.rows(job.db, "identify/rule_conflicts", **job.settings.parameters())
    if conflicts:
        findings = [
            "line {line}: the pin from {source!r} to {target!r} {cause}".format(**conflict)
            for conflict in conflicts[:5]
        ]
        more = f"; and {len(conflicts) - 5} more" if len(conflicts) > 5 else ""
        raise InputError(
            f"{job.summary.inputs['rules'].name}, {'; '.join(findings)}{more}. "
            "Remove or change these rules."
        )
