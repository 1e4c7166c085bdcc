"""The four algorithms beside top-c, OR-Tools and HiGHS, on the same merchants."""

import argparse
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

import recsub
from benchmarks import peers
from benchmarks.common import MERCHANTS, apart
from benchmarks.markdown import print_table
from recsub import pipeline
from recsub.choose import ALGORITHMS, choose, warm_up
from recsub.choose.graph import Graph, among, covered, load
from recsub.choose.problem import Problem
from recsub.choose.tables import filled, top_links
from recsub.generate import Shop
from recsub.job import Inputs, open_job
from recsub.kernel import Flags, Floats
from recsub.release.summary import Summary
from recsub.settings.solve import Settings

LINKS_PER_PAGE = 6
SCORE_LOSSES = (0.01, 0.05)
SMALL_SHOPS = 10
# In the weighted variant, a tail page needs the traffic of this many links from median head pages.
MEDIAN_LINKS = 4


def exports(merchant: Path) -> tuple[str, str]:
    return str(merchant / "similarity.parquet"), str(merchant / "traffic.parquet")


def open_problem(merchant: Path, scratch: Path, **settings: Any) -> Problem:
    """What the algorithms are given, with its edges kept in `scratch`."""
    inputs, summary = Inputs(*exports(merchant)), Summary(merchant=merchant.name)
    with open_job(inputs, Settings(**settings), scratch, summary) as job:
        pipeline.prepare(job)
        job.scratch = scratch
        return pipeline.problem_of(job)


def chosen(problem: Problem, graph: Graph, algorithm: str) -> Flags:
    choice = choose(problem, algorithm)
    return among(graph, pl.concat(map(pl.read_parquet, (choice.links, choice.fill))))


def cells(count: int, bound: float | None, kept: float, seconds: float) -> list[str]:
    proof = ["", ""] if bound is None else [f"{bound:,.0f}", f"{1 - count / max(1, bound):.2%}"]
    return [f"{count:,}", *proof, f"{kept:.4f}", f"{seconds:.2f}"]


def peer_cells(graph: Graph, score: Floats, answer: peers.Answer) -> list[str]:
    table = filled(graph, answer.linked, score)
    kept = score[table].sum() / score[top_links(graph, score)].sum()
    return cells(covered(graph, table).sum(), answer.bound, kept, answer.seconds)


def compare(merchant: Path, a: int, time_limit: float, scratch: Path) -> Iterator[list[str]]:
    settings = {"links_per_page": LINKS_PER_PAGE, "min_inbound": a}
    for algorithm in ALGORITHMS:
        run = recsub.solve(*exports(merchant), algorithm=algorithm, **settings).summary
        yield [
            algorithm,
            *cells(run["covered"], run["bound"], run["score_kept"], run["timings"]["choose"]),
        ]
    yield ["top-c", f"{run['top_c_covered']:,}", "", "", "1.0000", ""]
    for loss in SCORE_LOSSES if a > 1 else ():
        run = recsub.solve(*exports(merchant), max_score_loss=loss, **settings).summary
        yield [
            f"refined, max_score_loss = {loss}",
            *cells(run["covered"], run["bound"], run["score_kept"], run["timings"]["choose"]),
        ]

    problem = open_problem(merchant, scratch, **settings)
    graph, score, _ = load(problem)
    wanted = graph.need > 0
    if a == 1:
        yield ["OR-Tools max-flow", *peer_cells(graph, score, apart(peers.max_flow, graph))]
    else:  # A flow can't choose between all of a page's links and none, so it is told the pages.
        wanted = covered(graph, chosen(problem, graph, "refined"))
    flow = apart(peers.min_cost_flow, graph, score, wanted)
    yield [
        "OR-Tools min-cost flow" + (a > 1) * ", refined's pages",
        *peer_cells(graph, score, flow),
    ]
    if a > 1:
        program = apart(peers.integer_program, graph, time_limit)
        yield [f"HiGHS, {time_limit:g} s limit", *peer_cells(graph, score, program)]


def weighted(merchant: Path, scratch: Path, exact: bool = False) -> list[int]:
    """Pages covered by the weighted measure: by each of three runs, and at most."""
    plain = open_problem(merchant, scratch / "plain")
    least = MEDIAN_LINKS * float(np.median(plain.visits)) / plain.links_per_page
    problem = open_problem(merchant, scratch / "weighted", min_inbound_visits=least)
    graph, score, _ = load(problem)
    runs = [(plain, "refined"), (problem, "greedy"), (problem, "refined")]
    tables = [filled(graph, chosen(given, graph, name), score) for given, name in runs]
    if exact:
        answer = apart(peers.integer_program, graph, 60.0)
        most = covered(graph, answer.linked).sum()
        if most != answer.bound:
            raise RuntimeError("HiGHS did not prove an optimum within its time limit.")
    else:
        most = recsub.solve(*exports(merchant), min_inbound_visits=least).summary["bound"]
    return [*(int(covered(graph, table).sum()) for table in tables), int(most)]


def weighted_rows(merchants: list[Path], scratch: Path) -> Iterator[list[str]]:
    small = []
    for seed in range(SMALL_SHOPS):
        Shop(items=60, candidates=20, seed=seed).write(scratch / "shop", file_format="parquet")
        small.append(weighted(scratch / "shop", scratch, exact=True))
    *counts, most = np.sum(small, axis=0)
    yield [
        f"{SMALL_SHOPS} shops of 60 items",
        *(f"{n:,}" for n in counts),
        f"{most:,} (the optimum, by HiGHS)",
    ]
    for merchant in merchants:
        yield [merchant.name, *(f"{count:,}" for count in weighted(merchant, scratch))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("merchants", nargs="*", type=Path, help="Folders of Parquet exports.")
    parser.add_argument("--time-limit", type=float, default=30, help="Seconds for HiGHS.")
    parser.add_argument("--weighted", action="store_true", help="Measure the weighted variant.")
    args = parser.parse_args()
    merchants = args.merchants or sorted(path.parent for path in MERCHANTS.glob("*/similarity.*"))
    if not merchants and not args.weighted:
        print(f"Skipped: no merchants were given, and {MERCHANTS} has none.")
        return
    with tempfile.TemporaryDirectory() as folder:
        if args.weighted:
            header = ["merchant", "unweighted refined", "greedy", "refined", "bound"]
            print_table(header, weighted_rows(merchants, Path(folder)))
            return
        for algorithm in ALGORITHMS:
            warm_up(algorithm)
        print_table(
            ["merchant", "c, a", "solver", "covered", "bound", "gap", "score kept", "seconds"],
            (
                [merchant.name, f"{LINKS_PER_PAGE}, {a}", *row]
                for merchant in merchants
                for a in (1, 2)
                for row in compare(merchant, a, args.time_limit, Path(folder))
            ),
        )


if __name__ == "__main__":
    main()
