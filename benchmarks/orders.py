"""An offline measure: links chosen from earlier orders, judged on the orders that came later."""

import argparse
import datetime as dt
from pathlib import Path

import duckdb
import polars as pl

import recsub
from benchmarks.common import MERCHANTS
from benchmarks.markdown import print_table

LINKS_PER_PAGE = 6
_LISTS = """
WITH counts AS (SELECT item, count(*) AS orders FROM lines GROUP BY item),
together AS (
    SELECT s.item AS source, t.item AS target, count(*) AS orders
    FROM lines AS s JOIN lines AS t ON s."order" = t."order" AND s.item <> t.item
    GROUP BY ALL
)
SELECT source, target, together.orders / sqrt(s.orders * t.orders) AS score
FROM together JOIN counts AS s ON source = s.item JOIN counts AS t ON target = t.item
QUALIFY row_number() OVER (PARTITION BY source ORDER BY score DESC, target) <= 50
"""


def exports(path: Path, cut: dt.date) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Each item's best 50 by cosine, and its orders as visits, from the orders before `cut`."""
    with duckdb.connect(config={"autoinstall_known_extensions": False}) as db:
        db.read_parquet(str(path)).filter(f"date < DATE '{cut}'").create("lines")
        visits = db.sql("SELECT item, count(*) AS visits FROM lines GROUP BY item")
        return pl.DataFrame(db.sql(_LISTS)), pl.DataFrame(visits)


def hit_rate(links: pl.DataFrame, head: pl.DataFrame, later: pl.DataFrame) -> float:
    """The share of the head items' later order lines whose order holds one of the item's links."""
    lines = later.join(head, on="item", how="semi")
    hits = lines.join(links, left_on="item", right_on="source").join(
        later, left_on=["order", "target"], right_on=["order", "item"], how="semi"
    )
    return hits.select("order", "item").n_unique() / lines.height


def measure(path: Path, cut: dt.date) -> list[list[str]]:
    pairs, visits = exports(path, cut)
    later = pl.read_parquet(path).filter(pl.col("date") >= cut)
    runs = {
        "top-c": {"keep_top": LINKS_PER_PAGE},
        "recsub": {},
        "recsub, max_score_loss = 0.01": {"max_score_loss": 0.01},
        'recsub, spare_slots = "tail"': {"spare_slots": "tail"},
    }
    runs = {name: {"similarity": pairs, "traffic": visits} | each for name, each in runs.items()}
    earlier = pl.read_parquet(path).filter(pl.col("date") < cut)
    runs["recsub, from the orders alone"] = {"orders": earlier}
    runs["the same, with reverse"] = {"orders": earlier, "extra_candidates": ["reverse"]}
    rows = []
    for name, given in runs.items():
        result = recsub.solve(links_per_page=LINKS_PER_PAGE, **given)
        rate = hit_rate(result.links, result.pages.filter("head"), later)
        figures = result.summary
        rows.append(
            [name, f"{figures['covered']:,}", f"{figures['score_kept']:.3f}", f"{rate:.1%}"]
        )
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    usual = MERCHANTS / "onlineretail" / "orders.parquet"
    parser.add_argument("orders", nargs="?", type=Path, default=usual, help="order, date, item.")
    parser.add_argument("--cut", type=dt.date.fromisoformat, default=dt.date(2011, 11, 1))
    args = parser.parse_args()
    if not args.orders.exists():
        print(f"Skipped: there is no {args.orders}.")
        return
    header = ["links", "covered", "score kept", "later orders that hold a link"]
    print_table(header, measure(args.orders, args.cut))


if __name__ == "__main__":
    main()
