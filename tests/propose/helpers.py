"""Small shops for the sources of candidates."""

import polars as pl

import recsub
from recsub.verify import verify


def pairs(*rows):
    return pl.DataFrame(rows, ["source", "target", "score"], orient="row")


def visits(**pages):
    return pl.DataFrame({"item": list(pages), "visits": list(pages.values())})


def titles(**pages):
    return pl.DataFrame({"item": list(pages), "title": list(pages.values())})


def baskets(*orders):
    rows = [(f"o{number}", item) for number, order in enumerate(orders) for item in order]
    return pl.DataFrame(rows, ["order", "item"], orient="row")


def solve(out, **given):
    return recsub.solve(out=out, **{"algorithm": "greedy"} | given)


def candidates(result):
    """Each candidate's row, by its two items."""
    items = result.pages.sort("id")["item"]
    rows = pl.read_parquet(result.out / "candidates.parquet").iter_rows(named=True)
    return {(items[row["source"]], items[row["target"]]): row for row in rows}


def links(result):
    return {(link["source"], link["target"]): link["origin"] for link in result.links.to_dicts()}


def unsound(release):
    return [check.name for check in verify(release) if check.status == "blocked"]
