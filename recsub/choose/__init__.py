"""Chooses the links that cover tail pages, and the prices that prove how good they are.

An algorithm is a module with `choose(problem) -> Choice` and a line in `ALGORITHMS`. Its module is
imported on demand, as Polars and numba are slow to import.
"""

from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from recsub.errors import ConfigError
from recsub.memory import MIB

if TYPE_CHECKING:
    from recsub.choose.problem import Choice, Problem

# What Polars, numba and a batch take, whatever the size of the graph.
BASE_BYTES = 250 * MIB


@dataclass(frozen=True)
class Algorithm:
    module: str
    # Whether it optimises for `min_inbound_visits`.
    weighted: bool = False
    # Peak memory for each edge, or 0 for an algorithm that streams.
    bytes_per_edge: int = 0


ALGORITHMS = {
    "refined": Algorithm("recsub.choose.refined", weighted=True, bytes_per_edge=115),
    "greedy": Algorithm("recsub.choose.greedy", weighted=True),
    "sampling": Algorithm("recsub.choose.sampling"),
    "partition": Algorithm("recsub.choose.partition", bytes_per_edge=100),
}


def choose(problem: "Problem", algorithm: str) -> "Choice":
    """Runs the algorithm, or greedy where the algorithm would not fit the memory."""
    entry = ALGORITHMS[algorithm]
    if problem.weighted and not entry.weighted:
        able = " or ".join(name for name, other in ALGORITHMS.items() if other.weighted)
        raise ConfigError(f"{algorithm} cannot optimise for min_inbound_visits: use {able}.")
    edges = problem.edge_count + problem.rival_count
    needed = BASE_BYTES + entry.bytes_per_edge * edges
    if entry.bytes_per_edge and needed > problem.memory_bytes:
        reason = (
            f"{algorithm} needs about {needed // MIB:,} MiB for {edges:,} candidate "
            f"links and the memory limit leaves {problem.memory_bytes // MIB:,} MiB, so greedy ran "
            f"instead. Raise memory_limit to use {algorithm}."
        )
        return replace(choose(problem, "greedy"), fallback=reason)
    problem.scratch.mkdir(parents=True, exist_ok=True)
    choice: Choice = import_module(entry.module).choose(problem)
    return choice


def warm_up(algorithm: str, scratch: Path | None = None) -> None:
    """Imports the algorithm and loads its kernels, by solving a toy problem under `scratch`.

    Choosing keeps its own memory budget, so nothing has to be set before Polars is imported.
    """
    from recsub.choose.arrays import from_arrays

    with TemporaryDirectory(dir=scratch) as folder:
        source, target = [0, 0, 0, 1, 1, 1, 2, 2, 2], [0, 1, 2] * 3
        for a in (1, 2):  # Each takes its own path through refined.
            toy = from_arrays(source, target, links_per_page=1, min_inbound=a, scratch=Path(folder))
            choose(toy, algorithm)
