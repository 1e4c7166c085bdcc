"""What understanding an export costs: beside a bare load, and as a list-shaped export grows."""

import argparse
import sys
import time
from collections.abc import Callable
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

from duckdb import DuckDBPyConnection

from benchmarks.markdown import print_table
from recsub import read, sql
from recsub.database import connect
from recsub.generate import Shop
from recsub.read.limits import SAMPLE_ROWS
from recsub.settings.exports import ExportSettings

CANDIDATES = 20
# How each list-shaped export is made from the table `pairs`, and the options of its COPY.
LIST_SHAPES = {
    "list in a cell (CSV)": ("string_agg(target, '|' ORDER BY score DESC)", "FORMAT csv"),
    "id:score list (CSV)": ("string_agg(target || ':' || score, ' ')", "FORMAT csv"),
    "list of records (JSONL)": ("list({id: target, score: score})", "FORMAT json"),
    "list of structs (Parquet)": ("list({id: target, score: score})", "FORMAT parquet"),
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
        db, str(path), ExportSettings(), path.parent, path.parent
    )


def clean_file(folder: Path, args: argparse.Namespace) -> None:
    path = Shop(items=args.rows // CANDIDATES, candidates=CANDIDATES).write(folder).similarity

    def bare(db: DuckDBPyConnection) -> None:
        db.execute("CREATE TABLE pairs AS FROM read_csv(?)", [str(path)])

    def with_items(db: DuckDBPyConnection) -> None:
        bare(db)
        sql.run(db, "read/items")

    # Only the top of a file is studied, so its first rows take as long to recognise as all of it.
    top = path.with_name("top.csv")
    with path.open() as lines:
        top.write_text("".join(islice(lines, 5 * SAMPLE_ROWS)))
    works = [bare, with_items, reader(path), reader(top), lambda _: read.checksum(str(path))]
    load, listed, whole, recognised, hashed = best_times(works, args.repeats, args.clock)
    figures = {
        "Bare DuckDB load": load,
        "The same, and listing the distinct items, which any run needs": listed,
        "recsub: the same, recognised, checked and hashed": whole,
        "Added by recsub in all": whole - listed,
        "Recognising alone": recognised,
        "The checksum alone, which runs beside the load": hashed,
    }
    print_table(
        [f"Clean CSV, {args.rows:,} rows", "seconds", "share of the load"],
        ([name, f"{seconds:.2f}", f"{seconds / load:.0%}"] for name, seconds in figures.items()),
    )


def list_shapes(folder: Path, args: argparse.Namespace) -> None:
    sizes = (args.list_rows, 10 * args.list_rows)
    rows = []
    shops = [Shop(items=size // CANDIDATES, candidates=CANDIDATES) for size in sizes]
    sources = [shop.write(folder / str(shop.items)).similarity for shop in shops]
    for name, (neighbours, options) in LIST_SHAPES.items():
        paths = [source.with_name("lists") for source in sources]
        for source, path in zip(sources, paths, strict=True):
            with connect() as db:
                lists = f"SELECT source AS item, {neighbours} AS related FROM read_csv($source)"
                query = f"COPY ({lists} GROUP BY item) TO $path ({options})"
                db.execute(query, {"source": str(source), "path": str(path)})
        small, large = best_times([reader(path) for path in paths], 1, args.clock)
        rows.append([name, f"{small:.2f}", f"{large:.2f}", f"{large / small:.1f}"])
    print_table(["Shape", *(f"{size:,} pairs, s" for size in sizes), "growth"], rows)


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=10_000_000, help="Rows of the clean CSV.")
    parser.add_argument(
        "--list-rows", type=int, default=200_000, help="Pairs of the smaller lists."
    )
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument(
        "--cpu",
        dest="clock",
        action="store_const",
        const=time.process_time,
        default=time.perf_counter,
        help="Count CPU time, for a machine that is busy.",
    )
    args = parser.parse_args(argv)
    with TemporaryDirectory() as folder:
        clean_file(Path(folder, "clean"), args)
        list_shapes(Path(folder), args)


if __name__ == "__main__":
    main(sys.argv[1:])
