"""Hands the open problem to an algorithm, and leaves the tables `chosen` and `prices`."""

from typing import TYPE_CHECKING

from recsub import database, sql
from recsub.errors import InputError
from recsub.job import Job, step

if TYPE_CHECKING:
    from recsub.choose.problem import Problem

# With the pages, candidates and rules, these settings decide the choice.
_DECIDING = (
    "algorithm",
    "links_per_page",
    "min_inbound",
    "min_inbound_visits",
    "keep_top",
    "seed",
    "epsilon",
    "spare_slots",
    "max_score_loss",
    "stability",
)
# Sums of the same scores in another order differ by less than this share.
_ROUNDING = 1e-14


@step(
    "Choosing links",
    reads="""
        ids pages rulings candidates fixed sources edges targets earlier
        previous_pages previous_candidates previous_certificate previous_rules previous_ids
    """,
    makes="chosen_links chosen_fill chosen_prices chosen prices",
)
def choose(job: Job) -> None:
    problem = problem_of(job)
    if job.previous and _same_as_previous(job):
        job.run("choose/carry_over")
        job.summary.score_price = job.previous.score_price
        job.summary.algorithm = job.settings.algorithm
        return
    from recsub import choose as algorithms

    job.limit_database(job.budget.idle_database)
    choice = algorithms.choose(problem, job.settings.algorithm)
    job.limit_database(job.budget.database)
    job.summary.algorithm, job.summary.fallback = choice.algorithm, choice.fallback
    database.view_parquet(job.db, "chosen_links", choice.links)
    database.view_parquet(job.db, "chosen_fill", choice.fill)
    database.view_parquet(job.db, "chosen_prices", choice.prices)
    job.run("choose/adopt")
    job.summary.score_price = choice.score_price


def stability(job: Job) -> float:
    """The setting, or 0 where there are no links to keep: none, or those of another objective."""
    same_aim = job.previous and job.previous.solved_with["spare_slots"] == job.settings.spare_slots
    return job.settings.stability if same_aim else 0.0


def problem_of(job: Job) -> "Problem":
    """The problem that screening left."""
    from recsub.choose.problem import Problem

    settings = job.settings
    edges, rivals = job.scratch / "edges.parquet", job.scratch / "rivals.parquet"
    keeping = stability(job) > 0
    [(edge_count,)] = job.run("choose/problem", path=edges, keeping=keeping).fetchall()
    [(rival_count,)] = job.run("choose/rivals", path=rivals, keeping=keeping).fetchall()
    head = job.run("choose/head").fetchnumpy()
    return Problem(
        edges=edges,
        edge_count=edge_count,
        rivals=rivals,
        rival_count=rival_count,
        free_slots=head["free_slots"],
        visits=head["visits"],
        cutoff=head["cutoff"] if settings.spare_slots == "best" else None,
        links_per_page=settings.links_per_page,
        min_inbound=settings.min_inbound,
        weighted=settings.visits_needed > 0,
        least_score=_least_score(job),
        stability=stability(job),
        seed=settings.seed,
        epsilon=settings.epsilon,
        memory_bytes=job.budget.algorithm,
        scratch=job.scratch,
    )


def unavoidable_loss(job: Job) -> float | None:
    """The share of top-c's score that the pins give up. None where that score is not above 0."""
    total = sql.row(job.db, "choose/scores", **job.settings.parameters())
    return _lost(total) if total["top_c"] > 0 else None


def _lost(total: dict[str, float]) -> float:
    return 1 - (total["fixed"] + total["free"]) / total["top_c"]


def _least_score(job: Job) -> float | None:
    """What `max_score_loss` demands of the links that are still to be chosen."""
    loss = job.settings.max_score_loss
    if loss is None:
        return None
    total = sql.row(job.db, "choose/scores", **job.settings.parameters())
    if total["top_c"] <= 0:
        raise InputError(
            f"max_score_loss is a share of the score of the head pages' best links, and those add "
            f"up to {total['top_c']:g}, expected more than 0. Export scores that are higher for "
            "better matches and above 0, or remove max_score_loss."
        )
    least = (1 - loss - _ROUNDING) * total["top_c"] - total["fixed"]
    if total["free"] < least:
        raise InputError(
            f"The pins and guards alone give up {_lost(total):.2%} of the score, more than "
            f"max_score_loss = {loss:g} allows. Raise max_score_loss, or remove some pins."
        )
    return float(least)


def _same_as_previous(job: Job) -> bool:
    """A search that starts from yesterday's links could move some, though nothing has changed."""
    previous, now = job.previous, job.settings
    return (
        previous is not None
        and stability(job) > 0
        and previous.fallback is None
        and previous.recsub_version == job.summary.recsub_version
        and all(previous.solved_with.get(name) == getattr(now, name) for name in _DECIDING)
        and sql.row(job.db, "choose/unchanged", weighted=now.visits_needed > 0)["unchanged"]
    )
