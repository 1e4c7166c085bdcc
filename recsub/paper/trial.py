"""One algorithm on one graph, counted before the fill step, as the paper does."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars as pl
from numpy.typing import NDArray

from recsub.choose import ALGORITHMS, choose
from recsub.choose.arrays import from_arrays
from recsub.choose.problem import Choice, Problem
from recsub.paper import formulas
from recsub.paper.models import Graph
from recsub.paper.plain_greedy import covered_by_plain_greedy

PLAIN_GREEDY = "plain greedy"
COMPARED = (*ALGORITHMS, PLAIN_GREEDY)


@dataclass(frozen=True, kw_only=True)
class Trial:
    """One row of trials.csv."""

    experiment: str
    # A model's name, or a merchant's.
    graph: str
    head_pages: int
    tail_pages: int
    candidate_links: int
    c: int
    a: int
    algorithm: str
    covered: int
    # What the paper divides by: min(|L|c/a, |R|) on a random graph, the estimate on a merchant's.
    upper_bound: int
    cpu_seconds: float | None = None
    memory_mib: float | None = None

    @property
    def ck(self) -> float:
        return self.c * self.head_pages / self.tail_pages

    @property
    def quality(self) -> float:
        return self.covered / self.upper_bound

    @property
    def tail_share(self) -> float:
        return self.covered / self.tail_pages


class Trials(list[Trial]):
    def where(self, **wanted: object) -> "Trials":
        """Those whose fields have these values. A tuple allows any of its values."""
        allowed = {key: one if isinstance(one, tuple) else (one,) for key, one in wanted.items()}
        return Trials(
            trial for trial in self if all(getattr(trial, key) in allowed[key] for key in allowed)
        )

    def one(self, **wanted: object) -> Trial:
        (only,) = self.where(**wanted)
        return only

    def leads(self, algorithm: str, other: str) -> list[float]:
        """The quality of `algorithm` less that of `other`, wherever both ran."""
        runs = {(t.experiment, t.graph, t.head_pages, t.c, t.a, t.algorithm): t for t in self}
        return [
            trial.quality - rival.quality
            for key, trial in runs.items()
            if trial.algorithm == algorithm and (rival := runs.get((*key[:-1], other)))
        ]


@dataclass(frozen=True)
class Setup:
    """A graph, and what is asked of it."""

    experiment: str
    name: str
    graph: Graph
    c: int
    a: int
    real: bool = False

    def problem(self, scratch: Path, seed: int) -> Problem:
        """Every edge has the same weight, as the paper knows no scores."""
        return from_arrays(
            self.graph.source,
            self.graph.target,
            links_per_page=self.c,
            min_inbound=self.a,
            head_pages=self.graph.head_pages,
            scratch=scratch,
            seed=seed,
        )

    def upper_bound(self) -> int:
        graph = self.graph
        reachable = self._with_enough(graph.target) if self.real else graph.tail_pages
        return formulas.estimate(graph.head_pages, reachable, self.c, self.a)

    def covered(self, choice: Choice) -> int:
        return self._with_enough(pl.read_parquet(choice.links.read_bytes())["target"].to_numpy())

    def trial(self, algorithm: str, covered: int) -> Trial:
        return Trial(
            experiment=self.experiment,
            graph=self.name,
            head_pages=self.graph.head_pages,
            tail_pages=self.graph.tail_pages,
            candidate_links=len(self.graph.source),
            c=self.c,
            a=self.a,
            algorithm=algorithm,
            covered=covered,
            upper_bound=self.upper_bound(),
        )

    def _with_enough(self, targets: NDArray[np.int64]) -> int:
        return int(np.count_nonzero(np.bincount(targets) >= self.a))


@dataclass(frozen=True)
class Lab:
    """Where trials run."""

    scratch: Path
    seed: int
    on_step: Callable[[str], None]

    def run(self, setup: Setup, algorithms: Iterable[str] = COMPARED) -> Iterator[Trial]:
        """There is no trial where nothing can be covered, or where memory is too small."""
        if not setup.upper_bound():
            return
        problem = setup.problem(self.scratch, self.seed)
        for algorithm in algorithms:
            self.announce(setup, algorithm)
            if algorithm == PLAIN_GREEDY:
                covered = covered_by_plain_greedy(setup.graph, setup.c, setup.a, self.seed)
                yield setup.trial(algorithm, covered)
            elif not (choice := choose(problem, algorithm)).fallback:
                yield setup.trial(algorithm, setup.covered(choice))

    def announce(self, setup: Setup, algorithm: str) -> None:
        self.on_step(f"{setup.experiment}: {algorithm} on {setup.name}, c={setup.c}, a={setup.a}")
