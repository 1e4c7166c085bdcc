"""Joins the exports on their text, and numbers the pages. Later steps work on the numbers."""

from recsub import sql
from recsub.errors import InputError
from recsub.identify.pages import find_pages
from recsub.identify.traffic import load_traffic
from recsub.identify.unmatched import TABLES, count_unmatched
from recsub.job import Job, step
from recsub.release.recount import count_merged
from recsub.steps.read import load, show_warnings


@step(
    "Matching the exports to each other",
    reads="pairs order_lines vectors items products rules",
    makes="catalog aliases ids details traffic numbered_pairs numbered_rules baskets page_texts",
    drops="pairs order_lines items products",
    timed_as="ingest",
)
def identify(job: Job) -> None:
    find_pages(job.db, job.settings, job.summary.inputs.get("catalog"))
    job.summary.merged = count_merged(job.db)
    if job.inputs.catalog:
        show_warnings(job, "catalog")
    with job.meanwhile(sql.run, "identify/numbered_pairs"):
        if job.inputs.traffic is not None:
            load(job, "traffic", load_traffic, job.inputs.traffic)
        job.on_step("Numbering the pages")
    for table in ("numbered_rules", "baskets", "page_texts"):
        job.run(f"identify/{table}")
    if job.inputs.rules:
        _refuse_conflicts(job)
    for kind in (kind for kind in TABLES if kind in job.summary.inputs):
        count_unmatched(job.db, kind, job.summary.inputs[kind], job.settings)
        show_warnings(job, kind)
    if job.inputs.traffic is None:
        job.run("identify/order_visits")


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
