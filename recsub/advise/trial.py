"""One solve on tables that are already read, counted as a release would be."""

from typing import Any

from recsub import database, pipeline, sql
from recsub.advise.advice import Trial
from recsub.job import Job
from recsub.paper.formulas import sampling_prediction
from recsub.release.recount import recount
from recsub.steps.screen import apply_rules


def measure(job: Job, links_per_page: int, min_inbound: int) -> Trial:
    settings, announce = job.settings, job.on_step
    announce(f"Trying {links_per_page} links per page, min_inbound {min_inbound}")
    job.on_step = lambda _: None
    job.settings = settings.model_copy(
        update={"links_per_page": links_per_page, "min_inbound": min_inbound}
    )
    try:
        apply_rules(job.db, job.settings)
        figures, fallback = _solve(job), job.summary.fallback
        # Sampling knows nothing of min_inbound_visits.
        sampled = None if settings.min_inbound_visits else _sample(job)
    finally:
        job.settings, job.on_step = settings, announce
    sizes = figures["head_pages"], figures["tail_pages"]
    return Trial(
        links_per_page=links_per_page,
        min_inbound=min_inbound,
        **{name: figures[name] for name in Trial.FIGURES},
        fallback=fallback,
        sampled=sampled,
        predicted=round(sampling_prediction(*sizes, links_per_page, min_inbound)),
    )


def _solve(job: Job) -> dict[str, Any]:
    pipeline.choose(job)
    pipeline.fill(job)
    for name in ("links", "certificate"):
        path = job.scratch / f"trial-{name}.parquet"
        job.run(f"write/{name}", path=path)
        database.view_parquet(job.db, name, path)
    return recount(job.db, job.settings, job.summary.score_price)


def _sample(job: Job) -> int:
    """What sampling covers before the fill, as the paper counts it."""
    job.settings = job.settings.model_copy(update={"algorithm": "sampling"})
    pipeline.choose(job)
    return int(sql.row(job.db, "advise/unfilled")["covered"])
