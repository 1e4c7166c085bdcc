"""Solves on tables that are already read, counted as a release would be."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from recsub import database, pipeline, sql
from recsub.advise.advice import Trial
from recsub.advise.curve import LIMITS, Curve, Point
from recsub.errors import InputError
from recsub.job import Job
from recsub.paper.formulas import sampling_prediction
from recsub.release.recount import recount
from recsub.steps.screen import apply_rules


def measure(job: Job, links_per_page: int, min_inbound: int) -> Trial:
    doing = f"Trying {links_per_page} links per page, min_inbound {min_inbound}"
    with _trying(job, doing, links_per_page=links_per_page, min_inbound=min_inbound):
        figures, fallback = _solve(job), job.summary.fallback
        # Sampling knows nothing of min_inbound_visits.
        sampled = None if job.settings.min_inbound_visits else _sample(job)
    sizes = figures["head_pages"], figures["tail_pages"]
    return Trial(
        links_per_page=links_per_page,
        min_inbound=min_inbound,
        **{name: figures[name] for name in Trial.FIGURES},
        fallback=fallback,
        sampled=sampled,
        predicted=round(sampling_prediction(*sizes, links_per_page, min_inbound)),
    )


def measure_curve(job: Job, links_per_page: int, min_inbound: int) -> Curve | None:
    """There is none where the scores add up to no more than 0, or `refined` does not fit."""
    shape = {"links_per_page": links_per_page, "min_inbound": min_inbound}
    with _trying(
        job, "Trying limits on the score", **shape, algorithm="refined", spare_slots="best"
    ):
        widest = _solve(job)
        if widest["score_kept"] is None or job.summary.fallback:
            return None
        solved: dict[float | None, dict[str, Any]] = {}
        for limit in (limit for limit in LIMITS if 1 - limit > widest["score_kept"]):
            job.settings = job.settings.model_copy(update={"max_score_loss": limit})
            with suppress(InputError):  # The pins alone lose more.
                solved[limit] = _solve(job)
    solved[None] = widest
    points = [
        Point(key, of["covered"], of["bound"], of["score_kept"]) for key, of in solved.items()
    ]
    return Curve(links_per_page, min_inbound, widest["top_c_covered"], points)


@contextmanager
def _trying(job: Job, doing: str, **changes: object) -> Iterator[None]:
    """Screen under other settings, and with no limit on the score."""
    settings, announce = job.settings, job.on_step
    announce(doing)
    job.on_step = lambda _: None
    job.settings = settings.model_copy(update={"max_score_loss": None, **changes})
    try:
        if "text" in settings.extra_candidates:
            job.run("propose/added")
        apply_rules(job.db, job.settings)
        yield
    finally:
        job.settings, job.on_step = settings, announce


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
