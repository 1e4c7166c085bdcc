"""Night after night on slowly changing exports, against solving each afresh."""

import argparse
import tempfile
from pathlib import Path

import numpy as np
import polars as pl

import recsub
from benchmarks.common import MERCHANTS
from benchmarks.markdown import print_table

# Where a replaced candidate's new target comes from. The later ones bring more tail pages within
# reach each night, and covering those moves links that could otherwise have stayed.
DRAWS = {
    "shuffled": "another replaced row, so that every item keeps its number of candidates",
    "popular": "any row",
    "uniform": "any item",
}


def next_night(pairs: pl.DataFrame, seed: int, draw: str = "shuffled") -> pl.DataFrame:
    """Replace 2% of the candidates, and put 3% noise on every score."""
    rng = np.random.default_rng(seed)
    replaced = np.flatnonzero(rng.random(pairs.height) < 0.02)
    targets = pairs["target"]
    if draw == "shuffled":
        new = targets.gather(rng.permutation(replaced))
    else:
        pool = (
            targets if draw == "popular" else pl.concat([targets, pairs["source"]]).unique().sort()
        )
        new = pool.gather(rng.integers(len(pool), size=len(replaced)))
    return pairs.with_columns(
        target=targets.clone().scatter(replaced, new),
        score=pl.col("score") * pl.Series(rng.normal(1, 0.03, pairs.height)),
    )


def measure(merchant: Path, nights: int, draw: str) -> list[str]:
    pairs, traffic = pl.read_parquet(merchant / "similarity.parquet"), merchant / "traffic.parquet"
    stable, fresh = [], []
    with tempfile.TemporaryDirectory() as out:
        recsub.solve(pairs, traffic, out)
        for night in range(1, nights + 1):
            pairs = next_night(pairs, night, draw)
            if night in (1, nights):
                # With no preference for earlier links this is a fresh solve that still counts them.
                fresh.append(recsub.solve(pairs, traffic, previous=out, stability=0).summary)
            stable.append(recsub.solve(pairs, traffic, out, previous=out).summary)
    shares = [
        fresh[0]["kept_share"],
        stable[0]["kept_share"],
        stable[0]["covered"] / fresh[0]["covered"],
        min(night["kept_share"] for night in stable),
        stable[-1]["covered"] / fresh[-1]["covered"],
    ]
    lost = [fresh[night]["score_kept"] - stable[night]["score_kept"] for night in (0, -1)]
    return [
        merchant.name,
        draw,
        *(f"{share:.2%}" for share in shares),
        *(f"{each:.4f}" for each in lost),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("merchants", nargs="*", type=Path, help="Folders of Parquet exports.")
    parser.add_argument("--nights", type=int, default=30)
    parser.add_argument("--draws", nargs="+", choices=DRAWS, default=["shuffled"])
    args = parser.parse_args()
    merchants = args.merchants or sorted(path.parent for path in MERCHANTS.glob("*/similarity.*"))
    if not merchants:
        print(f"Skipped: no merchants were given, and {MERCHANTS} has none.")
        return
    header = ["merchant", "draw", "kept afresh", "kept", "coverage"]
    header += ["kept, worst night", "coverage, last night", "score lost", "score lost, last night"]
    rows = (measure(each, args.nights, draw) for draw in args.draws for each in merchants)
    print_table(header, rows)


if __name__ == "__main__":
    main()
