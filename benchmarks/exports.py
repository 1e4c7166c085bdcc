"""What understanding an export costs: beside a bare load, and for a whole solve from each shape."""

import argparse
import time
from collections.abc import Callable
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

from duckdb import DuckDBPyConnection

from benchmarks.common import apart
from benchmarks.markdown import print_table
from benchmarks.scale import Run, median, timed
from recsub import read
from recsub.database import connect
from recsub.generate import Shop
from recsub.read.limits import SAMPLE_ROWS
from recsub.settings.exports import ExportSettings

CANDIDATES = 20
_LIST = "list({} ORDER BY score DESC)"
_TARGETS, _SCORES = _LIST.format("target"), _LIST.format("score")
_STRUCTS = _LIST.format("{id: target, score: score}")
_NUMBERED = ", ".join(f"ids[{n}] AS rec_{n}" for n in range(1, CANDIDATES + 1))
# How each shape is made from the view `pairs`, and its format.
SHAPES = {
    "Spark structs (Parquet)": (
        f"SELECT source AS item, {_STRUCTS} AS related FROM pairs GROUP BY source",
        "parquet",
    ),
    "Personalize (JSON Lines)": (
        f"SELECT {{itemId: source}} AS input, {{recommendedItems: {_TARGETS}, scores: {_SCORES}}}"
        " AS output, NULL AS error FROM pairs GROUP BY source",
        "json",
    ),
    "list in a cell (CSV)": (
        "SELECT source AS item, string_agg(target, ',' ORDER BY score DESC) AS related"
        " FROM pairs GROUP BY source",
        "csv",
    ),
    "id:score list (CSV)": (
        "SELECT source AS item, string_agg(target || ':' || score, ' ' ORDER BY score DESC)"
        " AS related FROM pairs GROUP BY source",
        "csv",
    ),
    "numbered columns (CSV)": (
        f"SELECT source AS item, {_NUMBERED}"
        f" FROM (SELECT source, {_TARGETS} AS ids FROM pairs GROUP BY source)",
        "csv",
    ),
    "pairs, 1 in 100,000 bad (CSV)": (
        "SELECT source, target,"
        " if(row_number() OVER () % 100000 = 0, 'error', score::VARCHAR) AS score FROM pairs",
        "csv",
    ),
}

Work = Callable[[DuckDBPyConnection], object]


def best_times(works: list[Work], repeats: int, clock: Callable[[], float]) -> list[float]:
    """The best time of each. They take turns, so that a busy machine slows all alike."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(repeats):
        for work, taken in zip(works, times, strict=True):
            with connect() as db:
                start = clock()
                work(db)
                taken.append(clock() - start)
    return [min(taken) for taken in times]


def reader(path: Path) -> Work:
    return lambda db: read.load_similarity(
        db, str(path), ExportSettings(), path.parent, path.parent / "dropped"
    )


def clean_file(folder: Path, args: argparse.Namespace) -> None:
    path = folder / "similarity.csv"

    def bare(db: DuckDBPyConnection) -> None:
        db.execute("CREATE TABLE pairs AS FROM read_csv(?)", [str(path)])

    # Only the top of a file is studied, so its first rows take as long to recognise as all of it.
    top = path.with_name("top.csv")
    with path.open() as lines:
        top.write_text("".join(islice(lines, 5 * SAMPLE_ROWS)))
    works = [bare, reader(path), reader(top), lambda _: read.checksum(str(path))]
    load, whole, recognised, hashed = best_times(works, args.repeats, args.clock)
    figures = {
        "Bare DuckDB load": load,
        "recsub: the same, recognised, checked, hashed and numbered": whole,
        "Recognising alone": recognised,
        "The checksum alone, which runs beside the load": hashed,
    }
    print_table(
        [f"Clean CSV, {args.rows:,} rows", "seconds", "share of the load"],
        ([name, f"{seconds:.2f}", f"{seconds / load:.0%}"] for name, seconds in figures.items()),
    )


def write_shape(pairs: Path, path: Path, query: str, file_format: str) -> None:
    with connect(path.with_name("spill")) as db:
        db.read_csv(str(pairs)).create_view("pairs")
        db.execute(f"COPY ({query}) TO ? (FORMAT {file_format})", [str(path)])


def shapes(folder: Path, args: argparse.Namespace) -> None:
    pairs = folder / "similarity.csv"
    paths = {"pairs (CSV)": pairs}
    for number, (name, (query, file_format)) in enumerate(SHAPES.items()):
        paths[name] = folder / f"shape-{number}.{file_format}"
        apart(write_shape, pairs, paths[name], query, file_format)

    def solve(path: Path) -> Run:
        with TemporaryDirectory(dir=folder) as out:
            files = ["--similarity", path, "--traffic", folder / "traffic.csv", "--out", out]
            options = ["--algorithm", "greedy", "--memory-limit", args.memory_limit]
            return timed("-m", "recsub", "solve", *files, *options)

    turns = [[solve(path) for path in paths.values()] for _ in range(args.repeats)]
    runs = [list(taken) for taken in zip(*turns, strict=True)]
    seconds = [median(taken).seconds for taken in runs]
    print_table(
        [f"A greedy solve of {args.rows:,} pairs", "seconds", "times pairs", "peak MiB"],
        (
            [name, f"{took:.1f}", f"{took / seconds[0]:.2f}", f"{max(r.peak_mib for r in taken):,}"]
            for name, took, taken in zip(paths, seconds, runs, strict=True)
        ),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=10_000_000, help="Pairs in each export.")
    parser.add_argument("--memory-limit", default="2GB", help="That of each solve.")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument(
        "--cpu",
        dest="clock",
        action="store_const",
        const=time.process_time,
        default=time.perf_counter,
        help="Count the clean CSV's CPU time, for a machine that is busy.",
    )
    args = parser.parse_args()
    with TemporaryDirectory() as folder:
        apart(Shop(args.rows // CANDIDATES, CANDIDATES).write, Path(folder))
        shapes(Path(folder), args)
        clean_file(Path(folder), args)


if __name__ == "__main__":
    main()
