"""Hands the open problem to an algorithm, and leaves the tables `discovery` and `prices`."""

import math
from typing import TYPE_CHECKING

from recsub import database, sql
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
)


@step(
    "Choosing links",
    reads="""
        pages rulings candidates fixed sources edges targets earlier
        previous_pages previous_candidates previous_certificate previous_rules
    """,
    makes="chosen_links chosen_prices discovery prices",
)
def choose(job: Job) -> None:
    problem = problem_of(job)
    if _same_as_previous(job):
        job.run("choose/carry_over")
        # Yesterday's spare slots may have been filled under a bonus of any size.
        job.run("choose/bonus", bonus=math.inf)
        job.summary.algorithm = job.settings.algorithm
        return
    from recsub import choose as algorithms

    job.limit_database(job.budget.idle_database)
    choice = algorithms.choose(problem, job.settings.algorithm)
    job.limit_database(job.budget.database)
    job.summary.algorithm, job.summary.fallback = choice.algorithm, choice.fallback
    database.view_parquet(job.db, "chosen_links", choice.links)
    database.view_parquet(job.db, "chosen_prices", choice.prices)
    job.run("choose/adopt")
    job.run("choose/bonus", bonus=choice.bonus)


def problem_of(job: Job) -> "Problem":
    """The problem that screening left."""
    from recsub.choose.problem import Problem

    settings = job.settings
    job.run("choose/weight")
    path = job.scratch / "edges.parquet"
    [(edge_count,)] = job.run("choose/problem", path=path).fetchall()
    head = job.run("choose/head").fetchnumpy()
    return Problem(
        edges=path,
        edge_count=edge_count,
        free_slots=head["free_slots"],
        visits=head["visits"],
        links_per_page=settings.links_per_page,
        min_inbound=settings.min_inbound,
        weighted=settings.visits_needed > 0,
        stability=settings.stability,
        seed=settings.seed,
        epsilon=settings.epsilon,
        memory_bytes=job.budget.algorithm,
        scratch=job.scratch,
    )


def _same_as_previous(job: Job) -> bool:
    """A search that starts from yesterday's links could move some, though nothing has changed."""
    previous, now = job.previous, job.settings
    return (
        previous is not None
        and now.stability > 0
        and previous.fallback is None
        and all(previous.settings.get(name) == getattr(now, name) for name in _DECIDING)
        and sql.row(job.db, "choose/unchanged", weighted=now.visits_needed > 0)["unchanged"]
    )
