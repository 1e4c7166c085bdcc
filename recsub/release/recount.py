"""Counts a release's figures from its written links and prices. No solver has a say in them."""

import math
import sys
from typing import Any

from duckdb import DuckDBPyConnection

from recsub import sql
from recsub.settings.solve import Settings


def recount(db: DuckDBPyConnection, settings: Settings, score_price: float) -> dict[str, Any]:
    """Make `linked` and `page_figures`, and return the figures by their summary names."""
    values = settings.parameters()
    sql.run(db, "write/linked")
    sql.run(db, "write/page_figures", **values)
    figures = sql.row(db, "write/figures", **values)
    # With no limit, a table owes no score, and a price on it would prove nothing.
    figures["score_price"] = 0.0 if settings.max_score_loss is None else score_price
    values |= {"score_price": figures["score_price"], **sql.row(db, "write/most_needed")}
    worth = sql.row(db, "write/bound", **values)["worth"]
    # Prices that are not finite prove nothing, and the prices audit says so.
    figures["bound"] = math.floor(worth) if abs(worth) < sys.maxsize else sys.maxsize
    figures |= {"excluded": {}, "uncovered": {}, "merged": count_merged(db)}
    for row in sql.rows(db, "write/reasons"):
        figures[row["figure"]][row["reason"]] = row["count"]
    origins = sql.rows(db, "write/origins", **values)
    for name in ("links", "covered"):
        figures[f"{name}_by_origin"] = {row["origin"]: row[name] for row in origins}
    return figures


def count_merged(db: DuckDBPyConnection) -> dict[str, int]:
    return {row["reason"]: row["ids"] for row in sql.rows(db, "identify/merged")}
