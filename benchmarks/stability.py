"""Night after night on slowly changing exports, against solving each afresh."""

import argparse
import sys
import tempfile
from pathlib import Path

import numpy as np
import polars as pl

import recsub
from benchmarks.markdown import print_table

MERCHANTS = Path(__file__).resolve().parents[2] / "shared" / "merchants"


def next_night(pairs: pl.DataFrame, seed: int) -> pl.DataFrame:
    """Replace 2% of the candidates with random items, and put 3% noise on every score."""
    rng = np.random.default_rng(seed)
    items = pl.concat([pairs["source"], pairs["target"]]).unique().sort()
    replaced = pl.Series(rng.random(pairs.height) < 0.02)
    others = items.gather(rng.integers(len(items), size=pairs.height))
    return pairs.with_columns(
        target=pl.when(replaced).then(others).otherwise("target"),
        score=pl.col("score") * pl.Series(rng.normal(1, 0.03, pairs.height)),
    )


def measure(merchant: Path, nights: int) -> list[str]:
    with tempfile.TemporaryDirectory() as out:
        return _nights(merchant, nights, Path(out))


def _nights(merchant: Path, nights: int, out: Path) -> list[str]:
    pairs, traffic = pl.read_parquet(merchant / "similarity.parquet"), merchant / "traffic.parquet"
    recsub.solve(pairs, traffic, out)
    kept, coverage = [], []
    for night in range(1, nights + 1):
        pairs = next_night(pairs, night)
        # With no preference for earlier links this is a fresh solve that still counts them.
        if night in (1, nights):
            fresh = recsub.solve(pairs, traffic, previous=out, stability=0).summary
        stable = recsub.solve(pairs, traffic, out, previous=out).summary
        kept.append(stable["kept_share"])
        if night in (1, nights):
            coverage.append(stable["covered"] / fresh["covered"])
        if night == 1:
            kept_afresh = fresh["kept_share"]
    shares = [
        f"{share:.2%}" for share in (kept_afresh, kept[0], coverage[0], min(kept), coverage[-1])
    ]
    return [merchant.name, *shares, f"{stable['relevance']:.3f}", f"{fresh['relevance']:.3f}"]


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("merchants", nargs="*", type=Path, help="Folders of Parquet exports.")
    parser.add_argument("--nights", type=int, default=30)
    args = parser.parse_args(argv)
    merchants = args.merchants or sorted(path.parent for path in MERCHANTS.glob("*/similarity.*"))
    if not merchants:
        print("Skipped: no merchants were given, and ../shared/merchants is absent.")
        return
    header = ["merchant", "kept afresh", "kept", "coverage", "kept, worst night"]
    header += ["last night's coverage", "its relevance", "afresh"]
    print_table(header, (measure(merchant, args.nights) for merchant in merchants))


if __name__ == "__main__":
    main(sys.argv[1:])
