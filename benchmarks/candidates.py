"""Built candidates: how good they are on public shops, and how they grow on generated ones."""

import argparse
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import polars as pl

import recsub
from benchmarks.common import MERCHANTS, apart
from benchmarks.markdown import print_table
from benchmarks.scale import timed
from recsub import pipeline
from recsub.job import Inputs, open_job
from recsub.propose import embeddings
from recsub.release.summary import Summary
from recsub.settings.solve import Settings

BEST = 20
# A generated product belongs to a family, and those of one family are the known related pairs.
FAMILY = 10
SAMPLE = 1000


def write_catalog(folder: Path, items: int) -> None:
    """Titles of 6 words and descriptions of 50, mostly from a language with Zipf's law.

    The others are from the 30 words of a product's family.
    """
    random, size = np.random.default_rng(0), 50_000
    letters = np.array(list("abcdefghijklmnopqrstuvwxyz"))
    words = pl.Series(["".join(word) for word in letters[random.integers(26, size=(size, 7))]])
    themes = random.integers(size, size=(items // FAMILY + 1, 30))
    (folder / "catalog").mkdir(parents=True)
    order = random.permutation(items)
    for start in range(0, items, 50_000):
        item = order[start : start + 50_000]
        shape = len(item), 56
        common = (size ** random.random(shape)).astype(int) - 1
        own = themes[item[:, None] // FAMILY, random.integers(30, size=shape)]
        picked = np.where(random.random(shape) < 0.15, own, common)
        text = words.gather(picked.ravel()).reshape(shape).arr.to_list()
        pl.DataFrame(
            {
                "item": item.astype(str),
                "title": text.list.head(6).list.join(" "),
                "description": "<p>" + text.list.slice(6).list.join(" ") + ".</p>",
            }
        ).write_parquet(folder / "catalog" / f"{start}.parquet")
    _write_traffic(folder, items)


def _write_traffic(folder: Path, items: int) -> None:
    visits = np.random.default_rng(1).lognormal(3, 1.7, items).round()
    pl.DataFrame({"item": range(items), "visits": visits}).write_csv(folder / "traffic.csv")


def write_orders(folder: Path, lines: int) -> None:
    """Fifty lines for each item, in orders of about four that mostly stay near one shelf."""
    random, items = np.random.default_rng(0), lines // 50
    pull = random.lognormal(0, 1.7, items)
    order = np.cumsum(random.random(lines) < 0.25)
    first = random.choice(items, order[-1] + 1, p=pull / pull.sum())[order]
    near = (first + random.integers(-20, 21, lines)) % items
    item = np.where(random.random(lines) < 0.7, near, random.permutation(first))
    folder.mkdir(parents=True)
    pl.DataFrame({"order": order, "item": item}).write_csv(folder / "orders.csv")


def our_pairs(**exports: object) -> pl.DataFrame:
    """From a run that goes as far as its candidates."""
    query = """
        SELECT s.item AS source, t.item AS target
        FROM listed JOIN pages AS s ON source = s.id JOIN pages AS t ON target = t.id
    """
    inputs = Inputs(**{kind: str(path) for kind, path in exports.items()})
    with tempfile.TemporaryDirectory() as name:
        settings = Settings(candidates_per_page=BEST)
        with open_job(inputs, settings, Path(name), Summary()) as job:
            for step in (pipeline.read, pipeline.identify, pipeline.split, pipeline.propose):
                step(job)
            return pl.DataFrame(job.db.sql(query))


def plain_pairs(catalog: pl.DataFrame, **options: object) -> pl.DataFrame:
    """By scikit-learn's TF-IDF and sparse_dot_topn."""
    from sklearn.feature_extraction.text import TfidfVectorizer
    from sparse_dot_topn import sp_matmul_topn

    fields = [name for name in ("title", "brand", "description") if name in catalog.columns]
    text = pl.concat_str(fields, separator=" ", ignore_nulls=True).str.replace_all("<[^>]*>", " ")
    vectorizer = TfidfVectorizer(sublinear_tf=True, dtype=np.float32, **options)
    vectors = vectorizer.fit_transform(catalog.select(text).to_series())
    found = sp_matmul_topn(vectors, vectors.T.tocsr(), BEST + 1, n_threads=-1).tocoo()
    ends = {
        "source": catalog["item"].gather(found.row),
        "target": catalog["item"].gather(found.col),
    }
    return pl.DataFrame(ends).filter(pl.col("source") != pl.col("target"))


def quality(_folder: Path, _scale: float) -> None:
    """The share of a shop's known pairs among each item's best, and what the extras cover."""
    if not (MERCHANTS / "onlineretail").exists():
        print(f"Skipped: there is no {MERCHANTS}.")
        return
    rows = []
    for name, file, most in (("onlineretail", "catalog", 6), ("goodreads", "books", 1000)):
        shop = MERCHANTS / name
        catalog = pl.read_parquet(shop / f"{file}.parquet")
        items = catalog["item"].implode()
        known = (
            pl.read_parquet(shop / "similarity.parquet")
            .sort("score", "target", descending=[True, False])
            .group_by("source")
            .head(most)
            .filter(pl.col("source").is_in(items), pl.col("target").is_in(items))
        )
        ours = our_pairs(catalog=shop / f"{file}.parquet", traffic=shop / "traffic.parquet")
        found = (known.join(each, on=["source", "target"]) for each in (plain_pairs(catalog), ours))
        rows.append([name, *(f"{each.height / known.height:.1%}" for each in found)])
    print_table([f"known pairs in the best {BEST}", "plain TF-IDF", "recsub"], rows)
    shop = MERCHANTS / "onlineretail"
    exports = {kind: shop / f"{kind}.parquet" for kind in ("similarity", "traffic", "catalog")}
    rows = []
    for extras in ([], ["reverse"], ["reverse", "text"]):
        figures = recsub.solve(**exports, extra_candidates=extras).summary
        cells = f"{figures['covered']:,}", f"{figures['score_kept']:.3f}"
        rows.append([", ".join(extras) or "none", *cells])
    print_table(["extra candidates on onlineretail", "covered", "score kept"], rows)


def text(folder: Path, scale: float) -> None:
    """From the catalog's files to each item's best. max_df makes the baseline quicker."""
    items = round(100_000 * scale)
    write_catalog(folder, items)
    exports = {"catalog": folder / "catalog", "traffic": folder / "traffic.csv"}
    write_catalog(folder / "warm", 100)
    our_pairs(catalog=folder / "warm/catalog", traffic=folder / "warm/traffic.csv")
    plain_pairs(pl.read_parquet(folder / "warm/catalog"))
    ways = {"recsub": lambda: our_pairs(**exports)}
    for share in (0.1, 0.01):
        name = f"scikit-learn and sparse_dot_topn, max_df = {share}"
        ways[name] = lambda share=share: plain_pairs(
            pl.read_parquet(exports["catalog"]), max_df=share
        )
    rows = []
    for name, way in ways.items():
        started = time.perf_counter()
        pairs = way()
        seconds = time.perf_counter() - started
        family = pairs.select(pl.all().cast(int) // FAMILY)
        recall = (family["source"] == family["target"]).sum() / (items * (FAMILY - 1))
        rows.append([name, f"{seconds:.1f}", f"{recall:.1%}"])
    print_table([f"{items:,} items with descriptions", "seconds", "known pairs found"], rows)


def _growth(folder: Path, what: str, write: Callable, size: int, exports: dict[str, str]) -> None:
    """The whole `recsub solve` process, at a tenth of the size and at all of it."""
    rows, first = [], None
    for each in (size // 10, size):
        shop = folder / str(each)
        apart(write, shop, each)
        flags = [f"--{kind}={shop / name}" for kind, name in exports.items()]
        out = shop / "out"
        run = timed("-m", "recsub", "solve", *flags, "--memory-limit=4GB", "--out", out, out=out)
        first = first or run.seconds
        cells = f"{run.seconds:.1f}", f"{run.seconds / first:.1f}", f"{run.peak_mib:,}"
        rows.append([f"{each:,}", *cells, run.summary["algorithm"]])
    print_table([what, "seconds", "times the first", "peak MiB", "algorithm"], rows)


def items(folder: Path, scale: float) -> None:
    exports = {"catalog": "catalog", "traffic": "traffic.csv"}
    _growth(folder, "items", write_catalog, round(1_000_000 * scale), exports)


def orders(folder: Path, scale: float) -> None:
    size = round(10_000_000 * scale)
    _growth(folder, "order lines", write_orders, size, {"orders": "orders.csv"})


def vectors(folder: Path, scale: float) -> None:
    """The approximate search against the exact one, on clusters that overlap."""
    count, random = round(60_000 * scale), np.random.default_rng(0)
    centres = random.normal(size=(count // 100 + 1, 128))
    spread = random.normal(size=(count, 24)) @ random.normal(size=(24, 128)) / 3
    points = centres[random.integers(len(centres), size=count)] + spread
    points = (points + random.normal(size=points.shape) / 3).astype(np.float32)
    pl.DataFrame({"item": range(count), "vector": points}).write_parquet(folder / "e.parquet")
    _write_traffic(folder, count)
    embeddings.MOST_EXACT = 0  # So that a smaller scale measures the same search.
    started = time.perf_counter()
    pairs = our_pairs(embeddings=folder / "e.parquet", traffic=folder / "traffic.csv")
    seconds = time.perf_counter() - started
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    exact = np.argsort(-points[:SAMPLE] @ points.T)[:, 1 : BEST + 1]
    found = set(pairs.cast(pl.Int64).filter(pl.col("source") < SAMPLE).rows())
    recall = np.mean([(source, each) in found for source, row in enumerate(exact) for each in row])
    header = ["vectors of 128", "seconds", f"recall of the exact best {BEST}"]
    print_table(header, [[f"{count:,}", f"{seconds:.1f}", f"{recall:.1%}"]])


PARTS = {part.__name__: part for part in (quality, text, items, orders, vectors)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--scale", type=float, default=1, help="A share of the full sizes.")
    args = parser.parse_args()
    for name in args.only:
        with tempfile.TemporaryDirectory() as folder:
            PARTS[name](Path(folder), args.scale)


if __name__ == "__main__":
    main()
