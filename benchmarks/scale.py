"""The whole `recsub solve` process on generated shops, against loading the same CSV into DuckDB."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

from benchmarks.common import apart
from benchmarks.markdown import print_table
from recsub.database import connect
from recsub.generate import Shop

# Rows of similarity, as items and candidates for each.
SIZES = {"1M": (50_000, 20), "10M": (500_000, 20), "100M": (1_000_000, 100)}
# So small that a solve takes only what every solve does: starting, and planning its queries.
TINY = {"tiny": (150, 16)}
FLOOR = """
import duckdb, sys
db = duckdb.connect()
db.execute("SET enable_progress_bar = false")
db.execute("CREATE TABLE pairs AS FROM read_csv(?)", [sys.argv[1]])
"""
SHAPES = {
    "ordinary": "similarity.csv",
    "one target in every list": "hub",
    "one source lists every item": "fan",
}


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_mib: int
    summary: dict[str, Any]


def timed(*arguments: object, out: Path | None = None) -> Run:
    started = time.perf_counter()
    process = subprocess.Popen([sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - started
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise SystemExit(f"{arguments} ended with {process.returncode}")
    summary = json.loads((out / "summary.json").read_text()) if out else {}
    return Run(seconds, usage.ru_maxrss // (2**20 if sys.platform == "darwin" else 2**10), summary)


def shop(folder: Path, size: str) -> Path:
    if not (folder / size / "fan").exists():
        apart(write_shop, folder / size, *(SIZES | TINY)[size])
    return folder / size


def write_shop(folder: Path, items: int, candidates: int) -> None:
    files = Shop(items=items, candidates=candidates).write(folder, file_format="csv")
    db = connect()
    db.read_csv(str(files.traffic)).create("t")
    hub = "item AS source, (SELECT min_by(item, visits) FROM t) AS target"
    fan = "(SELECT max_by(item, visits) FROM t) AS source, item AS target"
    for shape, pair in {"hub": hub, "fan": fan}.items():
        (folder / shape).mkdir()
        (folder / shape / "part-0.csv").hardlink_to(files.similarity)
        db.sql(f"SELECT {pair}, 0.5 AS score FROM t").write_csv(str(folder / shape / "part-1.csv"))


def solve(exports: Path, algorithm: str, *flags: str, shape: str = "ordinary") -> Run:
    with tempfile.TemporaryDirectory(dir=exports) as out:
        files = ["--similarity", exports / SHAPES[shape], "--traffic", exports / "traffic.csv"]
        options = ["--out", out, "--algorithm", algorithm, *flags]
        return timed("-m", "recsub", "solve", *files, *options, out=Path(out))


def median(runs: list[Run]) -> Run:
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def speed(folder: Path, repeats: int) -> None:
    exports = shop(folder, "10M")
    runs: dict[str, list[Run]] = {"floor": [], "greedy": [], "refined": []}
    for _ in range(repeats):
        for name, taken in runs.items():
            floor = ("-c", FLOOR, exports / "similarity.csv")
            taken.append(timed(*floor) if name == "floor" else solve(exports, name))
    best = {name: median(taken) for name, taken in runs.items()}
    tiny = [
        median([solve(shop(folder, "tiny"), name) for _ in range(repeats)])
        for name in ("greedy", "refined")
    ]
    steps = list(best["greedy"].summary["timings"])
    rows = [
        ["seconds", *(f"{run.seconds:.2f}" for run in best.values())],
        [
            "times the floor",
            *(f"{run.seconds / best['floor'].seconds:.1f}" for run in best.values()),
        ],
        ["peak MiB", *(f"{run.peak_mib:,}" for run in best.values())],
        ["a shop of 150 items, s", "", *(f"{run.seconds:.2f}" for run in tiny)],
    ]
    timings = [best[name].summary["timings"] for name in ("greedy", "refined")]
    rows += [[f"`{step}`, s", "", *(f"{each[step]:.2f}" for each in timings)] for step in steps]
    print_table(["10M rows", *best], rows)


def growth(folder: Path, sizes: list[str]) -> None:
    rows = []
    for algorithm in ("greedy", "refined"):
        for shape in SHAPES:
            seconds = [solve(shop(folder, size), algorithm, shape=shape).seconds for size in sizes]
            ratios = [f"{after / before:.1f}" for before, after in pairwise(seconds)]
            rows.append([algorithm, shape, *(f"{each:.1f}" for each in seconds), *ratios])
    steps = [f"{before} to {after}" for before, after in pairwise(sizes)]
    print_table(["algorithm", "shape", *(f"{size}, s" for size in sizes), *steps], rows)


def memory(folder: Path, size: str) -> None:
    rows = []
    for algorithm, limit in [("greedy", "2GB"), ("refined", "2GB"), ("refined", "4GB")]:
        run = solve(shop(folder, size), algorithm, "--memory-limit", limit)
        covered, bound = run.summary["covered"], run.summary["bound"]
        figures = [f"{run.seconds:.0f}", f"{run.peak_mib:,}", f"{covered:,}", f"{bound:,}"]
        gap = f"{1 - covered / bound:.2%}"
        rows.append([algorithm, limit, run.summary["algorithm"], *figures, gap])
    header = [f"{size} rows", "limit", "ran", "seconds", "peak MiB", "covered", "bound", "gap"]
    print_table(header, rows)


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, help="Keep the generated shops there.")
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--sizes", nargs="+", choices=SIZES, default=list(SIZES))
    parser.add_argument("--only", choices=["speed", "growth", "memory"])
    args = parser.parse_args(argv)
    with tempfile.TemporaryDirectory() as spare:
        folder = args.folder or Path(spare)
        for algorithm in ("greedy", "refined"):  # Compiles the kernels, on a new installation.
            solve(shop(folder, "1M"), algorithm)
        if args.only in (None, "speed"):
            speed(folder, args.repeats)
        if args.only in (None, "growth"):
            growth(folder, args.sizes)
        if args.only in (None, "memory"):
            memory(folder, args.sizes[-1])


if __name__ == "__main__":
    main(sys.argv[1:])
